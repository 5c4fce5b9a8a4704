"""Free-standing ink that is known to be writing: no marks, no drawings, no print."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.sorted_ink import sort_ink
from semink.ink.lines import TextLine, rows_of
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points, Trace

TALL_PERCENTILE = 85  # of the strokes' heights: a tall letter
BODY_TALLS = 0.3  # a less tall stroke is a dot or a bar
STACKED_TALLS = 0.9  # between the middles of two strokes that may be in different lines
MOST_QUICK_STROKES = 400  # more are never one line
LEAST_WORD_HEIGHTS = 3.0  # of ink
SLIGHT_INK = 0.04  # a row with a smaller share of the fullest row's ink is part of another


def sample_lines(strokes: Sequence[Stroke]) -> list[list[Points]]:
    """The sample's lines, top to bottom and level. What is plainly one line is left untouched."""
    points = [stroke.points for stroke in strokes]
    if not strokes:
        return []
    if len(strokes) <= MOST_QUICK_STROKES and not _has_stacked_strokes(Trace.of(points)):
        return [points]
    rows = rows_of(sort_ink(strokes).lines)
    fullest = max(map(_ink, rows), default=0)
    rows = [row for row in rows if _ink(row) > SLIGHT_INK * fullest or _is_last_word(row, rows)]
    if len(rows) > 1:
        return [[stroke for line in row for stroke in _levelled(line, row)] for row in rows]
    angle = _main(rows[0]).angle if rows else 0.0
    return [[turned(stroke, angle) for stroke in points]]


def _has_stacked_strokes(trace: Trace) -> bool:
    x0, y0 = np.minimum.reduceat(trace.points, trace.starts).T
    x1, y1 = np.maximum.reduceat(trace.points, trace.starts).T
    tall = np.percentile(y1 - y0, TALL_PERCENTILE)
    body = y1 - y0 > BODY_TALLS * tall
    x0, x1, middles = x0[body], x1[body], (y0 + y1)[body] / 2
    close = (x0[:, None] < x1 + tall) & (x0 < x1[:, None] + tall)
    return bool((close & (middles[:, None] - middles > STACKED_TALLS * tall)).any())


def _ink(row: Sequence[TextLine]) -> float:
    return sum(line.length for line in row)


def _main(row: Sequence[TextLine]) -> TextLine:
    return max(row, key=lambda line: line.length)


def _is_last_word(row: Sequence[TextLine], rows: Sequence[Sequence[TextLine]]) -> bool:
    """Whether a slight row is a short last line, not a stray piece of a letter."""
    return row is rows[-1] and _ink(row) > LEAST_WORD_HEIGHTS * _main(rows[0]).height


def _levelled(line: TextLine, row: Sequence[TextLine]) -> list[Points]:
    return [turned(stroke.points, _main(row).angle) for stroke in line.strokes]
