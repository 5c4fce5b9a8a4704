"""What makes ink at the end of a line an arrow's head."""

from __future__ import annotations

import numpy as np

from semink.ink.box import Box
from semink.ink.shapes import Shape, distances_to_path, turned
from semink.ink.trace import Points

MOST_HEAD_STROKES = 3
SMALLEST_HEAD_SHAFTS = 0.015
LESSER_BARB_WIDTHS = 0.17
SWEEP_DEPTHS = 0.55  # how far back in the head its barbs end
FLATTEST_HEAD, SLIMMEST_HEAD = 0.25, 3.0  # depth over width
HEAD_GAP_WIDTHS = 0.3  # the shaft may stop this short of the head
CENTRAL_WIDTHS = 0.3
ROUND_HEAD = 0.45  # least depth over width of a head that is not neat; a t's bar has less
RETOUCH_SPANS = 1.3
NEAT_SPANS = 0.2  # how far a neat head strays from a triangle
APEX_WIDTHS = 0.26  # how far off the shaft's line a neat head's point is


class Head:
    """Ink at a shaft's tip, measured along and across the direction in which the shaft ends."""

    def __init__(self, points: Points, shaft: Points):
        self.points, self.box = points, Box.around(points)
        self.span = max(self.box.width, self.box.height)
        distances = np.hypot(*(shaft - shaft[-1]).T)
        self.reach = float(distances.max())
        behind = shaft[np.flatnonzero(distances >= min(self.span, self.reach) / 2)[-1]]
        direction = np.arctan2(*(shaft[-1] - behind)[::-1])
        self.along, self.across = turned(points - shaft[-1], direction).T
        self.depth, self.width = np.ptp(self.along), np.ptp(self.across)
        self.barbs = [self.across.argmin(), self.across.argmax()]

    def straddles(self) -> bool:
        gap = HEAD_GAP_WIDTHS * self.width
        return bool(
            self.span > SMALLEST_HEAD_SHAFTS * self.reach
            and min(self.across.max(), -self.across.min()) > LESSER_BARB_WIDTHS * self.width
            and FLATTEST_HEAD * self.width < self.depth < SLIMMEST_HEAD * self.width
            and self.along.min() < gap
            and self.along.max() > -gap
        )

    def is_entered(self, in_one_stroke: bool) -> bool:
        """Whether the shaft runs into it, whatever its form. Several strokes may be lopsided."""
        least_side = CENTRAL_WIDTHS if in_one_stroke else LESSER_BARB_WIDTHS
        lesser = min(self.across.max(), -self.across.min())
        is_central = lesser > least_side * self.width and self.depth > ROUND_HEAD * self.width
        return bool(is_central and self.along.min() < -self.depth / 10 and self.along.max() > 0)

    def is_swept(self) -> bool:
        back = (self.along.max() - self.along[self.barbs]) / self.depth
        return bool(back.mean() > SWEEP_DEPTHS and back.min() > SWEEP_DEPTHS / 2)

    def is_neat(self) -> bool:
        apex = self.along.argmax()
        triangle = self.points[[apex, *self.barbs, apex]]
        return bool(
            abs(self.across[apex]) < APEX_WIDTHS * self.width
            and distances_to_path(self.points, triangle).max() < NEAT_SPANS * self.span
            and distances_to_path(triangle[1:3] / 2 + triangle[0] / 2, self.points).max()
            < NEAT_SPANS * self.span
        )

    def is_retouched(self, part: Shape, shaft: Shape) -> bool:
        """Whether the part was added to it straight away."""
        return (
            0 < part.order - shaft.order <= MOST_HEAD_STROKES
            and part.span < RETOUCH_SPANS * self.span
            and self.box.grown(self.span / (2 if part.span < self.span else 4)).contains(
                *part.centre
            )
        )
