"""Have a note read, and believe the reading only if the ink is writing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.lines import TextLine
from semink.ink.outlines import is_rule
from semink.ink.shapes import turned
from semink.ink.trace import Points
from semink.interpret.findings import Note

# The legibility that a reading needs: more if it has no real words, more if the ink has signs.
WORDS_LEGIBILITY = 0.45
NO_WORDS_SURCHARGE = 0.27
SIGNS_SURCHARGE = 0.2
SHORTEST_WORD = 3  # letters: any scrawl resembles some shorter word
SIGN_HEIGHTS = 5.0  # a line with an equals sign or a fraction bar for each such stretch
SIGN_LENGTH_HEIGHTS = 0.2


class Reader(Protocol):
    def read(
        self, lines: Sequence[Sequence[Points]], *, passage: str = "", page: str = ""
    ) -> Reading: ...


def read_note(note: Note, reader: Reader, page_text: str) -> Note:
    """The note with its reading. Lines of formula are left out; a drawing gets no reading."""
    passage = note.annotation.quote.exact if note.annotation.quote else ""

    def read(lines: Sequence[TextLine], surcharge: float = 0.0) -> Reading | None:
        ink = [line.levelled() for line in lines]
        reading = reader.read(ink, passage=passage, page=page_text) if ink else None
        return reading if reading and _is_credible(reading, surcharge) else None

    lines = [
        line
        for line in note.lines
        if not (signs := _sign_density(line)) or read([line], SIGNS_SURCHARGE * signs)
    ]
    reading = read(lines)
    if any(abs(line.angle) > np.pi / 4 for line in lines):
        # Few strokes say little about their direction: a column of digits looks like a turned word.
        upright = read([replace(line, angle=0.0) for line in lines])
        if upright and (not reading or upright.legibility > reading.legibility):
            reading = upright
    return Note(replace(note.annotation, reading=reading), note.lines)


def _is_credible(reading: Reading, surcharge: float) -> bool:
    tokens = reading.text.split()
    if not tokens:
        return False
    if set(reading.text) <= set("?! "):
        return reading.legibility > 0
    words = [token for token in tokens if sum(map(str.isalpha, token)) >= SHORTEST_WORD]
    wordless = 1 - sum(map(len, words)) / sum(map(len, tokens))
    return reading.legibility >= WORDS_LEGIBILITY + NO_WORDS_SURCHARGE * wordless + surcharge


def _sign_density(line: TextLine) -> float:
    """From 0 to 1: how thickly it is set with equals signs and fraction bars."""
    boxes = [Box.around(turned(shape.path, line.angle)) for shape in line.shapes]
    bars = [
        box
        for box, shape in zip(boxes, line.shapes, strict=True)
        if box.width > max(SIGN_LENGTH_HEIGHTS * line.height, 2 * box.height)
        and is_rule(shape, line.angle)
    ]
    signs = 0
    for bar in bars:
        stacked = [
            b for b in boxes if b is not bar and b.x_overlap(bar) > min(b.width, bar.width) / 2
        ]
        is_free = all(box.y_overlap(bar) < 0 for box in stacked) or all(b in bars for b in stacked)
        signs += is_free and any(box.centre[1] > bar.centre[1] for box in stacked)
    return min(signs * SIGN_HEIGHTS * line.height / max(Box.union(boxes).width, line.height), 1)
