"""A page of handwriting, levelled and measured in x-heights."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.ink.curves import swings
from semink.ink.lines import TextLine
from semink.ink.shapes import turned, weighted_median
from semink.ink.stroke import Stroke
from semink.ink.trace import Points, Trace

# In x-heights.
SPACING = 0.1  # between the points of a path
DOT_HEIGHT = 0.35  # a stroke less tall is a dot or a bar

MOST_POINTS_A_STROKE = 2000  # on average; the spacing widens for ink that is longer
LEAST_SWING = 0.25  # of a line's height: a smaller rise or fall is a flourish
LINE_X_HEIGHTS = 1.9
MOST_SLANT = 1.0  # x over y


@dataclass(frozen=True)
class NormalizedInk:
    """Strokes go by their place in the writing order."""

    strokes: list[Stroke]
    lines: list[list[int]]
    angle: float
    x_height: float  # in points
    paths: list[Points]  # evenly spaced
    boxes: list[Box]
    slant: float  # how far the writing leans to the right for each unit of height

    @classmethod
    def of(cls, lines: Sequence[TextLine]) -> NormalizedInk:
        shapes = sorted((shape for line in lines for shape in line.shapes), key=lambda s: s.order)
        numbers = {shape: number for number, shape in enumerate(shapes)}
        angle = weighted_median([(line.angle, len(line.shapes)) for line in lines])
        x_height = _x_height(lines, angle)
        trace = Trace.of([turned(shape.stroke.points, angle) / x_height for shape in shapes])
        spacing = max(SPACING, trace.step_lengths().sum() / len(shapes) / MOST_POINTS_A_STROKE)
        paths = trace.resampled(spacing).strokes()
        return cls(
            strokes=[shape.stroke for shape in shapes],
            lines=[[numbers[shape] for shape in line.shapes] for line in lines],
            angle=angle,
            x_height=x_height,
            paths=paths,
            boxes=[Box.around(path) for path in paths],
            slant=_slant(paths),
        )

    def levelled(self, stroke: int) -> Points:
        """The stroke's own points, in the sheet's measure."""
        return turned(self.strokes[stroke].points, self.angle) / self.x_height

    def on_page(self, points: Points) -> Points:
        return turned(points * self.x_height, -self.angle)

    def box(self, strokes: Iterable[int]) -> Box:
        return Box.union(self.boxes[stroke] for stroke in strokes)

    def page_box(self, strokes: Iterable[int]) -> Box:
        return Box.union(self.strokes[stroke].box for stroke in strokes)

    def has_body(self, stroke: int) -> bool:
        return self.boxes[stroke].height > DOT_HEIGHT

    def uprights(self, strokes: Iterable[int]) -> Points:
        """The points where the pen moves up or down. Bars, arcs and joins have few of them."""
        paths = [self.paths[stroke] for stroke in strokes]
        steep = np.concatenate([path[1:][_is_steep(np.diff(path, axis=0))] for path in paths])
        return steep if len(steep) else np.concatenate(paths)


def _is_steep(moves: Points) -> NDArray[np.bool_]:
    return np.abs(moves[:, 0]) < MOST_SLANT * np.abs(moves[:, 1])


def _x_height(lines: Sequence[TextLine], angle: float) -> float:
    """Most rises and falls of the pen span the small letters."""
    rises = [
        rise
        for line in lines
        for shape in line.shapes
        for rise in swings(turned(shape.path, angle)[:, 1], LEAST_SWING * line.height)
    ]
    if not rises:
        return max(line.height for line in lines)
    # Loops make the rises too tall, and printed letters too short: the lines' heights temper that.
    height = weighted_median([(line.height, len(line.ink)) for line in lines])
    return float(np.sqrt(np.median(rises) * height / LINE_X_HEIGHTS))


def _slant(paths: Sequence[Points]) -> float:
    moves = np.concatenate([np.diff(path, axis=0) for path in paths])
    across, down = moves[_is_steep(moves)].T
    return float(np.median(-across / down)) if len(down) else 0.0
