"""Symbols that are repeated in a margin: replace, delete and insert."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from semink.analysis.corrections.actions import Action
from semink.analysis.sorted_ink import find_lines
from semink.ink.box import Box
from semink.ink.forms import as_caret
from semink.proofread.printed.marked_page import Group, MarkedPage, Request
from semink.proofread.printed.pairs import Pair
from semink.proofread.printed.places import Place, place_of_caret, place_of_cover, place_of_symbol

# In line heights.
FIRST_GAP = 3.0  # from the symbol to its text
WORD_GAP = 2.2
LEVEL_SLACK = 0.55  # between the middle of the symbol and that of its text
NEXT_LINE_GAP = 0.9  # between a line of an entry and its continuation
NEXT_LINE_INDENT = 2.5
DOT = 0.25
CARET_WIDTH = 1.6
OFF_LINE = 0.25

DOT_SLACK = 1.5  # times that of a letter
GAP_COST = 0.25  # against the same distance in height
REACH_COST = 0.05  # so that the nearer of two symbols on the left wins


@dataclass
class _Entry:
    pair: Pair
    lines: list[list[int]] = field(default_factory=lambda: [[]])


def with_margin_text(marked: MarkedPage, pairs: list[Pair]) -> list[Request]:
    entries = [_Entry(pair) for pair in pairs]
    if entries:
        _hand_out_writing(marked, entries)
    return [_request(marked, entry) for entry in entries]


def _hand_out_writing(marked: MarkedPage, entries: list[_Entry]) -> None:
    """Writing goes to the symbol on its left, or else to the entry right above it."""
    margin = [s for s in marked.free() if marked.is_clear_of_print(marked.strokes[s].box)]
    numbers = {marked.strokes[stroke]: stroke for stroke in margin}
    runs = [
        run
        for line in find_lines(list(numbers))
        for run in _parted(marked, [numbers[stroke] for stroke in line.strokes], entries)
    ]
    strays = []
    for run in sorted(runs, key=lambda run: marked.box(run).x0):
        offers = [(_cost_beside(marked, entry, run), i) for i, entry in enumerate(entries)]
        cost, best = min(offers)
        if cost < np.inf:
            entries[best].lines[0] += run
        else:
            strays.append(run)
    for run in sorted(strays, key=lambda run: _middle(marked, run)):
        cost, best = min((_cost_below(marked, entry, run), i) for i, entry in enumerate(entries))
        if cost < np.inf:
            last = entries[best].lines[-1]
            if _is_dot(marked, run) or (last and _middle(marked, run) < marked.box(last).y1):
                last += run
            else:
                entries[best].lines.append(run)
    marked.taken.update(stroke for entry in entries for line in entry.lines for stroke in line)


def _parted(marked: MarkedPage, line: list[int], entries: list[_Entry]) -> list[list[int]]:
    """A line of writing, parted at each symbol that stands in it and at each wide gap."""
    runs: list[list[int]] = []
    middle, right = _middle(marked, line), -np.inf
    copies = [entry.pair.copy.box for entry in entries]
    fences = [box.centre[0] for box in copies if box.y0 < middle < box.y1]
    last_x = -np.inf
    for stroke in sorted(line, key=lambda stroke: marked.strokes[stroke].box.centre[0]):
        box = marked.strokes[stroke].box
        x = box.centre[0]
        if box.x0 - right > WORD_GAP * marked.unit or any(last_x < fence <= x for fence in fences):
            runs.append([])
        runs[-1].append(stroke)
        right, last_x = max(right, box.x1), x
    return runs


def _middle(marked: MarkedPage, strokes: list[int]) -> float:
    lengths = [marked.strokes[stroke].length + 1e-9 for stroke in strokes]
    return float(np.average([marked.curves[s][:, 1].mean() for s in strokes], weights=lengths))


def _is_dot(marked: MarkedPage, run: list[int]) -> bool:
    return all(marked.strokes[stroke].box.height < DOT * marked.unit for stroke in run)


def _cost_beside(marked: MarkedPage, entry: _Entry, run: list[int]) -> float:
    copy, box = entry.pair.copy.box, marked.box(run)
    reached = marked.box(entry.lines[0]).x1 if entry.lines[0] else copy.x1
    gap = max(box.x0 - reached, 0) / marked.unit
    middle, is_dot = _middle(marked, run), _is_dot(marked, run)
    drop = abs(middle - copy.centre[1])
    slack = max(LEVEL_SLACK * marked.unit, copy.height / 2, box.height / 2)
    is_after = copy.x1 < box.centre[0] and copy.x0 < box.x0
    if not is_after or drop > slack * (DOT_SLACK if is_dot else 1):
        return np.inf
    if gap > (WORD_GAP if entry.lines[0] else FIRST_GAP):
        return np.inf
    if entry.lines[0] and not is_dot:
        first, step = (
            marked.box(entry.lines[0]),
            abs(middle - _middle(marked, entry.lines[0])),
        )
        if first.x_overlap(box) > marked.unit and step > first.height / 3:
            return np.inf  # the entry's next line
    return GAP_COST * gap + (drop + REACH_COST * (box.x0 - copy.x1)) / marked.unit


def _cost_below(marked: MarkedPage, entry: _Entry, run: list[int]) -> float:
    if not entry.lines[0]:
        return np.inf
    copy, box, last = (
        entry.pair.copy.box,
        marked.box(run),
        marked.box(entry.lines[-1]),
    )
    gap = (box.y0 - last.y1) / max(marked.unit, min(box.height, last.height))
    drop = _middle(marked, run) - _middle(marked, entry.lines[-1])
    is_under = copy.x0 - NEXT_LINE_INDENT * marked.unit < box.x0 < last.x1 + WORD_GAP * marked.unit
    if not is_under or gap > NEXT_LINE_GAP or drop < -last.height / 2:
        return np.inf
    return abs(drop) + max(box.x0 - last.x1, 0)


def _request(marked: MarkedPage, entry: _Entry) -> Request:
    mark = entry.pair.mark
    writing = tuple(tuple(sorted(line)) for line in entry.lines if line)
    boxes = mark.box, marked.box(sum(writing, entry.pair.copy.strokes))
    place = _place(marked, mark.strokes, mark.box, bool(writing))
    action: Action = "insert" if place.is_gap else "replace" if writing else "delete"
    return Request(action, place.words, boxes, place.letters, writing=writing, is_copied=True)


def _place(marked: MarkedPage, strokes: Group, box: Box, has_text: bool) -> Place:
    line = marked.line_at(*box.centre)
    assert line is not None
    curve = marked.curve(strokes)
    caret = as_caret(curve) if curve is not None and box.width < CARET_WIDTH * marked.unit else None
    if caret and has_text:
        y = (caret.y + box.centre[1]) / 2 if box.height > marked.unit else caret.y
        pointed = marked.line_at(caret.x, y) or line
        drop = (box.centre[1] - pointed.box.centre[1]) * (1 if caret.upward else -1)
        place = place_of_caret(marked, pointed, caret.x)
        if drop > pointed.box.height / 3 or (place.is_gap and not place.letters):
            return place
    if not has_text:
        return place_of_cover(marked, line, box)
    # A small symbol halfway between two lines belongs to the one that has a gap there.
    x, y = box.centre
    lines = (marked.line_at(x, y + shift * marked.unit) for shift in (0, -OFF_LINE, OFF_LINE))
    places = [place_of_symbol(marked, near, box) for near in lines if near]
    return next((place for place in places if place.is_gap), places[0])
