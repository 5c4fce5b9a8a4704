"""The calls into PDFium that are made for each object, segment or character.

These take and give plain addresses and keep the interpreter's lock, which makes a call several
times quicker than through pypdfium2's typed pointers. Hold `PDFIUM` while you use them.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, _ADDRESS).value or 0


def _call(function: Any, result: type, *arguments: type) -> Callable[..., int]:
    return ctypes.PYFUNCTYPE(result, *arguments)(address_of(function))


def _results(kind: Any) -> tuple[Any, list[int]]:
    """Room for four results, and the address of each."""
    room = (kind * 4)()
    return room, [ctypes.addressof(room) + n * ctypes.sizeof(kind) for n in range(4)]


FLOATS, AT_FLOATS = _results(ctypes.c_float)
INTEGERS, AT_INTEGERS = _results(ctypes.c_uint)

object_of_page = _call(raw.FPDFPage_GetObject, _ADDRESS, _ADDRESS, _INT)
object_of_form = _call(raw.FPDFFormObj_GetObject, _ADDRESS, _ADDRESS, ctypes.c_ulong)
object_type = _call(raw.FPDFPageObj_GetType, _INT, _ADDRESS)
get_is_active = _call(raw.FPDFPageObj_GetIsActive, _INT, _ADDRESS, _ADDRESS)
get_bounds = _call(raw.FPDFPageObj_GetBounds, _INT, *[_ADDRESS] * 5)
get_fill_color = _call(raw.FPDFPageObj_GetFillColor, _INT, *[_ADDRESS] * 5)
get_stroke_color = _call(raw.FPDFPageObj_GetStrokeColor, _INT, *[_ADDRESS] * 5)
text_render_mode = _call(raw.FPDFTextObj_GetTextRenderMode, _INT, _ADDRESS)
font_of = _call(raw.FPDFTextObj_GetFont, _ADDRESS, _ADDRESS)

clip_of = _call(raw.FPDFPageObj_GetClipPath, _ADDRESS, _ADDRESS)
count_clip_paths = _call(raw.FPDFClipPath_CountPaths, _INT, _ADDRESS)
count_clip_segments = _call(raw.FPDFClipPath_CountPathSegments, _INT, _ADDRESS, _INT)
segment_of_clip = _call(raw.FPDFClipPath_GetPathSegment, _ADDRESS, _ADDRESS, _INT, _INT)

segment_of_path = _call(raw.FPDFPath_GetPathSegment, _ADDRESS, _ADDRESS, _INT)
get_segment_point = _call(raw.FPDFPathSegment_GetPoint, _INT, *[_ADDRESS] * 3)
segment_type = _call(raw.FPDFPathSegment_GetType, _INT, _ADDRESS)

get_character_box = _call(raw.FPDFText_GetLooseCharBox, _INT, _ADDRESS, _INT, _ADDRESS)
