"""A layout in plain English."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence

from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType
from semink.layout.neighbours import Side, neighbours

NAMES = {
    BlockType.TEXT: "text",
    BlockType.IMAGE: "image",
    BlockType.GRAPHIC: "graphic",
    BlockType.TABLE: "table",
    BlockType.HLINE: "horizontal line",
    BlockType.VLINE: "vertical line",
}
SIZES = ["very small", "small", "medium", "big", "very big"]
SIZE_LIMITS = [0.015, 0.06, 0.2, 0.45]  # shares of the page's area
THIRD_LIMITS = [0.38, 0.62]  # where the middle of the page begins and ends
COUNTS = ["no", "one", "two", "three", "four", "five", "six"]
NARROWEST_COLUMN_SHARE = 0.15
SHORTEST_COLUMNS_SHARE = 0.12  # of the page's height: less text side by side is no column
MOST_NAMED = 3  # of one type; more are only counted

_RELATIONS = {
    Side.ABOVE: "below",
    Side.BELOW: "above",
    Side.LEFT: "right of",
    Side.RIGHT: "left of",
}


def summary(blocks: Sequence[Block]) -> str:
    """Such as "Two columns of text, a small image at the top right and a table at the bottom."."""
    if not blocks:
        return "A page without print."
    phrases = _text_phrase([block.box for block in blocks if block.type is BlockType.TEXT])
    for kind in list(BlockType)[1:]:
        alike = [block for block in blocks if block.type is kind]
        if len(alike) > MOST_NAMED:
            phrases.append(f"{_count(len(alike))} {NAMES[kind]}s")
        else:
            phrases += [f"a {_kind_and_place(block)}" for block in alike]
    *first, last = phrases
    sentence = f"{', '.join(first)} and {last}" if first else last
    return f"{sentence[0].upper()}{sentence[1:]}."


def details(blocks: Sequence[Block]) -> list[str]:
    """A line for each block: its number, size, type, position and neighbours."""
    lines = []
    for index, block in enumerate(blocks):
        relations = [
            f"{relation} {', '.join(str(other + 1) for other in others)}"
            for side, relation in _RELATIONS.items()
            if (others := neighbours(blocks, index, side))
        ]
        what = f"{_kind_and_place(block)}, {block.box.width:.0%} wide, {block.box.height:.0%} high"
        lines.append(f"{index + 1}. {'; '.join([what.capitalize(), *relations])}.")
    return lines


def _kind_and_place(block: Block) -> str:
    size = "" if block.type.is_rule else f"{SIZES[bisect(SIZE_LIMITS, block.box.area)]} "
    return f"{size}{NAMES[block.type]} {place_of(block.box)}"


def place_of(box: Box) -> str:
    x, y = box.centre
    side = ["left", "", "right"][bisect(THIRD_LIMITS, x)]
    height = ["top", "", "bottom"][bisect(THIRD_LIMITS, y)]
    if height:
        return f"at the {height} {side}".rstrip()
    return f"on the {side}" if side else "in the middle"


def _count(number: int) -> str:
    return COUNTS[number] if number < len(COUNTS) else str(number)


def _text_phrase(boxes: list[Box]) -> list[str]:
    if not boxes:
        return []
    wide = [box for box in boxes if box.width >= NARROWEST_COLUMN_SHARE]
    abreast = sorted(sum(b.y0 <= step / 100 < b.y1 for b in wide) for step in range(100))
    columns = abreast[-round(100 * SHORTEST_COLUMNS_SHARE)]
    if not columns:
        return [f"a little text {place_of(max(boxes, key=lambda box: box.area))}"]
    return [f"{_count(columns)} column{'s' * (columns > 1)} of text"]
