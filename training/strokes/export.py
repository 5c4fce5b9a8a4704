"""Turn a checkpoint into the shipped model: `python -m training.strokes.export`."""

from __future__ import annotations

import argparse
import json
import tempfile
from pathlib import Path

import onnx
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic

from semink.files import write_atomically
from semink.handwriting.features import PATCH_SIDE, PATH_FEATURES, POINTS_PER_FRAME
from semink.handwriting.stroke_reader import MODEL
from training.strokes.network import StrokeNetwork


def export(checkpoint: Path, target: Path) -> None:
    saved = torch.load(checkpoint)
    network = StrokeNetwork().eval()
    averaged = saved["average"].items()
    network.load_state_dict({k.removeprefix("module."): v for k, v in averaged if "." in k})
    example = (
        torch.zeros(1, 20 * POINTS_PER_FRAME, PATH_FEATURES),
        torch.zeros(1, 20, PATCH_SIDE**2),
    )
    with tempfile.TemporaryDirectory() as folder:
        exact, small = Path(folder, "exact.onnx"), Path(folder, "small.onnx")
        torch.onnx.export(
            network,
            example,
            exact,
            input_names=["path", "patches"],
            output_names=["log_chances"],
            dynamic_axes={
                "path": {1: "points"},
                "patches": {1: "frames"},
                "log_chances": {0: "frames"},
            },
            dynamo=False,
        )
        # Seven bits, as eight can overflow on processors without VNNI.
        quantize_dynamic(
            exact, small, ["LSTM"], per_channel=True, reduce_range=True, weight_type=QuantType.QInt8
        )
        model = onnx.load(small)
    settings = {**saved["settings"], "steps_done": saved["step"]}
    onnx.helper.set_model_props(model, {"training": json.dumps(settings)})
    write_atomically(target, model.SerializeToString())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--out", type=Path, default=MODEL)
    arguments = parser.parse_args()
    export(arguments.folder / "checkpoint.pt", arguments.out)
