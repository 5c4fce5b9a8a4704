"""Lines of handwriting, at any size and in any direction."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semink.ink.box import Box
from semink.ink.patches import find_patches, ink_sample
from semink.ink.rows import find_rows
from semink.ink.shapes import LEAST_SIZE_POINTS, Shape, box_around, shapes_of, turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

HEIGHT_PERCENTILES = (2, 98)  # of the ink: one long tail does not make a line tall
ROOM_CORES = 2.6  # the core is the middle half of the ink
MOST_ROOM_HEIGHTS = 1.6
BESIDE_HEIGHTS = 0.6  # between the middles of two lines in one row


@dataclass(frozen=True, eq=False)
class TextLine:
    shapes: tuple[Shape, ...]  # in writing order, or left to right if the file has none
    angle: float = 0.0  # the direction of writing in radians, clockwise from "to the right"
    underlines: tuple[Shape, ...] = ()  # where these have been told from its letters

    @cached_property
    def strokes(self) -> tuple[Stroke, ...]:
        return tuple(shape.stroke for shape in self.shapes)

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
        size = max(shape.size for shape in self.shapes)
        return np.concatenate([ink_sample(shape, size / 2) for shape in self.shapes])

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

    def levelled(self) -> list[Points]:
        """Its strokes, turned about the page's origin so that the line runs left to right."""
        return [turned(stroke.points, self.angle) for stroke in self.strokes]

    def frame(self, angle: float) -> Box:
        """Its box for a reader to whom the direction `angle` runs to the right."""
        return Box.around(turned(self.ink, angle))


def find_lines(strokes: Sequence[Stroke]) -> list[TextLine]:
    """Every stroke in exactly one line. The lines of a patch of writing run top to bottom."""
    return lines_of(shapes_of(strokes))


def lines_of(shapes: Sequence[Shape]) -> list[TextLine]:
    if not shapes:
        return []
    patches = sorted(find_patches(shapes), key=lambda patch: box_around(patch.shapes).y0)
    return [
        line
        for patch in patches
        for line in top_down([TextLine(tuple(row), patch.angle) for row in find_rows(patch)])
    ]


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
