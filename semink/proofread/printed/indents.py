"""A bracket or a square before a line's first word."""

from __future__ import annotations

from functools import cache

import numpy as np

from semink.ink.box import Box
from semink.page.printed import Line
from semink.proofread.printed.hausdorff import Outline
from semink.proofread.printed.marked_page import PEN_LIFT, Group, MarkedPage, Request

# In line heights.
HEIGHTS = (0.45, 2.4)
REACH = 2.5  # from the line's start
OVERLAP = 0.25  # how far into the line its middle may lie
OFF_LEVEL = 0.45
ALONE = 0.5  # from other ink

MOST_STROKES = 4
LIKENESS = 0.45  # see `Outline.distance_to`


def find_indents(marked: MarkedPage) -> list[Request]:
    """A bracket with writing beside it, or around several lines, marks a comment."""
    requests = []
    for group in marked.groups(marked.free(), PEN_LIFT):
        if line := indented_line(marked, group):
            start = marked.text.offset(line.words[0])
            requests.append(Request("indent", (start, start), (marked.box(group),)))
            marked.taken.update(group)
    return requests


def indented_line(marked: MarkedPage, group: Group) -> Line | None:
    box = marked.box(group)
    if len(group) > MOST_STROKES or not HEIGHTS[0] < box.height / marked.unit < HEIGHTS[1]:
        return None
    line = _line_after(marked, box)
    if not line or box.width > REACH * marked.unit or marked.clearance(group) < ALONE:
        return None
    outline = Outline.of([marked.curves[stroke] for stroke in group])
    return line if any(outline.distance_to(model) < LIKENESS for model in _models()) else None


def _line_after(marked: MarkedPage, box: Box) -> Line | None:
    x, y = box.centre
    lines = [
        line
        for line in marked.lines
        if x - OVERLAP * marked.unit < line.box.x0 < box.x1 + REACH * marked.unit
        and abs(y - line.box.centre[1]) < OFF_LEVEL * marked.unit
    ]
    return min(lines, key=lambda line: line.box.x0, default=None)


@cache
def _models() -> list[Outline]:
    square = [(1, 0), (0, 0), (0, 2), (1, 2), (1, 0)]
    round_bracket = [(1, 0), (0.3, 0.4), (0, 1), (0.3, 1.6), (1, 2)]
    brace = [(1, 0), (0.5, 0.15), (0.5, 0.85), (0, 1), (0.5, 1.15), (0.5, 1.85), (1, 2)]
    opening, closing = square[:4], [(-x, y) for x, y in square[:4]]
    shapes = square, opening, closing, round_bracket, brace
    return [Outline.of([np.array(shape, dtype=np.float64)]) for shape in shapes]
