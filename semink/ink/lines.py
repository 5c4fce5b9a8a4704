"""Lines of handwriting, at any size and in any direction."""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semink.ink.box import Box
from semink.ink.pixel_lines import LinePicture
from semink.ink.shapes import LEAST_SIZE_POINTS, PATH_POINTS, Shape, box_around, turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

INK_POINTS_A_STROKE = 12
MOST_INK_POINTS = 1000
HEIGHT_PERCENTILES = (2, 98)  # of the ink: one long tail does not make a line tall
ROOM_CORES = 2.6  # the core is the middle half of the ink
MOST_ROOM_HEIGHTS = 1.6
BESIDE_HEIGHTS = 0.6  # between the middles of two lines in one row


@dataclass(frozen=True, eq=False)
class TextLine:
    shapes: tuple[Shape, ...]  # in writing order, or left to right if the file has none
    angle: float = 0.0  # the direction of writing in radians, clockwise from "to the right"
    underlines: tuple[Shape, ...] = ()  # where these have been told from its letters
    bullet: tuple[Shape, ...] = ()  # a dash, a dot or a small arrow before its first word
    corrections: tuple[Shape, ...] = ()  # carets, and crossed-out words with their crossings
    is_void: bool = False  # all of it is crossed out
    picture: LinePicture | None = None  # of a line in pixels, whose strokes are only traced

    @cached_property
    def strokes(self) -> tuple[Stroke, ...]:
        return tuple(shape.stroke for shape in self.shapes)

    @cached_property
    def pen(self) -> Stroke:
        """A stroke in the colour that most of it is written in."""
        ((color, _),) = Counter(stroke.color for stroke in self.strokes).most_common(1)
        return next(stroke for stroke in self.strokes if stroke.color == color)

    @cached_property
    def box(self) -> Box:
        return box_around(self.shapes)

    @cached_property
    def length(self) -> float:
        """Of all its ink."""
        return sum(shape.length for shape in self.shapes)

    @cached_property
    def ink(self) -> Points:
        """Points spread evenly over its strokes, as they lie on the page."""
        lengths = np.array([shape.length for shape in self.shapes]) + LEAST_SIZE_POINTS
        count = min(INK_POINTS_A_STROKE * len(lengths), MOST_INK_POINTS) + PATH_POINTS
        places = np.linspace(0, lengths.sum(), count, endpoint=False)
        places = np.interp(places, [0, *np.cumsum(lengths)], np.arange(len(lengths) + 1))
        points = np.concatenate([shape.path for shape in self.shapes])
        return np.asarray(points[np.minimum(places * PATH_POINTS, len(points) - 1).astype(np.intp)])

    @cached_property
    def height(self) -> float:
        """From its ascenders to its descenders."""
        x, y = turned(self.ink, self.angle).T
        x = x - x.mean()
        if np.ptp(x) > 4 * np.ptp(y):  # long enough to have a slope of its own
            y = y - x * (x @ y) / (x @ x)
        top, bottom = np.percentile(y, HEIGHT_PERCENTILES)
        return max(float(bottom - top), LEAST_SIZE_POINTS)

    @cached_property
    def room(self) -> float:
        """Its height, or what that would be if it had a tall letter or a tail."""
        top, bottom = np.percentile(turned(self.ink, self.angle)[:, 1], (25, 75))
        return float(
            np.clip(ROOM_CORES * (bottom - top), self.height, MOST_ROOM_HEIGHTS * self.height)
        )

    @cached_property
    def middle(self) -> float:
        """The height of its small letters' middle, once it is levelled."""
        return float(np.median(turned(self.ink, self.angle)[:, 1]))

    def drop_to(self, point: tuple[float, float]) -> float:
        """How far above or below its small letters the point lies."""
        return abs(float(turned(np.array(point), self.angle)[1]) - self.middle)

    def levelled(self) -> list[Points]:
        """Its strokes, turned about the page's origin so that the line runs left to right."""
        return [turned(stroke.points, self.angle) for stroke in self.strokes]

    def frame(self, angle: float) -> Box:
        """Its box for a reader to whom the direction `angle` runs to the right."""
        return Box.around(turned(self.ink, angle))


def top_down(lines: Sequence[TextLine]) -> list[TextLine]:
    """Lines of one direction in reading order: side by side they go left to right."""
    return [line for row in rows_of(lines) for line in row]


def rows_of(lines: Sequence[TextLine]) -> list[list[TextLine]]:
    """The fullest lines found the rows; lesser ones join a row that they stand beside."""
    if len(lines) < 2:
        return [list(lines)] if lines else []
    fullest_first = sorted(lines, key=lambda line: -line.length)
    angle = fullest_first[0].angle
    middles = {line: np.median(turned(line.ink, angle), axis=0).tolist() for line in lines}
    frames = {line: line.frame(angle) for line in lines}
    levels: list[float] = []
    rows: list[list[TextLine]] = []
    for line in fullest_first:
        y = middles[line][1]
        place = bisect(levels, y)
        beside = [
            i
            for i in range(max(place - 1, 0), min(place + 1, len(rows)))
            if abs(y - levels[i]) < BESIDE_HEIGHTS * rows[i][0].height
            and frames[line].x_overlap(frames[rows[i][0]]) < rows[i][0].height
        ]
        if beside:
            rows[min(beside, key=lambda i: abs(y - levels[i]))].append(line)
        else:
            levels.insert(place, y)
            rows.insert(place, [line])
    return [sorted(row, key=lambda line: middles[line][0]) for row in rows]
