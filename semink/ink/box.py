"""Upright rectangles, measured from the top left of the page as displayed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from semink.ink.trace import Points


class Box(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float

    @classmethod
    def around(cls, points: Points) -> Box:
        axes = points.T.copy()  # NumPy is slow to reduce across rows this short
        return cls(*axes.min(axis=1).tolist(), *axes.max(axis=1).tolist())

    @classmethod
    def union(cls, boxes: Iterable[Box]) -> Box:
        x0, y0, x1, y1 = zip(*boxes, strict=True)
        return cls(min(x0), min(y0), max(x1), max(y1))

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre(self) -> tuple[float, float]:
        return (self.x0 + self.x1) / 2, (self.y0 + self.y1) / 2

    def grown(self, margin: float) -> Box:
        return Box(self.x0 - margin, self.y0 - margin, self.x1 + margin, self.y1 + margin)

    def contains(self, x: float, y: float) -> bool:
        return self.x0 <= x <= self.x1 and self.y0 <= y <= self.y1

    def x_overlap(self, other: Box) -> float:
        """The width that both share; negative, it is the gap between them."""
        return min(self.x1, other.x1) - max(self.x0, other.x0)

    def y_overlap(self, other: Box) -> float:
        """The height that both share; negative, it is the gap between them."""
        return min(self.y1, other.y1) - max(self.y0, other.y0)

    def shared_area(self, other: Box) -> float:
        return max(self.x_overlap(other), 0) * max(self.y_overlap(other), 0)

    def distance_to(self, other: Box) -> float:
        """The shortest way from one to the other: zero if they touch."""
        return abs(complex(min(self.x_overlap(other), 0), min(self.y_overlap(other), 0)))
