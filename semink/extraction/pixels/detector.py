"""The optional second line finder: PP-OCR's detector, which knows text but not whose it is."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PIL import Image

from semink.errors import InputError
from semink.extraction.pixels.finder import SIZE_MULTIPLE_PIXELS
from semink.extraction.pixels.paper import Levels
from semink.networks import open_model

DETECTOR_FILE = "detect.onnx"
LONGEST_SIDE_PIXELS = 1120  # its time grows with the area


def detector_in(folder: Path | None) -> Path | None:
    return folder / DETECTOR_FILE if folder and (folder / DETECTOR_FILE).is_file() else None


def text_map(model: Path, darkness: Levels, shape: tuple[int, ...]) -> Levels:
    """The chance of lying along the middle of a line of text, as a map of this shape."""
    scale = min(LONGEST_SIDE_PIXELS / max(darkness.shape), 1) / SIZE_MULTIPLE_PIXELS
    height, width = (max(round(side * scale), 1) * SIZE_MULTIPLE_PIXELS for side in darkness.shape)
    shrunk = np.asarray(
        Image.fromarray(darkness).resize((width, height), Image.Resampling.BILINEAR)
    )
    try:
        session = open_model(model)
        given = {session.get_inputs()[0].name: np.repeat(1 - 2 * shrunk[None, None], 3, axis=1)}
        chances = session.run(None, given)[0].reshape(height, width)
    except Exception as error:  # onnxruntime's errors share no other base
        raise InputError(model, "damaged, or not a PP-OCR detection model") from error
    return np.asarray(
        Image.fromarray(chances).resize((shape[1], shape[0]), Image.Resampling.BILINEAR)
    )
