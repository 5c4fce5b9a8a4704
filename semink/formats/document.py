"""What every file format is read into."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

from semink.ink.box import Box
from semink.ink.pixel_lines import PixelLine
from semink.ink.stroke import Stroke
from semink.page.picture_files import PagePicture
from semink.page.printed import PrintedPage

MarkupKind = Literal[
    "highlight", "underline", "squiggly", "strike", "caret", "comment", "text", "shape", "line"
]


@dataclass(frozen=True)
class Reply:
    text: str
    author: str | None = None
    created: datetime | None = None


@dataclass(frozen=True)
class Markup:
    """An annotation made with an app's tools, not drawn freehand.

    A "comment" is a sticky note, "text" is typed onto the page, a "shape" encloses something.
    """

    kind: MarkupKind
    boxes: tuple[Box, ...]  # one for each selected run of text, or one around the whole
    comment: str | None = None
    selected: str | None = None  # the selected text, where the file itself stores it
    # Tail and head of a line, or of the callout line of a text.
    ends: tuple[tuple[float, float], tuple[float, float]] | None = None
    color: str | None = None
    author: str | None = None
    created: datetime | None = None
    replies: tuple[Reply, ...] = ()
    arrowhead: bool = False  # a line without one may be an underline or a side bar
    replaces: bool = False  # the comment of this strike is the text to put in its place
    strokes: tuple[Stroke, ...] = ()  # the ink of the page that a comment is attached to
    tags: tuple[str, ...] = ()


@dataclass(frozen=True)
class TranscriptWord:
    """A word of the handwriting as the app or the device has read it."""

    text: str
    box: Box


@dataclass
class Page:
    """One page as displayed. Positions are in points from its top left; ink may leave it."""

    number: int  # from 1
    width: float
    height: float
    strokes: list[Stroke] = field(default_factory=list)  # in writing order, where that is known
    markups: list[Markup] = field(default_factory=list)
    label: str | None = None  # the page number as printed, such as "xii"
    text: str = ""  # all its print, for search and wordlists
    pdf_page: int | None = None  # the page of `Document.pdf` that lies under it, from 1
    load_print: Callable[[], PrintedPage] = PrintedPage
    made_up: bool = False  # the file states no page: this one was made to hold its ink
    # The scale, then the shift in x and y, that brought the file's ink onto a made-up page.
    placement: tuple[float, float, float] = (1.0, 0.0, 0.0)
    transcript: list[TranscriptWord] = field(default_factory=list)  # in reading order
    pixel_lines: list[PixelLine] = field(default_factory=list)  # their strokes are in `strokes` too
    # Those of its strokes and markups that another program keeps, so that its PDF lacks them.
    kept_elsewhere: list[Stroke | Markup] = field(default_factory=list)
    # Decodes the pixels that may hold ink. A page that surely has none has no such function.
    load_picture: Callable[[], PagePicture | None] | None = None
    pixel_warnings: list[str] | None = None  # None until those pixels have been searched
    has_ocr_text: bool = False  # its text was read from them, and is not the file's own

    @cached_property
    def printed(self) -> PrintedPage:
        """The words with their boxes. They are slow to find, and most pages never need them."""
        return self.load_print()


@dataclass
class Document:
    path: Path
    format: str  # "pdf", "remarkable", "xournal", "inkml", "anoto", "supernote", "picture"
    pages: list[Page]
    title: str | None = None
    pdf: bytes | None = None  # the print under the ink
    native_id: str | None = None  # an identifier that the device keeps across edits
    warnings: list[str] = field(default_factory=list)  # parts that could not be read

    @property
    def text(self) -> str:
        """The print of all pages; empty if there is none."""
        return "\n\n".join(page.text for page in self.pages).strip()
