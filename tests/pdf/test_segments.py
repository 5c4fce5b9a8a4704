import ctypes
from functools import partial

import numpy as np
import pypdfium2.raw as raw
from hypothesis import given
from hypothesis import strategies as st

from semink.extraction.outlines.polylines import evenly_spaced, places_of, points_of
from semink.page import calls
from semink.page.pdfium import PDFIUM
from semink.page.segments import read_segments

NUMBERS = st.floats(-1000, 1000, width=32)
POINTS = st.tuples(NUMBERS, NUMBERS)


@given(POINTS, st.lists(st.tuples(POINTS, st.booleans()), max_size=20))
def test_segments_are_those_that_were_drawn(start, steps):
    drawn = [(start, raw.FPDF_SEGMENT_MOVETO)]
    with PDFIUM:
        path = raw.FPDFPageObj_CreateNewPath(*start)
        for point, is_curve in steps:
            if is_curve:
                raw.FPDFPath_BezierTo(path, *start, *start, *point)
                drawn += [(each, raw.FPDF_SEGMENT_BEZIERTO) for each in (start, start, point)]
            else:
                raw.FPDFPath_LineTo(path, *point)
                drawn.append((point, raw.FPDF_SEGMENT_LINETO))
        address_at = partial(calls.segment_of_path, ctypes.addressof(path.contents))
        whole = read_segments(address_at, len(drawn))
        # Backward, the addresses are not those of an array, so each segment is asked for.
        singly = read_segments(lambda index: address_at(len(drawn) - 1 - index), len(drawn))[::-1]
        raw.FPDFPageObj_Destroy(path)
    for found in (whole, singly):
        points = map(tuple, found["point"].tolist())
        assert [*zip(points, found["kind"].tolist(), strict=True)] == drawn


@given(st.lists(POINTS, min_size=1, max_size=9), st.integers(2, 30))
def test_even_spacing_agrees_with_interpolation(points, count):
    line = np.array(points)
    travelled = np.concatenate([[0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])
    wanted = np.linspace(0, travelled[-1], count)
    expected = np.column_stack([np.interp(wanted, travelled, axis) for axis in line.T])
    assert np.allclose(points_of(evenly_spaced(places_of(line), count)), expected, atol=1e-6)
