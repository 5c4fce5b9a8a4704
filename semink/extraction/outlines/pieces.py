"""Outlines made of many overlapping pieces: a disc, a bar or a capsule for each step of the pen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from semink.extraction.outlines.contour import Contour, lengths_of, pen_width
from semink.ink.box import Box
from semink.ink.trace import Points

FEWEST_PIECES = 3
TOUCHING = 0.1  # pen widths between two pieces
STACKED = 2.5  # pen widths that two pieces share from left to right
ELONGATED = 2.0  # pen widths; a longer piece gives both of its ends, a shorter one its middle


def are_pieces(contours: Sequence[Contour]) -> bool:
    """Most are plain, and touch the next. Tight bends twist a few of them."""
    if len(contours) < FEWEST_PIECES:
        return False
    whole = Box.union(contour.box for contour in contours)
    if any(contour.box == whole and not contour.is_convex for contour in contours):
        return False  # one outline with its holes or its caps
    sample = contours[:: len(contours) // 16 + 1]
    if 3 * sum(piece.is_convex for piece in sample) < 2 * len(sample):
        return False
    width = width_of_pieces(sample)
    return 3 * sum(follows(a, b, width) for a, b in pairwise(contours)) >= len(contours)


def follows(last: Contour, piece: Contour, width: float) -> bool:
    """The bands of a highlight also touch, but one lies on top of the other."""
    stacked = last.box.x_overlap(piece.box) > STACKED * width > 0
    return last.box.distance_to(piece.box) <= TOUCHING * width and not stacked


def width_of_pieces(pieces: Sequence[Contour]) -> float:
    """A bar that is shorter than wide looks thinner than it is, so the widest pieces count."""
    sample = pieces[:: len(pieces) // 16 + 1]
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
            if len(axis) == 2 and len(axes) > 1:
                neighbour = axes[place - 1][-1] if place else axes[1].mean(axis=0)
                nearer = lengths_of(axis - neighbour).argmin()
                axes[place] = axis[::-1] if nearer == bool(place) else axis
        yield np.concatenate(axes)


def axis_of(piece: Contour, width: float) -> Points:
    """The middle of a convex piece, or both its ends, starting near its first point."""
    weights = lengths_of(piece.sides) + 1e-12
    middle: Points = weights @ (piece.points + piece.sides / 2) / weights.sum()
    if np.hypot(piece.box.width, piece.box.height) < ELONGATED * width:
        return middle[None]
    direction = piece.sides[weights.argmax()] / weights.max()
    along = (piece.points - middle) @ direction
    low, high = along.min() + width / 2, along.max() - width / 2
    if high - low < (ELONGATED - 1) * width:
        return middle[None]
    ends: Points = middle + np.outer([low, high] if along[0] < 0 else [high, low], direction)
    return ends
