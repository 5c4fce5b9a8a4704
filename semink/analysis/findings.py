"""What a page holds, before its notes are tied to the print and read."""

from __future__ import annotations

from dataclasses import dataclass, field

from semink.analysis.annotation import Annotation
from semink.ink.box import Box
from semink.ink.lines import TextLine

Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Note:
    """Handwriting, typed text or a drawing."""

    annotation: Annotation
    lines: tuple[TextLine, ...] = ()  # what there is to read, top to bottom
    transcript: str = ""  # the app's own reading of them
    short_mark: Annotation | None = None  # the mark that it is tied to, if that has few words

    @property
    def boxes(self) -> list[Box]:
        return [line.box for line in self.lines] or [self.annotation.box]


@dataclass(frozen=True, eq=False)
class Pointer:
    """An arrow, or a line that leads from a note to what it is about."""

    tail: Point
    tip: Point
    annotation: Annotation  # as it is listed if no note claims it


@dataclass
class Findings:
    marks: list[Annotation] = field(default_factory=list)  # that a note may be about
    notes: list[Note] = field(default_factory=list)
    pointers: list[Pointer] = field(default_factory=list)
    stars: list[Annotation] = field(default_factory=list)
    settled: list[Annotation] = field(default_factory=list)  # complete as they are

    def add(self, other: Findings) -> None:
        self.marks += other.marks
        self.notes += other.notes
        self.pointers += other.pointers
        self.stars += other.stars
        self.settled += other.settled
