"""Warnings about handwriting that was found, but not read or not read well."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import fmean

from semink.analysis.annotation import Annotation
from semink.analysis.sorted_ink import SortedInk

FEWEST_STROKES = 40  # less writing is a formula or a scrawl, and nothing to warn of
LEAST_READ_SHARE = 0.3  # of the strokes of writing
FEWEST_WORDS = 10
LEAST_CONFIDENCE = 0.5  # the mean of a page's words


def doubts_about(ink: SortedInk, annotations: Sequence[Annotation]) -> Iterator[str]:
    written = {stroke for line in ink.lines for stroke in line.strokes}
    read = written.intersection(s for each in annotations if each.reading for s in each.writing)
    chances = [w.confidence for each in annotations if each.reading for w in each.reading.words]
    if len(written) >= FEWEST_STROKES and len(read) < LEAST_READ_SHARE * len(written):
        yield (
            "most of the handwriting was not read, as it looks like formulas or another script, "
            "and is kept as ink; try --language, or type it in with `semink correct`"
        )
    elif len(chances) >= FEWEST_WORDS and fmean(chances) < LEAST_CONFIDENCE:
        yield (
            "about half of the words or more may be misread; try --language, "
            "or correct the notes with `semink review`"
        )
