"""The built-in reader: a small network over the pen's path. See docs/model-card.md.

The network's graph and its weights are separate files, so that `semink learn` can read the
weights, and the same graph can run the ones that it makes.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.features import Features, features_of
from semink.handwriting.posteriors import Folding, Posteriors
from semink.ink.trace import Trace
from semink.networks import open_with_weights

MODEL = Path(__file__).with_name("strokes.onnx")
WEIGHTS = Path(__file__).with_name("strokes.npz")
LARGEST_QUANTUM = 63  # seven bits, as eight can overflow on processors without VNNI

BLOCKS = 5
LSTM_LAYERS = 2
STRIDES = {"points": 2, "frames": 3}

Weights = dict[str, NDArray[np.float32]]

_FOLD = Folding(ALPHABET)


def load_weights(path: Path) -> Weights:
    with np.load(path) as file:
        return {name: file[name].astype(np.float32) for name in file}


def graph_weights(weights: Weights) -> Iterator[tuple[str, NDArray[Any]]]:
    """The weights in the shapes and types that the graph takes."""
    for name, value in weights.items():
        if name.endswith((".input", ".memory")):  # an LSTM's, which run as 8-bit integers
            scale = np.abs(value).max(axis=1) / LARGEST_QUANTUM + np.float32(1e-12)
            yield name, np.rint(value / scale[:, None]).astype(np.int8)
            yield f"{name}.scale", scale
        elif name.endswith(".gates"):  # ONNX wants a second bias, for the memory
            yield name, np.hstack([value, np.zeros_like(value)])
        elif name.endswith(".kernel"):
            yield name, np.ascontiguousarray(value.transpose(2, 1, 0))
        else:
            yield name, value


class StrokeReader:
    def __init__(self, weights: Weights):
        self._initializers = dict(graph_weights(weights))  # the session may point into them
        self._session = open_with_weights(MODEL, self._initializers)

    def __call__(self, features: Features) -> Posteriors:
        inputs = {"path": features.path.T[None], "patches": features.patches.T[None]}
        (chances,) = self._session.run(None, inputs)
        return _FOLD(chances[:, 0])


@cache
def stock_reader() -> StrokeReader:
    return StrokeReader(load_weights(WEIGHTS))


def read_strokes(line: Trace, reader: StrokeReader | None = None) -> Posteriors:
    """Posteriors for a normalised line, by this reader or else the stock one."""
    return (reader or stock_reader())(features_of(line))
