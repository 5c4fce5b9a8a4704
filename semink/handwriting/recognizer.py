"""Reads a note: the readers look at the ink, and the wordlist steers the search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from semink.handwriting.reading import ReaderSettings, Reading
from semink.handwriting.wordlist import Wordlist

if TYPE_CHECKING:
    from semink.handwriting.decoder import Decoder
    from semink.ink.pixel_lines import LinePicture
    from semink.ink.trace import Points


class Recognizer:
    """Models and compiled code load at the first reading, because many files have no ink."""

    def __init__(
        self, wordlist: Wordlist = Wordlist(), settings: ReaderSettings = ReaderSettings()
    ):
        self.wordlist = wordlist
        self.settings = settings

    @property
    def image_model(self) -> Path | None:
        return self.settings.image_model

    def read(
        self,
        lines: Sequence[Sequence[Points]],
        *,
        passage: str = "",
        page: str = "",
        transcript: str = "",
    ) -> Reading:
        """Read one note, given as lines of strokes, beside the print `passage` on `page`.

        `transcript` is what an app or a device made of the same ink, taken as a second opinion.
        """
        from semink.handwriting.learning.stored import learned_reader
        from semink.handwriting.views import InkViews

        views = InkViews(lines, self.settings.image_model, learned_reader(self.settings.hand))
        return self._decoder.read(views, passage, page, transcript)

    def read_pictures(
        self, lines: Sequence[LinePicture], *, passage: str = "", page: str = ""
    ) -> Reading:
        """Like `read`, for a note whose lines are pixels."""
        from semink.handwriting.pictures.views import PictureViews

        views = PictureViews(lines, self.settings.image_model)
        return replace(self._decoder.read(views, passage, page), from_pixels=True)

    @cached_property
    def _decoder(self) -> Decoder:
        from semink.handwriting.decoder import Decoder

        return Decoder(self.wordlist, self.settings)
