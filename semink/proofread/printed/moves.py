"""Circled words, with an arrow to the place where they are to go."""

from __future__ import annotations

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from semink.proofread.printed.marked_page import Group, MarkedPage, Request, axis_of, ends_of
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
        for arrow in (each for each in arrows if each and marked.taken.isdisjoint(each)):
            if move := _as_move(marked, marked.box(ring), arrow):
                requests.append(move)
                marked.taken.update(ring + arrow)
                break
    return requests


def _as_move(marked: MarkedPage, ring: Box, arrow: Group) -> Request | None:
    offset = _destination(marked, ring, arrow)
    if offset is None or not (words := _circled(marked, ring)):
        return None
    parts = _exchanged(marked.text.text, words, offset)
    return Request("move", parts[0], (ring, marked.box(arrow)), other=parts[1]) if parts else None


def _circled(marked: MarkedPage, box: Box) -> Range | None:
    lines = (line for line in marked.lines if box.y0 < axis_of(line) < box.y1)
    words = [word for line in lines for word in words_within(line, box.x0, box.x1)]
    is_one_run = bool(words) and words[-1].index - words[0].index == len(words) - 1
    return marked.text.range_of(words[0], words[-1]) if is_one_run else None


def _destination(marked: MarkedPage, ring: Box, arrow: Group) -> int | None:
    tail, tip = sorted(ends_of(marked.shaft(arrow)), key=ring.distance_to)
    line, unit = marked.line_at(tip.x0, tip.y0), marked.unit
    if not line or tail.distance_to(ring) >= ON_RING * unit:
        return None
    offset, off_gap = nearest_gap(marked, line, tip.x0)
    writing = (each.box for each in marked.ink.lines if len(each.shapes) > 1)
    is_clear = all(tip.distance_to(box) > TEXT_REACH * unit for box in writing)
    return offset if off_gap < IN_GAP and is_clear else None


def _exchanged(text: str, words: Range, offset: int) -> tuple[Range, Range] | None:
    """A move is an exchange with the words that it passes. None if it passes none."""
    start, end = (words[1], offset) if offset > words[1] else (offset, words[0])
    passed = text[start:end]
    if not any(map(str.isalnum, passed)):
        return None
    other = start + len(passed) - len(passed.lstrip()), start + len(passed.rstrip())
    return min(words, other), max(words, other)
