"""Look at the pictures of a note's lines with every reader at hand."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from semink.handwriting.image_reader import image_reader
from semink.handwriting.pictures.reader import read_picture
from semink.handwriting.pictures.standard import pose_of
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.views import View
from semink.ink.pixel_lines import LinePicture

OWN_WEIGHT, SECOND_WEIGHT = 0.75, 0.35  # when both readers speak
CLOSER_LOOKS = ((1.12, 1.08), (0.88, 1.0))  # each a magnification, and a further widening


class PictureViews:
    """The readers' views of one note, each made when it is first needed."""

    def __init__(self, pictures: Sequence[LinePicture], image_model: Path | None = None):
        darkness = [(picture / 255).astype(np.float32) for picture in pictures if picture.any()]
        self._lines = [(picture, pose_of(picture)) for picture in darkness]
        self._image_model = image_model

    @property
    def is_readable(self) -> bool:
        return bool(self._lines)

    @cached_property
    def first(self) -> list[View]:
        """The built-in reader's view, and then the second reader's if there is one."""
        if not self._image_model:
            return [View(self._look(), 1.0)]
        reader = image_reader(self._image_model)
        second = Posteriors.of_lines([reader.read_picture(*line) for line in self._lines])
        return [View(self._look(), OWN_WEIGHT), View(second, SECOND_WEIGHT)]

    @cached_property
    def closer(self) -> list[View]:
        """The same, with the built-in reader's say shared among its views at several sizes."""
        (own, weight), *others = self.first
        looks = [own, *(self._look(*sizes) for sizes in CLOSER_LOOKS)]
        return [*(View(look, weight / len(looks)) for look in looks), *others]

    def _look(self, magnification: float = 1.0, widening: float = 1.0) -> Posteriors:
        return Posteriors.of_lines(
            [
                read_picture(
                    picture,
                    pose._replace(
                        spread=pose.spread / magnification, stretch=pose.stretch * widening
                    ),
                )
                for picture, pose in self._lines
            ]
        )
