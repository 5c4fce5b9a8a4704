"""Ink on the print that no finder explains, and that is no underline or comment either."""

from __future__ import annotations

from collections.abc import Iterator

from semink.ink.box import Box
from semink.ink.forms import as_caret, is_line, is_ring, slope_of
from semink.proofread.printed.marked_page import PEN_LIFT, Group, MarkedPage, axis_of

# In line heights.
SYMBOL_HEIGHTS = (0.35, 3.0)
WIDEST_SYMBOL = 12.0
COMMENT_REACH = 2.0  # up or down

MOST_STROKES = 4  # more are writing
LEVEL_DEGREES = 15


def find_doubts(marked: MarkedPage) -> Iterator[tuple[Box, str]]:
    for group in marked.groups([s for s in marked.free() if s not in marked.prose], PEN_LIFT):
        box = marked.box(group)
        is_sized = SYMBOL_HEIGHTS[0] < box.height / marked.unit < SYMBOL_HEIGHTS[1]
        if is_sized and len(group) <= MOST_STROKES and box.width < WIDEST_SYMBOL * marked.unit:
            reason = _reason(marked, group, box)
            if reason:
                yield box, reason


def _reason(marked: MarkedPage, group: Group, box: Box) -> str | None:
    line, curve = marked.line_at(*box.centre, slack=0), marked.curve(group)
    if not line:
        return None
    if curve is not None and as_caret(curve) and marked.clearance(group) > PEN_LIFT:
        return "a caret with no text by it"
    if not box.y0 < axis_of(line) < box.y1:
        return None
    if curve is not None and is_line(curve) and abs(slope_of(curve)) < LEVEL_DEGREES:
        return None
    if curve is not None and is_ring(curve) and _has_comment(marked, box):
        return None
    return "a symbol that no margin repeats"


def _has_comment(marked: MarkedPage, box: Box) -> bool:
    others = (marked.strokes[stroke].box for stroke in marked.free())
    return any(
        other.y_overlap(box) > -COMMENT_REACH * marked.unit and marked.is_clear_of_print(other)
        for other in others
    )
