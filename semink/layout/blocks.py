"""The blocks of a page."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from semink.ink.box import Box


class BlockType(StrEnum):
    TEXT = "text"
    IMAGE = "image"  # a photograph or a painting
    GRAPHIC = "graphic"  # a chart or a diagram
    TABLE = "table"
    HLINE = "hline"
    VLINE = "vline"

    @property
    def ordinal(self) -> int:
        return list(BlockType).index(self)

    @property
    def is_rule(self) -> bool:
        return self in (BlockType.HLINE, BlockType.VLINE)


@dataclass(frozen=True)
class Block:
    type: BlockType
    box: Box  # from 0 to 1, from the top left of the page as displayed

    @classmethod
    def on_page(cls, kind: BlockType, box: Box, page: Box) -> Block:
        """The block at `box`, which is measured like `page` and is cut off at its edges."""
        sides = [(page.x0, page.width), (page.y0, page.height)] * 2
        shares = ((edge - start) / size for edge, (start, size) in zip(box, sides, strict=True))
        return cls(kind, Box(*(round(min(max(float(share), 0.0), 1.0), 4) for share in shares)))

    def as_json(self) -> dict[str, object]:
        return {"type": self.type.value, "box": list(self.box)}


def from_top_left(block: Block) -> tuple[float, float]:
    """A sort key. Blocks that start at about the same height go from left to right."""
    return round(block.box.y0 * 50), block.box.x0
