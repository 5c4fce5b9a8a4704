"""Ink on the print that no finder explains, and that is no underline or comment either."""

from __future__ import annotations

from collections.abc import Iterator

from semink.ink.box import Box
from semink.proofread.figures import as_caret, is_line, is_ring, slope_of
from semink.proofread.printed.desk import PEN_LIFT, Desk, Group, axis_of

# In line heights.
SYMBOL_HEIGHTS = (0.35, 3.0)
WIDEST_SYMBOL = 12.0
COMMENT_REACH = 2.0  # up or down

MOST_STROKES = 4  # more are writing
LEVEL_DEGREES = 15


def find_doubts(desk: Desk) -> Iterator[tuple[Box, str]]:
    for group in desk.groups([s for s in desk.free() if s not in desk.prose], PEN_LIFT):
        box = desk.box(group)
        is_sized = SYMBOL_HEIGHTS[0] < box.height / desk.unit < SYMBOL_HEIGHTS[1]
        if is_sized and len(group) <= MOST_STROKES and box.width < WIDEST_SYMBOL * desk.unit:
            reason = _reason(desk, group, box)
            if reason:
                yield box, reason


def _reason(desk: Desk, group: Group, box: Box) -> str | None:
    line, curve = desk.line_at(*box.centre, slack=0), desk.curve(group)
    if not line:
        return None
    if curve is not None and as_caret(curve) and desk.clearance(group) > PEN_LIFT:
        return "a caret with no text by it"
    if not box.y0 < axis_of(line) < box.y1:
        return None
    if curve is not None and is_line(curve) and abs(slope_of(curve)) < LEVEL_DEGREES:
        return None
    if curve is not None and is_ring(curve) and _has_comment(desk, box):
        return None
    return "a symbol that no margin repeats"


def _has_comment(desk: Desk, box: Box) -> bool:
    others = (desk.strokes[stroke].box for stroke in desk.free())
    return any(
        other.y_overlap(box) > -COMMENT_REACH * desk.unit and desk.is_clear_of_print(other)
        for other in others
    )
