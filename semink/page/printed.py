"""The print on one page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from semink.ink.box import Box
from semink.page.hyphens import Hyphenation


@dataclass(slots=True, unsafe_hash=True)  # never changed; a frozen one takes thrice as long to make
class Word:
    """A run of print between spaces, with its punctuation and with ligatures expanded."""

    text: str
    box: Box  # as tall as the font, whatever its letters
    letters: Sequence[Box] = field(compare=False)  # one for each character of `text`
    index: int  # its place in the page's reading order
    line: int  # index into the page's lines


@dataclass(frozen=True)
class Line:
    """One line of one column."""

    words: tuple[Word, ...]
    box: Box
    paragraph: int  # lines of one paragraph share this number
    turns: int = 0  # quarter turns, clockwise: 1 reads downward


@dataclass(frozen=True)
class PrintedPage:
    lines: tuple[Line, ...] = ()  # in reading order
    hyphenation: Hyphenation = field(default_factory=Hyphenation, compare=False, repr=False)
    running: frozenset[int] = frozenset()  # the lines that are running heads or page numbers

    @cached_property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]
