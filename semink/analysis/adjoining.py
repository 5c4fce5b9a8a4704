"""How well a mark goes with a note beside it, or with the end of an arrow."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.annotation import Annotation
from semink.analysis.findings import Note
from semink.analysis.print_index import PrintIndex
from semink.ink.box import Box
from semink.ink.colors import is_same_hue
from semink.ink.stroke import Stroke
from semink.page.quotes import Quote

ARROW_REACH_LINES = 5.0  # from an arrow's end to print
NEARER_PRINT_LINES = 0.7  # a mark may be this much farther away than the nearest print
FARTHEST_LINES = 3.0  # above or below
TOUCHING_LINES = 1.5  # so near, a mark adjoins a note whatever else is there
WIDEST_BETWEEN_LINES = 14.0  # more print than this between them is another column
# What speaks against a mark, for each line of distance from the note's first line.
RISE_COST = 1.0
SIDEWAYS_COST = 0.08
FARTHEST_SIDEWAYS_COST = 2.0
LEVEL_BONUS = 1.0  # for a mark level with the whole note
OVER_BONUS = 0.3  # for one above or below the whole note
RUNS_ON_BONUS = 1.5  # for a note that starts where the mark ends
RUNS_ON_LINES = 3.5
SEQUENCE_BONUS = 1.0  # for a mark drawn just before or after the note
BAR_BONUS = 1.0
COLOR_BONUS = 1.0  # for a mark in the note's own colour, unless that is black or grey


class Adjoining:
    def __init__(
        self, marks: Sequence[Annotation], print_index: PrintIndex, strokes: Sequence[Stroke]
    ):
        self.marks, self.print_index = marks, print_index
        self.places = [_places(mark) for mark in marks]
        self.extents = [Box.union(places) for places in self.places]
        self.order = {stroke: place for place, stroke in enumerate(strokes)}

    def mark_at(self, end: Box) -> int | None:
        gaps = [_gap(end, mark) for mark in self.marks]
        if not gaps:
            return None
        height, line = self.print_index.line_height, self.print_index.nearest_line(end)
        reach = end.distance_to(line.box) + NEARER_PRINT_LINES * height if line else height
        # Of marks that overlap, the smaller is meant.
        best = min(range(len(gaps)), key=lambda i: (gaps[i], self.extents[i].area))
        return best if gaps[best] < min(reach, ARROW_REACH_LINES * height) else None

    def quote_at(self, end: Box) -> Quote | None:
        line = self.print_index.nearest_line(end)
        if (
            line is None
            or end.distance_to(line.box) > ARROW_REACH_LINES * self.print_index.line_height
        ):
            return None
        word = min(line.words, key=lambda word: end.distance_to(word.box))
        is_from_margin = end.x_overlap(line.box) < 0
        return self.print_index.quote(
            self.print_index.sentences(line.words if is_from_margin else [word])
        )

    def likeliest(self, note: Note) -> int | None:
        costs = self.costs(note)
        return min(costs, key=costs.__getitem__, default=None)

    def costs(self, note: Note) -> dict[int, float]:
        """The marks that the note may be about, by their index. The least cost is the likeliest."""
        box, height = note.annotation.box, self.print_index.line_height
        near = [
            i for i, e in enumerate(self.extents) if -e.y_overlap(box) < FARTHEST_LINES * height
        ]
        return {i: self._cost(note, i) for i in near if self._adjoins(note, i)}

    def _adjoins(self, note: Note, index: int) -> bool:
        box, height = note.annotation.box, self.print_index.line_height
        place = min(
            self.places[index], key=lambda p: (max(-p.y_overlap(box), 0), p.distance_to(box))
        )
        if not self.marks[index].quote:
            return place.distance_to(box) < TOUCHING_LINES * height
        rise = -place.y_overlap(box)
        if rise > NEARER_PRINT_LINES * height or (
            rise > 0 and not self.print_index.lines_beside(box)
        ):
            line = self.print_index.nearest_line(box)
            nearest = box.distance_to(line.box) if line else 0.0
            return place.distance_to(box) < nearest + NEARER_PRINT_LINES * height
        if self._in_sequence(note.annotation, self.marks[index]):
            return True
        left, right = min(box.x1, place.x1), max(box.x0, place.x0)
        between = Box(left, place.y0, right, place.y1)
        others = [
            around.x_overlap(between)
            for around, _ in self.print_index.paragraphs
            if around.y_overlap(Box.union([between, box])) > 0 and around.x_overlap(place) < 0
        ]
        return max(others, default=0) < WIDEST_BETWEEN_LINES * height

    def _cost(self, note: Note, index: int) -> float:
        box, first, height = note.annotation.box, note.boxes[0], self.print_index.line_height
        mark, places = self.marks[index], self.places[index]
        middle = first.centre[1] if note.lines else box.y0 + min(box.height, height) / 2
        way = min(
            RISE_COST * max(place.y0 - middle, middle - place.y1, 0)
            + min(SIDEWAYS_COST * max(-place.x_overlap(box), 0), FARTHEST_SIDEWAYS_COST * height)
            for place in places
        )
        level = max(self.extents[index].y_overlap(box), 0) / max(box.height, height)
        end = places[-1]
        runs_on = (
            end.y_overlap(first) > 0
            and -height < first.x0 - end.x1 < RUNS_ON_LINES * height
            and len(places) > 1
            and end.x1 < self.extents[index].x1 - height
        )
        is_bar = mark.mark == "sidebar" and mark.box.distance_to(box) < FARTHEST_LINES * height
        return (
            way / height
            - LEVEL_BONUS * level
            - OVER_BONUS * max(self.extents[index].x_overlap(box), 0) / max(box.width, height)
            - RUNS_ON_BONUS * runs_on
            - SEQUENCE_BONUS * self._in_sequence(note.annotation, mark)
            - BAR_BONUS * is_bar
            - COLOR_BONUS * is_same_hue(note.annotation.color, mark.color)
        )

    def _in_sequence(self, note: Annotation, mark: Annotation) -> bool:
        if not note.writing or not mark.mark_strokes:
            return False
        follows = self.order[note.writing[0]] - self.order[mark.mark_strokes[-1]]
        precedes = self.order[mark.mark_strokes[0]] - self.order[note.writing[-1]]
        return 1 in (follows, precedes)


def _places(mark: Annotation) -> list[Box]:
    """Where a mark is: on its words, line by line, and where a bar or a circle was drawn."""
    quoted = list(mark.quote.boxes) if mark.quote else []
    return [mark.box, *quoted] if mark.mark in ("sidebar", "circle") or not quoted else quoted


def _gap(end: Box, mark: Annotation) -> float:
    """From an arrow's end to the mark's words or its ink."""
    words = mark.quote.boxes if mark.quote else ()
    inked = [np.hypot(*(stroke.points - end[:2]).T).min() for stroke in mark.mark_strokes]
    return float(min([*map(end.distance_to, words if inked else _places(mark)), *inked]))
