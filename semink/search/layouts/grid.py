"""The grid description: how much of each cell of a 4 by 10 grid each type of block covers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from semink.layout.blocks import Block, BlockType

COLUMNS, ROWS = 4, 10
GRID_SIZE = len(BlockType) * ROWS * COLUMNS
THINNEST_SHARE = 0.02  # of the page: a rule covers this much, or it would count for nothing
FULL_LEVEL = 255

# How a block of each type (a row) shows in each layer of the grid (a column). Types that people
# mix up share layers, and the rarer types weigh more.
LAYERS = np.array(
    [
        # text image graphic table hline vline
        [0.45, 0.00, 0.00, 0.00, 0.0, 0.0],
        [0.00, 0.55, 0.40, 0.00, 0.0, 0.0],
        [0.00, 0.40, 0.55, 0.10, 0.0, 0.0],
        [0.10, 0.00, 0.15, 0.80, 0.0, 0.0],
        [0.00, 0.00, 0.00, 0.00, 1.0, 0.0],
        [0.00, 0.00, 0.00, 0.00, 0.0, 1.0],
    ]
)
SPILL_SHARE = 0.2  # of a cell's cover goes to the row above, and as much to the row below
UNMENTIONED_WEIGHT = 0.35  # what the page has beyond the query matters little: memory is partial

Grids = NDArray[np.uint8]
Scores = NDArray[np.float32]


def coverage(blocks: Sequence[Block]) -> NDArray[np.float64]:
    """The covered share of each cell, by type, row and column."""
    cells = np.zeros((len(BlockType), ROWS, COLUMNS))
    for block in blocks:
        x0, y0, x1, y1 = block.box
        cells[block.type.ordinal] += np.outer(_cover(y0, y1, ROWS), _cover(x0, x1, COLUMNS))
    return np.minimum(cells, 1)


def _cover(start: float, end: float, cells: int) -> NDArray[np.float64]:
    widening = max(THINNEST_SHARE - (end - start), 0) / 2
    edges = np.clip(np.arange(cells + 1), (start - widening) * cells, (end + widening) * cells)
    return np.diff(edges)


def describe_grid(blocks: Sequence[Block]) -> Grids:
    """The coverage as it is compared: blurred across types and rows, as memory blurs it."""
    layers = np.tensordot(LAYERS.T, coverage(blocks), axes=1)
    padded = np.pad(layers, [(0, 0), (1, 1), (0, 0)], mode="edge")
    blurred = (1 - 2 * SPILL_SHARE) * layers + SPILL_SHARE * (padded[:, :-2] + padded[:, 2:])
    levels: Grids = np.rint(np.minimum(blurred, 1) * FULL_LEVEL).astype(np.uint8).ravel()
    return levels


def grid_scores(query: Grids, pages: Grids) -> Scores:
    """Tversky's index of each page, from 0 to 1: what both cover, against what only one does."""
    shared = np.minimum(pages, query).sum(axis=1, dtype=np.uint16).astype(np.float32)
    unmentioned = pages.sum(axis=1, dtype=np.uint16) - shared
    scores: Scores = shared / np.maximum(int(query.sum()) + UNMENTIONED_WEIGHT * unmentioned, 1)
    return scores
