"""The segments of a PDF path, and the polylines that they make."""

import ctypes
from collections.abc import Callable

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from semink.ink.trace import Points
from semink.page import calls

CURVE_STEPS = 6  # straight pieces for one Bézier curve

Segments = NDArray[np.void]

_SEGMENT = np.dtype(
    [("point", np.float32, 2), ("kind", np.uint8), ("closes", np.uint8)], align=True
)
_T = np.linspace(0, 1, CURVE_STEPS + 1)[1:, None]
_BERNSTEIN = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])
_CONTROLS = np.arange(-3, 1)
_STEPS = np.arange(CURVE_STEPS)


def read_segments(address_at: Callable[[int], int], count: int) -> Segments:
    """Ink has millions of segments, and to ask for each takes three calls.

    PDFium keeps them in one array, which is copied whole. It does not promise that layout, so the
    copy counts only if the addresses and the two ends are what PDFium says.
    """
    if count > 2:
        first, last = address_at(0), address_at(count - 1)
        if first and last == first + (count - 1) * _SEGMENT.itemsize:
            copy = np.frombuffer(ctypes.string_at(first, count * _SEGMENT.itemsize), _SEGMENT)
            ends = copy[:: count - 1]
            found = zip(ends["point"].tolist(), ends["kind"].tolist(), strict=True)
            if [*found] == [_asked(first), _asked(last)]:
                return copy
    return np.array([(*_asked(address_at(index)), 0) for index in range(count)], _SEGMENT)


def _asked(segment: int) -> tuple[list[float], int]:
    calls.get_segment_point(segment, *calls.AT_FLOATS[:2])
    return calls.FLOATS[:2], max(calls.segment_type(segment), 0)


def polylines(points: Points, kinds: NDArray[np.uint8]) -> list[Points]:
    """PDFium lists a curve as three points in a row: two controls and the end."""
    if not kinds[1:].any():  # all are lines
        return [points] if len(points) > 1 else []
    curved = kinds == raw.FPDF_SEGMENT_BEZIERTO
    curved[0] = False
    ends = curved.nonzero()[0][2::3]
    counts = (~curved).astype(np.intp)
    counts[ends] = CURVE_STEPS
    firsts = counts.cumsum() - counts
    flat = points.repeat(counts, axis=0)
    flat[firsts[ends, None] + _STEPS] = _BERNSTEIN @ points.take(ends[:, None] + _CONTROLS, axis=0)
    cuts = firsts[kinds == raw.FPDF_SEGMENT_MOVETO].tolist()
    spans = zip([0, *cuts], [*cuts, len(flat)], strict=True)
    return [flat[start:end] for start, end in spans if end - start > 1]
