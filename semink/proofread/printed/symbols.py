"""Groups of strokes that may be a symbol on the text, or its copy in a margin.

Each has a cost: how much it takes to believe that it is one, and not writing or another mark.
Costs are in the unit of `Outline.distance_to`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semink.ink.box import Box
from semink.ink.curves import swings
from semink.ink.forms import as_arc, as_caret, as_wave, is_line, is_ring, slope_of
from semink.page.printed import Line
from semink.proofread.printed.hausdorff import Outline
from semink.proofread.printed.indents import indented_line
from semink.proofread.printed.marked_page import Group, MarkedPage, axis_of

# In line heights.
GROUP_REACHES = (0.06, 0.15, 0.3, 0.5, 0.8)
SMALLEST_SYMBOL = 0.3
TALLEST_SYMBOL = 4.5
WIDEST_COPY = 3.5
LEAD_ROOM = 1.8  # a copy leads its entry if there is no ink this far to its left
OWN_ROOM = 0.35  # with ink nearer than this on its left, it is a letter of a word
APART = 0.22  # ink nearer than this may belong to the same word
UNDERLINE_DROP = 0.22  # from the middle of the small letters
OFF_LINE = 0.2  # above or below a line's box; only a caret stands further off
ACCENT_HEIGHT = 0.5
WORD_GAP = 0.7

MOST_STROKES = 6
MOST_NEIGHBOURS = 2  # strokes level with a mark and chained to it; more make it a letter
LEVEL_DEGREES = 30
WORD_ASPECT = 1.2
MOST_SWINGS = 4  # up and down; a wide shape with more is probably a word

FOLLOWING_COST = 0.28  # for a copy that follows hard on other ink
CROWDED_COST = 0.28  # for a symbol that touches other ink
WORD_COST = 0.25
PLAIN_COST = 0.26  # for a shape that has a meaning without any copy
RING_COST = 0.15  # circles also mark what a comment is about
ASIDE_COST = 0.15  # for a mark that is not squarely on its line


@dataclass(frozen=True)
class Symbol:
    marked: MarkedPage
    strokes: Group
    box: Box
    cost: float

    @cached_property
    def is_ring(self) -> bool:
        curve = self.marked.curve(self.strokes)
        return curve is not None and is_ring(curve)

    @cached_property
    def outline(self) -> Outline:
        return Outline.of([self.marked.curves[stroke] for stroke in self.strokes])


def find_symbols(marked: MarkedPage) -> tuple[list[Symbol], list[Symbol]]:
    """The possible marks, and the possible copies."""
    sized = [
        (group, box) for group in _groups(marked) if _is_sized(marked, box := marked.box(group))
    ]
    runs = {stroke: run for run in marked.groups(marked.free(), WORD_GAP) for stroke in run}
    marks = [
        _symbol(marked, group, box, cost)
        for group, box in sized
        if (line := marked.line_at(*box.centre))
        and not _is_letter(marked, group, runs[group[0]], line)
        if (cost := _cost_as_mark(marked, group, box, line)) is not None
    ]
    copies = [
        _symbol(marked, group, box, cost)
        for group, box in (sized if marks else ())
        if (cost := _cost_as_copy(marked, group, box)) is not None
    ]
    return marks, copies


def _groups(marked: MarkedPage) -> list[Group]:
    """Strokes that lie together; and, for a symbol that touches other ink, ones drawn together."""
    free = marked.free()
    groups = {group for reach in GROUP_REACHES for group in marked.groups(free, reach)}
    for start in range(len(free)):
        for end in range(start + 1, min(start + MOST_STROKES - 1, len(free) + 1)):
            if len(marked.groups(free[start:end], APART)) == 1:
                groups.add(tuple(free[start:end]))
    return sorted(group for group in groups if len(group) <= MOST_STROKES)


def _is_sized(marked: MarkedPage, box: Box) -> bool:
    is_visible = max(box.width, box.height) > SMALLEST_SYMBOL * marked.unit
    return is_visible and box.height < TALLEST_SYMBOL * marked.unit


def _symbol(marked: MarkedPage, group: Group, box: Box, cost: float) -> Symbol:
    crowding = max(1 - marked.clearance(group) / APART, 0)
    return Symbol(marked, group, box, cost + CROWDED_COST * crowding)


def _is_letter(marked: MarkedPage, group: Group, run: Group, line: Line) -> bool:
    """Comments spill onto the print, and their letters have twins in the margins."""
    box = marked.box(group)
    if marked.prose.issuperset(group):
        return True
    others = (marked.strokes[stroke].box for stroke in run if stroke not in group)
    level = sum(other.y_overlap(box) > min(other.height, box.height) / 2 for other in others)
    is_off = not box.y0 < axis_of(line) < box.y1 and box.height < ACCENT_HEIGHT * marked.unit
    is_aside = is_off or box.y_overlap(line.box) < box.height / 3
    is_accent = is_aside and len(run) - len(group) > MOST_NEIGHBOURS
    return is_accent or level > MOST_NEIGHBOURS


def _cost_as_mark(marked: MarkedPage, group: Group, box: Box, line: Line) -> float | None:
    curve = marked.curve(group)
    is_caret = curve is not None and bool(as_caret(curve))
    if curve is not None and is_line(curve):
        is_off = abs(box.centre[1] - axis_of(line)) > UNDERLINE_DROP * line.box.height
        return None if is_off and abs(slope_of(curve)) < LEVEL_DEGREES else PLAIN_COST
    if not is_caret and box.y_overlap(line.box) < -OFF_LINE * marked.unit:
        return None
    if indented_line(marked, group):
        return PLAIN_COST
    if curve is not None and is_ring(curve):
        return RING_COST
    is_bent = curve is not None and (as_arc(curve) or as_wave(curve, box.centre[1], box.height / 5))
    if is_bent and not is_caret:
        return PLAIN_COST / 2
    is_aside = not is_caret and box.y_overlap(line.box) < box.height / 4
    return ASIDE_COST * (is_aside + marked.is_clear_of_print(box))


def _cost_as_copy(marked: MarkedPage, group: Group, box: Box) -> float | None:
    if box.width > WIDEST_COPY * marked.unit or not marked.is_clear_of_print(box):
        return None
    room = _room_before(marked, group, box)
    if room < OWN_ROOM and marked.clearance(group) < OWN_ROOM:
        return None
    cost = FOLLOWING_COST * (1 - max(room, 0) / LEAD_ROOM)
    if box.width > WORD_ASPECT * box.height > 0:
        heights = np.concatenate([marked.curves[stroke][:, 1] for stroke in group])
        if len(swings(heights, box.height / 4)) > MOST_SWINGS:
            cost += WORD_COST * min(box.width / box.height - WORD_ASPECT, 1)
    return cost + PLAIN_COST * bool(indented_line(marked, group))


def _room_before(marked: MarkedPage, group: Group, box: Box) -> float:
    """How far it is to the margin's next ink on the left, in line heights."""
    x0, y0, x1, y1 = marked.stroke_boxes.T
    (x, y), slack = box.centre, max(box.height / 3, marked.unit / 6)
    rooms = (box.x0 - x1) / marked.unit
    is_before = (y0 - slack < y) & (y < y1 + slack) & (x0 + x1 < 2 * x) & (rooms < LEAD_ROOM)
    return min(
        (
            float(rooms[other])
            for other in np.flatnonzero(is_before).tolist()
            if other not in group and marked.is_clear_of_print(marked.strokes[other].box)
        ),
        default=LEAD_ROOM,
    )
