"""Look at ink with every reader at hand. No wordlist is involved yet."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Protocol

from semink.handwriting.image_reader import image_reader
from semink.handwriting.normalize import normalize, upright
from semink.handwriting.pictures.drawing import picture_of
from semink.handwriting.pictures.reader import read_picture
from semink.handwriting.pictures.standard import pose_of
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.stroke_reader import StrokeReader, read_strokes
from semink.ink.trace import Points, Trace

LONGEST_LINE_SPREADS = 6000.0  # of ink: about 600 letters. More is a scribble, and slow to read.
MAGNIFICATION = (1.25, 1.12)  # across and down, for the closer look
CLOSER_SHARES = (0.35, 0.35, 0.35)  # of the first look, the second and the picture reader
STROKE_WEIGHT, IMAGE_WEIGHT = 0.8, 0.35  # when both readers speak


class View(NamedTuple):
    posteriors: Posteriors
    weight: float


class Views(Protocol):
    """What the decoder needs of a note, be it strokes or a picture."""

    @property
    def is_readable(self) -> bool: ...

    @property
    def first(self) -> Sequence[View]: ...

    @property
    def closer(self) -> Sequence[View]: ...


class InkViews:
    """The readers' views of one note, each made when it is first needed."""

    def __init__(
        self,
        lines: Sequence[Sequence[Points]],
        image_model: Path | None = None,
        reader: StrokeReader | None = None,
    ):
        self._reader = reader
        self._lines = [normalize(Trace.of(line)) for line in lines if any(map(len, line))]
        self._image_model = image_model

    @property
    def is_readable(self) -> bool:
        lengths = [line.step_lengths().sum() for line in self._lines]
        return bool(lengths) and max(lengths) <= LONGEST_LINE_SPREADS

    @cached_property
    def first(self) -> list[View]:
        """The built-in reader's view, and then the second reader's if there is one."""
        strokes = Posteriors.of_lines([read_strokes(line, self._reader) for line in self._lines])
        if not self._image_model:
            return [View(strokes, 1.0)]
        image = Posteriors.of_lines(list(map(image_reader(self._image_model), self._lines)))
        return [View(strokes, STROKE_WEIGHT), View(image, IMAGE_WEIGHT)]

    @cached_property
    def closer(self) -> list[View]:
        """With a second look, upright and magnified, and with the picture reader's opinion.

        That reader takes no stroke order, which a traced outline or a late accent has lost.
        """
        (strokes, weight), *others = self.first
        magnified = [line.moved_to(upright(line).points * MAGNIFICATION) for line in self._lines]
        again = Posteriors.of_lines([read_strokes(line, self._reader) for line in magnified])
        pictures = map(picture_of, self._lines)
        seen = Posteriors.of_lines(
            [read_picture(picture, pose_of(picture)) for picture in pictures]
        )
        looks = zip((strokes, again, seen), CLOSER_SHARES, strict=True)
        return [*(View(look, weight * share) for look, share in looks), *others]
