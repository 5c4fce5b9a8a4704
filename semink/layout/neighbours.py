"""Which blocks lie next to which."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

from semink.ink.box import Box
from semink.layout.blocks import Block

FACING_SHARE = 0.3  # of the shorter side: neighbours face each other along this much of it


class Side(Enum):
    ABOVE = "above"
    BELOW = "below"
    LEFT = "left"
    RIGHT = "right"


def neighbours(blocks: Sequence[Block], index: int, side: Side) -> list[int]:
    """The blocks on that side of block `index` with nothing between them and it."""
    boxes = [_turned(block.box, side) for block in blocks]
    beyond = [other for other, box in enumerate(boxes) if _is_below(box, boxes[index])]
    return [far for far in beyond if not any(_is_below(boxes[far], boxes[near]) for near in beyond)]


def _turned(box: Box, side: Side) -> Box:
    """The box on a page that is turned or mirrored so that `side` is down."""
    x0, y0, x1, y1 = box
    return {
        Side.BELOW: box,
        Side.ABOVE: Box(x0, -y1, x1, -y0),
        Side.RIGHT: Box(y0, x0, y1, x1),
        Side.LEFT: Box(y0, -x1, y1, -x0),
    }[side]


def _is_below(lower: Box, upper: Box) -> bool:
    facing = lower.x_overlap(upper) >= FACING_SHARE * min(lower.width, upper.width)
    return facing and lower.centre[1] > upper.y1 and upper.centre[1] < lower.y0
