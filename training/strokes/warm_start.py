"""Put exported weights back into the network, so that training can go on from them."""

from __future__ import annotations

from collections.abc import Callable

import torch

from semink.handwriting.stroke_reader import LSTM_LAYERS, Weights
from training.strokes.network import WIDTH, Convolution, Head, StrokeNetwork

ROW_NORM = 2.0  # about where weight decay holds a row; it sets how fast the row turns


@torch.no_grad()
def restore(network: StrokeNetwork, weights: Weights, run_a_batch: Callable[[], object]) -> None:
    """The export folded batch normalisation away, so its statistics are taken from one batch."""
    given = {name: torch.from_numpy(value) for name, value in weights.items()}
    _restore_lstm(network.context, given)
    matrix, half_bias = given["head.matrix"].T, given["head.bias"] / 2
    _restore_head(network.local_head, matrix[:, :WIDTH], half_bias)
    _restore_head(network.context_head, matrix[:, WIDTH:], half_bias)
    hooks = [
        _restore_convolution(layer, given[f"{name}.kernel"], given[f"{name}.bias"])
        for name, layer in network.named_modules()
        if isinstance(layer, Convolution)
    ]
    run_a_batch()
    for hook in hooks:
        hook.remove()


def _restore_convolution(
    layer: Convolution, kernel: torch.Tensor, bias: torch.Tensor
) -> torch.utils.hooks.RemovableHandle:
    rows = kernel.permute(2, 0, 1).flatten(1)
    gain = rows.norm(dim=1).clamp(min=1e-6) / ROW_NORM
    layer.weight.copy_(rows / gain[:, None])

    def fit(norm: torch.nn.BatchNorm2d, inputs: tuple[torch.Tensor]) -> None:
        variance, mean = torch.var_mean(inputs[0].float(), dim=(0, 2, 3))
        norm.running_mean.copy_(mean)
        norm.running_var.copy_(variance)
        norm.weight.copy_(gain * (variance + norm.eps).sqrt())
        norm.bias.copy_(bias + gain * mean)

    return layer.norm.register_forward_pre_hook(fit)


def _restore_lstm(lstm: torch.nn.LSTM, given: dict[str, torch.Tensor]) -> None:
    for layer in range(LSTM_LAYERS):
        inward, memory, bias = (given[f"lstm.{layer}.{p}"] for p in ("input", "memory", "gates"))
        parts = {"weight_ih": inward.mT, "weight_hh": memory.mT}
        for name, both in {**parts, "bias_ih": bias / 2, "bias_hh": bias / 2}.items():
            let_in, let_out, keep, cell = both.chunk(4, dim=1)
            ordered = torch.cat([let_in, keep, cell, let_out], dim=1)
            for way, value in zip(("", "_reverse"), ordered, strict=True):
                getattr(lstm, f"{name}_l{layer}{way}").copy_(value)


def _restore_head(head: Head, matrix: torch.Tensor, bias: torch.Tensor) -> None:
    unmixing = torch.linalg.pinv(head.mixing)
    head.rows.weight.copy_(unmixing @ matrix)
    head.rows.bias.copy_(unmixing @ bias)
