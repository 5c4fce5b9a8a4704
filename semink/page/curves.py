"""The segments of a PDF path as polylines."""

import numpy as np
import pypdfium2.raw as raw

from semink.ink.trace import Points

CURVE_STEPS = 6  # straight pieces for one Bézier curve

_T = np.linspace(0, 1, CURVE_STEPS + 1)[1:, None]
_BERNSTEIN = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])


def polylines(points: Points, kinds: Points) -> list[Points]:
    """PDFium lists a curve as three points in a row: two controls and the end."""
    curved = kinds == raw.FPDF_SEGMENT_BEZIERTO
    curved[0] = False
    if not kinds[1:].any():  # all are lines
        return [points] if len(points) > 1 else []
    ends = np.flatnonzero(curved)[2::3]
    counts = np.where(curved, 0, 1)
    counts[ends] = CURVE_STEPS
    firsts = np.cumsum(counts) - counts
    flat = np.repeat(points, counts, axis=0)
    controls = points[ends[:, None] + np.arange(-3, 1)]
    flat[firsts[ends, None] + np.arange(CURVE_STEPS)] = _BERNSTEIN @ controls
    pieces = np.split(flat, firsts[kinds == raw.FPDF_SEGMENT_MOVETO])
    return [piece for piece in pieces if len(piece) > 1]
