"""Turn the checkpoints into the shipped models: `python -m training.pictures.export`."""

from __future__ import annotations

import argparse
import io
import json
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper

from semink.extraction.pixels import finder
from semink.files import write_atomically
from semink.handwriting.pictures import reader
from semink.handwriting.pictures.standard import HEIGHT_PIXELS
from training.pictures.networks import Finder, LineReader

LARGE_VALUES = 1000  # weights with more are stored in half precision


class FinderWithChances(Finder):
    def forward(self, ink: torch.Tensor) -> torch.Tensor:
        cores, kinds, turns = super().forward(ink).split([1, len(finder.Kind), 4], dim=1)
        return torch.cat([cores.sigmoid(), kinds.softmax(1), turns.softmax(1)], dim=1)


def export_reader(folder: Path, target: Path = reader.MODEL) -> None:
    axes = {"picture": {2: "width"}, "log_chances": {0: "frames"}}
    _export(LineReader(), folder / "reader.pt", torch.zeros(1, HEIGHT_PIXELS, 64), axes, target)


def export_finder(folder: Path, target: Path = finder.MODEL) -> None:
    axes = {"ink": {2: "height", 3: "width"}, "chances": {2: "rows", 3: "columns"}}
    _export(FinderWithChances(), folder / "finder.pt", torch.zeros(1, 2, 64, 64), axes, target)


def _export(
    network: torch.nn.Module,
    checkpoint: Path,
    example: torch.Tensor,
    axes: dict[str, dict[int, str]],
    target: Path,
) -> None:
    saved = torch.load(checkpoint)
    averaged = saved["average"].items()
    network.load_state_dict({k.removeprefix("module."): v for k, v in averaged if "." in k})
    given, result = axes
    torch.onnx.export(
        network.eval(),
        (example,),
        exported := io.BytesIO(),
        input_names=[given],
        output_names=[result],
        dynamic_axes=axes,
        dynamo=False,
    )
    model = onnx.load_from_string(exported.getvalue())
    _halve(model.graph)
    settings = {**saved["settings"], "steps_done": saved["step"]}
    helper.set_model_props(model, {"training": json.dumps(settings)})
    write_atomically(target, model.SerializeToString())


def _halve(graph: onnx.GraphProto) -> None:
    """Halves the file. The runtime widens the weights again as it loads them."""
    for weights in graph.initializer:
        values, name = numpy_helper.to_array(weights), weights.name
        if values.dtype == np.float32 and values.size > LARGE_VALUES:
            weights.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            cast = helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, cast)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    arguments = parser.parse_args()
    export_finder(arguments.folder)
    export_reader(arguments.folder)
