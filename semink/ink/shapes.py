"""Measures of single strokes that do not depend on scale, direction or sampling rate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points, Trace

PATH_POINTS = 65
BEND_STEP_POINTS = 4  # bends are measured over this many points, which hides a shaky hand
LEAST_SIZE_POINTS = 1e-3  # so that a dot can be divided by
STRAIGHT_BREADTH = 0.16  # of the stroke's span
STRAIGHT_SWAY = 0.5
RULE_ASPECT = 4.0
RULE_TRAVEL = 2.5  # along it, against across


@dataclass(frozen=True, eq=False)
class Shape:
    stroke: Stroke
    order: int  # its place in the writing order
    path: Points  # evenly spaced along the ink
    length: float
    span: float  # its extent along its main axis
    breadth: float  # and across it
    size: float  # how tall it would be as writing: a letter's span, a joined word's breadth
    bend: float  # all its turning, left and right, in full turns
    waves: float  # how often it crosses its breadth and comes back: once for a loop
    axis: float  # the direction of its span, in radians
    sway: float  # its travel across its main axis, against that along it

    @property
    def box(self) -> Box:
        return self.stroke.box

    @cached_property
    def centre(self) -> Points:
        return np.asarray(self.path.mean(axis=0))

    @property
    def is_straight(self) -> bool:
        """Whether it keeps to one line, once or to and fro. A long joined word does not."""
        return self.breadth <= STRAIGHT_BREADTH * self.span and self.sway < STRAIGHT_SWAY

    def distance_to(self, points: Points) -> float:
        """From its ink to the nearest of `points`."""
        return float(distances_to_path(np.atleast_2d(points), self.path).min())


def shapes_of(strokes: Sequence[Stroke]) -> list[Shape]:
    if not strokes:
        return []
    paths, lengths = _even_paths(Trace.of([stroke.points for stroke in strokes]))
    x, y = np.moveaxis(paths - paths.mean(axis=1, keepdims=True), 2, 0)
    axis = np.arctan2(2 * (x * y).sum(axis=1), (x * x - y * y).sum(axis=1))[:, None] / 2
    along, across = x * np.cos(axis) + y * np.sin(axis), y * np.cos(axis) - x * np.sin(axis)
    spans = np.maximum(np.ptp(along, axis=1), LEAST_SIZE_POINTS)
    breadths = np.ptp(across, axis=1)
    crosswise = np.abs(np.diff(across[:, ::2])).sum(axis=1)
    waves = crosswise / (2 * np.maximum(breadths, LEAST_SIZE_POINTS))
    sways = crosswise / np.maximum(np.abs(np.diff(along[:, ::2])).sum(axis=1), LEAST_SIZE_POINTS)
    sizes = np.maximum(spans / np.maximum(waves, 1), breadths)
    bends = np.abs(turns_along(paths[:, ::BEND_STEP_POINTS])).sum(axis=1)
    measures = np.column_stack(
        [lengths, spans, breadths, sizes, bends, waves, axis[:, 0], sways]
    ).tolist()
    return [Shape(stroke, i, paths[i], *measures[i]) for i, stroke in enumerate(strokes)]


def _even_paths(trace: Trace) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    steps, starts = trace.step_lengths(), trace.starts
    steps[starts] = 1  # keeps neighbouring strokes apart on the shared axis
    travelled = np.cumsum(steps)
    lengths = travelled[starts + trace.counts - 1] - travelled[starts]
    wanted = travelled[starts, None] + lengths[:, None] * np.linspace(0, 1, PATH_POINTS)
    return np.stack([np.interp(wanted, travelled, c) for c in trace.points.T], axis=2), lengths


def weighted_median(weighted: Sequence[tuple[float, float]]) -> float:
    remaining = sum([weight for _, weight in weighted]) / 2
    for value, weight in sorted(weighted):
        remaining -= weight
        if remaining <= 0:
            return value
    return max(weighted)[0]


def turns_along(paths: NDArray[np.float64]) -> NDArray[np.float64]:
    """The change of direction at each inner point, in full turns; clockwise is positive."""
    steps = np.diff(paths, axis=-2)
    headings = np.arctan2(steps[..., 1], steps[..., 0]) / (2 * np.pi)
    return np.asarray((np.diff(headings) + 0.5) % 1 - 0.5)


def turned(points: Points, angle: float) -> Points:
    """The points as seen by a reader for whom the direction `angle` runs to the right."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(points @ np.array([[cos, -sin], [sin, cos]]))


def distances_to_path(points: Points, path: Points) -> NDArray[np.float64]:
    knots = as_complex(path)
    steps = knots[1:] - knots[:-1]
    offsets = as_complex(points)[:, None] - knots[:-1]
    shares = (offsets * steps.conj()).real / np.maximum(np.abs(steps), LEAST_SIZE_POINTS) ** 2
    return np.asarray(np.abs(offsets - np.clip(shares, 0, 1) * steps).min(axis=1))


def as_complex(points: Points) -> NDArray[np.complex128]:
    """x + iy, in which a turn is a product."""
    return np.asarray(points @ np.array([1, 1j]))


def box_around(shapes: Sequence[Shape]) -> Box:
    return Box.union(shape.box for shape in shapes)


def is_rule(shape: Shape, angle: float = 0.0) -> bool:
    """Whether it runs along the direction `angle`: once, or back and forth."""
    if shape.span < RULE_ASPECT * shape.breadth:
        return False
    along, across = np.abs(np.diff(turned(shape.path[::2], angle), axis=0)).sum(axis=0)
    return bool(along > RULE_TRAVEL * across)
