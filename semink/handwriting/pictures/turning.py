"""Which way up handwriting is. The finder often cannot tell, but the reader hesitates if wrong."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.handwriting.pictures.reader import read_picture
from semink.handwriting.pictures.standard import pose_of
from semink.handwriting.symbols import BLANK
from semink.ink.pixel_lines import LinePicture

SAMPLED_LINES = 4
LEAD = 1.1  # by which the turned lines must be clearer, as most pages are the right way up


def is_upside_down(lines: Sequence[LinePicture]) -> bool:
    longest = sorted(lines, key=lambda line: len(line) / line.shape[1])[:SAMPLED_LINES]
    return _clarity([line[::-1, ::-1] for line in longest]) > LEAD * _clarity(longest)


def _clarity(lines: Sequence[LinePicture]) -> float:
    """How sure the reader is of the characters that it sees."""
    peaks = []
    for line in lines:
        picture = (line / 255).astype(np.float32)
        chances = read_picture(picture, pose_of(picture)).chances
        peaks += chances[chances.argmax(axis=1) != BLANK].max(axis=1).tolist()
    return sum(peaks) / (len(peaks) + 1)
