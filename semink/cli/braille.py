"""Ink drawn in a terminal. Each braille character is a tile of two by four dots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from PIL import Image, ImageDraw

from semink.analysis.sorted_ink import find_lines
from semink.ink.box import Box
from semink.ink.lines import TextLine
from semink.ink.stroke import Stroke

LINE_DOTS = 14  # from ascenders to descenders
MOST_LINE_ROWS = 8

_BLANK = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def picture_of(strokes: Sequence[Stroke], columns: int) -> list[str]:
    """Each line of the writing, levelled, and wrapped so that it stays large enough to read."""
    return [row for line in find_lines(strokes) for row in _rows(_tiles(line), columns)]


def _tiles(line: TextLine) -> np.ndarray:
    traces = line.levelled()
    box = Box.around(np.concatenate(traces))
    per_dot = max(line.height / LINE_DOTS, box.height / (4 * MOST_LINE_ROWS - 1))
    width, height = int(box.width / per_dot) // 2 + 1, int(box.height / per_dot) // 4 + 1
    image = Image.new("L", (2 * width, 4 * height))
    pen = ImageDraw.Draw(image)
    for trace in traces:
        dots = ((trace - (box.x0, box.y0)) / per_dot).ravel().tolist()
        pen.line(dots + dots[-2:], fill=1)
    dotted = np.asarray(image, dtype=int).reshape(height, 4, width, 2)
    return np.asarray(np.einsum("ryxc,yc->rx", dotted, _BITS))


def _rows(tiles: np.ndarray, columns: int) -> Iterator[str]:
    while tiles.size:
        gaps = np.flatnonzero(~tiles[:, 1:columns].any(axis=0)) + 1
        cut = gaps[-1] if tiles.shape[1] > columns and gaps.size else columns
        for row in tiles[:, :cut]:
            if row.any():
                yield "".join(chr(_BLANK + code) if code else " " for code in row).rstrip()
        tiles = tiles[:, cut:]
