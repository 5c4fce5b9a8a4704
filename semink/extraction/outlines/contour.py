"""Closed polygons. The last point joins the first."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi

import numpy as np

from semink.ink.box import Box
from semink.ink.trace import Points

CONVEX_SLACK = 0.05  # radians of turning the other way, from rounding
LONGEST_CAPSULE = 4.0  # its perimeter against the distance between its tips; a disc has pi
SHORTEST_SIDE = 0.02  # of the longest; shorter sides have no trustworthy direction
PROBES = 7  # points that must lie within a contour for their own to count as within


def cross(a: Points, b: Points) -> Points:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def lengths_of(vectors: Points) -> Points:
    x, y = vectors[..., 0], vectors[..., 1]
    return np.sqrt(x * x + y * y)  # several times quicker than `hypot`


def turns_of(steps: Points) -> Points:
    """The signed angle from each step to the next."""
    before, after = steps[:-1], steps[1:]
    turns: Points = np.arctan2(cross(before, after), (before * after).sum(axis=1))
    return turns


def pen_width(area: float, perimeter: float) -> float:
    """Of a round-ended band with these measures, however it bends or crosses itself."""
    return float(perimeter - max(perimeter**2 - 4 * pi * abs(area), 0) ** 0.5) / pi


@dataclass(frozen=True, eq=False)
class Contour:
    points: Points

    @cached_property
    def sides(self) -> Points:
        return np.concatenate([self.points[1:], self.points[:1]]) - self.points

    @cached_property
    def side_lengths(self) -> Points:
        return lengths_of(self.sides)

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @cached_property
    def area(self) -> float:
        """Signed by the direction of travel. Where it overlaps itself, each layer counts."""
        (_, x_by_y), (y_by_x, _) = ((self.points - self.points[0]).T @ self.sides).tolist()
        return float(x_by_y - y_by_x) / 2

    @cached_property
    def perimeter(self) -> float:
        return float(self.side_lengths.sum())

    @cached_property
    def is_convex(self) -> bool:
        lengths = self.side_lengths
        sides = self.sides[lengths > SHORTEST_SIDE * lengths.max()]
        turns = turns_of(np.concatenate([sides, sides[:1]]))
        return bool(abs(turns).sum() < 2 * pi + CONVEX_SLACK * len(turns) ** 0.5)

    @cached_property
    def tips(self) -> tuple[int, int]:
        """The indices of two points that are about as far apart as any."""
        one = int(lengths_of(self.points - self.points.mean(axis=0)).argmax())
        other = int(lengths_of(self.points - self.points[one]).argmax())
        return min(one, other), max(one, other)

    @property
    def is_capsule(self) -> bool:
        """A disc, a bar, or a band with one bend."""
        one, other = self.points[list(self.tips)]
        return bool(self.perimeter < LONGEST_CAPSULE * lengths_of(other - one))

    def reversed(self) -> Contour:
        return Contour(self.points[::-1])

    def resampled(self, spacing: float) -> Points:
        travelled = np.concatenate([[0], np.cumsum(self.side_lengths)])
        count = max(round(self.perimeter / spacing), 8)
        wanted = np.arange(count) * (travelled[-1] / count)
        closed = np.concatenate([self.points, self.points[:1]])
        return np.column_stack([np.interp(wanted, travelled, axis) for axis in closed.T])

    def encloses(self, other: Contour) -> bool:
        if Box.union([self.box, other.box]) != self.box:
            return False
        probes = other.points[:: len(other.points) // PROBES + 1]
        offsets = self.points - probes[:, None]
        below = offsets[..., 1] > 0
        crossing = below != (offsets[..., 1] + self.sides[:, 1] > 0)
        to_the_right = (cross(offsets, self.sides) > 0) != below
        return bool(((crossing & to_the_right).sum(axis=1) % 2).all())


def inward_normals(ring: Points) -> Points:
    """For evenly spaced points of a contour whose area is positive."""
    wrapped = np.concatenate([ring[-1:], ring, ring[:1]])
    along = wrapped[2:] - wrapped[:-2]
    return along[:, ::-1] * (-1, 1) / np.maximum(lengths_of(along), 1e-12)[:, None]


def width_of(contours: Sequence[Contour]) -> float:
    """The pen width of an outline. Holes run the other way, as their signs must show."""
    return pen_width(sum(c.area for c in contours), sum(c.perimeter for c in contours))
