"""Pages in order of how well they answer a query and the user's verdicts on earlier results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from semink.layout.blocks import Block
from semink.search.layouts.grid import GRID_SIZE, Scores, describe_grid, grid_scores
from semink.search.layouts.method import Method
from semink.search.layouts.semantic import ENTRIES, ENTRY, describe_blocks, semantic_scores

DESCRIPTION = np.dtype([("grid", "u1", GRID_SIZE), ("blocks", ENTRY, ENTRIES)])
SHORTLIST = 2000  # pages; of more, only the best by the grid are compared block by block
GRID_WEIGHT = 0.35  # when both descriptions are used

# Rocchio's weights: of the query, of all near pages together, and of the likest wrong page.
QUERY_WEIGHT, NEAR_WEIGHT, WRONG_WEIGHT = 1.0, 0.75, 0.4

Descriptions = NDArray[np.void]
Layout = Sequence[Block]


@dataclass(frozen=True)
class Query:
    blocks: Layout
    near: Sequence[Layout] = ()
    wrong: Sequence[Layout] = ()


class Ranked(NamedTuple):
    row: int
    score: float  # from 0 to 1


def describe(blocks: Layout) -> bytes:
    """Both descriptions of one page, for `descriptions_from`."""
    return describe_grid(blocks).tobytes() + describe_blocks(blocks).tobytes()


def descriptions_from(records: Sequence[bytes]) -> Descriptions:
    return np.frombuffer(b"".join(records), dtype=DESCRIPTION)


def rank(query: Query, pages: Descriptions, method: Method, top: int) -> list[Ranked]:
    """The best pages first; equal ones keep their order. One that shares nothing is left out."""
    if not len(pages):
        return []
    scores = _scores(query, pages, Method.GRID)
    rows = np.arange(len(pages))
    if len(pages) > (kept := max(SHORTLIST, top)):
        rows = np.sort(np.argpartition(-scores, kept)[:kept])
    scores = scores[rows] if method is Method.GRID else _scores(query, pages[rows], method)
    best = np.argsort(-scores, kind="stable")[:top]
    return [Ranked(int(rows[at]), float(scores[at])) for at in best if scores[at] > 0]


def _scores(query: Query, pages: Descriptions, method: Method) -> Scores:
    wanted = [(QUERY_WEIGHT, query.blocks)]
    wanted += [(NEAR_WEIGHT / len(query.near), layout) for layout in query.near]
    wanted = [(weight, layout) for weight, layout in wanted if layout]
    scores = np.zeros(len(pages), dtype=np.float32)
    total = sum(weight for weight, _ in wanted)
    for weight, layout in wanted:
        scores += weight / total * _likeness(layout, pages, method)
    if unwanted := [_likeness(layout, pages, method) for layout in query.wrong if layout]:
        scores *= 1 - WRONG_WEIGHT * np.max(unwanted, axis=0) ** 2
    return scores


def _likeness(layout: Layout, pages: Descriptions, method: Method) -> Scores:
    if method is Method.GRID:
        return grid_scores(describe_grid(layout), pages["grid"])
    semantic = semantic_scores(layout, pages["blocks"])
    if method is Method.SEMANTIC:
        return semantic
    return GRID_WEIGHT * _likeness(layout, pages, Method.GRID) + (1 - GRID_WEIGHT) * semantic
