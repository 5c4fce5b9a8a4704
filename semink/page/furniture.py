"""Print that is not running text: watermarks, line numbers, running heads and page numbers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import numpy as np
from numpy.typing import NDArray

from semink.page.pdfium import Boxes
from semink.page.printed import Line

# In heights of the page's usual word.
WATERMARK_HEIGHT = 2.0
WIDEST_PITCH = 2.6  # of numbered lines, which may be double-spaced
NARROWEST_TEXT = 15.0  # beside line numbers; anything narrower is a list
RUNNING_GAP = 0.7  # between a running head and the text
LARGEST_RUNNING = 1.15

COVERED_WORDS = 2  # lie under a watermark, and none under a title
FEWEST_LINE_NUMBERS = 5
FEWEST_SPARSE_NUMBERS = 3  # where every fifth or tenth line has one
PROSE_WORDS = 5  # to a line
MARGIN_SHARE = 0.1  # of the page, at its top and its foot


def watermarks(words: Sequence[str], boxes: Boxes, turns: Sequence[int]) -> NDArray[np.bool_]:
    """Large words that lie across the text. One of them condemns all of its size."""
    sizes = boxes[:, 2:] - boxes[:, :2]
    heights = np.where(np.array(turns) % 2, sizes[:, 0], sizes[:, 1])
    large = heights > WATERMARK_HEIGHT * np.median(heights)
    x, y = ((boxes[:, :2] + boxes[:, 2:]) / 2)[~large].T
    found = np.zeros(len(words), bool)
    for index in np.flatnonzero(large).tolist():
        # A formula's brackets are tall too, but its letters are not.
        if not found[index] and len(words[index]) > 2 and words[index].rstrip(".,:!").isalpha():
            x0, y0, x1, y1 = boxes[index] + np.tile(sizes[index], 2) * (0.1, 0.2, -0.1, -0.2)
            if np.count_nonzero((x0 < x) & (x < x1) & (y0 < y) & (y < y1)) >= COVERED_WORDS:
                found |= large & np.isclose(heights, heights[index], rtol=0.05)
    return found


def line_numbers(words: Sequence[str], boxes: Boxes) -> NDArray[np.bool_]:
    """Numbers in a margin that count the lines of a manuscript. The boxes are upright."""
    is_number = np.array([word.isdecimal() and len(word) < 6 for word in words], bool)
    found = np.zeros(len(words), bool)
    if is_number.sum() < FEWEST_SPARSE_NUMBERS or is_number.all():
        return found
    numbers, text = np.flatnonzero(is_number), boxes[~is_number]
    height = float(np.median(text[:, 3] - text[:, 1]))
    left, right = np.quantile(text[:, 0], 0.01), np.quantile(text[:, 2], 0.99)
    if right - left < NARROWEST_TEXT * height:
        return found
    for side in (numbers[boxes[numbers, 2] < left], numbers[boxes[numbers, 0] > right]):
        column = side[np.argsort(boxes[side, 1])]
        values = [int(words[index]) for index in column.tolist()]
        found[column] = _count_lines(values, boxes[column], text, height)
    return found


def _count_lines(values: list[int], boxes: Boxes, text: Boxes, height: float) -> bool:
    steps = [after - before for before, after in pairwise(values)]
    step = median(steps) if steps else 0
    fewest = FEWEST_LINE_NUMBERS if step == 1 else FEWEST_SPARSE_NUMBERS
    if step not in (1, 5, 10) or len(values) < fewest or steps.count(int(step)) < 0.8 * len(steps):
        return False
    beside = text[(text[:, 3] > boxes[0, 1]) & (text[:, 1] < boxes[-1, 3])]
    # The rows of a table may be numbered too, but they have few words, far apart.
    gaps = beside[1:, 0] - beside[:-1, 2]
    return bool(
        np.median(np.diff(boxes[:, 1])) < WIDEST_PITCH * height * step
        and np.count_nonzero((gaps > 0) & (gaps < height)) >= (PROSE_WORDS - 1) * len(values) * 0.8
    )


def running_lines(lines: Sequence[Line], page_size: tuple[float, float] | None) -> frozenset[int]:
    """The first and the last row of the page, if they stand apart in its margins."""
    if not lines or not page_size:
        return frozenset()
    across = 1 - lines[0].turns % 2
    own = [index for index, line in enumerate(lines) if line.turns == lines[0].turns]
    spans = np.array([lines[index].box[across::2] for index in own])
    heights = spans[:, 1] - spans[:, 0]
    usual, extent = np.median(heights), page_size[across]
    found: list[int] = []
    for near, far in (spans.T, extent - spans[:, ::-1].T):
        outer = near < far.min()
        if outer.all() or far[outer].max() > MARGIN_SHARE * extent:
            continue
        if near[~outer].min() - far[outer].max() > RUNNING_GAP * usual:
            found += np.array(own)[outer & (heights < LARGEST_RUNNING * usual)].tolist()
    return frozenset(found)
