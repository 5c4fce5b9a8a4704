"""Whether a shape, taken alone, looks drawn by a hand or by a program."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from math import pi
from statistics import fmean

import numpy as np

from semink.extraction.outlines.contour import Contour, turns_of
from semink.extraction.outlines.pieces import are_pieces
from semink.extraction.paths.shapes import Shape
from semink.ink.box import Box
from semink.ink.trace import Trace

# Shares of the page's shorter side.
WIDEST_PEN = 0.012
WIDEST_HIGHLIGHTER = 0.06
TALLEST_LETTER = 0.08
LARGEST_ARROWHEAD = 0.04

# In pen widths.
SHORTEST_FREEHAND = 2.5
SHORTEST_RULED = 1.5
WORST_MISFIT = 0.3

FEWEST_OUTLINE_SEGMENTS = 14
FEWEST_LINE_SEGMENTS = 6
RULED_SLOPE = 0.002  # a side that leans less is exactly level or upright
RULED_SHARE = 0.2  # of a shape's length
OFF_CENTRE = 0.0005  # of its size; a closed shape that is better balanced is a geometric one
REPEATED_SHARE = 0.25  # of outlines, for them to be type
LETTER_GAP = 2.5  # letter heights
LETTER_STEPS = 6  # in a letter's height, so that jitter is not taken for turning
MOST_LETTER_STEPS = 500
LETTER_TURNING = 0.9 * pi  # radians in all


class Look(Enum):
    FREEHAND = auto()
    PLAIN = auto()  # a dot, or a straight or geometric line: from an app's tools or from a figure
    SOLID = auto()


def classify_path(shape: Shape, page_side: float) -> Look:
    if shape.is_triangle:
        small = max(shape.box.width, shape.box.height) < LARGEST_ARROWHEAD * page_side
        return Look.PLAIN if small else Look.SOLID
    widest = WIDEST_HIGHLIGHTER if shape.highlighter else WIDEST_PEN
    if not 0 < shape.width <= widest * page_side:
        return Look.SOLID
    fewest = FEWEST_OUTLINE_SEGMENTS if shape.filled else FEWEST_LINE_SEGMENTS
    if shape.segments < fewest or not shape.traces:
        return Look.PLAIN
    trace = Trace.of(shape.traces)
    box = Box.around(trace.points)
    if max(box.width, box.height) < SHORTEST_FREEHAND * shape.width:
        return Look.PLAIN
    return Look.PLAIN if _is_geometric(trace, box, shape.width) else Look.FREEHAND


def _is_geometric(trace: Trace, box: Box, width: float) -> bool:
    """Type and diagrams have exact stems, bars and symmetries, which no hand achieves."""
    lengths = trace.step_lengths()[1:]
    starts, ends, total = trace.points[:-1], trace.points[1:], float(lengths.sum())
    leaning = np.minimum(*abs(ends - starts).T)
    ruled = (leaning < RULED_SLOPE * lengths) & (lengths > SHORTEST_RULED * width)
    if lengths @ ruled >= RULED_SHARE * total:
        return True
    x, y = (lengths @ (starts + ends) / (2 * total) - box.centre).tolist()
    return bool(abs(x) <= OFF_CENTRE * box.width and abs(y) <= OFF_CENTRE * box.height)


def is_round(shape: Shape) -> bool:
    """A pen's line has round ends; the curves of most plots have not."""
    return shape.filled or shape.objects[0].round_caps


def has_even_width(shape: Shape) -> bool:
    """Unlike the thick and thin of type and of ornaments."""
    return bool(shape.lines) and fmean(line.misfit for line in shape.lines) <= WORST_MISFIT


def count_letters(shapes: Sequence[Shape], page_side: float) -> int:
    """Small, winding strokes that follow the one before on a line, as in writing."""
    lines = [
        line
        for shape in shapes
        for line in shape.lines
        if shape.filled
        or (line.points[0] != line.points[-1]).any()  # no hand closes a line exactly
    ]
    boxes = [Box.around(line.points) for line in lines]
    count = 0
    for line, (last, box) in zip(lines[1:], pairwise(boxes), strict=True):
        height, last_height = (min(each.width, each.height) for each in (box, last))
        small = (
            height > SHORTEST_FREEHAND * line.width
            and max(height, last_height) < TALLEST_LETTER * page_side
        )
        beside = last.distance_to(box) < LETTER_GAP * max(height, last_height)
        if small and beside and 2 * last.shared_area(box) < box.area:
            trace = Trace.of([line.points])
            spacing = max(height / LETTER_STEPS, trace.step_lengths().sum() / MOST_LETTER_STEPS)
            steps = np.diff(trace.resampled(spacing).points, axis=0)
            count += abs(turns_of(steps)).sum() > LETTER_TURNING
    return int(count)


class Repeats:
    """A hand never draws the same outline twice, and a font does all the time."""

    def __init__(self) -> None:
        self._places: dict[tuple[int, float], set[Box]] = {}
        self._forms: dict[Shape, list[tuple[int, float]]] = {}

    def add(self, shape: Shape) -> None:
        pieces = len(shape.objects) > 1 or are_pieces(shape.contours)
        whole = [Contour(points) for points in shape.traces] if pieces else shape.contours
        for contour in [c for c in whole if len(whole) == 1 or not c.is_convex]:  # no caps or holes
            form = len(contour.points), round(contour.perimeter, 2)
            self._forms.setdefault(shape, []).append(form)
            self._places.setdefault(form, set()).add(contour.box)

    def __contains__(self, shape: Shape) -> bool:
        forms = self._forms.get(shape, [])
        return sum(len(self._places[form]) > 1 for form in forms) > REPEATED_SHARE * len(forms)
