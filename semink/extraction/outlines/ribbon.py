"""Outlines that run out along one side of a stroke and back along the other.

Each point, moved inward by half the pen's width, lands on the centre line, so the two sides land
on each other. Folding the contour where they agree best gives the pen's way through loops and
crossings, which a picture of the stroke no longer shows.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled_with_arrays
from semink.extraction.outlines.contour import Contour
from semink.extraction.outlines.polylines import Floats, Places, evenly_spaced, places_of
from semink.ink.trace import Indices

SPACING = 0.35  # pen widths between the points that are paired
BAND_SPACING = 0.8  # likewise, for a highlighter, whose turns are of no interest
FEWEST_POINTS = 8
MOST_POINTS = 1400  # the fold takes their square in time and in bytes
WIDTH_TOLERANCE = 0.2  # share by which a guessed width may be off
START_REACH = 2.0  # pen widths from a tip, for the contour's first point to mark the start


@dataclass(frozen=True)
class Fold:
    centre: Places
    width: float  # as measured between the sides
    misfits: Floats  # between the two sides, in pen widths, from the least to the greatest
    directed: bool  # the contour begins at the first point, as it does where the pen began
    ring: Places


def fold(contour: Contour, width: float, is_band: bool = False) -> Fold:
    """`width` may be a rough guess: caps and joins that lie within the outline distort it."""
    step = BAND_SPACING if is_band else SPACING
    folded = _fold(contour, width, step)
    if abs(folded.width / width - 1) > WIDTH_TOLERANCE:
        return _fold(contour, min(max(folded.width, width / 2), width * 2), step)
    return folded


def _fold(contour: Contour, width: float, step: float) -> Fold:
    spacing = max(step * width, contour.perimeter / MOST_POINTS)
    outline = places_of(contour.points)
    turning = outline if contour.area > 0 else outline[::-1]
    count = max(round(contour.perimeter / spacing), FEWEST_POINTS)
    ring = evenly_spaced(np.concatenate([turning, turning[:1]]), count + 1)[:-1]
    centre, widths, misfits = _halfway(ring, width)
    widths.sort()
    misfits.sort()
    measured = float(widths[int(0.6 * len(widths))]) if spacing < width else width
    directed = abs(centre[0] - outline[0]) < START_REACH * width
    return Fold(centre, measured, misfits / max(width, 2 * spacing), bool(directed), ring)


@compiled_with_arrays
def _halfway(ring: Places, width: float) -> tuple[Places, Floats, Floats]:
    """For each pair of points that face each other: its middle, its width and its misfit."""
    count = len(ring)
    inward = np.empty(count, np.complex128)
    for index in range(count):
        along = ring[(index + 1) % count] - ring[index - 1]
        inward[index] = 1j * along * (width / 2 / max(abs(along), 1e-12))
    pairs = _pairs(ring, inward)
    # In an "o" both tips are near; the nearer one along the contour is the start.
    first, last = pairs[0, 0], pairs[-1, 0]
    is_backward = min(last, count - last) < min(first, count - first)
    centre = np.empty(len(pairs), np.complex128)
    widths, misfits = np.empty(len(pairs)), np.empty(len(pairs))
    for place in range(len(pairs)):
        one, other = pairs[place, 0], pairs[place, 1]
        across = ring[other] - ring[one]
        both = abs(across + inward[other] - inward[one])
        either = min(abs(across - 2 * inward[one]), abs(across + 2 * inward[other]))
        shift = inward[one] + inward[other] if both <= either else 0j
        centre[-1 - place if is_backward else place] = ring[one] + (across + shift) / 2
        widths[place], misfits[place] = abs(across), min(both, either)
    return centre, widths, misfits


@compiled_with_arrays
def _pairs(ring: Places, inward: Places) -> Indices:
    """Indices that face each other, from tip to tip, by dynamic programming over all arcs.

    An arc folds onto itself by pairing its two ends and folding what is left.
    """
    count = len(ring)
    table = np.empty((4, 2 * count), np.float32)  # twice round, so that no arc wraps
    for index in range(2 * count):
        point, step = ring[index % count] - ring[0], inward[index % count]
        table[0, index], table[1, index] = point.real, point.imag
        table[2, index], table[3, index] = step.real, step.imag
    moves = np.empty((count, count), np.int8)  # by an arc's span and first index
    gaps = np.empty(count, np.float32)
    shorter, shortest, costs = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    for span in range(1, count):
        _measure_gaps(table, span, gaps)
        _choose_moves(gaps, shortest[1:], shorter[1:], shorter, costs, moves[span])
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


# The next two loops have no branches and one index, so that they compile to vector instructions.


@compiled_with_arrays
def _measure_gaps(table: NDArray[np.float32], span: int, gaps: NDArray[np.float32]) -> None:
    """How far apart the two ends of each arc land.

    Inside a tight bend a side runs backward, and its step misleads; so it is enough that one point
    of a pair finds the other.
    """
    x, y, u, v = table[0], table[1], table[2], table[3]
    far_x, far_y, far_u, far_v = x[span:], y[span:], u[span:], v[span:]
    for i in range(len(gaps)):
        dx, dy = far_x[i] - x[i], far_y[i] - y[i]
        both = (dx + far_u[i] - u[i]) ** 2 + (dy + far_v[i] - v[i]) ** 2
        one = (dx - u[i] - u[i]) ** 2 + (dy - v[i] - v[i]) ** 2
        other = (dx + far_u[i] + far_u[i]) ** 2 + (dy + far_v[i] + far_v[i]) ** 2
        gaps[i] = np.sqrt(min(both, one, other))


@compiled_with_arrays
def _choose_moves(
    gaps: NDArray[np.float32],
    without_both: Floats,
    without_first: Floats,
    without_last: Floats,
    costs: Floats,
    moves: NDArray[np.int8],
) -> None:
    for i in range(len(gaps)):
        both, first, last = without_both[i] + gaps[i], without_first[i], without_last[i]
        best = min(both, first, last)
        costs[i] = best + gaps[i]
        moves[i] = (best != both) * (1 + (best != first))


@compiled_with_arrays
def crosses_itself(ring: Places) -> bool:
    for i in range(len(ring) - 1):
        side = ring[i + 1] - ring[i]
        for j in range(i + 2, len(ring) - 1):
            a, b = ring[j] - ring[i], ring[j + 1] - ring[i]
            is_spanned = _cross(side, a) * _cross(side, b) < 0
            if is_spanned and _cross(a, b) * _cross(a - side, b - side) < 0:
                return True
    return False


@compiled_with_arrays
def _cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real
