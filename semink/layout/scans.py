"""The parts of a page of which there is only a picture, found by run-length smoothing."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from semink.ink.box import Box
from semink.layout.blocks import BlockType
from semink.layout.boxes import Boxes, Mask, areas, gaps, heights, widths
from semink.layout.parts import (
    MOST_PARTS,
    Parts,
    Region,
    find_art,
    find_phrases,
    line_height,
    straight_runs,
)
from semink.layout.photos import EDGE_LEVELS, is_photo, paper_colour
from semink.layout.pixels import (
    ACROSS,
    DOWN,
    Pixels,
    chosen,
    contrast,
    difference,
    long_runs,
    patch_boxes,
    patches,
    thickened,
    window,
)
from semink.layout.straighten import straightened

FAINT_EDGE_LEVELS = 14  # of 255
PALE_RULE_LEVELS = 5  # for a long straight edge, along which the grain can be averaged away
PALE_RULE_LINES = 4.0
GRAIN_MARGIN = 3.5  # an edge has this many times the median contrast, which is the paper's grain
TINT_LEVELS = 24  # off the paper's colour
SMALLEST_PHOTO_LINES = 3.0
SOLID_LINES = 0.7  # tint that is this thick both ways is no letter's stroke
TALLEST_WORD_LINES = 2.4
THINNEST_WORD_LINES = 0.35
LONGEST_WORD_LINES = 12.0
TALLEST_HEADLINE_LINES = 7.0
WORD_EDGE_DENSITY = 0.3  # the share of a word's box that is edges; curves and bars have less
HALO_PIXELS = 2  # blur and compression noise around a letter


def scan_parts(picture: Image.Image) -> Parts:
    return pixel_parts(straightened(picture))


def pixel_parts(pixels: Pixels) -> Parts:
    """For a level picture at the scale of a whole page's analysis."""
    steps = contrast(pixels)
    grain = GRAIN_MARGIN * float(np.median(steps[::4, ::4]))
    strong = steps > max(EDGE_LEVELS, grain)
    line = line_height(strong)
    photos = _photos(pixels, line)
    free = np.ones_like(strong)
    for photo in photos:
        free[window(photo.grown(HALO_PIXELS))] = False
    letters = _letters(strong & free, line)
    free &= ~thickened(thickened(letters, HALO_PIXELS, ACROSS), HALO_PIXELS, DOWN)
    labels, boxes = patches(free & (steps > max(FAINT_EDGE_LEVELS, grain)))
    edges = chosen(labels, np.maximum(widths(boxes), heights(boxes)) > line)
    art = find_art(edges | _pale_rules(pixels, free, line), line)
    pictures = tuple(Region(BlockType.IMAGE, photo) for photo in photos)
    return Parts(pixels, line, find_phrases(letters, art, line), art, pictures)


def _photos(pixels: Pixels, line: float) -> list[Box]:
    tinted = difference(pixels[::2, ::2], paper_colour(pixels)) > TINT_LEVELS
    thickness = SOLID_LINES * line / 2
    solid = 2 * patch_boxes(long_runs(long_runs(tinted, thickness, ACROSS), thickness, DOWN))
    large = solid[np.minimum(widths(solid), heights(solid)) >= SMALLEST_PHOTO_LINES * line]
    return [box for box in map(Box._make, large.tolist()) if is_photo(pixels, box)]


def _letters(edges: Mask, line: float) -> Mask:
    labels, boxes = patches(edges)
    rest = chosen(labels, ~_are_words(labels, boxes, line) & ~_are_headlines(edges, boxes, line))
    # Words that touch a table's rules come loose once the rules are taken away.
    level, upright = straight_runs(rest, line)
    labels, boxes = patches(rest & ~level & ~upright)
    shortest = np.minimum(widths(boxes), heights(boxes))
    freed = _are_words(labels, boxes, line) & (shortest > THINNEST_WORD_LINES * line)
    return (edges & ~rest) | chosen(labels, freed)


def _are_words(labels: NDArray[np.int32], boxes: Boxes, line: float) -> Mask:
    wide, tall = widths(boxes) / line, heights(boxes) / line
    density = np.bincount(labels[labels > 0], minlength=len(boxes) + 1)[1:] / areas(boxes)
    dash = (tall < THINNEST_WORD_LINES) & (wide > 1)
    upright = (wide < THINNEST_WORD_LINES) & (tall > TALLEST_WORD_LINES / 2)
    sized = (tall <= TALLEST_WORD_LINES) & (wide * tall <= LONGEST_WORD_LINES * TALLEST_WORD_LINES)
    return sized & (density >= WORD_EDGE_DENSITY) & ~dash & ~upright


def _are_headlines(edges: Mask, boxes: Boxes, line: float) -> Mask:
    """Large letters stand close beside others of about their height. So do bars, but are hollow."""
    tall = heights(boxes)
    large = (tall > line) & (tall <= TALLEST_HEADLINE_LINES * line) & (widths(boxes) < 3 * tall)
    rows = np.flatnonzero(large)[:MOST_PARTS]
    across, down = gaps(boxes[rows])
    taller = np.maximum.outer(tall[rows], tall[rows])
    beside = (np.abs(across) < taller / 4) & (-down > taller / 2)
    cores = [Box(*box).grown(-min(box[2:] - box[:2]) / 4) for box in boxes[rows]]
    drawn = np.array([edges[window(core)].any() for core in cores], dtype=np.bool_)
    np.fill_diagonal(beside, False)
    headline = np.zeros(len(boxes), dtype=np.bool_)
    headline[rows] = (beside & drawn).any(axis=1)
    return headline


def _pale_rules(pixels: Pixels, free: Mask, line: float) -> Mask:
    """Gridlines and the edges of tinted rows, which are often fainter than the grain."""
    grey = np.asarray(Image.fromarray(pixels).convert("L"), dtype=np.float32)
    rules = np.zeros_like(free)
    for along, over in [(ACROSS, DOWN), (DOWN, ACROSS)]:
        steps = np.roll(grey, 1, over) - np.roll(grey, -1, over)
        steps = ndimage.uniform_filter1d(steps * free, round(line), along)
        for side in (steps > PALE_RULE_LEVELS, steps < -PALE_RULE_LEVELS):
            rules |= long_runs(side & free, PALE_RULE_LINES * line, along)
    rules[[0, -1]] = rules[:, [0, -1]] = False  # where the differences wrapped around
    return rules
