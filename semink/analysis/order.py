"""Reading order: that of the print where there is any, else by rows and columns of blank space."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from semink.analysis.annotation import Annotation
from semink.analysis.findings import Note
from semink.analysis.print_index import PrintIndex
from semink.ink.box import Box
from semink.ink.shapes import turned

OVERLAP_SHARE = 0.15  # of a note's height, that tails and tall letters may reach into the next
Placed = tuple[Box, Annotation]


def in_reading_order(
    annotations: Sequence[Annotation], print_index: PrintIndex, angle: float
) -> list[Annotation]:
    """`angle` is the direction of the page's writing."""
    if print_index.lines:
        return sorted(annotations, key=lambda annotation: _place_in_print(annotation, print_index))
    return _by_blank_space(
        [(Box.around(turned(np.reshape(a.box, (2, 2)), angle)), a) for a in annotations]
    )


def _place_in_print(
    annotation: Annotation, print_index: PrintIndex
) -> tuple[int, float, float, float]:
    box = (
        annotation.quote.boxes[0] if annotation.quote and annotation.quote.boxes else annotation.box
    )
    x, y = box.x0, box.y0 + min(box.height, print_index.line_height) / 2
    start = Box(x, y, x + min(box.width, 1), y)
    line = min(
        print_index.lines_in(start) or print_index.lines,
        key=lambda line: (start.distance_to(line.box), abs(line.box.centre[1] - y)),
    )
    outside = min(y - line.box.y0, 0) + max(y - line.box.y1, 0)
    return line.words[0].line, outside, x, annotation.box.y0


def main_direction(notes: Sequence[Note]) -> float:
    """The quarter turn in which most of the page is written."""
    ink = [0] * 4
    for note in notes:
        for line in note.lines:
            ink[round(line.angle / (np.pi / 2)) % 4] += len(line.shapes)
    return ink.index(max(ink)) * np.pi / 2


def _by_blank_space(placed: list[Placed]) -> list[Annotation]:
    """Cut at the widest blank strip, across or down, and so on within each part."""
    ordered: list[Annotation] = []
    pending = [placed]
    while pending:
        group = pending.pop()
        rows, row_gap = _cut(group, 1)
        columns, column_gap = _cut(group, 0)
        parts = columns if column_gap > row_gap else rows
        if len(parts) > 1:
            pending += reversed(parts)
        else:
            ordered += [note for _, note in sorted(group, key=lambda p: (p[0].y0, p[0].x0))]
    return ordered


def _cut(group: list[Placed], axis: int) -> tuple[list[list[Placed]], float]:
    """The group cut at its widest gaps along an axis, and the width of the widest."""
    if len(group) < 2:
        return [group], 0.0
    group = sorted(group, key=lambda placed: placed[0][axis])
    starts, ends = np.array([box for box, _ in group]).T[axis::2]
    gaps = starts[1:] - np.maximum.accumulate(ends - OVERLAP_SHARE * axis * (ends - starts))[:-1]
    widest = max(float(gaps.max()), 0.0)
    cuts = [0, *(np.flatnonzero(gaps > widest / 2) + 1).tolist(), len(group)]
    return [group[start:end] for start, end in pairwise(cuts)], widest
