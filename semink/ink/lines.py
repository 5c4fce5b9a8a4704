"""Lines of handwriting, at any size and in any direction."""

from __future__ import annotations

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


@dataclass(frozen=True, eq=False)
class TextLine:
    shapes: tuple[Shape, ...]  # in writing order
    angle: float = 0.0  # the direction of writing in radians, clockwise from "to the right"

    @cached_property
    def strokes(self) -> tuple[Stroke, ...]:
        return tuple(shape.stroke for shape in self.shapes)

    @cached_property
    def box(self) -> Box:
        return box_around(self.shapes)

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
    angle = max(lines, key=lambda line: len(line.shapes)).angle
    placed = sorted(
        ((np.median(turned(line.ink, angle), axis=0).tolist(), line) for line in lines),
        key=lambda entry: entry[0][1],
    )
    rows: list[tuple[float, float, TextLine]] = []
    for (x, y), line in placed:
        is_beside = (
            rows
            and y - rows[-1][0] < min(line.height, rows[-1][2].height) / 2
            and line.frame(angle).x_overlap(rows[-1][2].frame(angle)) <= 0
        )
        rows.append((rows[-1][0] if is_beside else y, x, line))
    return [line for _, _, line in sorted(rows, key=lambda row: row[:2])]
