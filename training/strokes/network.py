"""The stroke model: convolutions for the shapes of letters, LSTMs for their context."""

from __future__ import annotations

import unicodedata

import torch
from torch import Tensor, nn
from torch.nn import functional

from semink.handwriting.alphabet import ALPHABET, VARIANTS
from semink.handwriting.features import PATCH_SIDE, PATH_FEATURES
from semink.handwriting.stroke_reader import BLOCKS, LSTM_LAYERS, STRIDES

WIDTH = 224
MEMORY = 160


class Convolution(nn.Module):
    """A convolution over time with batch normalisation, on (batch, channels, 1, time).

    The weight is kept as a matrix because Muon takes nothing else, and the extra axis because
    the CPU kernels for channels-last images are the fastest.
    """

    def __init__(self, inputs: int, outputs: int, size: int, stride: int = 1):
        super().__init__()
        self.weight = nn.Parameter(torch.randn(outputs, size * inputs) / (size * inputs) ** 0.5)
        self.norm = nn.BatchNorm2d(outputs)
        self.size, self.stride = size, stride

    def forward(self, signal: Tensor) -> Tensor:
        kernel = self.weight.view(self.weight.shape[0], 1, self.size, -1).permute(0, 3, 1, 2)
        padding = (0, (self.size - self.stride) // 2)
        return self.norm(functional.conv2d(signal, kernel, None, (1, self.stride), padding))


class Head(nn.Module):
    """An output layer in which é is the sum of e, of what all acutes share, and of its own row.

    A rare accented letter so learns from common ones. The export adds the rows up.
    """

    def __init__(self, inputs: int):
        super().__init__()
        self.register_buffer("mixing", _mixing(), persistent=False)
        self.rows = nn.Linear(inputs, self.mixing.shape[1])

    def summed(self) -> tuple[Tensor, Tensor]:
        with torch.autocast("cpu", enabled=False):
            return self.mixing @ self.rows.weight, self.mixing @ self.rows.bias

    def forward(self, signal: Tensor) -> Tensor:
        return functional.linear(signal, *self.summed())


def _mixing() -> Tensor:
    """(classes, rows): a row for each class, and then one for each kind of variant."""
    parts = {c: unicodedata.decomposition(c).split() for c in VARIANTS}
    kind_of = {c: first if first.startswith("<") else last for c, (first, last) in parts.items()}
    kinds, classes = sorted(set(kind_of.values())), len(ALPHABET) + 1
    mixing = torch.eye(classes, classes + len(kinds))
    for character in VARIANTS:
        row = mixing[ALPHABET.index(character) + 1]
        row[ALPHABET.index(unicodedata.normalize("NFKD", character)[0]) + 1] = 1
        row[classes + kinds.index(kind_of[character])] = 1
    return mixing


class StrokeNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.points = Convolution(PATH_FEATURES, 64, size=6, stride=STRIDES["points"])
        self.frames = Convolution(64, WIDTH, size=7, stride=STRIDES["frames"])
        self.patches = Convolution(PATCH_SIDE**2, 128, size=1)
        self.pictures = Convolution(128, WIDTH, size=1)
        self.blocks = nn.ModuleList(Convolution(WIDTH, WIDTH, size=5) for _ in range(BLOCKS))
        self.context = nn.LSTM(WIDTH, MEMORY, num_layers=LSTM_LAYERS, bidirectional=True)
        self.local_head = Head(WIDTH)
        self.context_head = Head(2 * MEMORY)

    def forward(self, path: Tensor, patches: Tensor) -> Tensor:
        """Log probabilities (frames, batch, classes) from inputs shaped (batch, time, features)."""
        path, patches = (x.unsqueeze(1).permute(0, 3, 1, 2) for x in (path, patches))
        signal = self.frames(self.points(path).relu()).relu()
        signal = signal + self.pictures(self.patches(patches).relu())
        for block in self.blocks:
            signal = signal + block(signal).relu()
        local = signal.squeeze(2).permute(2, 0, 1).contiguous() / BLOCKS**0.5
        context, _ = self.context(local)
        return (self.context_head(context) + self.local_head(local)).float().log_softmax(-1)
