"""Circled words, with an arrow to the place where they are to go."""

from __future__ import annotations

from collections.abc import Iterator

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from semink.ink.curves import span_of
from semink.proofread.printed.marked_page import Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import nearest_gap, words_within
from semink.proofread.printed.running_text import Range

# In line heights.
ON_RING = 0.5  # from the arrow's tail to the ring
IN_GAP = 0.6  # from its tip to a gap between words
TEXT_REACH = 1.5  # an arrow that ends so near to handwriting leads to a comment


def find_moves(marked: MarkedPage) -> list[Request]:
    requests = []
    arrows = [marked.free_of(group.shapes) for group in marked.ink.having(Role.ARROW)]
    for ring in filter(None, (marked.free_of(g.shapes) for g in marked.ink.having(Role.CIRCLE))):
        words = _circled(marked, marked.box(ring))
        for arrow in (each for each in arrows if each and marked.taken.isdisjoint(each)):
            for offset in _destinations(marked, ring, arrow) if words else ():
                if words and (parts := _exchanged(marked.text.text, words, offset)):
                    boxes = (marked.box(ring), marked.box(arrow))
                    requests.append(Request("move", parts[0], boxes, other=parts[1]))
                    marked.taken.update(ring + arrow)
                    words = None
    return requests


def _circled(marked: MarkedPage, box: Box) -> Range | None:
    lines = (line for line in marked.lines if box.y0 < axis_of(line) < box.y1)
    words = [word for line in lines for word in words_within(line, box.x0, box.x1)]
    is_one_run = bool(words) and words[-1].index - words[0].index == len(words) - 1
    return marked.text.range_of(words[0], words[-1]) if is_one_run else None


def _destinations(marked: MarkedPage, ring: Group, arrow: Group) -> Iterator[int]:
    shaft = max((marked.curves[stroke] for stroke in arrow), key=span_of)
    ends = (Box(x, y, x, y) for x, y in shaft[[0, -1]].tolist())
    tail, tip = sorted(ends, key=marked.box(ring).distance_to)
    line, unit = marked.line_at(tip.x0, tip.y0), marked.unit
    writing = (each.box for each in marked.ink.lines if len(each.shapes) > 1)
    if line and tail.distance_to(marked.box(ring)) < ON_RING * unit:
        offset, off_gap = nearest_gap(marked, line, tip.x0)
        if off_gap < IN_GAP and all(tip.distance_to(box) > TEXT_REACH * unit for box in writing):
            yield offset


def _exchanged(text: str, words: Range, offset: int) -> tuple[Range, Range] | None:
    """A move is an exchange with the words that it passes. None if it passes none."""
    start, end = (words[1], offset) if offset > words[1] else (offset, words[0])
    passed = text[start:end]
    if not any(map(str.isalnum, passed)):
        return None
    other = start + len(passed) - len(passed.lstrip()), start + len(passed.rstrip())
    return min(words, other), max(words, other)
