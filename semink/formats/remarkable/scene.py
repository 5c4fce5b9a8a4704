"""Pages of version 6: a tree of groups, parsed by rmscene one block at a time."""

from __future__ import annotations

import io
import logging
import struct
from collections.abc import Iterator

import numpy as np
import rmscene
from rmscene import scene_items
from rmscene.scene_stream import build_tree
from rmscene.scene_tree import SceneTree

from semink.formats.limits import MOST_DEPTH
from semink.formats.remarkable.lines import HEADER_BYTES
from semink.formats.remarkable.screen import Screen, Snap, color_of, strokes_of
from semink.formats.remarkable.typed import TypedText, lay_out
from semink.ink.box import Box
from semink.ink.stroke import Stroke

WIDTH_STEPS = 4  # to a pixel

_BLOCK_HEADER = struct.Struct("<I4x")
_SIDES = (500, 5_000)  # pixels: what the side of a screen may be

# What matters of its log is reported as faults; the rest is about fields that are not needed.
logging.getLogger("rmscene").addHandler(logging.NullHandler())


def read_scene(data: bytes) -> Screen:
    screen = Screen(version=6)
    tree = SceneTree()
    for block in _blocks(data, screen):
        try:
            build_tree(tree, [block])
        except ValueError:
            screen.faults.append("a block that has no place in the page is left out")
    size = tree.scene_info and tree.scene_info.paper_size
    if size and all(_SIDES[0] <= side <= _SIDES[1] for side in size):
        screen.size = size
    text = TypedText()
    if tree.root_text is not None:
        try:
            text = lay_out(tree.root_text)
        except (ValueError, AssertionError):
            screen.faults.append("its typed text is damaged and left out")
    screen.typed = text.paragraphs
    _Walk(screen, text).visit(tree.root, (0.0, 0.0), [], 0)
    return screen


def _blocks(data: bytes, screen: Screen) -> Iterator[rmscene.Block]:
    """Each block gets a reader of its own, so that a damaged one cannot spoil the next."""
    start = HEADER_BYTES
    while start != len(data):
        end = start + _BLOCK_HEADER.size
        if end <= len(data):
            end += _BLOCK_HEADER.unpack_from(data, start)[0]
        if end > len(data):
            screen.faults.append("it is cut short or damaged, and the rest of its ink is left out")
            return
        try:
            block = rmscene.Block.read(rmscene.TaggedBlockReader(io.BytesIO(data[start:end])))
        except Exception:  # rmscene has no error type of its own
            block = None
        if block is None or isinstance(block, rmscene.UnreadableBlock):
            kind = data[start + _BLOCK_HEADER.size - 1]
            screen.faults.append(f"a block of type {kind} cannot be read and is left out")
        else:
            yield block
        start = end


class _Walk:
    def __init__(self, screen: Screen, text: TypedText):
        self._screen, self._text = screen, text
        self._seen: set[rmscene.CrdtId] = set()

    def visit(
        self, group: scene_items.Group, origin: tuple[float, float], layer: list[Stroke], depth: int
    ) -> None:
        if group.node_id in self._seen or depth > MOST_DEPTH:
            self._screen.faults.append("a group that is repeated or nested too deeply is left out")
            return
        self._seen.add(group.node_id)
        if not group.visible.value:
            self._screen.faults.append(f'the hidden layer "{group.label.value}" is not read')
            return
        if depth <= 1:
            layer = []
            self._screen.layers.append(layer)
        if group.anchor_id is not None and group.anchor_origin_x is not None:
            anchor = group.anchor_origin_x.value, self._text.height_of(group.anchor_id.value)
            origin = origin[0] + anchor[0], origin[1] + anchor[1]
        for item in _children(group):
            if isinstance(item, scene_items.Group):
                self.visit(item, origin, layer, depth + 1)
            elif isinstance(item, scene_items.Line):
                layer += _strokes(item, origin)
            elif isinstance(item, scene_items.GlyphRange) and item.rectangles:
                self._screen.snaps.append(_snap(item))


def _children(group: scene_items.Group) -> list[object]:
    try:
        return list(group.children.values())
    except ValueError:  # their order is contradictory, so that of the file has to do
        return [item.value for item in group.children.sequence_items()]


def _strokes(line: scene_items.Line, origin: tuple[float, float]) -> list[Stroke]:
    table = np.array([(p.x, p.y, p.width) for p in line.points], dtype=float).reshape(-1, 3)
    points, widths = table[:, :2] + origin, table[:, 2] / WIDTH_STEPS
    return strokes_of(line.tool, line.color, points, widths, line.color_rgba)


def _snap(glyphs: scene_items.GlyphRange) -> Snap:
    boxes = tuple(Box(r.x, r.y, r.x + r.w, r.y + r.h) for r in glyphs.rectangles)
    color = color_of(glyphs.color, True, glyphs.color_rgba)
    return Snap(glyphs.text, boxes, color, glyphs.start, glyphs.length)
