"""Lines into paragraphs, and paragraphs into reading order. All text here is upright."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.ink.box import Box
from semink.ink.trace import Indices
from semink.page.pdfium import Boxes

# In line heights.
WIDEST_LEADING = 1.6  # between lines of one paragraph, even when double-spaced
EXTRA_LEADING = 0.3  # more than the page's usual leading parts two paragraphs
INDENT = 0.6
SHORT_LINE = 3.0  # a line that ends this far before the next one ends a paragraph
NARROWEST_COLUMN = 7.0

SIZE_CHANGE = 1.3  # ratio of line heights, as between a heading and its text
NEARBY_LINES = 60  # how far back, from the top down, to look for the line above
MOST_COLUMN_BLOCKS = 1500  # a page of more paragraphs is a table or a map, read in rows
DEEPEST_COLUMNS = 12  # columns within columns


def paragraphs_in_order(lines: Sequence[Box]) -> list[list[int]]:
    """The indices of the lines, paragraph by paragraph."""
    blocks = _blocks(lines)
    boxes = np.array([Box.union(lines[i] for i in block) for block in blocks])
    heights = np.array([lines[block[0]].height for block in blocks])
    order = _in_columns(np.arange(len(blocks)), boxes, heights, DEEPEST_COLUMNS)
    return [paragraph for i in order for paragraph in _paragraphs(blocks[i], lines)]


def _blocks(lines: Sequence[Box]) -> list[list[int]]:
    """Stacks of evenly spaced lines, each with just one line below it and one above."""
    downward = sorted(range(len(lines)), key=lambda i: lines[i].y0 + lines[i].y1)
    above: dict[int, int] = {}
    below: dict[int, list[int]] = {}
    for rank, i in enumerate(downward):
        nearest = _lines_above(i, downward[max(rank - NEARBY_LINES, 0) : rank], lines)
        for j in nearest:
            below.setdefault(j, []).append(i)
        if len(nearest) == 1:
            above[i] = nearest[0]
    leadings = {i: (lines[i].y0 - lines[j].y1) / lines[i].height for i, j in above.items()}
    usual = max(sorted(leadings.values())[len(leadings) // 2], 0) if leadings else 0
    block_of: dict[int, list[int]] = {}
    blocks = []
    for i in downward:
        j = above.get(i, i)
        heights = sorted([lines[i].height, lines[j].height])
        if (
            i != j
            and len(below[j]) == 1
            and leadings[i] <= usual + EXTRA_LEADING
            and heights[1] <= SIZE_CHANGE * heights[0]
        ):
            block_of[i] = block_of[j]
        else:
            block_of[i] = []
            blocks.append(block_of[i])
        block_of[i].append(i)
    return blocks


def _lines_above(index: int, higher: list[int], lines: Sequence[Box]) -> list[int]:
    line = lines[index]
    reach, middle = line.y0 - WIDEST_LEADING * line.height, line.centre[1]
    near = [
        j
        for j in higher
        if reach < lines[j].y1 < middle and lines[j].x0 < line.x1 and line.x0 < lines[j].x1
    ]
    return [j for j in near if lines[j].y1 > lines[near[-1]].centre[1]]


def _paragraphs(block: list[int], lines: Sequence[Box]) -> list[list[int]]:
    """Splits at each first-line indent, and after each line that ends early."""
    paragraphs = [block[:1]]
    for place in range(1, len(block)):
        last, line = lines[block[place - 1]], lines[block[place]]
        following = lines[block[min(place + 1, len(block) - 1)]]
        indent = INDENT * line.height
        centred = abs(line.centre[0] - last.centre[0]) < indent / 4
        indented = line.x0 - indent > max(last.x0, following.x0) and line.x1 > following.x1 - indent
        justified = following is not line and abs(line.x1 - following.x1) < indent / 4
        early = last.x1 < line.x1 - SHORT_LINE * line.height * (1 if justified else 3)
        hanging = len(paragraphs[-1]) == 1 and last.x1 > line.x1 - indent
        if not centred and (early or (indented and not hanging)):
            paragraphs.append([])
        paragraphs[-1].append(block[place])
    return paragraphs


def _in_columns(members: Indices, boxes: Boxes, heights: Boxes, depth: int) -> list[int]:
    """Left of the main gutter, then right of it; whatever spans the gutter starts afresh."""
    gutter = None
    if depth and 1 < len(members) <= MOST_COLUMN_BLOCKS:
        gutter = _gutter(boxes[members], heights[members])
    if gutter is None:
        return _in_rows(members, boxes)
    x0, y0, x1, y1 = boxes[members].T
    spanning = (x0 < gutter) & (gutter < x1)
    bands = np.searchsorted(np.sort((y0 + y1)[spanning]), y0 + y1)
    order = []
    for band in np.unique(bands):
        for side in (x1 <= gutter, (x0 >= gutter) & (x1 > gutter), spanning):
            order += _in_columns(members[side & (bands == band)], boxes, heights, depth - 1)
    return order


def _gutter(boxes: Boxes, heights: Boxes) -> float | None:
    """The x that has the most text standing side by side across it."""
    wide = boxes[boxes[:, 2] - boxes[:, 0] >= NARROWEST_COLUMN * heights]
    x0, y0, x1, y1 = wide.T
    shared = np.minimum.outer(y1, y1) - np.maximum.outer(y0, y0)
    left, right = np.nonzero((shared > 0) & np.less.outer(x1, x0))
    if not len(left):
        return None
    # Sweep across the gaps between such pairs, adding each one's height while inside it.
    edges = np.concatenate([x1[left], x0[right]])
    order = np.argsort(edges, kind="stable")
    support = np.cumsum(np.concatenate([shared[left, right], -shared[left, right]])[order])
    best = int(support[:-1].argmax())
    return float(edges[order[best]] + edges[order[best + 1]]) / 2


def _in_rows(members: Indices, boxes: Boxes) -> list[int]:
    rows: list[list[int]] = []
    limit = -np.inf
    for i in sorted(members.tolist(), key=lambda i: boxes[i, 1]):
        if boxes[i, 1] > limit:
            rows.append([])
            limit = (boxes[i, 1] + boxes[i, 3]) / 2
        rows[-1].append(i)
    return [i for row in rows for i in sorted(row, key=lambda i: boxes[i, 0])]
