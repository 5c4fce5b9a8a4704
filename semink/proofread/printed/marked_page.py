"""One printed page with its ink, and the requests that the ink makes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

import numpy as np

from semink.analysis.corrections.actions import Action
from semink.analysis.networks.print_features import PrintedLines
from semink.analysis.sorted_ink import SortedInk
from semink.ink.box import Box
from semink.ink.curves import chained, distance_between, evenly, length_of, span_of
from semink.ink.neighbours import connected, neighbours
from semink.ink.shapes import Shape
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.printed import Line
from semink.proofread.printed.running_text import Range, RunningText

# In line heights: the height of the type, without the space between lines.
SMALL_LETTERS_MIDDLE = 0.55  # from a line's top
LINE_END_SLACK = 0.5
BETWEEN_LINES = 0.75  # ink this near above or below a line is still on the print
PEN_LIFT = 0.4  # between the pieces of a mark that is drawn in several strokes
SHAFT_REACH = 0.1
SHORTEST_SHAFT = 0.7

PROSE_STROKES = 8
SHAFT_DETOUR = 1.5  # length over span

Group = tuple[int, ...]
"""Strokes, by their place in the writing order."""


@dataclass(frozen=True)
class Request:
    """An edit as its mark gives it, before any handwriting is read."""

    action: Action
    words: Range  # in the page's copy; empty for a place between words or letters
    boxes: tuple[Box, ...]  # the mark, then whatever belongs to it
    letters: Range | None = None  # the part of one word that the mark covers, if not all
    other: Range = (0, 0)  # the words to swap with
    writing: tuple[Group, ...] = ()  # the lines of the new text
    typed: str = ""
    exact: bool = False  # the place was selected in a viewer, and needs no guessing
    is_copied: bool = False  # its symbol is repeated in a margin, so it is surely an edit
    unmarked: bool = False  # the writing stands at its place, and nothing points there
    may_be_comment: bool = False  # only its words can tell
    must_fit: bool = False  # it stands where comments do, so its words must suit the sentence
    doubt: str = ""  # why the user must decide

    @property
    def is_ending(self) -> bool:
        """A letter at a word's end."""
        return self.unmarked and self.letters is not None


@dataclass
class MarkedPage:
    """Each finder takes the strokes that it explains, so that no other sees them."""

    text: RunningText
    strokes: list[Stroke]
    ink: SortedInk
    geometry: PrintedLines
    taken: set[int] = field(default_factory=set)

    @cached_property
    def lines(self) -> list[Line]:
        """Without the page and line numbers, which stand in the margins."""
        return [
            line
            for line in self.text.printed.lines
            if not line.turns and not (len(line.words) == 1 and line.words[0].text.isdigit())
        ]

    @cached_property
    def unit(self) -> float:
        """The line height of the running text, in points."""
        return median(word.box.height for line in self.lines for word in line.words)

    @cached_property
    def curves(self) -> list[Points]:
        return [evenly(stroke.points) for stroke in self.strokes]

    @cached_property
    def _line_boxes(self) -> Points:
        return np.array([line.box for line in self.lines])

    @cached_property
    def stroke_boxes(self) -> Points:
        return np.array([stroke.box for stroke in self.strokes])

    @cached_property
    def gaps(self) -> list[dict[int, float]]:
        """For each stroke, how far its ink is from that of the strokes near it, in points."""
        boxes = [stroke.box for stroke in self.strokes]
        gaps: list[dict[int, float]] = [{} for _ in boxes]
        for one, near in enumerate(neighbours(boxes, boxes, self.unit, most=12)):
            for other in near:
                if other != one and other not in gaps[one]:
                    gap = distance_between(self.curves[one], self.curves[other])
                    gaps[one][other] = gaps[other][one] = gap
        return gaps

    @cached_property
    def prose(self) -> frozenset[int]:
        """Strokes in a line of handwriting that has spilled onto the print. None is a mark."""
        lines = (line for line in self.ink.lines if len(line.shapes) >= PROSE_STROKES)
        return frozenset(stroke for line in lines for stroke in self.numbers_of(line.shapes))

    @cached_property
    def _numbers(self) -> dict[Stroke, int]:
        return {stroke: number for number, stroke in enumerate(self.strokes)}

    def numbers_of(self, shapes: Iterable[Shape]) -> Group:
        return tuple(self._numbers[s.stroke] for s in shapes if s.stroke in self._numbers)

    def free_of(self, shapes: Iterable[Shape]) -> Group:
        return tuple(stroke for stroke in self.numbers_of(shapes) if stroke not in self.taken)

    @contextmanager
    def keeping_back(self, shapes: Iterable[Shape]) -> Iterator[None]:
        """Meanwhile no finder sees these."""
        kept = self.free_of(shapes)
        self.taken.update(kept)
        yield
        self.taken.difference_update(kept)

    def free(self) -> list[int]:
        return [stroke for stroke in range(len(self.strokes)) if stroke not in self.taken]

    def box(self, group: Iterable[int]) -> Box:
        return Box.union(self.strokes[stroke].box for stroke in group)

    def curve(self, group: Group) -> Points | None:
        """The one curve that the strokes make, if they continue each other."""
        chain = chained([self.curves[stroke] for stroke in group], PEN_LIFT * self.unit)
        return None if chain is None else evenly(chain)

    def shaft(self, arrow: Group) -> Points:
        return max((self.curves[stroke] for stroke in arrow), key=span_of)

    def groups(self, strokes: list[int], reach: float) -> list[Group]:
        """The strokes, gathered where they come within `reach` line heights of each other."""
        places = {stroke: place for place, stroke in enumerate(strokes)}
        links = [
            (places[one], places[other])
            for one in strokes
            for other, gap in self.gaps[one].items()
            if other in places and gap <= reach * self.unit
        ]
        return [tuple(group) for group in connected(strokes, links)]

    def clearance(self, group: Group) -> float:
        """The distance to the nearest other ink that is still free, in line heights, up to 1."""
        gaps = (
            gap
            for stroke in group
            for other, gap in self.gaps[stroke].items()
            if other not in group and other not in self.taken
        )
        return min(min(gaps, default=self.unit) / self.unit, 1.0)

    def is_arrowhead(self, group: Group) -> bool:
        """Whether a shaft, a plain stroke of some length, ends in it."""
        head = self.box(group)
        shafts = (self.curves[other] for other in self.gaps[group[0]] if other not in group)
        return any(
            any(head.grown(SHAFT_REACH * self.unit).contains(*end) for end in shaft[[0, -1]])
            and max(length_of(shaft) / SHAFT_DETOUR, SHORTEST_SHAFT * self.unit) < span_of(shaft)
            and np.hypot(*(shaft[[0, -1]] - head.centre).T).min() < max(head.width, head.height) / 2
            for shaft in shafts
        )

    def line_at(self, x: float, y: float, slack: float = LINE_END_SLACK) -> Line | None:
        """The line whose small letters are nearest, or None in a margin."""
        x0, y0, x1, y1 = self._line_boxes.T
        beside = np.maximum(x0 - x, x - x1) > slack * self.unit
        off = np.maximum(y0 - y, y - y1) > BETWEEN_LINES * self.unit
        drops = np.where(beside | off, np.inf, np.abs(y - y0 - SMALL_LETTERS_MIDDLE * (y1 - y0)))
        nearest = int(drops.argmin())
        return self.lines[nearest] if drops[nearest] < np.inf else None

    def is_clear_of_print(self, box: Box, reach: float = 0.5) -> bool:
        """`reach` is in line heights, above and below."""
        x0, y0, x1, y1 = self._line_boxes.T
        x, y = box.centre
        return not ((x0 < x) & (x < x1) & (np.maximum(y0 - y, y - y1) < reach * self.unit)).any()


def ends_of(curve: Points) -> tuple[Box, Box]:
    first, last = (Box(x, y, x, y) for x, y in curve[[0, -1]].tolist())
    return first, last


def axis_of(line: Line) -> float:
    """The height of the middle of its small letters."""
    return median(word.box.y0 + SMALL_LETTERS_MIDDLE * word.box.height for word in line.words)
