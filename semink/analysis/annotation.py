"""A mark, a note, or a note with its mark."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from semink.formats.document import Reply
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.quotes import Quote

Mark = Literal["highlight", "underline", "strike", "circle", "sidebar", "arrow", "star"]


@dataclass(frozen=True)
class Annotation:
    page: int
    box: Box  # around the writing if there is any, else around the mark
    mark: Mark | None = None
    quote: Quote | None = None  # the print that it is about
    typed: str | None = None
    reading: Reading | None = None  # None also for writing that cannot be read
    writing: tuple[Stroke, ...] = ()  # all ink of the note, struck words and drawings too
    mark_strokes: tuple[Stroke, ...] = ()
    starred: bool = False  # a star stands by it, whatever its `mark`
    color: str | None = None
    author: str | None = None
    created: datetime | None = None
    replies: tuple[Reply, ...] = ()
    edit: Literal["insert", "replace"] | None = None  # what an app's tool says of the typed text
    tags: tuple[str, ...] = ()  # given in the app; those in its text are not among them

    @property
    def text(self) -> str | None:
        return self.reading.text if self.reading else self.typed

    @property
    def handwritten(self) -> bool:
        return bool(self.writing)
