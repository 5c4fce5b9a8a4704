"""From a page's parts to its blocks: drawings and tables first, and text is what is left."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType, from_top_left
from semink.layout.boxes import (
    Boxes,
    around,
    heights,
    near_groups,
    stacked,
    touching,
    widths,
    within,
)
from semink.layout.drawings import judge
from semink.layout.paragraphs import find_paragraphs
from semink.layout.parts import Parts, Region
from semink.layout.tables import COLUMN_WIDTH_LINES, is_prose, ruled_bands, unruled_tables

TOUCHING_LINES = 0.6
BORDER_SHARE = 0.035  # of the page's width: a line all along this margin frames the page
PIECES_APART_LINES = 4.0
TILES_APART_LINES = 1.5
OVERLAP_SHARE = 0.15  # two charts may share this much, where both claim the labels between them
WHOLE_CHART_LINES = 10.0
LABEL_REACH_LINES = 2.0  # from a chart to its labels, and from those to the next
LARGEST_LABEL = (1.5, 3.0)  # against the width and the height of its chart; an axis counts as one
LABEL_ROUNDS = 3
SHORTEST_RULE_SHARE = 0.12  # of the page
UNDERLINE_LINES = 0.3


def find_blocks(parts: Parts) -> list[Block]:
    blocks = [Block.on_page(region.type, region.box, parts.page) for region in find_regions(parts)]
    return sorted(blocks, key=from_top_left)


def find_regions(parts: Parts) -> list[Region]:
    drawn = _merged([*parts.pictures, *_drawings(parts)], parts, PIECES_APART_LINES)
    loose = _loose_pieces(drawn, parts)
    regions = _merged([_with_labels(region, loose, parts) for region in drawn], parts, 0)
    phrases = _outside(parts.phrases, regions)
    regions += [Region(BlockType.TABLE, box) for box in unruled_tables(phrases, parts.line)]
    phrases = _outside(phrases, regions)
    texts = [Region(BlockType.TEXT, box) for box in find_paragraphs(phrases, parts.line)]
    return [*regions, *texts, *_rules(parts, regions)]


def _outside(boxes: Boxes, regions: list[Region]) -> Boxes:
    return boxes[~within(boxes, *(region.box for region in regions))]


def _drawings(parts: Parts) -> Iterator[Region]:
    art = parts.art
    pieces = np.concatenate([art.hlines, art.vlines, art.marks, stacked(ruled_bands(parts))])
    inner = parts.page.grown(-BORDER_SHARE * parts.page.width)
    long = (widths(pieces) > inner.width) | (heights(pieces) > inner.height)
    for group in near_groups(pieces[~long | within(pieces, inner)], TOUCHING_LINES * parts.line):
        box = around(group)
        if kind := judge(box, parts):
            yield Region(kind, box)


def _merged(regions: list[Region], parts: Parts, reach_lines: float) -> list[Region]:
    """A region takes in smaller ones that overlap it, and a graphic its pieces that are near."""
    kept: list[Region] = []
    for region in sorted(regions, key=lambda region: -region.box.area):
        for index, larger in enumerate(kept):
            both = Box.union([larger.box, region.box])
            if larger.box.shared_area(region.box) > region.box.area / 2:
                only_frames = larger.type is BlockType.GRAPHIC and region.box.area > both.area / 2
                kept[index] = Region(region.type if only_frames else larger.type, both)
                break
            if _is_piece_of(region, larger, parts, reach_lines):
                kept[index] = Region(larger.type, both)
                break
        else:
            kept.append(region)
    return kept if len(kept) == len(regions) else _merged(kept, parts, reach_lines)


def _is_piece_of(region: Region, larger: Region, parts: Parts, reach_lines: float) -> bool:
    """Whether they are parts of one chart, or tiles of one mosaic. Two whole pictures are not."""
    if larger.type is not region.type or region.type not in (BlockType.GRAPHIC, BlockType.IMAGE):
        return False
    whole = min(region.box.width, region.box.height) > WHOLE_CHART_LINES * parts.line
    if region.type is BlockType.IMAGE or region in parts.pictures:
        reach_lines = min(reach_lines, TILES_APART_LINES)
    if whole and not larger.box.shared_area(region.box) > OVERLAP_SHARE * region.box.area:
        return False
    if larger.box.distance_to(region.box) > reach_lines * parts.line:
        return False
    between = parts.phrases[within(parts.phrases, Box.union([larger.box, region.box]))]
    return not is_prose(_outside(between, [larger, region]), parts.line)


def _loose_pieces(regions: list[Region], parts: Parts) -> Boxes:
    """Whatever could belong to a chart: neither in a region nor in a sentence."""
    if not any(region.type is BlockType.GRAPHIC for region in regions):
        return stacked([])
    phrases, art = _outside(parts.phrases, regions), parts.art
    sentences = phrases[widths(phrases) >= COLUMN_WIDTH_LINES * parts.line]
    prose = [box for box in find_paragraphs(phrases, parts.line) if within(sentences, box).any()]
    loose = _outside(np.concatenate([phrases, art.marks, art.hlines, art.vlines]), regions)
    return loose[~within(loose, *prose)]


def _with_labels(region: Region, loose: Boxes, parts: Parts) -> Region:
    """A chart with its axes, their numbers and its legend; a table with what sticks out of it."""
    box = region.box
    if region.type is BlockType.TABLE:
        box = around(np.vstack([box, parts.phrases[within(parts.phrases, box)]]))
    elif region.type is BlockType.GRAPHIC and region not in parts.pictures:
        wider, taller = LARGEST_LABEL
        loose = loose[(widths(loose) < wider * box.width) & (heights(loose) < taller * box.height)]
        for _ in range(LABEL_ROUNDS):
            near = touching(loose, box.grown(LABEL_REACH_LINES * parts.line))
            box = around(np.vstack([box, loose[near]]))
    return Region(region.type, box)


def _rules(parts: Parts, regions: list[Region]) -> Iterator[Region]:
    """Long lines that stand alone: no underline, and no side of a frame or a panel."""
    art, line = parts.art, parts.line
    taken = [region.box.grown(line) for region in regions]
    taken += [Box(*box).grown(UNDERLINE_LINES * line) for box in parts.phrases.tolist()]
    lines = np.concatenate([art.hlines, art.vlines])
    for group in near_groups(lines[~within(lines, *taken)], TOUCHING_LINES * line):
        box = around(group)
        if box.height <= line and box.width >= SHORTEST_RULE_SHARE * parts.page.width:
            yield Region(BlockType.HLINE, box)
        elif box.width <= line and box.height >= SHORTEST_RULE_SHARE * parts.page.height:
            yield Region(BlockType.VLINE, box)
