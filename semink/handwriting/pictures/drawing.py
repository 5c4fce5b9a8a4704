"""Pen strokes as a picture, for the readers that take no stroke order."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageDraw

from semink.handwriting.pictures.standard import WIDEST_PIXELS, Darkness
from semink.ink.trace import Trace

SPREAD_PIXELS = 6.5
PEN_PIXELS = 2.0
OVERSAMPLING = 3


def picture_of(line: Trace) -> Darkness:
    """Of a normalised line."""
    low, size = line.points.min(axis=0), np.ptp(line.points, axis=0)
    scale = min(SPREAD_PIXELS, WIDEST_PIXELS / max(size.max(), 1))
    width, height = (size * scale + 4 * PEN_PIXELS).astype(int).tolist()
    return drawn(
        line.moved_to((line.points - low) * scale + 2 * PEN_PIXELS), width, height, PEN_PIXELS
    )


def drawn(line: Trace, width: int, height: int, pen: float) -> Darkness:
    """All in pixels."""
    image = Image.new("L", (width * OVERSAMPLING, height * OVERSAMPLING))
    draw, pen = ImageDraw.Draw(image), pen * OVERSAMPLING
    for stroke in line.moved_to(line.points * OVERSAMPLING).resampled(pen / 2).strokes():
        draw.line(stroke.ravel().tolist(), fill=255, width=round(pen))
        for x, y in (stroke[0], stroke[-1]):
            draw.ellipse([x - pen / 2, y - pen / 2, x + pen / 2, y + pen / 2], fill=255)
    return np.asarray(image.reduce(OVERSAMPLING), dtype=np.float32) / np.float32(255)
