"""Handwriting that a file holds only as pixels."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.ink.stroke import Stroke

LinePicture = NDArray[np.uint8]
"""One line of writing, level and alone: 0 is paper and 255 is ink."""


@dataclass(frozen=True, eq=False)
class PixelLine:
    """The strokes say where the line is and how it looks. Only the picture is fit for reading."""

    strokes: tuple[Stroke, ...]  # traced from the pixels, left to right; one at least
    picture: LinePicture
    angle: float = 0.0  # of the writing on the page, in radians, clockwise; pi / 2 runs downward

    @cached_property
    def box(self) -> Box:
        return Box.union(stroke.box for stroke in self.strokes)
