"""Strokes that may be marks, and the corrections that they turn out to ask for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from semink.analysis.corrections.actions import Action
from semink.analysis.corrections.normalized_ink import NormalizedInk
from semink.analysis.corrections.profile import Profile, Span
from semink.analysis.corrections.rows import Layout, Row, nearest_row
from semink.ink.box import Box
from semink.ink.curves import chained, crossings, evenly
from semink.ink.forms import Side
from semink.ink.trace import Points

# In x-heights.
SMALLEST_MARK = 0.45
PEN_LIFT = 0.35  # between the pieces of a mark that is drawn in several strokes
NEXT_LETTER = 2.5

MOST_PIECES = 5
LETTER_STROKES = 3
MOST_CROSSED = 40  # strokes; enough to know a strike by, and it bounds the work on a heap of ink


@dataclass(frozen=True)
class Correction:
    """Places are in x along `row`, as the marks give them: not yet moved into gaps."""

    action: Action
    marks: tuple[int, ...]
    row: Row
    span: Span  # the writing to remove, move or swap; a single place for other actions
    other: Span = (0.0, 0.0)  # what it is swapped with, or the place that it moves to
    other_row: Row | None = None  # the row that it moves to
    added: tuple[int, ...] = ()  # the strokes that take its place
    joins: Side | None = None
    late: bool = True  # the writer went back to make it
    sure: bool = True  # if not, it stands only if added writing is found for it


@dataclass(frozen=True)
class Doubt:
    marks: tuple[int, ...]
    reason: str


@dataclass(frozen=True)
class Figure:
    """One stroke, or a few that continue each other."""

    strokes: tuple[int, ...]
    path: Points
    box: Box
    late: bool

    @cached_property
    def curve(self) -> Points:
        return evenly(self.path)


@dataclass
class MarkDetector:
    """The search for marks on one sheet. A stroke that is taken is no longer writing."""

    ink: NormalizedInk
    layout: Layout
    taken: set[int] = field(default_factory=set)

    @cached_property
    def _figures(self) -> list[Figure]:
        figures = []
        for first in range(len(self.ink.paths)):
            for last in range(first, min(first + MOST_PIECES, len(self.ink.paths))):
                strokes = tuple(range(first, last + 1))
                path = chained([self.ink.paths[stroke] for stroke in strokes], PEN_LIFT)
                if path is None:
                    break
                box = self.ink.box(strokes)
                if max(box.width, box.height) > SMALLEST_MARK:
                    figures.append(Figure(strokes, path, box, self.layout.late >= set(strokes)))
        return sorted(figures, key=lambda figure: (-len(figure.strokes), -figure.strokes[0]))

    def figures(self) -> Iterator[Figure]:
        """Those not yet taken: the ones of more strokes first, then the later ones."""
        return (figure for figure in self._figures if self.taken.isdisjoint(figure.strokes))

    def profile(self, strokes: tuple[int, ...], x: float, y: float) -> Profile:
        """The row at this place, as it would be without `strokes`."""
        row = nearest_row(self.layout.rows, x, y)
        return Profile(self.ink, row, {*self.taken, *self.layout.loose, *strokes})

    def is_in_sequence(self, figure: Figure, profile: Profile, x: float) -> bool:
        """Whether it was drawn just before the writing right of `x`, as a letter there would be."""
        following = range(figure.strokes[-1] + 1, figure.strokes[-1] + 1 + LETTER_STROKES)
        boxes = [self.ink.boxes[s] for s in following if s in profile.strokes]
        return any(box.x1 > x and box.x0 < figure.box.x1 + NEXT_LETTER for box in boxes)

    def crossed(self, figure: Figure, profile: Profile) -> list[int]:
        """The strokes that the figure crosses, each once for every crossing."""
        near = [s for s in profile.strokes if not self.ink.boxes[s].distance_to(figure.box)]
        return [
            stroke
            for stroke in near[:MOST_CROSSED]
            for _ in range(crossings(figure.path, self.ink.paths[stroke]).sum())
        ]
