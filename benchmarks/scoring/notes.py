"""Scores for labelled notes, lines and quotes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from benchmarks.scoring.measures import Record, Share, accuracy, handwriting_in, overlap, words_in

LONGEST_TIE_WORDS = 120  # a longer quote says nothing of where the note belongs
QUOTE_ERRORS = 0.15  # of a quote's characters, as some PDFs hold faulty OCR


class NoteScores(NamedTuple):
    words: Share  # note by note, so that grouping counts
    tied: Share
    strays: int


def score_notes(truth: Record, annotations: Sequence[Record]) -> NoteScores:
    notes = handwriting_in(annotations, truth["pages"])
    partners = _partners(truth["notes"], notes)
    prose = [
        (label, partners.get(place, {}))
        for place, label in enumerate(truth["notes"])
        if not label["maths"]
    ]
    words = (accuracy(words_in(label["text"]), [words_in(n.get("text"))]) for label, n in prose)
    ties = (_is_about(note.get("quote"), label["about"]) for label, note in prose if label["about"])
    return NoteScores(sum(words, Share()), Share.of(ties), len(notes) - len(partners))


def _partners(labels: Sequence[Record], notes: Sequence[Record]) -> dict[int, Record]:
    """One note for each label that it overlaps, the closest readings first."""
    candidates = []
    for (place, label), (number, note) in product(enumerate(labels), enumerate(notes)):
        if label["page"] == note["page"] and overlap(label["box"], note["box"]):
            meant = words_in(label["text"])
            errors = Levenshtein.distance(meant, words_in(note["text"]))
            candidates.append((errors / max(len(meant), 1), place, number))
    partners, unused = {}, dict(enumerate(notes))
    for _, place, number in sorted(candidates):
        if place not in partners and number in unused:
            partners[place] = unused.pop(number)
    return partners


def _is_about(quote: str | None, phrases: Sequence[str]) -> bool:
    quoted = words_in(quote)
    holds_one = any(" ".join(words_in(phrase)) in " ".join(quoted) for phrase in phrases)
    return holds_one and len(quoted) <= LONGEST_TIE_WORDS


def score_quotes(quotes: Sequence[str], annotations: Sequence[Record]) -> Share:
    found = ["".join(words_in(each["quote"])) for each in annotations if each["quote"]]
    wanted = ["".join(words_in(quote)) for quote in quotes]
    return Share.of(
        any(Levenshtein.distance(quote, other) <= QUOTE_ERRORS * len(quote) for other in found)
        for quote in wanted
    )


def score_picked_note(label: Record, annotations: Sequence[Record]) -> Share:
    """For a file with only some notes labelled: any note at its place may match, or all do."""
    there = [
        a for a in handwriting_in(annotations, [label["page"]]) if overlap(a["box"], label["box"])
    ]
    texts = [note["text"] for note in sorted(there, key=lambda note: note["box"][1])]
    return accuracy(words_in(label["text"]), [*map(words_in, texts), words_in(*texts)])


def score_lines(truths: Sequence[Record], readings: Sequence[Record]) -> tuple[Share, Share]:
    """Word accuracy, and the share of the rare names that were found."""
    texts = {reading["id"]: words_in(reading["text"]) for reading in readings}
    words, names = Share(), Share()
    for truth in truths:
        meant, read = words_in(truth["text"]), texts.get(truth["id"], [])
        words += Share(len(meant) - Levenshtein.distance(meant, read), len(meant))
        names += Share.of(name.lower() in read for name in truth.get("names", ()))
    return words, names
