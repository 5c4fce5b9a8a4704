"""Train the line finder: `python -m training.pictures.train_finder`."""

from __future__ import annotations

import argparse
from collections import deque
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from training.pictures.fitting import fit, half_precision
from training.pictures.networks import Finder
from training.pictures.pages import Example, Pages
from training.strokes.settings import Settings

STEPS = 7500
BATCH_PIECES = 8
FRESH_PIECES = 4  # of a batch; the others are used again, as making them is half of the cost
KEPT_PIECES = 600
TURN_SHARES = (0.72, 0.07, 0.14, 0.07)
LEAST_DARKNESS = 0.1  # paler pixels are paper, and have no kind
CORE_WEIGHT, TURN_WEIGHT = 5.0, 0.3


def loss_of(network: Finder, batch: list[Example]) -> torch.Tensor:
    ink, cores, kinds, turns = (torch.from_numpy(np.stack(p)) for p in zip(*batch, strict=True))
    with half_precision():
        logits = network(ink.contiguous(memory_format=torch.channels_last)).permute(0, 2, 3, 1)
    # A square of the map has the kind of its darkest pixel.
    darkest, places = functional.max_pool2d(ink[:, 0], MAP_STEP_PIXELS, return_indices=True)
    kinds = kinds.flatten(1).gather(1, places.flatten(1)).view_as(darkest).long()
    turns = turns[:, None, None].expand_as(kinds)
    cores = functional.avg_pool2d(cores, MAP_STEP_PIXELS) * (turns % 2 == 0)
    inked = darkest > LEAST_DARKNESS
    on_ink, kinds, turns = logits[inked], kinds[inked], turns[inked]
    is_text = (kinds == Kind.WRITING) | (kinds == Kind.PRINT)
    turn_losses = functional.cross_entropy(on_ink[:, 1 + len(Kind) :], turns, reduction="none")
    return (
        CORE_WEIGHT * functional.binary_cross_entropy_with_logits(logits[..., 0], cores)
        + functional.cross_entropy(on_ink[:, 1 : 1 + len(Kind)], kinds)
        + TURN_WEIGHT * (turn_losses * is_text).mean()
    )


def train(folder: Path, steps: int) -> None:
    settings = Settings(steps, BATCH_PIECES, 4e-3, weight_decay=0.03, warm_up_steps=60)
    torch.manual_seed(settings.seed)
    network = Finder()

    def losses(rng: np.random.Generator) -> Iterator[torch.Tensor]:
        pages = Pages(folder, rng)
        kept: deque[Example] = deque(maxlen=KEPT_PIECES)
        while True:
            kept += (batch := [pages.sample() for _ in range(FRESH_PIECES)])
            batch += [kept[i] for i in rng.integers(len(kept), size=BATCH_PIECES - FRESH_PIECES)]
            yield loss_of(network, [each.turned(rng.choice(4, p=TURN_SHARES)) for each in batch])

    fit(network, losses, settings, folder / "finder.pt")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--steps", type=int, default=STEPS)
    arguments = parser.parse_args()
    train(arguments.folder, arguments.steps)
