"""Ink drawn in a terminal. Each braille character is a tile of two by four dots."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.ink.box import Box
from semink.ink.stroke import Stroke

MOST_ROWS = 14
STROKE_DOTS = 14  # the height of a tall letter

_BLANK = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def picture_of(strokes: Sequence[Stroke], columns: int) -> list[str]:
    from PIL import Image, ImageDraw

    box = Box.union(stroke.box for stroke in strokes)
    tall = float(np.percentile([stroke.box.height for stroke in strokes], 80))
    per_dot = max(
        box.width / (2 * columns - 1), box.height / (4 * MOST_ROWS - 1), tall / STROKE_DOTS
    )
    per_dot = per_dot or 1.0
    width, height = int(box.width / per_dot) // 2 + 1, int(box.height / per_dot) // 4 + 1
    image = Image.new("L", (2 * width, 4 * height))
    pen = ImageDraw.Draw(image)
    for stroke in strokes:
        dots = ((stroke.points - (box.x0, box.y0)) / per_dot).ravel().tolist()
        pen.line(dots + dots[-2:], fill=1)
    tiles = np.asarray(image, dtype=int).reshape(height, 4, width, 2)
    codes = np.einsum("ryxc,yc->rx", tiles, _BITS)
    return ["".join(chr(_BLANK + code) if code else " " for code in row).rstrip() for row in codes]
