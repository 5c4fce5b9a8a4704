"""Photographs are told from drawings by their tones, which drift; a drawing's colours are flat."""

from __future__ import annotations

import numpy as np
from PIL import Image

from semink.ink.box import Box
from semink.layout.pixels import (
    ACROSS,
    DOWN,
    Pixels,
    contrast,
    difference,
    long_runs,
    thickened,
    window,
)

SAMPLE_SIDE_PIXELS = 200  # a picture is judged on about this many pixels each way
LEAST_SAMPLES = 40
COLOUR_STEP_LEVELS = 16  # of 255
SAME_COLOUR_LEVELS = 9
DRIFT_LEVELS = 5  # between neighbouring samples; less is flat colour
EDGE_LEVELS = 40  # more is the edge of a shape or a letter, which says nothing of tones
FILL_LEVELS = 60
THINNEST_FILL_PIXELS = 5
BUSY_SHARE = 0.25  # of a picture that is neither its ground nor solid colour
PASTEL_SIGN = (4, 0.12)  # a diagram in pale colours leaves less than this after so many colours

# Either makes a photograph: after this many of the commonest colours, this share of the samples is
# left, and this share drifts. The second is for grey pictures, which have few colours.
PHOTO_SIGNS = [(6, 0.03, 0.1), (3, 0.12, 0.3)]


def is_photo(pixels: Pixels, box: Box) -> bool:
    part = pixels[window(box)]
    if not part.size:
        return False
    factor = max(round(box.area**0.5 / SAMPLE_SIDE_PIXELS), 2)  # averaging takes out grain
    sample = np.asarray(Image.fromarray(part).reduce(factor))
    steps = contrast(sample)
    calm = ~thickened(thickened(steps > EDGE_LEVELS, 1, ACROSS), 1, DOWN)
    if calm.sum() < LEAST_SAMPLES:
        return False
    drift = (steps[calm] > DRIFT_LEVELS).mean()
    return any(
        drift >= drifting and _share_left(sample[calm], colours) >= left
        for colours, left, drifting in PHOTO_SIGNS
    )


def filled_share(pixels: Pixels, box: Box) -> float:
    """How much of the box is solid colour that stands out from the paper."""
    strong = difference(pixels[window(box)], paper_colour(pixels)) > FILL_LEVELS
    solid = long_runs(long_runs(strong, THINNEST_FILL_PIXELS, ACROSS), THINNEST_FILL_PIXELS, DOWN)
    return float(solid.sum() / max(solid.size, 1))


def is_busy(pixels: Pixels) -> bool:
    """Whether it is full of fine detail, as a map or an engraving is. A chart is mostly flat."""
    samples = pixels[::4, ::4].reshape(-1, 3)
    filled = filled_share(pixels, Box(0, 0, pixels.shape[1], pixels.shape[0]))
    colours, left = PASTEL_SIGN
    return _share_left(samples, 1) - filled >= BUSY_SHARE and _share_left(samples, colours) >= left


def paper_colour(pixels: Pixels) -> Pixels:
    return _commonest(pixels[::8, ::8].reshape(-1, 3))


def _share_left(samples: Pixels, colours: int) -> float:
    rest = samples
    for _ in range(colours):
        if len(rest):
            rest = rest[difference(rest, _commonest(rest)) > SAME_COLOUR_LEVELS]
    return len(rest) / len(samples)


def _commonest(samples: Pixels) -> Pixels:
    steps = 256 // COLOUR_STEP_LEVELS
    red, green, blue = (samples // COLOUR_STEP_LEVELS).astype(np.intp).T
    codes = (red * steps + green) * steps + blue
    colour: Pixels = np.median(samples[codes == np.bincount(codes).argmax()], axis=0)
    return colour.astype(np.uint8)
