"""The contact sheet: a query, then each result as a thumbnail beside its layout."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from PIL import Image, ImageDraw, ImageOps

from semink.layout.blocks import Block
from semink.layout.drawing import COLOURS, with_blocks

THUMBNAIL_PIXELS = (212, 300)
GAP_PIXELS = 24
CAPTION_PIXELS = 14
TILES_ACROSS = 3
MOST_TILES = 59
BACKGROUND = "#e8e8e8"


@dataclass(frozen=True)
class Tile:
    caption: str
    blocks: Sequence[Block]
    page: Image.Image | None  # None if its file is gone


def contact_sheet(query: Sequence[Block], results: Sequence[Tile]) -> Image.Image:
    tiles = [Tile("Query", query, _legend()), *results]
    width, height = THUMBNAIL_PIXELS
    across, down = 2 * width + 4 + GAP_PIXELS, height + 2 * CAPTION_PIXELS + GAP_PIXELS
    columns, rows = min(len(tiles), TILES_ACROSS), -(-len(tiles) // TILES_ACROSS)
    sheet = Image.new("RGB", (columns * across + GAP_PIXELS, rows * down + GAP_PIXELS), BACKGROUND)
    pen = ImageDraw.Draw(sheet)
    for index, tile in enumerate(tiles):
        x, y = GAP_PIXELS + index % columns * across, GAP_PIXELS + index // columns * down
        pen.text((x, y), _fitted(tile.caption, 2 * width, pen), "black", font_size=CAPTION_PIXELS)
        page = tile.page or Image.new("RGB", THUMBNAIL_PIXELS, BACKGROUND)
        page = ImageOps.contain(page, THUMBNAIL_PIXELS, Image.Resampling.LANCZOS)
        layout = with_blocks(Image.new("RGB", page.size, "white"), tile.blocks, numbered=False)
        sheet.paste(page, (x, y + 2 * CAPTION_PIXELS))
        sheet.paste(layout, (x + page.width + 4, y + 2 * CAPTION_PIXELS))
    return sheet


def _legend() -> Image.Image:
    legend = Image.new("RGB", THUMBNAIL_PIXELS, BACKGROUND)
    pen, side = ImageDraw.Draw(legend), CAPTION_PIXELS
    for row, (kind, colour) in enumerate(COLOURS.items()):
        pen.rectangle((0, 2 * side * row, side, 2 * side * row + side), colour)
        pen.text((2 * side, 2 * side * row), kind, "black", font_size=side)
    return legend


def _fitted(caption: str, width: int, pen: ImageDraw.ImageDraw) -> str:
    """Cut to the width, and without accents, which Pillow's own font lacks."""
    letters = unicodedata.normalize("NFKD", " ".join(caption.split()))
    text = "".join(c for c in letters if not unicodedata.combining(c))
    text = text.encode("ascii", "replace").decode()
    while pen.textlength(text, font_size=CAPTION_PIXELS) > width:
        text = f"{text[:-4]}..."
    return text
