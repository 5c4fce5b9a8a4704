"""The network that says what each part of a picture is."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

import numpy as np

from semink.extraction.pixels.paper import Levels
from semink.networks import open_model

MODEL = Path(__file__).with_name("finder.onnx")

MAP_STEP_PIXELS = 2  # the maps have one value for a square of this side
SIZE_MULTIPLE_PIXELS = 32
CORE_SPREADS = 1.7  # the thickness of a line's core; a small letter is 2.5 spreads tall


class Kind(IntEnum):
    CLUTTER = 0  # ruled lines, figures, photographs, the far side of the sheet
    WRITING = 1
    MARK = 2  # other pen strokes: underlines, arrows, circles, drawings
    PRINT = 3


@dataclass(frozen=True, eq=False)
class Maps:
    """Chances. Those of `kinds` mean something only where there is ink."""

    cores: Levels  # of lying on the band along the middle of a level handwritten line
    kinds: Levels  # (kind, row, column)
    turns: Levels  # (quarter turns clockwise, row, column): how the text there lies


def maps_of(darkness: Levels, colour: Levels) -> Maps:
    height, width = darkness.shape
    padding = [(0, 0), (0, -height % SIZE_MULTIPLE_PIXELS), (0, -width % SIZE_MULTIPLE_PIXELS)]
    (chances,) = open_model(MODEL).run(None, {"ink": np.pad([darkness, colour], padding)[None]})
    chances = chances[0, :, : -(-height // MAP_STEP_PIXELS), : -(-width // MAP_STEP_PIXELS)]
    return Maps(chances[0], chances[1 : 1 + len(Kind)], chances[1 + len(Kind) :])
