"""The built-in reader: a small network over the pen's path. See docs/model-card.md."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from semink.handwriting.features import ALPHABET, features_of
from semink.handwriting.posteriors import Folding, Posteriors
from semink.ink.trace import Trace

MODEL = Path(__file__).with_name("strokes.onnx")

_FOLD = Folding(ALPHABET)


@cache
def open_model(path: Path) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # One line is too small to share out; documents are read side by side instead.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 4  # failures are raised, and need not be printed as well
    return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])


def read_strokes(line: Trace) -> Posteriors:
    """Posteriors for a normalised line."""
    features = features_of(line)
    inputs = {"path": features.path[None], "patches": features.patches[None]}
    (log_chances,) = open_model(MODEL).run(None, inputs)
    return _FOLD(np.exp(log_chances[:, 0]))
