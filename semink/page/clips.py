"""How far a page object's clipping paths let it show. A form's bounding box is one of them."""

from __future__ import annotations

from functools import partial

from semink.ink.box import Box
from semink.page import calls
from semink.page.pdfium import FARTHEST, Matrix, transformed
from semink.page.segments import read_segments


class Clips:
    """For the objects of one form or page. Thousands of them may share a path."""

    def __init__(self, matrix: Matrix):
        self._matrix = matrix
        self._boxes: dict[int, Box | None] = {}

    def of(self, address: int, outer: Box | None) -> Box | None:
        """The box that all the object's clips and `outer` share; inside out if they share none."""
        clip, shared = calls.clip_of(address), outer
        for index in range(calls.count_clip_paths(clip)):
            if first := calls.segment_of_clip(clip, index, 0):
                if first not in self._boxes:
                    self._boxes[first] = self._bounds(clip, index)
                if box := self._boxes[first]:
                    shared = _shared(box, shared) if shared else box
        return shared

    def _bounds(self, clip: int, path: int) -> Box | None:
        count = calls.count_clip_segments(clip, path)
        points = read_segments(partial(calls.segment_of_clip, clip, path), count)["point"]
        is_sound = abs(points).max() < FARTHEST
        return Box.around(transformed(points, self._matrix)) if is_sound else None


def _shared(one: Box, other: Box) -> Box:
    return Box(*map(max, one[:2], other[:2]), *map(min, one[2:], other[2:]))
