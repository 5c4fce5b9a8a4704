"""Scores for pages whose handwriting is all labelled."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.scoring.measures import Record, Share, handwriting_in, recall, words_in
from benchmarks.scoring.notes import score_notes


class PageScores(NamedTuple):
    found: Share = Share()  # of the labelled words, those that were read on their page
    right: Share = Share()  # of the words read, those that are there
    whole: Share = Share()  # word accuracy note by note, for notes on print
    tied: Share = Share()

    def plus(self, other: PageScores) -> PageScores:
        return PageScores(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


def group_of(truth: Record) -> str:
    if truth["ink"] == "raster":
        return "pixels"
    by_paper = {"print": "margins", "blank": "notebooks"}
    return by_paper[truth["paper"]] if truth["language"] == "en" else "other_languages"


def score_file(truth: Record, annotations: Sequence[Record]) -> PageScores:
    scores = PageScores()
    for page in truth["pages"]:
        labels = [label for label in truth["notes"] if label["page"] == page]
        formulas = [label["box"] for label in labels if label["maths"] and label["box"]]
        notes = handwriting_in(annotations, [page])
        meant = words_in(*(label["text"] for label in labels if not label["maths"]))
        prose = [n["text"] for n in notes if not any(_is_within(n["box"], f) for f in formulas)]
        found = recall(meant, words_in(*(note["text"] for note in notes)))
        scores = scores.plus(PageScores(found, recall(words_in(*prose), meant)))
    if truth["paper"] != "print" or not all(label["box"] for label in truth["notes"]):
        return scores
    by_note = score_notes(truth, annotations)
    return scores._replace(whole=by_note.words, tied=by_note.tied)


def _is_within(box: Sequence[float], around: Sequence[float]) -> bool:
    return all(around[i] <= (box[i] + box[i + 2]) / 2 <= around[i + 2] for i in (0, 1))
