"""Handwriting that may be new text for the print, and the lines that lead to it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from semink.analysis.networks.roles import Role
from semink.analysis.sorted_ink import find_notes
from semink.ink.box import Box
from semink.ink.curves import length_of, span_of
from semink.ink.lines import TextLine
from semink.proofread.printed.marked_page import Group, MarkedPage, axis_of, ends_of

# In line heights.
WORD_GAP = 1.5  # between the lines, writing that is further apart belongs to another place
NEAR_PRINT = 1.5  # writing this near above or below a line may be for several of its words
SHORTEST_LEADER = 0.6
HOOK_REACH = 0.55  # from the middle of the small letters to the foot of a hook
HOOK_OVERHANG = 0.2  # by which a hook reaches further towards the print than its words

LEADER_DETOUR = 1.7  # length over span


@dataclass(frozen=True, eq=False)
class AddedText:
    lines: tuple[Group, ...]
    box: Box

    @property
    def strokes(self) -> Group:
        return sum(self.lines, ())


@dataclass(frozen=True)
class Leader:
    strokes: Group
    ends: tuple[Box, Box]  # points
    has_head: bool = False


def find_texts_and_leaders(marked: MarkedPage) -> tuple[list[AddedText], list[Leader]]:
    """Among the free strokes."""
    leaders = [
        _leader(marked, strokes)
        for group in marked.ink.having(Role.ARROW)
        if (strokes := marked.free_of(group.shapes))
    ]
    lines = [line for line in marked.ink.lines if not line.is_void]
    texts: list[tuple[Group, ...]] = []
    for note in find_notes(lines, marked.geometry):
        rows = [row for line in note if (row := marked.free_of(line.shapes))]
        if len(rows) > 1 and not _has_print_between(marked, note):
            texts.append(tuple(rows))
            continue
        for run in (run for row in rows for run in _runs(marked, row)):
            if hook := _hook_of(marked, run):
                leaders.append(_leader(marked, hook))
            texts.append((tuple(stroke for stroke in run if stroke not in hook),))
    return [AddedText(rows, marked.box(sum(rows, ()))) for rows in texts], leaders


def _leader(marked: MarkedPage, strokes: Group) -> Leader:
    shaft, whole = marked.shaft(strokes), marked.curve(strokes)
    if whole is not None and span_of(whole) > span_of(shaft) + HOOK_OVERHANG * marked.unit:
        return Leader(strokes, ends_of(whole))  # one line, with a lift of the pen
    return Leader(strokes, ends_of(shaft), has_head=len(strokes) > 1)


def _has_print_between(marked: MarkedPage, note: list[TextLine]) -> bool:
    return any(
        upper.box.centre[1] < line.box.centre[1] < lower.box.centre[1]
        and line.box.x_overlap(upper.box) > upper.box.width / 2
        and line.box.x_overlap(lower.box) > lower.box.width / 2
        for upper, lower in pairwise(note)
        for line in marked.lines
    )


def _runs(marked: MarkedPage, row: Group) -> Iterator[Group]:
    box = marked.box(row)
    if marked.is_clear_of_print(box, NEAR_PRINT) and len(row) > box.width / marked.unit:
        yield row
        return
    boxes = {stroke: marked.strokes[stroke].box for stroke in row}
    runs: list[set[int]] = []
    right = -np.inf
    for stroke in sorted(row, key=lambda stroke: boxes[stroke].x0):
        if boxes[stroke].x0 - right > WORD_GAP * marked.unit:
            runs.append(set())
        runs[-1].add(stroke)
        right = max(right, boxes[stroke].x1)
    yield from (tuple(stroke for stroke in row if stroke in run) for run in runs)


def _hook_of(marked: MarkedPage, run: Group) -> Group:
    """A short leader is easily taken for its word's first letter, but reaches into the print."""
    first = min(run, key=lambda stroke: marked.strokes[stroke].box.x0)
    curve, rest = marked.curves[first], [stroke for stroke in run if stroke != first]
    if not rest or span_of(curve) < max(
        SHORTEST_LEADER * marked.unit, length_of(curve) / LEADER_DETOUR
    ):
        return ()
    words = marked.box(rest)
    x, y = max(curve[[0, -1]].tolist(), key=lambda end: abs(end[1] - words.centre[1]))
    line = marked.line_at(x, y)
    is_out = max(y - words.y1, words.y0 - y) > HOOK_OVERHANG * marked.unit and x < words.x0
    is_on_print = line is not None and abs(y - axis_of(line)) < HOOK_REACH * marked.unit
    return (first,) if is_out and is_on_print else ()
