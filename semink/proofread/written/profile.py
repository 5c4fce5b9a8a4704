"""Where a row has ink and where it has gaps, and so where it can be cut."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.ink.trace import Points
from semink.proofread.written.rows import Row
from semink.proofread.written.sheet import SPACING, Sheet

# In x-heights.
BODY_REACH = 0.9  # from the axis; the tails and bars beyond overhang their neighbours
LEAST_GAP = 1.5 * SPACING
LEAST_SPACE = 0.4
WORD_PITCH = 7.0  # about one space is expected in this much of a row
SPACE_PULL = 0.55  # a cut goes this much further to reach a space
GAP_PULL = 0.2  # and this much to reach a gap between letters
JOIN_WINDOW = 0.15
CUT_REACH = 0.6  # within joined-up writing
JOIN_COST = 0.05  # for each point of ink beside a cut
BAND_WINDOW = 2.0

SPACE_SHARE = 0.55  # of the usual space
BAND_PERCENTILES = (15, 85)

Span = tuple[float, float]


def upright(sheet: Sheet, row: Row, points: Points) -> Points:
    """The points measured from the row's axis, with the writer's slant taken out."""
    offsets = row.offsets(points)
    offsets[:, 0] += sheet.slant * offsets[:, 1]
    return offsets


@dataclass(frozen=True)
class Profile:
    """A row without the strokes that are, or may be, marks."""

    sheet: Sheet
    row: Row
    without: Collection[int]

    @cached_property
    def strokes(self) -> list[int]:
        return [stroke for stroke in self.row.strokes if stroke not in self.without]

    @cached_property
    def ink(self) -> Points:
        paths = [self.sheet.paths[s] for s in self.strokes if self.sheet.has_body(s)]
        return np.concatenate(paths) if paths else np.empty((0, 2))

    def ink_between(self, x0: float, x1: float) -> Points:
        return self.ink[(x0 <= self.ink[:, 0]) & (self.ink[:, 0] <= x1)]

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
        x, y = upright(self.sheet, self.row, self.ink).T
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
        usual = float(np.median(widths[:expected])) if widths and expected else 1.0
        return max(usual, LEAST_SPACE / SPACE_SHARE)

    @cached_property
    def spaces(self) -> list[Span]:
        return [gap for gap in self.gaps if gap[1] - gap[0] >= SPACE_SHARE * self.space]

    def to_space(self, x: float) -> float:
        """How far `x` is from the nearest space or end of the row."""
        return min(_distance(x, space) for space in self.spaces)

    def widest_gap(self, x0: float, x1: float) -> Span | None:
        inside = [gap for gap in self._inner_gaps if gap[0] < x1 and x0 < gap[1]]
        return max(inside, key=lambda gap: min(gap[1], x1) - max(gap[0], x0), default=None)

    def cut_near(self, x: float, pull: float = SPACE_PULL) -> float:
        """The best place to part the row near `x`: a space, a gap, or a thin join."""
        options = []
        for gap in self.gaps:
            bonus = pull if gap in self.spaces else GAP_PULL
            options.append((_distance(x, gap) - bonus, middle_of(gap)))
        places = x + np.arange(-CUT_REACH, CUT_REACH, SPACING / 2)
        crowds = np.diff(
            self._xs.searchsorted([places - JOIN_WINDOW, places + JOIN_WINDOW]), axis=0
        )
        costs = np.where(crowds[0], np.abs(places - x) / 2 + JOIN_COST * crowds[0], np.inf)
        return min(*options, (float(costs.min()), float(places[costs.argmin()])))[1]


def _distance(x: float, gap: Span) -> float:
    return max(gap[0] - x, x - gap[1], 0.0)


def middle_of(gap: Span) -> float:
    left, right = gap
    if left == -np.inf:
        return right - LEAST_GAP if right < np.inf else 0.0
    return (left + right) / 2 if right < np.inf else left + LEAST_GAP
