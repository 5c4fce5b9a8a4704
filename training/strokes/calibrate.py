"""Tune the decoder and fit its confidence on held-out writers.

It prints the constants for `semink.handwriting.language` and `semink.handwriting.confidence`.
"""

from __future__ import annotations

import argparse
import itertools
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from semink.handwriting import accuracy
from semink.handwriting.confidence import log_odds
from semink.handwriting.decoder import Decoder
from semink.handwriting.fusion import fuse
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist
from training import unipen
from training.strokes.augment import distorted

Line = tuple[str, InkViews]

WORDS_ONE_IN = 6
DISTORTED_COPIES = 2  # other people's ink is harder than held-out UNIPEN


def held_out_lines(cache: Path, image_model: Path | None) -> list[Line]:
    words, texts = (
        [sample for sample in unipen.load(kind, cache) if unipen.is_held_out(sample.writer)]
        for kind in ("words", "texts")
    )
    rng = np.random.default_rng(0)
    lines = [(sample.text, sample.trace) for sample in texts + words[::WORDS_ONE_IN]]
    lines += [(text.text, distorted(text.trace, rng)) for text in texts * DISTORTED_COPIES]
    return [(text, InkViews([trace.strokes()], image_model)) for text, trace in lines]


def print_language_grid(lines: list[Line]) -> None:
    language, _ = Decoder(Wordlist(), ReaderSettings()).beside()
    truths = [accuracy.scored_words(text) for text, _ in lines]
    for weight, bonus in itertools.product([0.4, 0.55, 0.7], [0.4, 1.2, 2.0]):
        tried = language._replace(weight=weight, bonus=bonus)
        read = [accuracy.scored_words(fuse(views.first, tried)[0].text) for _, views in lines]
        share = 1 - sum(map(accuracy.errors, truths, read)) / sum(map(len, truths))
        print(f"LANGUAGE_WEIGHT {weight}, WORD_BONUS {bonus}: {share:.2%} of words")


def logistic_fit(evidence: np.ndarray, right: np.ndarray) -> np.ndarray:
    def loss(coefficients: np.ndarray) -> float:
        odds = evidence @ coefficients
        return float(np.sum(np.logaddexp(0, odds) - right * odds) + coefficients @ coefficients / 2)

    return minimize(loss, np.zeros(evidence.shape[1])).x


def print_reliability(name: str, chances: np.ndarray, right: np.ndarray) -> None:
    for low, high in itertools.pairwise([0, 0.5, 0.8, 0.95, 1]):
        if (inside := (low < chances) & (chances <= high)).any():
            said, were = chances[inside].mean(), right[inside].mean()
            print(f"{name}: {inside.sum()} said to be {said:.1%} sure were {were:.1%} right")


def print_confidence_fit(lines: list[Line]) -> None:
    decoder = Decoder(Wordlist(), ReaderSettings())
    words, notes = [], []
    for text, views in lines:
        decoded = decoder.decode(views)
        if not (best := decoded.hypotheses[0].text):
            continue
        evidence = decoded.evidence()
        judged = zip(evidence, accuracy.rightly_read(text, best.split()), strict=True)
        words += [(facts, right) for facts, right in judged if right is not None]
        notes.append((evidence, accuracy.scored_words(text) == accuracy.scored_words(best)))

    evidence, right = map(np.array, zip(*words, strict=True))
    by_word = logistic_fit(evidence, right)
    print("WORD_COEFFICIENTS", by_word.round(2).tolist())
    print_reliability("words", expit(evidence @ by_word), right)

    evidence = np.array([(log_odds(expit(np.array(e) @ by_word).prod()), 1) for e, _ in notes])
    right = np.array([whole for _, whole in notes])
    by_note = logistic_fit(evidence, right)
    print("NOTE_COEFFICIENTS", by_note.round(2).tolist())
    print_reliability("notes", expit(evidence @ by_note), right)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--image-model", type=Path)
    arguments = parser.parse_args()
    held_out = held_out_lines(arguments.folder, arguments.image_model)
    print_language_grid(held_out)
    print_confidence_fit(held_out)
