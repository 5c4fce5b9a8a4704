"""The semantic description: each block's type, size and position, and who its neighbours are."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType
from semink.layout.neighbours import Side, neighbours
from semink.search.layouts.grid import Scores

MOST_BLOCKS = 16  # of a page, the most telling ones
MOST_JOINS = 16  # runs of paragraphs, which a query may give as one block
MOST_ASKED = 10  # of a query's blocks
JOINED_GAP_SHARE = 0.06  # of the page's height
LEVELS = 255  # an edge is stored as a byte

ENTRY = np.dtype([("type", "u1"), ("joined", "?"), ("box", "u1", 4)])
ENTRIES = MOST_BLOCKS + MOST_JOINS
NO_TYPE = len(BlockType)

# How well a block that is asked for (a row) is answered by one of each type (a column).
LIKENESS = np.array(
    [
        # text image graphic table hline vline none
        [1.00, 0.10, 0.10, 0.30, 0.0, 0.0, 0.0],
        [0.10, 1.00, 0.85, 0.25, 0.0, 0.0, 0.0],
        [0.15, 0.85, 1.00, 0.45, 0.0, 0.0, 0.0],
        [0.30, 0.25, 0.45, 1.00, 0.0, 0.0, 0.0],
        [0.00, 0.00, 0.00, 0.00, 1.0, 0.0, 0.0],
        [0.00, 0.00, 0.00, 0.00, 0.0, 1.0, 0.0],
    ],
    dtype=np.float32,
)
SALIENCE = np.array([1, 2, 2, 2, 1, 1, 0], dtype=np.float32)  # how well each type is remembered
LEAST_AREA_SHARE = 0.01  # a rule weighs as much as a block of this size
HALVING_ERROR_SHARE = 0.1  # of the page: edges this far off, on average, halve a match
JOINED_CREDIT = 0.9
PART_CREDIT = 0.6  # for text that lies anywhere within a taller run of the same width
NEIGHBOUR_WEIGHT = 0.15
FORGOTTEN_WEIGHT = 0.25  # of a picture or a table that the query leaves out

Entries = NDArray[np.void]
Floats = NDArray[np.floating]


def describe_blocks(blocks: Sequence[Block]) -> Entries:
    plain = _most_telling(blocks, MOST_BLOCKS)
    joins = _most_telling(_joins(plain), MOST_JOINS)
    entries = np.zeros(ENTRIES, dtype=ENTRY)
    entries["type"] = NO_TYPE
    for row, block in enumerate([*plain, *joins]):
        edges = [round(edge * LEVELS) for edge in block.box]
        entries[row] = (block.type.ordinal, row >= len(plain), edges)
    return entries


def _weight(block: Block) -> float:
    return float(SALIENCE[block.type.ordinal] * max(block.box.area, LEAST_AREA_SHARE) ** 0.5)


def _most_telling(blocks: Sequence[Block], count: int) -> list[Block]:
    return sorted(blocks, key=lambda block: (-_weight(block), -block.box.area))[:count]


def _joins(blocks: Sequence[Block]) -> list[Block]:
    """Each whole column of text, and each two and three paragraphs that follow one another."""
    runs: list[list[Box]] = []
    for box in sorted((b.box for b in blocks if b.type is BlockType.TEXT), key=lambda b: b.y0):
        run = next((run for run in runs if _continues(Box.union(run), box)), None)
        if run:
            run.append(box)
        else:
            runs.append([box])
    boxes = [
        Box.union(run[start : start + length])
        for run in runs
        for length in sorted({2, 3, len(run)} - {1})
        for start in range(len(run) - length + 1)
    ]
    return [Block(BlockType.TEXT, box) for box in boxes]


def _continues(above: Box, box: Box) -> bool:
    shared = above.x_overlap(box)
    spans_columns = above.width > 1.6 * box.width and box.height > JOINED_GAP_SHARE
    near = box.y0 - above.y1 <= JOINED_GAP_SHARE
    return near and not spans_columns and shared > 0.6 * box.width


def semantic_scores(query: Sequence[Block], pages: Entries) -> Scores:
    """From 0 to 1, how well each page answers each block, and keeps them in their arrangement."""
    asked = _most_telling(query, MOST_ASKED)
    types, rows = pages["type"], np.arange(len(pages))
    edges = np.ascontiguousarray(np.moveaxis(pages["box"], 2, 0), dtype=np.float32) / LEVELS
    credit = np.where(pages["joined"], np.float32(JOINED_CREDIT), np.float32(1))
    matches = np.stack([_matches(block, types, edges, credit) for block in asked])
    answers = [edges[:, rows, best] for best in matches.argmax(axis=2)]
    weights = np.array([_weight(block) for block in asked], dtype=np.float32)
    forgotten = _picture_weights(types, edges) * (1 - matches.max(axis=0))
    total = weights.sum() + FORGOTTEN_WEIGHT * forgotten.sum(axis=1)
    arranged = 1 - NEIGHBOUR_WEIGHT * _share_out_of_place(asked, answers)
    scores: Scores = weights @ matches.max(axis=2) / total * arranged
    return scores


def _matches(block: Block, types: NDArray[np.uint8], edges: Floats, credit: Floats) -> Floats:
    x0, y0, x1, y1 = (stored - asked for stored, asked in zip(edges, block.box, strict=True))
    sideways = x0**2 + x1**2
    fit = credit * _closeness(sideways + y0**2 + y1**2)
    if block.type is BlockType.TEXT:
        sticking_out = np.maximum(y0, 0) ** 2 + np.minimum(y1, 0) ** 2
        fit = np.maximum(fit, PART_CREDIT * _closeness(sideways + sticking_out))
    matches: Floats = fit * LIKENESS[block.type.ordinal].take(types)
    return matches


def _closeness(squared_errors: Floats) -> Floats:
    """It falls off slowly, so that one badly misplaced block does not lose the page."""
    return 1 / (1 + squared_errors / (4 * HALVING_ERROR_SHARE**2))


def _picture_weights(types: NDArray[np.uint8], edges: Floats) -> Floats:
    sizes = np.sqrt((edges[2] - edges[0]) * (edges[3] - edges[1]))
    weights: Floats = np.where(SALIENCE > 1, SALIENCE, np.float32(0)).take(types) * sizes
    return weights


def _share_out_of_place(asked: list[Block], answers: Sequence[Floats]) -> Floats:
    """Of the query's neighbouring blocks, the share whose answers do not lie the same way."""
    faults = []
    for index, block in enumerate(asked):
        for side, axis in [(Side.RIGHT, 0), (Side.BELOW, 1)]:
            for other in neighbours(asked, index, side):
                first, second = answers[index], answers[other]
                step = second[axis] + second[axis + 2] - first[axis] - first[axis + 2]
                may_be_one = (
                    side is Side.BELOW and block.type is asked[other].type is BlockType.TEXT
                )
                faults.append(step < 0 if may_be_one else step <= 0)
    shares: Floats = np.asarray(np.sum(faults, axis=0) / max(len(faults), 1), dtype=np.float32)
    return shares
