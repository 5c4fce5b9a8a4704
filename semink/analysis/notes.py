"""Have a note read, and believe the reading only if the ink is writing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path
from typing import Protocol

import numpy as np

from semink.analysis.annotation import Annotation
from semink.analysis.corrections.before_reading import corrected_lines
from semink.analysis.findings import Note
from semink.analysis.writing import parted
from semink.handwriting.reading import Reading
from semink.ink.lines import TextLine
from semink.ink.pixel_lines import LinePicture
from semink.ink.signs import sign_density
from semink.ink.trace import Points

# The legibility that a reading needs: more if it has no real words, more if the ink has signs.
WORDS_LEGIBILITY = 0.45
NO_WORDS_SURCHARGE = 0.27
SIGNS_SURCHARGE = 0.2
SHORTEST_WORD = 3  # letters: any scrawl resembles some shorter word
LIKELY_WORD = 0.35  # confidence
SHORTEST_DOUBTFUL_WORD = 5
SURE_CONFIDENCE = 0.8  # enough for a short word or a number by itself
RIVAL_MARGIN = 0.02  # of legibility
ITEM_START = re.compile(r"\(?(\d{1,2}|[a-h](?=\)))[.)] |[A-Z]\w*( \w{1,2})?: ")


class Reader(Protocol):
    @property
    def image_model(self) -> Path | None:
        """The folder of the optional models for pictures."""

    def read(
        self,
        lines: Sequence[Sequence[Points]],
        *,
        passage: str = "",
        page: str = "",
        transcript: str = "",
    ) -> Reading: ...

    def read_pictures(
        self, lines: Sequence[LinePicture], *, passage: str = "", page: str = ""
    ) -> Reading: ...


def read_items(note: Note, reader: Reader, page_text: str) -> list[Annotation]:
    """A notebook's paragraph, or its items if it reads as a list: "2. ...", "Todo: ..."."""
    whole = read_note(note, reader, page_text)
    words = whole.reading.words if whole.reading else ()
    texts = [" ".join(w.text for w in line) for _, line in groupby(words, lambda w: w.line)]
    starts = [i for i, text in enumerate(texts) if i and ITEM_START.match(text)]
    if not starts or len(texts) != len(note.lines) or whole.mark or whole.quote:
        return [whole]
    groups = [note.lines[start:end] for start, end in pairwise([0, *starts, len(texts)])]
    return [read_note(item, reader, page_text) for item in parted(note, groups)]


def read_note(note: Note, reader: Reader, page_text: str) -> Annotation:
    """The note with its reading. Lines of formula are left out; a drawing gets no reading."""
    passage = note.annotation.quote.exact if note.annotation.quote else ""
    if pictures := [line.picture for line in note.lines if line.picture is not None]:
        return replace(
            note.annotation, reading=_read_pictures(pictures, reader, passage, page_text)
        )

    def read(ink: Sequence[Sequence[Points]], surcharge: float = 0.0) -> Reading | None:
        if not ink:
            return None
        reading = reader.read(ink, passage=passage, page=page_text, transcript=note.transcript)
        return reading if _is_credible(reading, surcharge) else None

    lines = [
        line
        for line in note.lines
        if not (signs := sign_density(line)) or read([line.levelled()], SIGNS_SURCHARGE * signs)
    ]
    if not lines:
        return note.annotation
    corrected = corrected_lines(lines)
    reading = read(corrected)
    for rival in _rivals(lines, corrected) if corrected else []:
        other = read(rival)
        if other and (not reading or other.legibility > reading.legibility + RIVAL_MARGIN):
            reading = other
    return replace(note.annotation, reading=reading)


def _read_pictures(
    pictures: Sequence[LinePicture], reader: Reader, passage: str, page_text: str
) -> Reading | None:
    """A line in which no word is likely is a formula or a part of a drawing, and is left out."""
    reading = reader.read_pictures(pictures, passage=passage, page=page_text)
    worded = {
        word.line for word in reading.words if word.confidence > LIKELY_WORD and word.text[1:]
    }
    if 0 < len(worded) < len(pictures):
        kept = [picture for number, picture in enumerate(pictures) if number in worded]
        reading = reader.read_pictures(kept, passage=passage, page=page_text)
    return reading if _is_credible(reading, 0.0) else None


def _rivals(
    lines: Sequence[TextLine], corrected: list[list[Points]]
) -> Iterator[list[list[Points]]]:
    """Other ways to take the ink, where geometry may have been misled."""
    if list(map(len, corrected)) != [len(line.shapes) for line in lines]:
        yield [line.levelled() for line in lines]
    if any(abs(line.angle) > np.pi / 4 for line in lines):  # a column of digits looks like this
        yield [[stroke.points for stroke in line.strokes] for line in lines]


def _is_credible(reading: Reading, surcharge: float) -> bool:
    tokens = reading.text.split()
    if not tokens:
        return False
    if set(reading.text) <= set("?! "):
        return reading.legibility > 0
    if reading.confidence > SURE_CONFIDENCE and sum(map(str.isalnum, reading.text)) > 1:
        return reading.legibility >= WORDS_LEGIBILITY + surcharge
    words = [
        word.text
        for word in reading.words
        if sum(map(str.isalpha, word.text))
        >= (SHORTEST_WORD if word.confidence > LIKELY_WORD else SHORTEST_DOUBTFUL_WORD)
    ]
    wordless = 1 - min(sum(map(len, words)) / sum(map(len, tokens)), 1)
    return reading.legibility >= WORDS_LEGIBILITY + NO_WORDS_SURCHARGE * wordless + surcharge
