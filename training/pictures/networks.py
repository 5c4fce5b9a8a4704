"""The line reader, and the finder that says where on a page the lines are."""

from __future__ import annotations

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from semink.extraction.pixels.finder import Kind
from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.pictures.standard import HEIGHT_PIXELS

Pair = tuple[int, int]

WIDTH = 192
MEMORY = 128
FINDER_WIDTHS = (16, 32, 64, 96, 128)


class Convolution(nn.Module):
    """With batch normalisation and ReLU. The weight is a matrix, as Muon takes nothing else."""

    def __init__(self, inputs: int, outputs: int, size: Pair = (3, 3), stride: Pair = (1, 1)):
        super().__init__()
        fan_in = size[0] * size[1] * inputs
        self.weight = nn.Parameter(torch.randn(outputs, fan_in) / fan_in**0.5)
        self.norm = nn.BatchNorm2d(outputs)
        self.size, self.stride = size, stride

    def forward(self, signal: Tensor) -> Tensor:
        kernel = self.weight.view(self.weight.shape[0], *self.size, -1).permute(0, 3, 1, 2)
        padding = [(size - 1) // 2 for size in self.size]
        return self.norm(functional.conv2d(signal, kernel, None, self.stride, padding)).relu()


class LineReader(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.edges = Convolution(1, 32, (6, 6), (2, 2))
        self.curves = Convolution(32, 64, stride=(2, 2))
        self.more_curves = Convolution(64, 64)
        self.parts = Convolution(64, 96, stride=(2, 1))
        self.more_parts = Convolution(96, 96)
        self.columns = Convolution(96 * HEIGHT_PIXELS // 8, WIDTH, (1, 1))
        self.letters = nn.ModuleList(Convolution(WIDTH, WIDTH, (1, 5)) for _ in range(2))
        self.context = nn.LSTM(WIDTH, MEMORY, num_layers=2, bidirectional=True)
        self.local_head = nn.Linear(WIDTH, len(ALPHABET) + 1)
        self.context_head = nn.Linear(2 * MEMORY, len(ALPHABET) + 1)

    def forward(self, pictures: Tensor) -> Tensor:
        """Log probabilities (frames, batch, classes) for pictures (batch, height, width)."""
        signal = self.curves(self.edges(pictures.unsqueeze(3).permute(0, 3, 1, 2)))
        signal = self.parts(signal + self.more_curves(signal))
        signal = signal + self.more_parts(signal)
        columns = signal.permute(0, 3, 2, 1).flatten(2)
        signal = self.columns(columns.unsqueeze(1).permute(0, 3, 1, 2))
        for block in self.letters:
            signal = signal + block(signal)
        local = signal.squeeze(2).permute(2, 0, 1).contiguous() / 1.5
        context, _ = self.context(local)
        return (self.context_head(context) + self.local_head(local)).float().log_softmax(-1)


class Finder(nn.Module):
    """A U-Net. Its coarse levels see whole words, which is what tells writing from print."""

    def __init__(self) -> None:
        super().__init__()
        self.edges = Convolution(2, FINDER_WIDTHS[0], (6, 6), (2, 2))
        steps = list(pairwise(FINDER_WIDTHS))
        self.shrinking = nn.ModuleList(Convolution(a, b, stride=(2, 2)) for a, b in steps)
        self.looking = nn.ModuleList(Convolution(b, b) for _, b in steps)
        self.narrowing = nn.ModuleList(Convolution(b, a, (1, 1)) for a, b in steps)
        self.merging = nn.ModuleList(Convolution(a, a) for a, _ in steps)
        self.head = nn.Conv2d(FINDER_WIDTHS[0], 1 + len(Kind) + 4, 1)

    def forward(self, ink: Tensor) -> Tensor:
        """Logits of the core, the kinds and the turns, at half the size of the input."""
        levels = [self.edges(ink)]
        for shrink, look in zip(self.shrinking, self.looking, strict=True):
            signal = shrink(levels[-1])
            levels.append(signal + look(signal))
        signal = levels.pop()
        for narrow, merge in zip(self.narrowing[::-1], self.merging[::-1], strict=True):
            signal = merge(levels.pop() + functional.interpolate(narrow(signal), scale_factor=2))
        return self.head(signal).float()
