"""Paths, put together into what one movement of the pen may have drawn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np

from semink.extraction.outlines.centre import CentreLine, centre_lines, oriented, outline_width
from semink.extraction.outlines.contour import Contour, lengths_of
from semink.extraction.outlines.pieces import are_pieces, share_an_end
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.objects import Drawn, Paint

# In points: these tell tools apart, whatever the size of the print.
NARROWEST_HIGHLIGHTER = 4.0
THINNEST_PEN = 0.1
SAME_POINT = 0.02

TRANSLUCENT = 0.85  # opacity
MOST_PIECE_SEGMENTS = 60
MOST_PATH_SEGMENTS = 1_000_000  # a longer path is a map or a plot, and is not even read


def is_highlighter(width: float, translucent: bool) -> bool:
    return translucent and width >= NARROWEST_HIGHLIGHTER


@dataclass(frozen=True, eq=False)
class Shape:
    objects: tuple[Drawn, ...]  # in painting order
    paint: Paint
    filled: bool

    @cached_property
    def box(self) -> Box:
        return Box.union(drawn.box for drawn in self.objects)

    @cached_property
    def _painted(self) -> list[Drawn]:
        """Without the edge that some apps draw around a filled outline."""
        return [drawn for drawn in self.objects if drawn.fill or not self.filled]

    @cached_property
    def segments(self) -> int:
        return sum(drawn.segments for drawn in self._painted)

    @cached_property
    def contours(self) -> list[Contour]:
        return [Contour(points) for drawn in self._painted for points in drawn.subpaths]

    @cached_property
    def width(self) -> float:
        if self.filled:
            return outline_width(self.contours, self._painted[0].even_odd)
        return max(median(drawn.line_width for drawn in self.objects), THINNEST_PEN)

    @property
    def color(self) -> str:
        """White ink from dark paper becomes black, as pictures of ink are drawn on white."""
        return "#000000" if self.paint.invisible else self.paint.color

    @cached_property
    def highlighter(self) -> bool:
        blended = self.paint.colourful and self.objects[0].blended
        return is_highlighter(self.width, self.paint.opacity < TRANSLUCENT or blended)

    @cached_property
    def traces(self) -> list[Points]:
        """As polylines: the centre lines where they are to be had cheaply, else the outlines."""
        if not self.filled or are_pieces(self.contours):
            return [line.points for line in self.lines]
        return [np.concatenate([contour.points, contour.points[:1]]) for contour in self.contours]

    @property
    def is_triangle(self) -> bool:
        is_one_outline = self.filled and len(self.contours) == 1
        return is_one_outline and bool(np.count_nonzero(self.contours[0].side_lengths) == 3)

    @cached_property
    def lines(self) -> list[CentreLine]:
        if self.is_triangle:
            return [_arrowhead(self.contours[0])]
        if self.filled:
            return centre_lines(self.contours, self._painted[0].even_odd, self.highlighter)
        runs: list[list[Points]] = []
        for contour in self.contours:
            if not runs or not _meet(runs[-1][-1], contour.points):
                runs.append([])
            runs[-1].append(contour.points[bool(runs[-1]) :])
        return [CentreLine(np.concatenate(run), self.width) for run in runs]


def strokes_from(shapes: Sequence[Shape]) -> list[Stroke]:
    recovered = iter(oriented([line for shape in shapes if shape.filled for line in shape.lines]))
    return [
        Stroke(line.points, max(line.width, THINNEST_PEN), shape.color, shape.highlighter)
        for shape in shapes
        for line in ([next(recovered) for _ in shape.lines] if shape.filled else shape.lines)
    ]


def shapes_backward(objects: Sequence[Drawn], dark_paper: bool = False) -> Iterator[Shape | Drawn]:
    """From the last painted to the first. What no pen could have drawn comes as it is."""
    end = len(objects)
    while end:
        start = end - 1
        if not _is_readable(objects[start], dark_paper):
            yield objects[start]
        else:
            while start and _continues(objects[start - 1], objects[start], dark_paper):
                start -= 1
            first = objects[start]
            paint = first.fill or first.stroke
            assert paint
            yield Shape(tuple(objects[start:end]), paint, first.fill is not None)
        end = start


def _is_readable(drawn: Drawn, dark_paper: bool) -> bool:
    if not drawn.is_path or drawn.segments > MOST_PATH_SEGMENTS:
        return False
    paints = [paint for paint in (drawn.fill, drawn.stroke) if paint]
    one_colour = len({paint.color for paint in paints}) == 1
    # White on white paper is an eraser's trail.
    is_seen = one_colour and paints[0].opacity > 0 and (dark_paper or not paints[0].invisible)
    return is_seen and bool(drawn.subpaths)


def _continues(last: Drawn, drawn: Drawn, dark_paper: bool) -> bool:
    """A pen that responds to pressure is often saved as one path for each step."""
    if not _is_readable(last, dark_paper) or (last.fill or last.stroke) != (
        drawn.fill or drawn.stroke
    ):
        return False
    if not drawn.fill:
        start = drawn.subpaths[0]
        if last.fill:
            return last.segments == drawn.segments and _meet(last.subpaths[0][:1], start)
        return _meet(last.subpaths[-1], start)
    if not last.fill or max(last.segments, drawn.segments) > MOST_PIECE_SEGMENTS:
        return False
    if not last.box.shared_area(drawn.box):
        return False
    pieces = Contour(last.subpaths[-1]), Contour(drawn.subpaths[0])
    # One of any two discs and bars is no larger than a nib. The strokes of a "t" are longer.
    is_small = (
        min(max(box.width, box.height) for box in (last.box, drawn.box)) <= NARROWEST_HIGHLIGHTER
    )
    return (is_small and all(piece.is_convex for piece in pieces)) or share_an_end(*pieces)


def _meet(before: Points, after: Points) -> bool:
    return bool(abs(before[-1] - after[0]).max() < SAME_POINT)


def _arrowhead(triangle: Contour) -> CentreLine:
    """The two sides that meet at the tip, as a hand would draw them. They are the most alike."""
    drawn = triangle.sides.any(axis=1)
    corners, sides = triangle.points[drawn], lengths_of(triangle.sides[drawn])
    tip = int(abs(sides - np.roll(sides, 1)).argmin())
    return CentreLine(np.roll(corners, 1 - tip, axis=0), float(sides.min()) / 8)
