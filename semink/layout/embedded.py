"""What a picture that is embedded in a PDF shows."""

from __future__ import annotations

from semink.ink.box import Box
from semink.layout.blocks import BlockType
from semink.layout.drawings import is_line_shaped
from semink.layout.photos import is_busy, is_photo
from semink.layout.pixels import Pixels, window
from semink.layout.scans import HALO_PIXELS, pixel_parts
from semink.layout.segment import find_regions
from semink.layout.tables import is_prose

PRINT_SHARE = 0.6  # of a picture that is only a table or text


def picture_type(pixels: Pixels, box: Box, line: float) -> BlockType:
    """Charts and diagrams are graphics. Maps and freehand drawings count as images."""
    if is_photo(pixels, box):
        return BlockType.IMAGE
    if is_line_shaped(box, line):
        return BlockType.TEXT
    parts = pixel_parts(pixels[window(box.grown(HALO_PIXELS))])
    regions = find_regions(parts)

    def share(kind: BlockType) -> float:
        return sum(region.box.area for region in regions if region.type is kind) / box.area

    if share(BlockType.TABLE) >= PRINT_SHARE:
        return BlockType.TABLE
    if share(BlockType.TEXT) >= PRINT_SHARE and is_prose(parts.phrases, parts.line):
        return BlockType.TEXT
    return BlockType.IMAGE if is_busy(parts.pixels) else BlockType.GRAPHIC
