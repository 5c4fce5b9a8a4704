"""Whether a shape, taken alone, looks drawn by a hand or by a program."""

from __future__ import annotations

from enum import Enum, auto
from math import pi

import numpy as np

from semink.ink.filled.contour import lengths_of, turns_of
from semink.ink.trace import Trace
from semink.page.flattened.shapes import Shape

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
LETTER_TURNING = 0.9 * pi  # radians in all


class Look(Enum):
    FREEHAND = auto()
    PLAIN = auto()  # a dot, or a straight or geometric line: from an app's tools or from a figure
    SOLID = auto()


def look_of(shape: Shape, page_side: float) -> Look:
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
    if np.ptp(trace.points, axis=0).max() < SHORTEST_FREEHAND * shape.width:
        return Look.PLAIN
    return Look.PLAIN if _is_geometric(trace, shape.width) else Look.FREEHAND


def _is_geometric(trace: Trace, width: float) -> bool:
    """Type and diagrams have exact stems, bars and symmetries, which no hand achieves."""
    lengths = trace.step_lengths()[1:]
    steps = np.diff(trace.points, axis=0)
    ruled = (abs(steps).min(axis=1) < RULED_SLOPE * lengths) & (lengths > SHORTEST_RULED * width)
    if lengths[ruled].sum() >= RULED_SHARE * lengths.sum():
        return True
    low, high = trace.points.min(axis=0), trace.points.max(axis=0)
    balance = lengths @ (trace.points[:-1] + steps / 2) / lengths.sum() - (low + high) / 2
    return bool((abs(balance) <= OFF_CENTRE * (high - low)).all())


def has_even_width(shape: Shape) -> bool:
    """Unlike the thick and thin of type and of ornaments."""
    return bool(shape.lines) and np.mean([line.misfit for line in shape.lines]) <= WORST_MISFIT


def count_letters(shape: Shape, page_side: float) -> int:
    """Its strokes that are small and winding, as in writing."""
    count = 0
    for line in shape.lines:
        extent = np.ptp(line.points, axis=0)
        if SHORTEST_FREEHAND * line.width < extent.min() < TALLEST_LETTER * page_side:
            length = lengths_of(np.diff(line.points, axis=0)).sum()
            points = Trace.of([line.points]).resampled(max(extent.min() / 6, length / 500)).points
            count += abs(turns_of(np.diff(points, axis=0))).sum() > LETTER_TURNING
    return int(count)
