"""Train the line reader: `python -m training.pictures.train_reader`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.pictures.standard import FRAME_PIXELS, HEIGHT_PIXELS, Darkness
from training.pictures.fitting import fit, half_precision
from training.pictures.lines import Lines
from training.pictures.networks import LineReader
from training.strokes.settings import Settings

Batch = list[tuple[str, Darkness]]

STEPS = 11_000
BATCH_FRAMES = 1800
POOL_LINES = 1000  # sorted by width together, so that a batch holds little padding
WIDTH_MULTIPLE = 32  # few distinct shapes let the CPU kernels be reused
SHORT_PIXELS = 130  # batches of lone letters would skew normalisation, so these are spread out


def batches(lines: Lines, rng: np.random.Generator) -> Iterator[Batch]:
    while True:
        pool = [lines.sample() for _ in range(POOL_LINES)]
        pool.sort(key=lambda line: max(line[1].shape[1], rng.uniform(0, SHORT_PIXELS)))
        groups: list[Batch] = [[]]
        width = 0
        for line in pool:
            width = max(width, _padded(line[1].shape[1]))
            if groups[-1] and width * (len(groups[-1]) + 1) > BATCH_FRAMES * FRAME_PIXELS:
                groups.append([])
            groups[-1].append(line)
        yield from (groups[i] for i in rng.permutation(len(groups) - 1))


def loss_per_letter(network: LineReader, batch: Batch) -> torch.Tensor:
    widths = [picture.shape[1] for _, picture in batch]
    pictures = torch.zeros(len(batch), HEIGHT_PIXELS, _padded(max(widths)))
    for row, (_, picture) in enumerate(batch):
        pictures[row, :, : picture.shape[1]] = torch.from_numpy(picture)
    with half_precision():
        log_chances = network(pictures)
    labels = torch.tensor([ALPHABET.index(c) + 1 for text, _ in batch for c in text])
    frames, letters = [width // FRAME_PIXELS for width in widths], [len(text) for text, _ in batch]
    loss = torch.nn.functional.ctc_loss(
        log_chances, labels, frames, letters, reduction="sum", zero_infinity=True
    )
    return loss / len(labels)


def _padded(width: int) -> int:
    return -(-width // WIDTH_MULTIPLE) * WIDTH_MULTIPLE


def train(folder: Path, steps: int) -> None:
    settings = Settings(steps, BATCH_FRAMES, learning_rate=2.5e-3, weight_decay=0.05)
    torch.manual_seed(settings.seed)
    network = LineReader()

    def losses(rng: np.random.Generator) -> Iterator[torch.Tensor]:
        return (loss_per_letter(network, batch) for batch in batches(Lines(folder, rng), rng))

    fit(network, losses, settings, folder / "reader.pt")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--steps", type=int, default=STEPS)
    arguments = parser.parse_args()
    train(arguments.folder, arguments.steps)
