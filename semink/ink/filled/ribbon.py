"""Outlines that run out along one side of a stroke and back along the other.

Each point, moved inward by half the pen's width, lands on the centre line, so the two sides land
on each other. Folding the contour where they agree best gives the pen's way through loops and
crossings, which a picture of the stroke no longer shows.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numba import njit

from semink.ink.filled.contour import Contour, inward_normals, lengths_of
from semink.ink.trace import Indices, Points

SPACING = 0.35  # pen widths between the points that are paired
MOST_POINTS = 2400  # the fold takes their square in time and in bytes
START_REACH = 2.0  # pen widths from a tip, for the contour's first point to mark the start


@dataclass(frozen=True)
class Fold:
    centre: Points
    mean_misfit: float  # between the two sides, in pen widths
    worst_misfit: float
    directed: bool  # the contour begins at the first point, as it does where the pen began
    ring: Points


def fold(contour: Contour, width: float) -> Fold:
    spacing = max(SPACING * width, contour.perimeter / MOST_POINTS)
    ring = (contour if contour.area > 0 else contour.reversed()).resampled(spacing)
    inner = ring + inward_normals(ring) * (width / 2)
    pairs = _pairs(inner[:, 0].copy(), inner[:, 1].copy())
    one, other = inner[pairs[:, 0]], inner[pairs[:, 1]]
    centre = (one + other) / 2
    misfits = lengths_of(one - other) / max(width, 2 * spacing)
    to_first, to_last = lengths_of(centre[[0, -1]] - contour.points[0])
    # In an "o" both tips are near; the nearer one along the contour is the start.
    along = np.minimum(pairs[[0, -1], 0], len(ring) - pairs[[0, -1], 0])
    backward = along[1] < along[0]
    directed = (to_last if backward else to_first) < START_REACH * width
    centre = centre[::-1] if backward else centre
    return Fold(centre, float(misfits.mean()), float(misfits.max()), bool(directed), ring)


@njit(cache=True)
def _pairs(x: Points, y: Points) -> Indices:
    """Indices that face each other, from tip to tip, by dynamic programming over all arcs.

    An arc folds onto itself by pairing its two ends and folding what is left.
    """
    count = len(x)
    x, y = np.concatenate((x, x)), np.concatenate((y, y))
    moves = np.zeros((count, count), np.int8)  # by an arc's span and first index
    shorter, shortest, costs = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    for span in range(1, count):
        for first in range(count):
            last = first + span
            gap = ((x[first] - x[last]) ** 2 + (y[first] - y[last]) ** 2) ** 0.5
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


@njit(cache=True)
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
