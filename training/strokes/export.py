"""Turn a checkpoint into the shipped model: `python -m training.strokes.export`."""

from __future__ import annotations

import argparse
import io
import json
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper

from semink.files import write_atomically
from semink.handwriting.features import PATCH_SIDE, PATH_FEATURES
from semink.handwriting.stroke_reader import (
    BLOCKS,
    LSTM_LAYERS,
    MODEL,
    STRIDES,
    WEIGHTS,
    Weights,
    graph_weights,
)
from training.strokes.network import MEMORY, Convolution, StrokeNetwork


@torch.no_grad()
def weights_of(network: StrokeNetwork) -> Weights:
    """With batch normalisation folded into the kernels, and the gates in ONNX's order."""
    found = {}
    for name, layer in network.named_modules():
        if isinstance(layer, Convolution):
            gain = layer.norm.weight / (layer.norm.running_var + layer.norm.eps).sqrt()
            kernel = (layer.weight * gain[:, None]).view(len(gain), layer.size, -1)
            found[f"{name}.kernel"] = kernel.permute(1, 2, 0)
            found[f"{name}.bias"] = layer.norm.bias - gain * layer.norm.running_mean

    def gates(name: str) -> torch.Tensor:
        both = torch.stack([getattr(network.context, name + way) for way in ("", "_reverse")])
        let_in, keep, cell, let_out = both.chunk(4, dim=1)
        return torch.cat([let_in, let_out, keep, cell], dim=1)

    for layer in range(LSTM_LAYERS):
        found[f"lstm.{layer}.input"] = gates(f"weight_ih_l{layer}").mT
        found[f"lstm.{layer}.memory"] = gates(f"weight_hh_l{layer}").mT
        found[f"lstm.{layer}.gates"] = gates(f"bias_ih_l{layer}") + gates(f"bias_hh_l{layer}")
    local, context = network.local_head.summed(), network.context_head.summed()
    found["head.matrix"] = torch.cat([local[0], context[0]], dim=1).T
    found["head.bias"] = local[1] + context[1]
    return {name: value.contiguous().numpy() for name, value in found.items()}


def graph_for(weights: Weights) -> onnx.ModelProto:
    """The network without its weights, which the reader supplies when it opens the graph."""
    nodes: list[onnx.NodeProto] = []

    def node(kind: str, *inputs: str, **attributes: object) -> str:
        nodes.append(helper.make_node(kind, inputs, [f"value.{len(nodes)}"], **attributes))
        return nodes[-1].output[0]

    def constant(value: np.ndarray) -> str:
        return node("Constant", value=numpy_helper.from_array(value))

    def convolved(name: str, signal: str) -> str:
        stride = STRIDES.get(name, 1)
        pads = [(len(weights[f"{name}.kernel"]) - stride) // 2] * 2
        return node("Conv", signal, f"{name}.kernel", f"{name}.bias", strides=[stride], pads=pads)

    path = node("Relu", convolved("frames", node("Relu", convolved("points", "path"))))
    signal = node("Add", path, convolved("pictures", node("Relu", convolved("patches", "patches"))))
    for block in range(BLOCKS):
        signal = node("Add", signal, node("Relu", convolved(f"blocks.{block}", signal)))
    signal = node("Div", signal, constant(np.array(BLOCKS**0.5, np.float32)))
    context = local = node("Transpose", signal, perm=[2, 0, 1])
    zeros = constant(np.zeros((2, 4 * MEMORY), np.int8))
    for layer in range(LSTM_LAYERS):
        inward, memory, bias = (f"lstm.{layer}.{part}" for part in ("input", "memory", "gates"))
        scales = f"{inward}.scale", zeros, f"{memory}.scale", zeros
        both = node(
            "DynamicQuantizeLSTM",
            *(context, inward, memory, bias, "", "", "", "", *scales),
            domain="com.microsoft",
            direction="bidirectional",
            hidden_size=MEMORY,
        )
        context = node("Reshape", both, constant(np.array([-1, 1, 2 * MEMORY])))
    scores = node("MatMul", node("Concat", local, context, axis=2), "head.matrix")
    chances = node("Softmax", node("Add", scores, "head.bias"), axis=2)

    def tensor(name: str, *shape: int | str) -> onnx.ValueInfoProto:
        return helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape)

    graph = helper.make_graph(
        nodes,
        "strokes",
        [tensor("path", 1, PATH_FEATURES, "points"), tensor("patches", 1, PATCH_SIDE**2, "frames")],
        [tensor(chances, "frames", 1, len(weights["head.bias"]))],
        [_placeholder(name, value) for name, value in graph_weights(weights)],
    )
    opsets = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
    return helper.make_model(graph, opset_imports=opsets, ir_version=8)


def _placeholder(name: str, value: np.ndarray) -> onnx.TensorProto:
    tensor = numpy_helper.from_array(value, name)
    onnx.external_data_helper.set_external_data(tensor, WEIGHTS.name)
    tensor.ClearField("raw_data")
    return tensor


def export(checkpoint: Path, folder: Path) -> None:
    saved = torch.load(checkpoint)
    network = StrokeNetwork().eval()
    averaged = saved["average"].items()
    network.load_state_dict({k.removeprefix("module."): v for k, v in averaged if "." in k})
    weights, packed = weights_of(network), io.BytesIO()
    np.savez(packed, **{name: value.astype(np.float16) for name, value in weights.items()})
    model = graph_for(weights)
    settings = {**saved["settings"], "steps_done": saved["step"]}
    helper.set_model_props(model, {"training": json.dumps(settings)})
    write_atomically(folder / WEIGHTS.name, packed.getvalue())
    write_atomically(folder / MODEL.name, model.SerializeToString())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--out", type=Path, default=MODEL.parent, help="a folder")
    arguments = parser.parse_args()
    export(arguments.folder / "checkpoint.pt", arguments.out)
