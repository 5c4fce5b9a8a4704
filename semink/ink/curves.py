"""Measures of a curve that hold at any size and in either direction of drawing."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from semink.ink.trace import Points

FIGURE_POINTS = 48  # enough for any mark but a scribble, and few enough to smooth away jitter


def steps_of(curve: Points) -> NDArray[np.float64]:
    steps: NDArray[np.float64] = np.hypot(*(curve[1:] - curve[:-1]).T)
    return steps


def length_of(curve: Points) -> float:
    return float(steps_of(curve).sum())


def span_of(curve: Points) -> float:
    """The distance from one end to the other."""
    return float(np.hypot(*(curve[-1] - curve[0])))


def evenly(curve: Points, count: int = FIGURE_POINTS) -> Points:
    travelled = np.concatenate([[0], np.cumsum(steps_of(curve))])
    wanted = np.linspace(0, travelled[-1], count)
    return np.column_stack([np.interp(wanted, travelled, axis) for axis in curve.T])


def rightwards(curve: Points) -> Points:
    return curve if curve[0, 0] <= curve[-1, 0] else curve[::-1]


def bulge_of(curve: Points) -> NDArray[np.float64]:
    """Each point's distance from the chord: positive below it, if the curve runs rightwards."""
    (dx, dy), (x, y) = curve[-1] - curve[0], (curve - curve[0]).T
    bulge: NDArray[np.float64] = (y * dx - x * dy) / (span_of(curve) or 1.0)
    return bulge


def area_of(curve: Points) -> float:
    """The area between the curve and its chord. A crossing's two sides cancel."""
    x, y = (curve - curve[0]).T
    return abs(float(x[:-1] @ y[1:] - x[1:] @ y[:-1])) / 2


def crossings(first: Points, second: Points) -> NDArray[np.bool_]:
    """For each segment of the first curve and each of the second, whether they cross."""
    return _straddles(first, second) & _straddles(second, first).T


def _straddles(lines: Points, curve: Points) -> NDArray[np.bool_]:
    along = lines[1:] - lines[:-1]
    x = curve[None, :, 0] - lines[:-1, None, 0]
    y = curve[None, :, 1] - lines[:-1, None, 1]
    sides = along[:, None, 0] * y > along[:, None, 1] * x
    straddling: NDArray[np.bool_] = sides[:, 1:] != sides[:, :-1]
    return straddling


def self_crossings(curve: Points) -> int:
    return int(np.triu(crossings(curve, curve), 2).sum())


def swings(values: NDArray[np.float64], least: float) -> list[float]:
    """The size of each rise and fall, ignoring those under `least`."""
    turns: list[float] = []
    low = high = float(values[0])
    heading = 0
    for value in values.tolist():
        low, high = min(low, value), max(high, value)
        if heading <= 0 and value - low > least:
            turns.append(low)
            heading, high = 1, value
        elif heading >= 0 and high - value > least:
            turns.append(high)
            heading, low = -1, value
    turns.append(high if heading > 0 else low)
    return [abs(after - before) for before, after in pairwise(turns)]


def distance_between(first: Points, second: Points) -> float:
    """The least distance between the points of two curves."""
    x, y = first[:, None, 0] - second[:, 0], first[:, None, 1] - second[:, 1]
    return float(np.sqrt((x * x + y * y).min()))


def chained(curves: Sequence[Points], reach: float) -> Points | None:
    """Strokes as the one curve that they make end to end, whatever their order and direction."""
    chain, rest = curves[0], list(curves[1:])
    while rest:
        joins = [
            (float(np.hypot(*(head[-1] - tail[0]))), number, head, tail)
            for number, curve in enumerate(rest)
            for head in (chain, chain[::-1])
            for tail in (curve, curve[::-1])
        ]
        gap, number, head, tail = min(joins, key=lambda join: join[0])
        if gap > reach:
            return None
        chain = np.concatenate([head, tail])
        del rest[number]
    return chain
