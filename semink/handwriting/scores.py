"""The figures of an evaluation, from readings and their truths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from semink.handwriting.accuracy import errors, gain_interval, rightly_read, scored_words
from semink.handwriting.reading import Reading


@dataclass(frozen=True)
class Scores:
    """All in percent."""

    word_accuracy: float  # (hits - insertions) / words
    character_error_rate: float
    top_5: float  # samples whose whole truth is among the best five readings
    top_10: float
    gain: float  # in word accuracy, over the baseline
    gain_interval: tuple[float, float]
    surer_half: float  # words right, among the more confident half
    confidence: float  # the mean of what the words claim, to set beside...
    words_right: float  # ...the share of words read that are right


def score(
    truths: Sequence[str], readings: Sequence[Reading], baseline: Sequence[Reading]
) -> Scores:
    meant = [scored_words(truth) for truth in truths]
    sizes = [len(words) for words in meant]
    wrong, wrong_before = (
        [errors(words, scored_words(r.text)) for words, r in zip(meant, each, strict=True)]
        for each in (readings, baseline)
    )
    saved = [before - now for before, now in zip(wrong_before, wrong, strict=True)]
    ranks = [_rank(words, reading) for words, reading in zip(meant, readings, strict=True)]
    lines = [" ".join(words) for words in meant]
    slips = map(errors, lines, (" ".join(scored_words(reading.text)) for reading in readings))
    judged = sorted(_judged_words(truths, readings), key=lambda word: -word[0])
    surer = judged[: (len(judged) + 1) // 2]
    return Scores(
        word_accuracy=_percent(sum(sizes) - sum(wrong), sum(sizes)),
        character_error_rate=_percent(sum(slips), sum(map(len, lines))),
        top_5=_percent(sum(rank < 5 for rank in ranks), len(ranks)),
        top_10=_percent(sum(rank < 10 for rank in ranks), len(ranks)),
        gain=_percent(sum(saved), sum(sizes)),
        gain_interval=gain_interval(saved, sizes),
        surer_half=_percent(sum(right for _, right in surer), len(surer)),
        confidence=_percent(sum(confidence for confidence, _ in judged), len(judged)),
        words_right=_percent(sum(right for _, right in judged), len(judged)),
    )


def _rank(meant: list[str], reading: Reading) -> float:
    texts = enumerate([reading.text, *reading.alternatives])
    return next((rank for rank, text in texts if scored_words(text) == meant), float("inf"))


def _judged_words(truths: Sequence[str], readings: Sequence[Reading]) -> list[tuple[float, bool]]:
    return [
        (word.confidence, right)
        for truth, reading in zip(truths, readings, strict=True)
        for word, right in zip(
            reading.words, rightly_read(truth, [word.text for word in reading.words]), strict=True
        )
        if right is not None
    ]


def _percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 2) if whole else 0.0
