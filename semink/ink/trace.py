"""Many strokes as one array, so that work on a whole line needs no Python loop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
"""An array of shape (n, 2): x to the right, y downward."""

Indices = NDArray[np.intp]


def ranks_within(counts: Indices) -> Indices:
    """0, 1, ... counted afresh within each run: counts [2, 3] give [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


@dataclass(frozen=True)
class Trace:
    """Strokes laid end to end; stroke i has `counts[i]` of the points, one at least."""

    points: Points
    counts: Indices

    @classmethod
    def of(cls, strokes: Sequence[Points]) -> Trace:
        drawn = [stroke for stroke in strokes if len(stroke)]
        counts = np.array([len(stroke) for stroke in drawn], dtype=np.intp)
        return cls(np.concatenate(drawn, dtype=np.float64), counts)

    @property
    def starts(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    def strokes(self) -> list[Points]:
        return np.split(self.points, self.starts[1:])

    def moved_to(self, points: Points) -> Trace:
        return Trace(points, self.counts)

    def reordered(self, order: Indices) -> Trace:
        counts = self.counts[order]
        rows = np.repeat(self.starts[order], counts) + ranks_within(counts)
        return Trace(self.points[rows], counts)

    def step_lengths(self) -> NDArray[np.float64]:
        """The ink laid down on the way to each point: zero where a stroke starts."""
        lengths = np.zeros(len(self.points))
        x, y = (self.points[1:] - self.points[:-1]).T
        lengths[1:] = np.sqrt(x * x + y * y)
        lengths[self.starts] = 0
        return lengths

    def resampled(self, spacing: float) -> Trace:
        """Evenly spaced points about `spacing` apart. Ends stay, so a dot has two points."""
        starts = self.starts
        steps = self.step_lengths()
        steps[starts] = spacing  # keeps neighbouring strokes apart on the shared axis
        travelled = np.cumsum(steps)
        lengths = travelled[starts + self.counts - 1] - travelled[starts]
        counts = np.maximum(np.rint(lengths / spacing).astype(np.intp), 1) + 1
        wanted = np.repeat(travelled[starts], counts)
        wanted += ranks_within(counts) * np.repeat(lengths / (counts - 1), counts)
        points = np.empty((len(wanted), 2))
        points[:, 0] = np.interp(wanted, travelled, self.points[:, 0])
        points[:, 1] = np.interp(wanted, travelled, self.points[:, 1])
        return Trace(points, counts)

    def smoothed(self) -> Trace:
        """Each inner point averaged with its two neighbours."""
        points = self.points.copy()
        points[1:-1] = (self.points[:-2] + self.points[1:-1] + self.points[2:]) / 3
        ends = np.concatenate([self.starts, self.starts + self.counts - 1])
        points[ends] = self.points[ends]
        return self.moved_to(points)
