"""How far a page object's clipping paths let it show. A form's bounding box is one of them."""

from __future__ import annotations

import ctypes
from typing import Any

import pypdfium2.raw as raw

from semink.ink.box import Box
from semink.page.pdfium import FARTHEST, Matrix, transformed


class Clips:
    """For the objects of one form or page. Thousands of them may share a path."""

    def __init__(self, matrix: Matrix):
        self._matrix = matrix
        self._boxes: dict[int, Box | None] = {}

    def of(self, handle: Any, outer: Box | None) -> Box | None:
        """The box that all its clips and `outer` share; inside out if they share none."""
        clip, shared = raw.FPDFPageObj_GetClipPath(handle), outer
        for index in range(raw.FPDFClipPath_CountPaths(clip)):
            if first := raw.FPDFClipPath_GetPathSegment(clip, index, 0):
                key = ctypes.addressof(first.contents)
                if key not in self._boxes:
                    self._boxes[key] = self._bounds(clip, index)
                if box := self._boxes[key]:
                    other = shared or box
                    shared = Box(*map(max, box[:2], other[:2]), *map(min, box[2:], other[2:]))
        return shared

    def _bounds(self, clip: Any, path: int) -> Box | None:
        x, y = ctypes.c_float(), ctypes.c_float()
        points = []
        for index in range(raw.FPDFClipPath_CountPathSegments(clip, path)):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, index), x, y)
            if not abs(x.value) + abs(y.value) < FARTHEST:
                return None
            points.append((x.value, y.value))
        return Box.around(transformed(points, self._matrix))
