"""Running the two networks."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from semink.analysis.networks.graph import Floats, Graph
from semink.networks import open_model

STROKE_MODEL = Path(__file__).with_name("strokes.onnx")
LINE_MODEL = Path(__file__).with_name("lines.onnx")


def run(model: Path, graph: Graph) -> tuple[Floats, Floats]:
    """The scores of the nodes, and the log odds that each edge lies within a group."""
    inputs = {**graph._asdict(), "neighbours": graph.neighbours.astype(np.int64)}
    scores, log_odds = open_model(model).run(None, inputs)
    return scores.astype(np.float64), log_odds.astype(np.float64)
