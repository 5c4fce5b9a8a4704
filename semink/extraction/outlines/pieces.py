"""Outlines made of many overlapping pieces: a disc, a bar or a capsule for each step of the pen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from semink.extraction.outlines.contour import Contour, lengths_of, pen_width
from semink.ink.box import Box
from semink.ink.trace import Points

FEWEST_PIECES = 3
SAMPLED_PIECES = 16
RECTANGLE_POINTS = 5
BENT_AXIS_POINTS = 7
# In pen widths.
TOUCHING = 0.1  # between two pieces
SHARED_END = 1.5  # between the tips of two capsules that have a round end in common
STACKED = 2.5  # that two rectangles share from left to right
ELONGATED = 2.0  # a longer piece gives both of its ends, a shorter one its middle


def are_pieces(contours: Sequence[Contour]) -> bool:
    """Most are plain, and touch the next. Tight bends twist a few of them."""
    if len(contours) < 2:
        return False
    step = len(contours) // SAMPLED_PIECES + 1
    pairs = list(zip(contours[::step], contours[1::step], strict=False))
    if 3 * sum(share_an_end(*pair) for pair in pairs) >= 2 * len(pairs):
        return True
    whole = Box.union(contour.box for contour in contours)
    if len(contours) < FEWEST_PIECES or any(c.box == whole and not c.is_convex for c in contours):
        return False  # one outline with its holes or its caps
    sample = contours[::step]
    if 3 * sum(piece.is_convex for piece in sample) < 2 * len(sample):
        return False
    width = width_of_pieces(sample)
    return 3 * sum(follows(a, b, width) for a, b in pairwise(contours)) >= len(contours)


def share_an_end(last: Contour, piece: Contour) -> bool:
    """Whether they are capsules of one pen, laid end on end. A hole runs the other way round."""
    if last.area * piece.area <= 0 or not last.box.shared_area(piece.box):
        return False
    narrow, wide = sorted(pen_width(each.area, each.perimeter) for each in (last, piece))
    if wide > 2 * narrow or min(len(last.points), len(piece.points)) <= RECTANGLE_POINTS:
        return False
    gaps = last.points[list(last.tips), None] - piece.points[list(piece.tips)]
    return bool(lengths_of(gaps).min() < SHARED_END * wide) and last.is_capsule and piece.is_capsule


def follows(last: Contour, piece: Contour, width: float) -> bool:
    """The bands of a highlight also touch, but one lies on top of the other."""
    is_band = len(piece.points) <= RECTANGLE_POINTS
    stacked = is_band and last.box.x_overlap(piece.box) > STACKED * width > 0
    return last.box.distance_to(piece.box) <= TOUCHING * width and not stacked


def width_of_pieces(pieces: Sequence[Contour]) -> float:
    """A bar that is shorter than wide looks thinner than it is, so the widest pieces count."""
    sample = pieces[:: len(pieces) // SAMPLED_PIECES + 1]
    return float(np.quantile([pen_width(piece.area, piece.perimeter) for piece in sample], 0.8))


def chained(pieces: Sequence[Contour], width: float) -> Iterator[Points]:
    """A line through each run of pieces that touch."""
    runs = [[pieces[0]]]
    for last, piece in pairwise(pieces):
        if not follows(last, piece, width):
            runs.append([])
        runs[-1].append(piece)
    for run in runs:
        axes = [axis_of(piece, width) for piece in run]
        for place, axis in enumerate(axes):
            if len(axis) > 1 and len(axes) > 1:
                neighbour = axes[place - 1][-1:] if place else axes[1][[0, -1]]
                nearer = lengths_of(axis[[0, -1], None] - neighbour).min(axis=1).argmin()
                axes[place] = axis[::-1] if nearer == bool(place) else axis
        yield np.concatenate(axes)


def axis_of(piece: Contour, width: float) -> Points:
    """The middle of a small piece, or the line along a longer one from its first point on."""
    weights = lengths_of(piece.sides) + 1e-12
    middle: Points = weights @ (piece.points + piece.sides / 2) / weights.sum()
    if np.hypot(piece.box.width, piece.box.height) < ELONGATED * width:
        return middle[None]
    if len(piece.points) > RECTANGLE_POINTS and not _has_straight_sides(piece):
        return _bent_axis(piece, width)
    direction = piece.sides[weights.argmax()] / weights.max()
    along = (piece.points - middle) @ direction
    low, high = along.min() + width / 2, along.max() - width / 2
    if high - low < (ELONGATED - 1) * width:
        return middle[None]
    ends: Points = middle + np.outer([low, high] if along[0] < 0 else [high, low], direction)
    return ends


def _has_straight_sides(piece: Contour) -> bool:
    return bool(np.sort(lengths_of(piece.sides))[-2:].sum() > piece.perimeter / 3)


def _bent_axis(piece: Contour, width: float) -> Points:
    """Halfway between its two sides, from the middle of one round end to that of the other."""
    first, last = piece.tips
    ring = np.roll(piece.points, -first, axis=0)
    sides = ring[: last - first + 1], np.concatenate([ring[last - first :], ring[:1]])[::-1]
    axis = np.zeros((BENT_AXIS_POINTS, 2))
    for side in sides:
        travelled = np.concatenate([[0], np.cumsum(lengths_of(np.diff(side, axis=0)))])
        cap = min(np.pi * width / 4, travelled[-1] / 2)
        wanted = np.linspace(cap, travelled[-1] - cap, BENT_AXIS_POINTS)
        axis += np.column_stack([np.interp(wanted, travelled, each) for each in side.T]) / 2
    is_forward = lengths_of(axis[[0, -1]] - piece.points[0]).argmin() == 0
    return axis if is_forward else axis[::-1]
