"""A scan made ready for analysis: at the usual size, without its rim, and level."""

from __future__ import annotations

import numpy as np
from PIL import Image

from semink.layout.photos import EDGE_LEVELS, paper_colour
from semink.layout.pixels import PAGE_PIXELS, Pixels, difference

RIM_SHARE = 0.012  # of the page: where a scanner leaves the paper's edge and its shadow
SKEWS_DEGREES = np.arange(-50, 51) / 10
LEAST_GAIN = 1.02  # how much crisper its rows must get for a page to be turned
SURVEY_POINTS = 20_000


def straightened(picture: Image.Image) -> Pixels:
    scale = PAGE_PIXELS / max(picture.size)
    size = (max(round(picture.width * scale), 1), max(round(picture.height * scale), 1))
    pixels = np.asarray(picture.convert("RGB").resize(size, reducing_gap=2))
    rim = round(RIM_SHARE * min(size))
    inner = pixels[rim : size[1] - rim, rim : size[0] - rim]
    pixels = np.pad(inner, [(rim, rim), (rim, rim), (0, 0)], mode="edge")
    if skew := _skew(pixels):
        paper = tuple(paper_colour(pixels).tolist())
        turned = Image.fromarray(pixels).rotate(skew, Image.Resampling.BICUBIC, fillcolor=paper)
        return np.asarray(turned)
    return pixels


def _skew(pixels: Pixels) -> float:
    """The angle, in degrees, at which the level edges of the ink fall into the crispest rows."""
    ys, xs = np.nonzero(difference(pixels[1:], pixels[:-1]) > EDGE_LEVELS)
    stride = len(ys) // SURVEY_POINTS + 1
    rows, columns = ys[::stride] + PAGE_PIXELS + 0.5, xs[::stride]  # no row may turn negative
    crispness = [
        np.square(np.bincount((rows - columns * slope).astype(np.intp))).sum()
        for slope in np.tan(np.radians(SKEWS_DEGREES))
    ]
    if max(crispness) <= LEAST_GAIN * crispness[len(crispness) // 2]:
        return 0.0
    return float(SKEWS_DEGREES[np.argmax(crispness)])
