"""Pair each symbol on the text with its copy in a margin.

Which strokes make a symbol is not known beforehand. Every plausible group is offered, and the
set of pairs with the greatest total gain, in which no stroke is used twice, is chosen.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semink.ink.box import Box
from semink.proofread.figures import as_caret, as_wave, is_line, slope_of
from semink.proofread.printed.desk import Desk, Group, axis_of
from semink.proofread.printed.indents import indented_line
from semink.proofread.printed.likeness import Outline

# In line heights.
GROUP_REACHES = (0.06, 0.15, 0.3, 0.5, 0.8)
SMALLEST_SYMBOL = 0.3
TALLEST_SYMBOL = 4.5
WIDEST_COPY = 3.5
FURTHEST_COPY = 9.0  # up or down
LEAD_ROOM = 1.5  # a copy leads its entry if there is no ink this far to its left
APART = 0.22  # ink nearer than this may belong to the same word
UNDERLINE_DROP = 0.22  # from the middle of the small letters

MOST_STROKES = 6
MOST_RIVALS = 6  # copies kept for each symbol

# Costs, in the unit of `Outline.distance_to`.
GREATEST_COST = 0.68
LINE_COST = 0.022  # for each line height between the two
ACROSS_COST = 0.002  # and for each one sideways
FOLLOWING_COST = 0.3  # for a copy that follows hard on other ink
CROWDED_COST = 0.22  # for a symbol that touches other ink
PLAIN_COST = 0.12  # for a straight stroke, which has a meaning without any copy
STROKE_GAIN = 0.01  # prefers a whole symbol to a part that matches as well


@dataclass(frozen=True)
class Symbol:
    desk: Desk
    strokes: Group
    box: Box
    cost: float  # of believing that it is a symbol at all

    @cached_property
    def outline(self) -> Outline:
        return Outline.of([self.desk.curves[stroke] for stroke in self.strokes])


@dataclass(frozen=True)
class Pair:
    mark: Symbol
    copy: Symbol
    cost: float


def find_pairs(desk: Desk) -> list[Pair]:
    symbols = [(group, desk.box(group)) for group in _groups(desk)]
    marks = _priced(desk, symbols, _cost_as_mark)
    copies = _priced(desk, symbols, _cost_as_copy) if marks else []
    offers = []
    for mark in marks:
        rivals = [pair for copy in copies if (pair := _paired(desk, mark, copy))]
        offers += sorted(rivals, key=lambda pair: pair.cost)[:MOST_RIVALS]
    pairs = _best_set(offers, len(desk.strokes)) if offers else []
    desk.taken.update(stroke for pair in pairs for stroke in pair.mark.strokes + pair.copy.strokes)
    return pairs


def _groups(desk: Desk) -> list[Group]:
    """Strokes that lie together; and, for a symbol that touches other ink, ones drawn together."""
    free = desk.free()
    groups = {group for reach in GROUP_REACHES for group in desk.groups(free, reach)}
    for start in range(len(free)):
        for end in range(start + 1, min(start + MOST_STROKES - 1, len(free) + 1)):
            if len(desk.groups(free[start:end], APART)) > 1:
                continue
            groups.add(tuple(free[start:end]))
    return sorted(group for group in groups if len(group) <= MOST_STROKES)


def _priced(
    desk: Desk,
    groups: list[tuple[Group, Box]],
    cost_of: Callable[[Desk, Group, Box], float | None],
) -> list[Symbol]:
    symbols = []
    for group, box in groups:
        is_sized = max(box.width, box.height) > SMALLEST_SYMBOL * desk.unit
        if is_sized and box.height < TALLEST_SYMBOL * desk.unit:
            cost = cost_of(desk, group, box)
            if cost is not None:
                cost += CROWDED_COST * max(1 - desk.clearance(group) / APART, 0)
                symbols.append(Symbol(desk, group, box, cost))
    return symbols


def _cost_as_mark(desk: Desk, group: Group, box: Box) -> float | None:
    line = desk.line_at(*box.centre)
    if not line:
        return None
    curve = desk.curve(group)
    if curve is not None and is_line(curve):
        drop = box.centre[1] - axis_of(line)
        is_underline = abs(slope_of(curve)) < 30 and abs(drop) > UNDERLINE_DROP * line.box.height
        return None if is_underline else PLAIN_COST
    if curve is not None and as_wave(curve, box.centre[1], box.height / 5):
        return PLAIN_COST / 2
    if indented_line(desk, group):
        return 2 * PLAIN_COST
    if box.y_overlap(line.box) < 0 and (curve is None or not as_caret(curve)):
        return FOLLOWING_COST / 2  # more likely a letter between the lines
    return FOLLOWING_COST if desk.is_clear_of_print(box) else 0.0


def _cost_as_copy(desk: Desk, group: Group, box: Box) -> float | None:
    if box.width > WIDEST_COPY * desk.unit or not desk.is_clear_of_print(box):
        return None
    x, y = box.centre
    slack, lead = max(box.height / 6, desk.unit / 8), LEAD_ROOM * desk.unit
    room = min(
        (
            box.x0 - ink.x1
            for other, ink in enumerate(stroke.box for stroke in desk.strokes)
            if ink.y0 - slack < y < ink.y1 + slack and ink.centre[0] < x and other not in group
            if box.x0 - ink.x1 < lead and desk.is_clear_of_print(ink)
        ),
        default=lead,
    )
    cost = FOLLOWING_COST * (1 - max(room, 0) / lead)
    return cost + 2 * PLAIN_COST * bool(indented_line(desk, group))


def _paired(desk: Desk, mark: Symbol, copy: Symbol) -> Pair | None:
    across, down = np.abs(np.subtract(mark.box.centre, copy.box.centre)) / desk.unit
    cost = mark.cost + copy.cost + LINE_COST * down + ACROSS_COST * across
    if down > FURTHEST_COPY or cost > GREATEST_COST - PLAIN_COST:
        return None
    if mark.box.distance_to(copy.box) < APART * desk.unit:
        return None
    cost += mark.outline.distance_to(copy.outline)
    return Pair(mark, copy, cost) if cost < GREATEST_COST else None


def _best_set(offers: list[Pair], stroke_count: int) -> list[Pair]:
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import

    uses = np.zeros((stroke_count, len(offers)))
    for column, pair in enumerate(offers):
        uses[[*pair.mark.strokes, *pair.copy.strokes], column] = 1
    gains = [GREATEST_COST - pair.cost for pair in offers] + STROKE_GAIN * uses.sum(axis=0)
    once = LinearConstraint(uses[uses.any(axis=1)], ub=1)
    chosen = milp(-gains, constraints=once, integrality=1, bounds=Bounds(0, 1)).x
    return [pair for pair, share in zip(offers, chosen, strict=True) if share > 0.5]
