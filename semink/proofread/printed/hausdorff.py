"""How unlike two symbols are: a line-segment Hausdorff distance.

Both are cut into short segments of equal length and scaled to one size. Each segment is matched
with the nearest of the other symbol, by position and by angle, and the worse of the two mean
distances counts. The number, order and direction of the strokes play no part.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.ink.curves import length_of, span_of
from semink.ink.shapes import turned
from semink.ink.trace import Points, Trace

SEGMENTS = 40
ANGLE_WEIGHT = 1.2  # in spreads, for segments at right angles
LENGTH_WEIGHT = 0.25
TURN_RADIANS = np.radians(14)
THIN_RATIO = 0.13  # of the spreads across and along; a thinner symbol is a line, not a figure
STRAIGHT_SHARE = 0.7  # of a line's length that lies between its ends
MOST_STRETCH = 16.0

Complexes = NDArray[np.complex128]

# Each symbol is seen level, turned both ways, and unstretched. These views are compared.
_VIEWS = [(0.0, True), (-TURN_RADIANS, True), (TURN_RADIANS, True), (0.0, False)]
_MINE, _THEIRS = [0, 0, 0, 1, 2, 3], [0, 1, 2, 0, 0, 3]


@dataclass(frozen=True)
class Outline:
    """A symbol's segments in each view. Angles are doubled, so that opposite ones are equal."""

    centres: Complexes
    directions: Complexes
    lengths: NDArray[np.float64]

    @classmethod
    def of(cls, strokes: Sequence[Points]) -> Outline:
        trace = Trace.of(strokes)
        views = [
            _segments(trace.moved_to(turned(trace.points, turn)), stretch)
            for turn, stretch in _VIEWS
        ]
        return cls(*map(np.array, zip(*views, strict=True)))

    def distance_to(self, other: Outline) -> float:
        """In spreads, the ink's standard deviations. Drawings of one shape lie 0.25 apart."""
        apart = self.centres[_MINE, :, None] - other.centres[_THEIRS, None]
        turn = self.directions[_MINE, :, None] - other.directions[_THEIRS, None]
        turn *= ANGLE_WEIGHT / 2
        squares = apart.real**2 + apart.imag**2 + turn.real**2 + turn.imag**2
        there, back = (np.sqrt(squares.min(axis=axis)).mean(axis=1) for axis in (1, 2))
        # A dense scrawl has some segment near every other. Its length gives it away.
        surplus = np.abs(np.log(self.lengths[_MINE] / other.lengths[_THEIRS]))
        return float((np.maximum(there, back) + LENGTH_WEIGHT * surplus).min())


def _segments(trace: Trace, stretch: bool) -> tuple[Complexes, Complexes, float]:
    """A symbol on words is stretched to cover them, which scaling each axis by itself undoes."""
    for _ in range(2):  # the stretch changes where the ink's weight lies
        trace = trace.resampled(float(trace.step_lengths().sum()) / SEGMENTS or 1.0)
        points = trace.points - trace.points.mean(axis=0)
        spreads = points.std(axis=0)
        narrow, wide = np.sqrt(np.abs(np.linalg.eigvalsh(points.T @ points)))
        is_line = narrow <= THIN_RATIO * wide and span_of(points) > STRAIGHT_SHARE * length_of(
            points
        )
        least = spreads.max() / (MOST_STRETCH if stretch and not is_line else 1)
        trace = trace.moved_to(points / np.maximum(spreads, least or 1))
    length = float(trace.step_lengths().sum())
    places = trace.points @ np.array([1, 1j])
    drawn = np.setdiff1d(np.arange(len(places) - 1), trace.starts - 1)
    drawn = drawn[np.linspace(0, len(drawn) - 1, SEGMENTS).round().astype(int)]
    starts, ends = places[drawn], places[drawn + 1]
    return (starts + ends) / 2, np.exp(2j * np.angle(ends - starts)), max(length, 1.0)
