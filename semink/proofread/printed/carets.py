"""Strokes that may be a caret, and the place that each points to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from semink.ink.box import Box
from semink.ink.forms import as_caret
from semink.proofread.printed.marked_page import Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import nearest_gap, place_of_caret

# In line heights.
CARET_SIZES = (0.22, 2.2)
TIP_REACH = 0.85  # from the middle of the small letters
LETTER_GAP = 0.45
INSIDE_WORD = 0.33  # a tip this far from any gap is as doubtful as can be

AMONG_SHARE = 0.8  # of a caret's height


@dataclass(frozen=True)
class Caret:
    strokes: Group
    request: Request
    zone: Box  # the caret, and the height of the line at its tip
    cost: float

    def is_letter_of(self, text: Box, line_height: float) -> bool:
        """Level with the text beside it, it is a letter v."""
        box = self.request.boxes[0]
        is_beside = text.x_overlap(box) > -LETTER_GAP * line_height
        return is_beside and box.y_overlap(text) > AMONG_SHARE * box.height


def find_carets(marked: MarkedPage) -> Iterator[Caret]:
    free = [stroke for stroke in marked.free() if stroke not in marked.prose]
    in_two = [pair for pair in pairwise(free) if pair[1] in marked.gaps[pair[0]]]
    for group in [*in_two, *((stroke,) for stroke in free)]:
        box, curve = marked.box(group), marked.curve(group)
        if min(box.width, box.height) < CARET_SIZES[0] * marked.unit or curve is None:
            continue
        is_small = max(box.width, box.height) < CARET_SIZES[1] * marked.unit
        caret = as_caret(curve) if is_small else None
        if not caret or marked.is_arrowhead(group):
            continue
        # A small caret stands off its line and points at it; a large one reaches through it.
        ahead = caret.y + (box.height - marked.unit) / 4 * (1 if caret.upward else -1)
        line = marked.line_at(caret.x, ahead)
        if line and abs(caret.y - axis_of(line)) < TIP_REACH * marked.unit:
            place = place_of_caret(marked, line, caret.x)
            off_gap = min(max(nearest_gap(marked, line, caret.x)[1], 0) / INSIDE_WORD, 1)
            zone = Box.union([box, line.box._replace(x0=box.x0, x1=box.x1)])
            request = Request("insert", place.words, (box,), place.letters)
            yield Caret(group, request, zone, off_gap - marked.clearance(group))
