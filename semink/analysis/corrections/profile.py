"""Where a row has ink and where it has gaps, and so where it can be cut."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.analysis.corrections.normalized_ink import SPACING, NormalizedInk
from semink.analysis.corrections.rows import Row
from semink.ink.trace import Points

# In x-heights.
BODY_REACH = 0.9  # from the axis; the tails and bars beyond overhang their neighbours
LEAST_GAP = 1.5 * SPACING
LEAST_SPACE = 0.4
WORD_PITCH = 7.0  # about one space is expected in this much of a row
GAP_PULL = 0.2  # a cut goes this much further to reach a gap between letters
LIFT_PULL = 0.12  # and this much to part two strokes that come too near for a gap
LIFT_OVERLAP = 0.25
JOIN_WINDOW = 0.15
CUT_REACH = 0.6  # within joined-up writing
JOIN_COST = 0.05  # for each point of ink beside a cut
BAND_WINDOW = 2.0

SPACE_PERCENTILE = 65  # of the widest gaps; with long words, some of those are within words
SPACE_SHARE = 0.55  # of the usual space
BAND_PERCENTILES = (15, 85)

Span = tuple[float, float]


def upright(ink: NormalizedInk, row: Row, points: Points) -> Points:
    """The points measured from the row's axis, with the writer's slant taken out."""
    offsets = row.offsets(points)
    offsets[:, 0] += ink.slant * offsets[:, 1]
    return offsets


@dataclass(frozen=True)
class Profile:
    """A row without the strokes that are, or may be, marks."""

    ink: NormalizedInk
    row: Row
    without: Collection[int]

    @cached_property
    def strokes(self) -> list[int]:
        return [stroke for stroke in self.row.strokes if stroke not in self.without]

    @cached_property
    def points(self) -> Points:
        paths = [self.ink.paths[s] for s in self.strokes if self.ink.has_body(s)]
        return np.concatenate(paths) if paths else np.empty((0, 2))

    def ink_between(self, x0: float, x1: float) -> Points:
        return self.points[(x0 <= self.points[:, 0]) & (self.points[:, 0] <= x1)]

    def band(self, x0: float, x1: float) -> Span:
        """The top and bottom of the small letters about this place."""
        near = self.ink_between(x0 - BAND_WINDOW, x1 + BAND_WINDOW)
        if not len(near):
            axis = self.row.axis((x0 + x1) / 2)
            return axis - 0.5, axis + 0.5
        top, bottom = np.percentile(near[:, 1], BAND_PERCENTILES).tolist()
        return top, bottom

    @cached_property
    def _xs(self) -> NDArray[np.float64]:
        x, y = upright(self.ink, self.row, self.points).T
        return np.sort(x[np.abs(y) < BODY_REACH])

    @cached_property
    def _inner_gaps(self) -> list[Span]:
        xs = self._xs
        return [(float(xs[i]), float(xs[i + 1])) for i in np.flatnonzero(np.diff(xs) > LEAST_GAP)]

    @cached_property
    def gaps(self) -> list[Span]:
        """From left to right, with the endless ones before and after the row."""
        if not len(self._xs):
            return [(-np.inf, np.inf)]
        return [(-np.inf, float(self._xs[0])), *self._inner_gaps, (float(self._xs[-1]), np.inf)]

    @cached_property
    def space(self) -> float:
        """The usual gap between words."""
        widths = sorted((right - left for left, right in self._inner_gaps), reverse=True)
        expected = int(self.row.box.width / WORD_PITCH)
        widest = widths[:expected] or [1.0]
        usual = float(np.percentile(widest, SPACE_PERCENTILE))
        return max(usual, LEAST_SPACE / SPACE_SHARE)

    @cached_property
    def spaces(self) -> list[Span]:
        return [gap for gap in self.gaps if self.is_space(gap[1] - gap[0])]

    def is_space(self, width: float) -> bool:
        return width >= SPACE_SHARE * self.space

    def to_space(self, x: float) -> float:
        """How far `x` is from the nearest space or end of the row."""
        return min(_distance(x, space) for space in self.spaces)

    def widest_gap(self, x0: float, x1: float) -> Span | None:
        inside = [gap for gap in self._inner_gaps if gap[0] < x1 and x0 < gap[1]]
        return max(inside, key=lambda gap: min(gap[1], x1) - max(gap[0], x0), default=None)

    def cut_near(self, x: float, pull: float) -> float:
        """The best place to part the row near `x`. It goes `pull` further to reach a space."""
        options = [
            (_distance(x, gap) - max(GAP_PULL, pull * (gap in self.spaces)), middle_of(gap))
            for gap in self.gaps
        ]
        options += [(abs(lift - x) - LIFT_PULL, lift) for lift in self._lifts]
        places = x + np.arange(-CUT_REACH, CUT_REACH, SPACING / 2)
        first, last = self._xs.searchsorted([places - JOIN_WINDOW, places + JOIN_WINDOW])
        costs = np.where(last > first, np.abs(places - x) + JOIN_COST * (last - first), np.inf)
        return min(*options, (float(costs.min()), float(places[costs.argmin()])))[1]

    @cached_property
    def _lifts(self) -> list[float]:
        """Where one stroke ends about as the next begins, and no other passes."""
        inks = (
            upright(self.ink, self.row, self.ink.paths[s])
            for s in self.strokes
            if self.ink.has_body(s)
        )
        bodies = (ink[np.abs(ink[:, 1]) < BODY_REACH, 0] for ink in inks)
        lifts, reached = [], -np.inf
        for left, right in sorted((xs.min(), xs.max()) for xs in bodies if len(xs)):
            if -LIFT_OVERLAP < left - reached <= LEAST_GAP and right > reached + LIFT_OVERLAP:
                lifts.append(float(left + reached) / 2)
            reached = max(reached, right)
        return lifts


def _distance(x: float, gap: Span) -> float:
    return max(gap[0] - x, x - gap[1], 0.0)


def middle_of(gap: Span) -> float:
    left, right = gap
    if left == -np.inf:
        return right - LEAST_GAP if right < np.inf else 0.0
    return (left + right) / 2 if right < np.inf else left + LEAST_GAP
