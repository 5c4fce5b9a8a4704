"""Tell ink from paper, whatever the paper's colour and however it is lit."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps
from scipy import ndimage

Levels = NDArray[np.float32]
"""A value from 0 to 1 for each pixel."""

PAPER_CELL_PIXELS = 4
WIDEST_PEN_CELLS = 3  # what is broader counts as paper: a shadow, a panel, a highlighter's band
DARKEST_PAPER = 60.0  # of 255; dividing by less would turn the noise in a shadow into ink
DARK_PAPER = 115  # of 255
SURVEY_PIXELS = 700
THUMBNAIL_PIXELS = 160
EVEN_LEVELS = 14  # of 255, between neighbouring cells of paper
LEAST_PAPER_SHARE = 0.3  # of a picture that is even, for it to be looked at further


def paper_under(picture: Image.Image) -> Image.Image:
    """The picture without its thin marks, one pixel for each cell."""
    cells = np.asarray(picture.reduce(PAPER_CELL_PIXELS // 2))
    cells = np.pad(cells, [(0, len(cells) % 2), (0, cells.shape[1] % 2), (0, 0)], mode="edge")
    cells = np.maximum(cells[::2], cells[1::2])
    cells = np.maximum(cells[:, ::2], cells[:, 1::2])
    return Image.fromarray(ndimage.grey_closing(cells, (WIDEST_PEN_CELLS, WIDEST_PEN_CELLS, 1)))


def ink_on(picture: Image.Image, paper: Image.Image) -> tuple[Levels, Levels]:
    """How dark each pixel is against the paper, in its darkest channel, and how colourful."""
    paper = paper.resize(picture.size, Image.Resampling.BILINEAR)
    red, green, blue = (
        (under - np.asarray(channel)).clip(0) / np.maximum(under, DARKEST_PAPER)
        for channel, blank in zip(picture.split(), paper.split(), strict=True)
        for under in [np.asarray(blank, np.float32)]
    )
    darkness = np.maximum(np.maximum(red, green), blue)
    return darkness, darkness - np.minimum(np.minimum(red, green), blue)


def shows_paper(picture: Image.Image) -> bool:
    """A quick test that busy photographs of other things fail: much of it is one even tint."""
    small = picture.reduce(max(max(picture.size) // (THUMBNAIL_PIXELS * PAPER_CELL_PIXELS), 1))
    if has_light_ink(small):
        small = ImageOps.invert(small)
    paper = np.asarray(paper_under(small), np.int16)
    steps = np.maximum(np.abs(paper - np.roll(paper, 1, 0)), np.abs(paper - np.roll(paper, 1, 1)))
    return bool((steps.max(axis=2) < EVEN_LEVELS).mean() >= LEAST_PAPER_SHARE)


def has_light_ink(picture: Image.Image) -> bool:
    """Whether it is dark, and its fine detail is lighter than what surrounds it."""
    small = picture.reduce(max(picture.size) // SURVEY_PIXELS + 1).convert("L")
    if np.median(np.asarray(small)) > DARK_PAPER:
        return False
    detail = np.asarray(small, np.float32) - np.asarray(small.filter(ImageFilter.BoxBlur(4)))
    return bool((detail * detail * detail).sum() > 0)
