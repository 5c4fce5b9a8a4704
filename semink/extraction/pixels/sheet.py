"""A picture made ready for the finder, and the way back from its pixels to the page."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps
from scipy import ndimage

from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind, Maps, maps_of
from semink.extraction.pixels.paper import Levels, has_light_ink, ink_on, paper_under
from semink.ink.trace import Points

Mask = NDArray[np.bool_]
Window = tuple[slice, slice]  # rows and columns

FAINTEST_INK = 0.11  # darkness
EDGE_SHARE = 0.42  # a stroke ends where it has this share of its middle's darkness
USUAL_INK = 0.6  # the darkness that a paler page's strongest ink is raised to
MOST_GAIN = 2.0
EIGHT_NEIGHBOURS = np.ones((3, 3), np.bool_)

_TURNING_BACK = (Image.Transpose.ROTATE_90, Image.Transpose.ROTATE_180, Image.Transpose.ROTATE_270)


class Sheet:
    """`picture` at `scale`, turned so that writing which lay `turns` quarters clockwise is level.

    `unit` is the size of one of the picture's pixels on the page.
    """

    def __init__(self, picture: Image.Image, unit: float, scale: float, turns: int = 0):
        self.scale, self.turns, self.unit = scale, turns, unit / scale
        self._source = picture.transpose(_TURNING_BACK[turns - 1]) if turns else picture
        size = [max(round(side * scale), MAP_STEP_PIXELS) for side in self._source.size]
        self.picture = self._source.resize((size[0], size[1]), Image.Resampling.BILINEAR)
        self.is_negative = has_light_ink(self.picture)
        positive = self._positive(self.picture)
        self.paper = paper_under(positive)
        darkness, colour = ink_on(positive, self.paper)
        strongest = float(np.percentile(darkness[::2, ::2], 99.9))
        gain = np.float32(np.clip(USUAL_INK / (strongest + 1e-6), 1, MOST_GAIN))
        self.darkness, self.colour = np.minimum(darkness * gain, 1), np.minimum(colour * gain, 1)

    @cached_property
    def ink(self) -> Mask:
        nearby = ndimage.maximum_filter(self.darkness, 3)
        ink: Mask = self.darkness > np.maximum(nearby * EDGE_SHARE, FAINTEST_INK)
        return ink

    @cached_property
    def maps(self) -> Maps:
        return maps_of(self.darkness, self.colour)

    @cached_property
    def inked_cells(self) -> Mask:
        return self.ink[::MAP_STEP_PIXELS, ::MAP_STEP_PIXELS]

    def cells_of(self, kind: Kind) -> int:
        return int((self.maps.kinds[kind][self.inked_cells] > 0.5).sum())

    @property
    def text_turns(self) -> int:
        """0 if most of its text is upright, 2 if upside down, and 1 if on either side."""
        kinds, inked = self.maps.kinds, self.inked_cells
        votes = self.maps.turns[:, inked] @ (kinds[Kind.WRITING][inked] + kinds[Kind.PRINT][inked])
        return 1 if votes[1::2].sum() > votes[::2].sum() else 2 * int(votes[2] > votes[0])

    def enlarged_part(self, window: Window, zoom: float) -> Sheet:
        rows, columns = window
        box = np.array([columns.start, rows.start, columns.stop, rows.stop]) / self.scale
        part = self._source.crop(tuple(np.minimum(box, self._source.size * 2).tolist()))
        return Sheet(part, self.unit * self.scale, self.scale * zoom)

    def chance(self, kind: Kind) -> Levels:
        return self.enlarged(self.maps.kinds[kind])

    def enlarged(self, values: np.ndarray) -> np.ndarray:
        """A map with a value for each pixel."""
        height, width = self.darkness.shape
        return values.repeat(MAP_STEP_PIXELS, 0).repeat(MAP_STEP_PIXELS, 1)[:height, :width]

    def finer_darkness(self, window: Window, zoom: float) -> Levels:
        """A part with `zoom` times as many pixels each way, taken from the original picture."""
        rows, columns = window
        corners = np.array([[columns.start, rows.start], [columns.stop, rows.stop]])
        width, height = np.maximum(np.rint(np.diff(corners, axis=0)[0] * zoom), 1).astype(int)
        picture, paper = (
            image.resize((width, height), Image.Resampling.BICUBIC, (x0, y0, x1, y1))
            for image in (self._source, self.paper)
            for x0, y0, x1, y1 in [(corners / self.picture.size * image.size).ravel().tolist()]
        )
        return ink_on(self._positive(picture), paper)[0]

    def on_page(self, points: Points) -> Points:
        width, height = self.picture.size
        for _ in range(self.turns):
            points, width, height = np.c_[height - points[:, 1], points[:, 0]], height, width
        return points * self.unit

    def colour_of(self, mask: Mask, window: Window) -> str:
        """Of the darker half of these pixels. Light ink gets a colour that shows on white."""
        rows, columns = window
        part = self.picture.crop((columns.start, rows.start, columns.stop, rows.stop))
        darkness = self.darkness[window]
        middle = np.asarray(part)[mask & (darkness >= np.median(darkness[mask]))].mean(axis=0)
        if self.is_negative:
            middle = middle - middle.min()
        return "#" + bytes(middle.astype(np.uint8)).hex()

    def _positive(self, picture: Image.Image) -> Image.Image:
        return ImageOps.invert(picture) if self.is_negative else picture
