"""Outlines that run out along one side of a stroke and back along the other.

Each point, moved inward by half the pen's width, lands on the centre line, so the two sides land
on each other. Folding the contour where they agree best gives the pen's way through loops and
crossings, which a picture of the stroke no longer shows.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, cast

import numpy as np
from numba import njit

from semink.extraction.outlines.contour import Contour, inward_normals, lengths_of
from semink.ink.trace import Indices, Points

SPACING = 0.35  # pen widths between the points that are paired
BAND_SPACING = 0.8  # likewise, for a highlighter, whose turns are of no interest
MOST_POINTS = 1400  # the fold takes their square in time and in bytes
WIDTH_TOLERANCE = 0.2  # share by which a guessed width may be off
START_REACH = 2.0  # pen widths from a tip, for the contour's first point to mark the start


Function = TypeVar("Function", bound=Callable[..., object])


def _compiled(function: Function) -> Function:
    try:
        return cast(Function, njit(cache=True)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, njit(function))


@dataclass(frozen=True)
class Fold:
    centre: Points
    width: float  # as measured between the sides
    misfits: Points  # between the two sides, in pen widths, along the centre line
    directed: bool  # the contour begins at the first point, as it does where the pen began
    ring: Points


def fold(contour: Contour, width: float, is_band: bool = False) -> Fold:
    """`width` may be a rough guess: caps and joins that lie within the outline distort it."""
    step = BAND_SPACING if is_band else SPACING
    folded = _fold(contour, width, step)
    if abs(folded.width / width - 1) > WIDTH_TOLERANCE:
        return _fold(contour, float(np.clip(folded.width, width / 2, width * 2)), step)
    return folded


def _fold(contour: Contour, width: float, step: float) -> Fold:
    spacing = max(step * width, contour.perimeter / MOST_POINTS)
    ring = (contour if contour.area > 0 else contour.reversed()).resampled(spacing)
    inward = inward_normals(ring) * (width / 2)
    one, other = _pairs(np.tile(np.hstack([ring, inward]).T, 2)).T
    across = ring[other] - ring[one]
    both = lengths_of(across + inward[other] - inward[one])
    either = np.minimum(
        lengths_of(across - 2 * inward[one]), lengths_of(across + 2 * inward[other])
    )
    centre = ring[one] + (across + (both <= either)[:, None] * (inward[one] + inward[other])) / 2
    misfits = np.minimum(both, either) / max(width, 2 * spacing)
    # In an "o" both tips are near; the nearer one along the contour is the start.
    first, last = (min(index, len(ring) - index) for index in one[[0, -1]])
    centre = centre[::-1] if last < first else centre
    directed = lengths_of(centre[0] - contour.points[0]) < START_REACH * width
    measured = np.sort(lengths_of(across))[int(0.6 * len(across))] if spacing < width else width
    return Fold(centre, float(measured), misfits, bool(directed), ring)


@_compiled
def _pairs(table: Points) -> Indices:
    """Indices that face each other, from tip to tip, by dynamic programming over all arcs.

    An arc folds onto itself by pairing its two ends and folding what is left. The rows of `table`
    hold the points and their inward steps, twice round. Inside a tight bend a side runs backward,
    and its step misleads; so it is enough that one point of a pair finds the other.
    """
    x, y, u, v = table[0].copy(), table[1].copy(), table[2].copy(), table[3].copy()
    count = len(x) // 2
    moves = np.zeros((count, count), np.int8)  # by an arc's span and first index
    shorter, shortest, costs = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    for span in range(1, count):
        for first in range(count):
            last = first + span
            dx, dy = x[last] - x[first], y[last] - y[first]
            gap = np.sqrt(
                min(
                    (dx + u[last] - u[first]) ** 2 + (dy + v[last] - v[first]) ** 2,
                    (dx - 2 * u[first]) ** 2 + (dy - 2 * v[first]) ** 2,
                    (dx + 2 * u[last]) ** 2 + (dy + 2 * v[last]) ** 2,
                )
            )
            best, move = shortest[first + 1] + 2 * gap, 0
            if shorter[first + 1] + gap < best:
                best, move = shorter[first + 1] + gap, 1
            if shorter[first] + gap < best:
                best, move = shorter[first] + gap, 2
            costs[first], moves[span, first] = best, move
        costs[count] = costs[0]
        shortest, shorter, costs = shorter, costs, shortest
    first, span = 0, count - 1
    for index in range(count):
        if shorter[index] < shorter[first]:
            first = index
    pairs, used = np.empty((count, 2), np.intp), 0
    while span > 0:
        pairs[used, 0], pairs[used, 1] = first, (first + span) % count
        move = moves[span, first]
        first = first if move == 2 else (first + 1) % count
        span -= 1 if move else 2
        used += 1
    return pairs[:used]


@_compiled
def crosses_itself(ring: Points) -> bool:
    count = len(ring)
    for i in range(count - 1):
        x, y = ring[i, 0], ring[i, 1]
        dx, dy = ring[i + 1, 0] - x, ring[i + 1, 1] - y
        for j in range(i + 2, count - 1):
            ax, ay, bx, by = ring[j, 0] - x, ring[j, 1] - y, ring[j + 1, 0] - x, ring[j + 1, 1] - y
            if (dx * ay - dy * ax) * (dx * by - dy * bx) < 0 and (ax * by - ay * bx) * (
                (ax - dx) * (by - dy) - (ay - dy) * (bx - dx)
            ) < 0:
                return True
    return False
