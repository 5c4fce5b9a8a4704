"""The sign in a frame: a diagonal for an image, a triangle for a graphic, a cross for a table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.spatial import ConvexHull

from semink.ink.curves import self_crossings
from semink.ink.trace import Points
from semink.layout.blocks import BlockType
from semink.search.sketches.lines import slope_if_straight

LINE_BREADTH = 0.15  # spread across, against spread along
LEAST_OBLIQUE_DEGREES = 15.0  # in a frame that is stretched to a square
HOLLOW_SPREADS = 0.42  # the clearing in a triangle's middle, against the spread of its ink
LOOPED_SPREADS = 0.9  # a circle's clearing is 1.4
TRIANGLE_SHARE = 0.7  # of its convex hull that a triangle fills; a circle's fills 0.41
HULL_POINTS = 14


def meaning_of(sign: Sequence[Points]) -> BlockType | None:
    """`sign` are the strokes within a frame that is stretched to the unit square."""
    ink = np.concatenate(sign)
    if (slope := slope_if_straight(ink, LINE_BREADTH)) is not None:
        return BlockType.IMAGE if _is_oblique(slope) else None
    slopes = [slope_if_straight(stroke, LINE_BREADTH) for stroke in sign]
    if len(sign) > 1 and all(slope is not None and not _is_oblique(slope) for slope in slopes):
        return BlockType.TABLE  # an upright cross, or more rows and columns
    if len(sign) == 2 and None not in slopes and _cross(*sign):
        return BlockType.TABLE
    # With equal spread in every direction, all triangles are alike, and so are all crosses.
    even = np.linalg.svd(ink - ink.mean(axis=0), full_matrices=False)[0] * len(ink) ** 0.5
    hull = ConvexHull(even)
    corners = _largest_triangle(even[hull.vertices])
    if _area(corners) >= TRIANGLE_SHARE * hull.volume and _is_clear(
        corners.mean(axis=0), even, HOLLOW_SPREADS
    ):
        return BlockType.GRAPHIC
    looped = len(sign) == 1 and self_crossings(ink) > 0  # a cross made without lifting the pen
    filled = not _is_clear(np.zeros(2), even, LOOPED_SPREADS if looped else HOLLOW_SPREADS)
    return BlockType.TABLE if filled else None


def _is_oblique(slope: float) -> bool:
    return LEAST_OBLIQUE_DEGREES <= slope <= 90 - LEAST_OBLIQUE_DEGREES


def _cross(first: Points, second: Points) -> bool:
    """Whether two straight strokes meet well away from their ends."""
    ways = np.stack([first[-1] - first[0], second[0] - second[-1]], axis=1)
    shares = np.linalg.lstsq(ways, second[0] - first[0])[0]
    return bool((np.abs(shares - 0.5) < 0.35).all())


def _is_clear(middle: Points, ink: Points, radius: float) -> bool:
    return bool(np.hypot(*(ink - middle).T).min() > radius)


def _largest_triangle(hull: Points) -> Points:
    ways = np.exp(2j * np.pi * np.arange(HULL_POINTS) / HULL_POINTS)
    extremes = hull[(hull @ np.stack([ways.real, ways.imag])).argmax(axis=0)]
    return max((np.array(three) for three in combinations(extremes, 3)), key=_area)


def _area(triangle: Points) -> float:
    (ax, ay), (bx, by) = triangle[1:] - triangle[0]
    return float(abs(ax * by - ay * bx) / 2)
