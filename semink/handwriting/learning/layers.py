"""The network's layers, each with its gradient. Signals are shaped (time, batch, channels).

A layer returns its output and a function that takes the output's gradient, writes those of the
layer's weights into `gradients`, and returns that of the input.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.stroke_reader import Weights

Signal = NDArray[np.float32]
Backward = Callable[[Signal, Weights], Signal]


def _rows(signal: Signal) -> Signal:
    return signal.reshape(-1, signal.shape[-1])


def convolution(
    weights: Weights, name: str, signal: Signal, stride: int = 1, relu: bool = True
) -> tuple[Signal, Backward]:
    kernel = weights[f"{name}.kernel"]  # (size, inputs, outputs)
    size, steps, margin = len(kernel), len(signal) // stride, (len(kernel) - stride) // 2
    padded = np.pad(signal, [(margin, margin), (0, 0), (0, 0)])
    taps = [slice(tap, tap + steps * stride, stride) for tap in range(size)]
    windows = _rows(np.concatenate([padded[tap] for tap in taps], axis=2))
    output = windows @ _rows(kernel) + weights[f"{name}.bias"]
    if relu:
        np.maximum(output, 0, out=output)

    def backward(gradient: Signal, gradients: Weights) -> Signal:
        flat = _rows(gradient) * (output > 0) if relu else _rows(gradient)
        gradients[f"{name}.kernel"] = (windows.T @ flat).reshape(kernel.shape)
        gradients[f"{name}.bias"] = flat.sum(axis=0)
        spread = (flat @ _rows(kernel).T).reshape(steps, -1, size, signal.shape[2])
        inward = np.zeros_like(padded)
        for number, tap in enumerate(taps):
            inward[tap] += spread[:, :, number]
        return inward[margin : margin + len(signal)]

    return output.reshape(steps, -1, output.shape[1]), backward


def lstm(weights: Weights, name: str, signal: Signal) -> tuple[Signal, Backward]:
    """Both directions at once, as the first axis. The gates are: in, out, keep, and the cell."""
    inward, memory = weights[f"{name}.input"], weights[f"{name}.memory"]
    (steps, batch, _), size = signal.shape, memory.shape[1]
    both = np.stack([signal, signal[::-1]]).reshape(2, steps * batch, -1)
    gates = (both @ inward + weights[f"{name}.gates"][:, None]).reshape(2, steps, batch, -1)
    let_in, let_out, keep, news = np.split(gates, 4, axis=3)
    cells, states = np.zeros((2, 2, steps + 1, batch, size), dtype=np.float32)
    for step in range(steps):
        now = gates[:, step]
        now += states[:, step] @ memory
        now[..., : 3 * size] = 0.5 + 0.5 * np.tanh(0.5 * now[..., : 3 * size])
        news[:, step] = np.tanh(news[:, step])
        cells[:, step + 1] = keep[:, step] * cells[:, step] + let_in[:, step] * news[:, step]
        states[:, step + 1] = let_out[:, step] * np.tanh(cells[:, step + 1])

    def backward(gradient: Signal, gradients: Weights) -> Signal:
        arriving = np.stack([gradient[..., :size], gradient[::-1, :, size:]])
        shown = np.tanh(cells[:, 1:])
        into_cell = let_out * (1 - shown**2)
        slopes = np.concatenate([news, shown, cells[:, :-1], let_in * (1 - news**2)], axis=3)
        slopes[..., : 3 * size] *= gates[..., : 3 * size] * (1 - gates[..., : 3 * size])
        state, cell = np.zeros((2, 2, batch, size), dtype=np.float32)
        back = np.ascontiguousarray(memory.mT)
        for step in reversed(range(steps)):
            state = state + arriving[:, step]
            cell = cell + state * into_cell[:, step]
            slopes[:, step] *= np.concatenate([cell, state, cell, cell], axis=2)
            state, cell = slopes[:, step] @ back, cell * keep[:, step]
        flat = slopes.reshape(2, steps * batch, -1)
        gradients[f"{name}.input"] = both.mT @ flat
        gradients[f"{name}.memory"] = states[:, :-1].reshape(2, steps * batch, -1).mT @ flat
        gradients[f"{name}.gates"] = flat.sum(axis=1)
        forwards, backwards = (flat @ inward.mT).reshape(2, steps, batch, -1)
        return np.asarray(forwards + backwards[::-1])

    return np.concatenate([states[0, 1:], states[1, :0:-1]], axis=2), backward


def linear(weights: Weights, name: str, signal: Signal) -> tuple[Signal, Backward]:
    matrix = weights[f"{name}.matrix"]

    def backward(gradient: Signal, gradients: Weights) -> Signal:
        gradients[f"{name}.matrix"] = _rows(signal).T @ _rows(gradient)
        gradients[f"{name}.bias"] = _rows(gradient).sum(axis=0)
        return (_rows(gradient) @ matrix.T).reshape(signal.shape)

    output = _rows(signal) @ matrix + weights[f"{name}.bias"]
    return output.reshape(*signal.shape[:2], -1), backward
