"""One page as the tablet stores it, in its pixels, and how that lands on a page in points.

Versions 3 and 5 fit the page to the screen, and turn one that is wider than tall. Version 6
measures from the top centre of the page as displayed. A `transform` in an old .content file is
ignored.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from semink.formats.document import Markup
from semink.formats.erasing import Eraser
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

SCREEN = (1404, 1872)  # pixels, of the reMarkable 1 and 2
PIXEL = 72 / 227  # points; the screen is sold as 226 dpi, but highlights fit print at 227
THINNEST_PEN = 2.0  # pixels; early files give some pens no width

_ERASER, _AREA_ERASER = 6, 8
_HIGHLIGHTERS = {5, 18, 23}  # the last is the shader
_YELLOW = "#ffed75"
_PEN_COLORS = {
    1: "#909090",
    2: "#ffffff",
    3: _YELLOW,
    4: "#00a000",
    5: "#ff80c0",
    6: "#4e69c9",
    7: "#b33e39",
    8: "#7d7d7d",
    9: _YELLOW,
    10: "#a1d87d",
    11: "#8bd0e5",
    12: "#b782cd",
    13: "#f7e851",
}


@dataclass(frozen=True)
class Snap:
    """A highlight that snapped to print. The tablet often stores one for each line."""

    text: str
    boxes: tuple[Box, ...]
    color: str
    start: int | None = None  # its place in the tablet's own text of the page
    length: int = 0


@dataclass
class Screen:
    version: int
    size: tuple[int, int] = SCREEN
    layers: list[list[Stroke]] = field(default_factory=list)  # an eraser acts on its own layer
    snaps: list[Snap] = field(default_factory=list)
    typed: list[Markup] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # what could not be read


def color_of(code: int, highlighter: bool, rgba: tuple[int, ...] | None = None) -> str:
    if rgba:
        return "#" + bytes(rgba[:3]).hex()
    if highlighter and code < 3:  # before there were colours, a highlighter had the pen's code
        return _YELLOW
    return _PEN_COLORS.get(code, "#000000")


def strokes_of(
    tool: int, color: int, points: Points, widths: Points, rgba: tuple[int, ...] | None = None
) -> list[Stroke]:
    """One stroke, or none. What an area eraser took is already gone from the file."""
    if tool == _AREA_ERASER or not len(points):
        return []
    width = max(THINNEST_PEN, float(np.sort(widths)[len(widths) // 2]))
    if tool == _ERASER:
        return [Eraser(points, width)]
    highlighter = tool in _HIGHLIGHTERS
    return [Stroke(points, width, color_of(color, highlighter, rgba), highlighter)]


@dataclass(frozen=True)
class Placement:
    """From pixels to points."""

    scale: float
    left: float = 0.0
    turned: bool = False

    @classmethod
    def on_page(cls, version: int, width: float, height: float) -> Placement:
        """Version 6 measures from the top centre. Earlier ones fit the page to the screen."""
        if version >= 6:
            return cls(PIXEL, width / 2)
        if width > height:
            return cls(max(width / SCREEN[1], height / SCREEN[0]), width, turned=True)
        return cls(max(width / SCREEN[0], height / SCREEN[1]))

    def points(self, pixels: Points) -> Points:
        upright = pixels[:, ::-1] * (-1, 1) if self.turned else pixels
        return upright * self.scale + (self.left, 0)

    def boxes(self, boxes: tuple[Box, ...]) -> tuple[Box, ...]:
        return tuple(Box.around(self.points(np.reshape(box, (2, 2)))) for box in boxes)

    def stroke(self, stroke: Stroke) -> Stroke:
        return replace(stroke, points=self.points(stroke.points), width=stroke.width * self.scale)
