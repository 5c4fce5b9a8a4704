"""Pair each symbol on the text with its copy in a margin.

Which strokes make a symbol is not known beforehand. Every plausible group is offered, and the
set of pairs with the greatest total gain, in which no stroke is used twice, is chosen.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from statistics import median

import numpy as np

from semink.proofread.printed.marked_page import MarkedPage
from semink.proofread.printed.symbols import APART, Symbol, find_symbols

# In line heights.
FURTHEST_COPY = 9.0  # up or down
SAME_LINE = 0.75
TWIN_DISTANCE = 6.0  # two like shapes this near, within one line's width, are one comment
RING_ROOM = 0.2  # around a circle's copy; with less it is the o or a that starts a comment

# In the unit of `Outline.distance_to`.
GREATEST_COST = 0.66
GREATEST_USUAL_COST = 0.5  # of a page's pairs; above it they are letters that happen to match
LEAST_UNLIKENESS = 0.1  # of any two drawings
LINE_COST = 0.012  # for one line height between them
ACROSS_COST = 0.001  # for each one sideways
ORDER_GAIN = 0.22  # for two pairs that do not cross
STROKE_GAIN = 0.01  # prefers a whole symbol to a part that matches as well

LINE_COST_POWER = 1.5  # two near copies are likelier than a level one and a far one
MOST_RIVALS = 6  # copies kept for each symbol
LONGEST_SEARCH_SECONDS = 20  # on a page of scrawls; the best set found by then is taken


@dataclass(frozen=True)
class Pair:
    mark: Symbol
    copy: Symbol
    cost: float


def find_pairs(marked: MarkedPage) -> list[Pair]:
    marks, copies = find_symbols(marked)
    offers = []
    for mark in marks:
        rivals = [pair for copy in copies if (pair := _paired(mark, copy))]
        offers += sorted(rivals, key=lambda pair: pair.cost)[:MOST_RIVALS]
    pairs = _uncrossed(_best_set(offers, len(marked.strokes))) if offers else []
    if pairs and median(pair.cost for pair in pairs) > GREATEST_USUAL_COST:
        return []
    marked.taken.update(
        stroke for pair in pairs for stroke in pair.mark.strokes + pair.copy.strokes
    )
    return pairs


def _paired(mark: Symbol, copy: Symbol) -> Pair | None:
    across, down = map(abs, _way(mark, copy))
    cost = mark.cost + copy.cost + LINE_COST * down**LINE_COST_POWER + ACROSS_COST * across
    if down > FURTHEST_COPY or cost > GREATEST_COST - LEAST_UNLIKENESS:
        return None
    line = mark.marked.line_at(*mark.box.centre)
    least = TWIN_DISTANCE if line and line.box.x_overlap(copy.box) > 0 else APART
    if mark.box.distance_to(copy.box) < least * mark.marked.unit:
        return None
    if mark.is_ring and mark.marked.clearance(copy.strokes) < RING_ROOM:
        return None
    cost += mark.outline.distance_to(copy.outline)
    return Pair(mark, copy, cost) if cost < GREATEST_COST else None


def _way(start: Symbol, end: Symbol) -> tuple[float, float]:
    """From one centre to the other, in line heights."""
    (x0, y0), (x1, y1) = start.box.centre, end.box.centre
    return (x1 - x0) / start.marked.unit, (y1 - y0) / start.marked.unit


def _best_set(offers: list[Pair], stroke_count: int) -> list[Pair]:
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import

    uses = np.zeros((stroke_count, len(offers)))
    for column, pair in enumerate(offers):
        uses[[*pair.mark.strokes, *pair.copy.strokes], column] = 1
    gains = [GREATEST_COST - pair.cost for pair in offers] + STROKE_GAIN * uses.sum(axis=0)
    chosen = milp(
        -gains,
        constraints=LinearConstraint(uses[uses.any(axis=1)], ub=1),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"time_limit": LONGEST_SEARCH_SECONDS},
    ).x
    return [] if chosen is None else [offers[i] for i in np.flatnonzero(chosen.round())]


def _uncrossed(pairs: list[Pair]) -> list[Pair]:
    """Among symbols of one shape, a margin lists its entries in the order of the text."""
    for one, other in combinations(range(len(pairs)), 2):
        first, second = pairs[one], pairs[other]
        is_one_margin = abs(_way(first.copy, second.copy)[0]) < 2 * FURTHEST_COPY
        is_crossed = _precedes(first.mark, second.mark) != _precedes(first.copy, second.copy)
        if is_one_margin and is_crossed:
            upper, lower = (
                _paired(first.mark, second.copy),
                _paired(second.mark, first.copy),
            )
            if upper and lower and upper.cost + lower.cost < first.cost + second.cost + ORDER_GAIN:
                pairs[one], pairs[other] = upper, lower
    return pairs


def _precedes(one: Symbol, other: Symbol) -> bool:
    across, down = _way(one, other)
    return down > 0 if abs(down) > SAME_LINE else across > 0
