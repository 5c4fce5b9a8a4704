"""Typed rectangles in JSON, as `semink layout --json` prints them."""

from __future__ import annotations

import json
from pathlib import Path

from semink.errors import InputError, UsageError
from semink.files import MEGABYTE
from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType
from semink.text.decoding import read_text

LARGEST_BOXES_BYTES = 1 * MEGABYTE
EXAMPLE = '[{"type": "image", "box": [0.5, 0.1, 0.9, 0.4]}]'


def read_blocks(path: Path) -> list[Block]:
    text = read_text(path, LARGEST_BOXES_BYTES)
    if not text.strip():
        raise InputError(path, f"the file is empty; it should hold blocks, such as {EXAMPLE}")
    try:
        return blocks_from_json(json.loads(text))
    except json.JSONDecodeError as error:
        raise InputError(path, f"not JSON: {error.msg}", error.lineno) from error
    except (RecursionError, ValueError) as error:
        raise InputError(path, "it is nested too deeply, or a number is too long") from error
    except UsageError as error:
        raise InputError(path, str(error)) from error


def blocks_from_json(value: object) -> list[Block]:
    if not isinstance(value, list):
        raise UsageError(f"a list of blocks is needed, such as {EXAMPLE}")
    blocks = []
    for number, item in enumerate(value, start=1):
        if not isinstance(item, dict) or not {"type", "box"} <= item.keys():
            raise UsageError(f'block {number} needs a "type" and a "box", as in {EXAMPLE}')
        blocks.append(Block(_type(item["type"], number), _box(item["box"], number)))
    return blocks


def _type(name: object, number: int) -> BlockType:
    try:
        return BlockType(str(name).strip().lower())
    except ValueError:
        known = ", ".join(BlockType)
        raise UsageError(f"block {number} has the unknown type {name!r:.40}; use {known}") from None


def _box(edges: object, number: int) -> Box:
    subject = f"block {number}'s box {edges!r:.80}"
    if not isinstance(edges, list | tuple) or len(edges) != len(Box._fields):
        raise UsageError(f"{subject} is not four numbers: [x0, y0, x1, y1]")
    if any(isinstance(edge, bool) or not isinstance(edge, int | float) for edge in edges):
        raise UsageError(f"{subject} holds something that is not a number")
    if not all(0 <= edge <= 1 for edge in edges):
        raise UsageError(f"{subject} is out of range: edges go from 0 to 1, from the top left")
    box = Box(*map(float, edges))
    if box.width < 0 or box.height < 0:
        raise UsageError(f"{subject} ends before it starts: give [left, top, right, bottom]")
    return box
