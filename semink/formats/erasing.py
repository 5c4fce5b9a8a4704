"""Erasers that are stored as strokes, and hide the ink that was there before them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from semink.formats.limits import FARTHEST_POINTS
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Trace

FINEST_CELL = 0.5  # points
MOST_CELLS = 1_200  # along the longer side of the erased area
WIDEST_ERASER = 100  # cells
SPARE_SAMPLES = 1_000  # lets a ruled line of two points be cut anywhere
SHORTEST_REMNANT = 1.0  # pen widths; less is a crumb at the eraser's edge


@dataclass(frozen=True, eq=False)
class Eraser(Stroke):
    """The path of an eraser, in its place among the strokes."""


def apply_erasers(strokes: Sequence[Stroke]) -> list[Stroke]:
    """The ink that is left. A stroke that was cut gives its pieces."""
    erasers = {i: s for i, s in enumerate(strokes) if isinstance(s, Eraser) and _is_placed(s)}
    if not erasers:
        return [stroke for stroke in strokes if not isinstance(stroke, Eraser)]
    rubbed = _RubbedArea(erasers)
    return [
        piece
        for turn, stroke in enumerate(strokes)
        if not isinstance(stroke, Eraser)
        for piece in rubbed.remnants(stroke, turn)
    ]


class _RubbedArea:
    """A grid that holds, for each cell, the turn of the last eraser to pass over it."""

    def __init__(self, erasers: dict[int, Eraser]):
        from PIL import Image, ImageDraw

        self._box = Box.union(each.box.grown(abs(each.width)) for each in erasers.values())
        self._cell = max(FINEST_CELL, max(self._box.width, self._box.height) / MOST_CELLS)
        size = int(self._box.width / self._cell) + 1, int(self._box.height / self._cell) + 1
        image = Image.new("I", size, 0)
        draw = ImageDraw.Draw(image)
        for turn, eraser in erasers.items():
            cells = ((eraser.points - self._box[:2]) / self._cell).tolist()
            width = min(abs(eraser.width) / self._cell, WIDEST_ERASER)
            draw.line([(x, y) for x, y in cells], fill=turn, width=round(width))
            for x, y in cells:
                draw.ellipse(Box(x, y, x, y).grown(width / 2), fill=turn)
        self._turns: NDArray[np.int32] = np.asarray(image).T

    def remnants(self, stroke: Stroke, turn: int) -> list[Stroke]:
        if not _is_placed(stroke) or self._box.distance_to(stroke.box) > 0:
            return [stroke]
        spacing = max(self._cell, stroke.length / (SPARE_SAMPLES + 2 * len(stroke.points)))
        points = Trace.of([stroke.points]).resampled(spacing).points
        cells = np.floor((points - self._box[:2]) / self._cell).astype(np.intp)
        inside = ((cells >= 0) & (cells < self._turns.shape)).all(axis=1)
        gone = np.zeros(len(points), dtype=bool)
        gone[inside] = self._turns[tuple(cells[inside].T)] > turn
        if not gone.any():
            return [stroke]
        edges = np.flatnonzero(np.diff(gone, prepend=True, append=True)).reshape(-1, 2)
        pieces = [replace(stroke, points=points[start:end]) for start, end in edges]
        return [piece for piece in pieces if piece.length >= SHORTEST_REMNANT * stroke.width]


def _is_placed(stroke: Stroke) -> bool:
    return bool(np.abs([*stroke.box, stroke.width]).max() <= FARTHEST_POINTS)
