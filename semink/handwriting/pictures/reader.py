"""The built-in reader of pictures. See docs/model-card-pictures.md."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.pictures.standard import Darkness, Pose, standardised
from semink.handwriting.posteriors import Folding, Posteriors
from semink.networks import open_model

MODEL = Path(__file__).with_name("lines.onnx")

_FOLD = Folding(ALPHABET)


def read_picture(picture: Darkness, pose: Pose) -> Posteriors:
    return _FOLD(chances_of(standardised(picture, pose)))


def chances_of(standard: Darkness) -> NDArray[np.float32]:
    """For each frame, of the blank and of each character of the alphabet."""
    (log_chances,) = open_model(MODEL).run(None, {"picture": standard[None]})
    return np.asarray(np.exp(log_chances[:, 0]))
