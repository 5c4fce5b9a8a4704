"""OCR of a line of print. Print is clear enough to be read letter by letter, with no wordlist."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from semink.handwriting import image_reader as second
from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.pictures.reader import chances_of
from semink.handwriting.pictures.standard import (
    SPREAD_PIXELS,
    columns_of,
    pose_of,
    standardised,
)
from semink.ink.pixel_lines import LinePicture

LEAST_CHANCE = 0.75  # the mean of a line's characters; below it the line is a figure or a formula


class PrintedText(NamedTuple):
    text: str  # with single spaces
    columns: NDArray[np.float64]  # of the picture, at the middle of each character


def read_printed_line(line: LinePicture, image_model: Path | None) -> PrintedText | None:
    picture = (line / 255).astype(np.float32)
    pose = pose_of(picture)
    if image_model:
        reader, spread = second.image_reader(image_model), second.SPREAD_PIXELS
        pose = pose._replace(stretch=1.0)
        shown = standardised(picture, pose, second.HEIGHT_PIXELS, spread)
        chances, characters = reader.chances_of(shown), reader.characters
    else:
        shown, spread = standardised(picture, pose), SPREAD_PIXELS
        chances, characters = chances_of(shown), list(ALPHABET)
    path = chances.argmax(axis=1)
    frames: list[int] = []
    text = ""
    for frame in np.flatnonzero((path != 0) & (np.diff(path, prepend=0) != 0)).tolist():
        character = characters[path[frame] - 1][:1].strip() or " "
        if character != " " or text[-1:].strip():
            text += character
            frames.append(frame)
    frames = frames[: len(text := text.rstrip())]
    if not text or chances[frames].max(axis=1).mean() < LEAST_CHANCE:
        return None
    places = (np.array(frames) + 0.5) * shown.shape[1] / len(chances)
    return PrintedText(text, columns_of(places, pose, spread))
