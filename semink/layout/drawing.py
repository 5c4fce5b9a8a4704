"""Blocks drawn in colour, over a page or by themselves."""

from __future__ import annotations

import io
from collections.abc import Sequence

from PIL import Image, ImageDraw

from semink.layout.blocks import Block, BlockType

COLOURS = {
    BlockType.TEXT: (214, 39, 40),
    BlockType.IMAGE: (44, 160, 44),
    BlockType.GRAPHIC: (31, 90, 200),
    BlockType.TABLE: (0, 170, 190),
    BlockType.HLINE: (220, 170, 0),
    BlockType.VLINE: (200, 0, 200),
}
TINT_OPACITY = 45  # of 255
LABEL_PIXELS = 13


def with_blocks(page: Image.Image, blocks: Sequence[Block], numbered: bool = True) -> Image.Image:
    """A copy of the page with its blocks marked. The numbers are those of the description."""
    picture = page.convert("RGB")
    pen = ImageDraw.Draw(picture, "RGBA")
    for number, block in enumerate(blocks, start=1):
        x0, y0, x1, y1 = (
            edge * side for edge, side in zip(block.box, picture.size * 2, strict=True)
        )
        colour = COLOURS[block.type]
        pen.rectangle((x0, y0, x1 + 1, y1 + 1), (*colour, TINT_OPACITY), colour, width=2)
        if numbered:
            label, corner = f" {number} {block.type} ", (x0, max(y0 - LABEL_PIXELS - 1, 0))
            pen.rectangle(pen.textbbox(corner, label, font_size=LABEL_PIXELS), colour)
            pen.text(corner, label, "white", font_size=LABEL_PIXELS)
    return picture


def as_png(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
