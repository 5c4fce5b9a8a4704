"""What a page is made of, before anything is known of its blocks. All lengths are in pixels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from semink.ink.box import Box
from semink.layout.blocks import BlockType
from semink.layout.boxes import Boxes, Mask, areas, heights, weighted_median, widths
from semink.layout.pixels import (
    ACROSS,
    DOWN,
    PAGE_PIXELS,
    Pixels,
    long_runs,
    patch_boxes,
    smoothed,
    thickened,
)

USUAL_LINE_PIXELS = 0.011 * PAGE_PIXELS  # 10-point print, from its ascenders to its descenders
LINE_RANGE_PIXELS = (0.006 * PAGE_PIXELS, 0.025 * PAGE_PIXELS)
WORD_GAP_LINES = 0.85  # wider gaps part columns and cells
SHORTEST_HLINE_LINES = 2.5
SHORTEST_VLINE_LINES = 1.5
THICKEST_RULE_LINES = 0.8
SPECK_LINES = 0.35  # anything smaller both ways is dust or the dot of an i
MOST_PARTS = 1500  # of each kind; past it the smallest are dropped, which bounds time and memory


@dataclass(frozen=True)
class Region:
    type: BlockType
    box: Box


@dataclass(frozen=True)
class Art:
    """Whatever is not print. The edges of a filled shape count as lines."""

    hlines: Boxes
    vlines: Boxes
    marks: Boxes  # all that is not level or upright
    curved: Mask  # the pixels of the marks


@dataclass(frozen=True)
class Parts:
    pixels: Pixels
    line: float  # the height of a usual line of print: the unit of most thresholds
    phrases: Boxes  # runs of words on one line
    art: Art
    pictures: tuple[Region, ...] = ()  # those that are known already

    @property
    def page(self) -> Box:
        return Box(0, 0, self.pixels.shape[1], self.pixels.shape[0])


def line_height(letters: Mask) -> float:
    runs = patch_boxes(smoothed(letters, WORD_GAP_LINES * USUAL_LINE_PIXELS, ACROSS))
    lowest, highest = LINE_RANGE_PIXELS
    runs = runs[(heights(runs) >= lowest) & (heights(runs) <= highest)]
    return weighted_median(heights(runs), widths(runs)) if len(runs) else USUAL_LINE_PIXELS


def find_phrases(letters: Mask, art: Art, line: float) -> Boxes:
    """Letters smoothed into runs of words, which stop at the walls of a table's cells."""
    runs = smoothed(letters, WORD_GAP_LINES * line, ACROSS)
    for x0, y0, x1, y1 in art.vlines.astype(int):
        runs[y0:y1, x0:x1] = False
    return _without_specks(patch_boxes(runs), line)


def straight_runs(edges: Mask, line: float) -> tuple[Mask, Mask]:
    """The pixels of level lines and of upright ones. Either may stray by a pixel."""
    level = long_runs(thickened(edges, 1, DOWN), SHORTEST_HLINE_LINES * line, ACROSS)
    upright = long_runs(thickened(edges, 1, ACROSS), SHORTEST_VLINE_LINES * line, DOWN)
    return level & edges, upright & edges


def find_art(edges: Mask, line: float) -> Art:
    level, upright = straight_runs(edges, line)
    hlines, vlines = patch_boxes(level), patch_boxes(upright)
    hlines = hlines[widths(hlines) >= SHORTEST_HLINE_LINES * line]
    vlines = vlines[heights(vlines) >= SHORTEST_VLINE_LINES * line]
    thin_h = heights(hlines) <= THICKEST_RULE_LINES * line
    thin_v = widths(vlines) <= THICKEST_RULE_LINES * line
    curved = edges.copy()
    for x0, y0, x1, y1 in np.concatenate([hlines[thin_h], vlines[thin_v]]).astype(int):
        curved[y0:y1, x0:x1] = False
    marks = _without_specks(patch_boxes(curved), line)
    return Art(_largest(hlines[thin_h]), _largest(vlines[thin_v]), marks, curved)


def _without_specks(boxes: Boxes, line: float) -> Boxes:
    return _largest(boxes[np.maximum(widths(boxes), heights(boxes)) > SPECK_LINES * line])


def _largest(boxes: Boxes) -> Boxes:
    return boxes[np.sort(np.argsort(-areas(boxes))[:MOST_PARTS])]
