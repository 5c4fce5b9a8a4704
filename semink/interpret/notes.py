"""Have a note read, and believe the reading only if the ink is writing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from semink.handwriting.reading import Reading
from semink.ink.lines import TextLine
from semink.ink.trace import Points
from semink.interpret.annotation import Annotation
from semink.interpret.findings import Note

LEAST_LEGIBILITY = 0.3


class Reader(Protocol):
    def read(
        self, lines: Sequence[Sequence[Points]], *, passage: str = "", page: str = ""
    ) -> Reading: ...


def read_note(note: Note, reader: Reader, page_text: str) -> Annotation:
    annotation = note.annotation
    if not note.lines:
        return annotation
    passage = annotation.quote.exact if annotation.quote else ""
    reading = read_lines(note.lines, reader, passage, page_text)
    is_text = reading.text.strip() and reading.legibility >= LEAST_LEGIBILITY
    return replace(annotation, reading=reading) if is_text else annotation


def read_lines(
    lines: Sequence[TextLine], reader: Reader, passage: str = "", page_text: str = ""
) -> Reading:
    return reader.read([line.levelled() for line in lines], passage=passage, page=page_text)
