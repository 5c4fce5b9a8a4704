"""Telling pens apart by their colours."""

from __future__ import annotations

from collections.abc import Sequence
from colorsys import rgb_to_hsv
from functools import cache

import numpy as np

from semink.ink.stroke import Stroke
from semink.ink.trace import Indices

COLOR_TOLERANCE = 12  # of 255
HUE_TOLERANCE = 0.05  # of the colour wheel
LEAST_CHROMA = 40  # of 255; a duller colour has no hue to speak of
MOST_PENS = 100  # a rainbow pen has a colour for each stroke


def is_same_hue(color: str | None, other: str | None) -> bool:
    """As a green pen has with a pale green highlighter."""
    hues = [_hue(each) for each in (color, other)]
    if hues[0] is None or hues[1] is None:
        return False
    return abs((hues[0] - hues[1] + 0.5) % 1 - 0.5) < HUE_TOLERANCE


@cache
def _hue(color: str | None) -> float | None:
    hue, saturation, value = rgb_to_hsv(*bytes.fromhex((color or "#000000")[1:7]))
    return hue if saturation * value >= LEAST_CHROMA else None


def is_same_pen(one: Stroke, other: Stroke) -> bool:
    """One author and one colour. Exporting a page shifts its colours a little."""
    return one.author == other.author and _are_alike(one.color, other.color)


def pen_numbers(strokes: Sequence[Stroke]) -> Indices:
    """A number for each stroke, which those of one pen share."""
    pens: list[Stroke] = []
    numbers: dict[tuple[str, str | None], int] = {}
    for stroke in strokes:
        if (stroke.color, stroke.author) not in numbers:
            same = (
                number for number, pen in enumerate(pens[:MOST_PENS]) if is_same_pen(pen, stroke)
            )
            numbers[stroke.color, stroke.author] = next(same, len(pens))
            pens.append(stroke)
    return np.array([numbers[stroke.color, stroke.author] for stroke in strokes])


@cache
def _are_alike(color: str, other: str) -> bool:
    channels = zip(bytes.fromhex(color[1:7]), bytes.fromhex(other[1:7]), strict=False)
    return all(abs(mine - theirs) <= COLOR_TOLERANCE for mine, theirs in channels)
