"""The stroke model once more, in NumPy, for the gradients that its ONNX graph cannot give."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from semink.handwriting.features import POINTS_PER_FRAME, Features
from semink.handwriting.learning.layers import Signal, convolution, linear, lstm
from semink.handwriting.stroke_reader import BLOCKS, LSTM_LAYERS, STRIDES, Weights


def run(weights: Weights, lines: Sequence[Features]) -> tuple[Signal, Callable[[Signal], Weights]]:
    """Chances (frames, lines, classes), and a function from the logits' to the weights' slope."""
    frames = max(len(line.patches) for line in lines)
    path = _stacked([line.path for line in lines], frames * POINTS_PER_FRAME)
    patches = _stacked([line.patches for line in lines], frames)

    path, points_back = convolution(weights, "points", path, STRIDES["points"])
    path, frames_back = convolution(weights, "frames", path, STRIDES["frames"])
    patches, patches_back = convolution(weights, "patches", patches)
    patches, pictures_back = convolution(weights, "pictures", patches, relu=False)
    signal, blocks_back, lstms_back = path + patches, [], []
    for block in range(BLOCKS):
        change, back = convolution(weights, f"blocks.{block}", signal)
        signal = signal + change
        blocks_back.append(back)
    context = local = signal / BLOCKS**0.5
    for layer in range(LSTM_LAYERS):
        context, back = lstm(weights, f"lstm.{layer}", context)
        lstms_back.append(back)
    logits, head_back = linear(weights, "head", np.concatenate([local, context], axis=2))
    chances = np.exp(logits - logits.max(axis=2, keepdims=True))

    def backward(gradient: Signal) -> Weights:
        gradients: Weights = {}
        direct, gradient = np.split(head_back(gradient, gradients), [local.shape[2]], axis=2)
        for back in reversed(lstms_back):
            gradient = back(gradient, gradients)
        gradient = (gradient + direct) / BLOCKS**0.5
        for back in reversed(blocks_back):
            gradient = gradient + back(gradient, gradients)
        points_back(frames_back(gradient, gradients), gradients)
        patches_back(pictures_back(gradient, gradients), gradients)
        return gradients

    return chances / chances.sum(axis=2, keepdims=True), backward


def _stacked(signals: Sequence[Signal], length: int) -> Signal:
    return np.stack([np.pad(each, [(0, length - len(each)), (0, 0)]) for each in signals], axis=1)
