"""A few small steps of Adam away from the stock weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from semink.handwriting.features import features_of
from semink.handwriting.learning.ctc import logit_gradient
from semink.handwriting.learning.distortion import reshaped
from semink.handwriting.learning.examples import Example
from semink.handwriting.learning.network import run
from semink.handwriting.normalize import normalize
from semink.handwriting.stroke_reader import Weights

PASSES = 8
MOST_STEPS = 200  # bounds the time, and how far the model moves from other people's hands
BATCH_LINES = 6
RATE = 0.003  # of a step, as a share of the usual size of a layer's weights
MOMENTUM, SQUARES_MOMENTUM = 0.9, 0.99
DISTORTED_SHARE = 0.7
KEPT_SHARE = 0.4  # of the change; with all of it, other people's hands read much worse


def adapted(
    stock: Weights, examples: Sequence[Example], progress: Callable[[int, int], None]
) -> Weights:
    rng = np.random.default_rng(0)
    weights = {name: value.copy() for name, value in stock.items()}
    # Batch normalisation is folded into the kernels, so layers differ widely in scale.
    sizes = {name: float(np.sqrt(np.mean(value**2))) for name, value in stock.items()}
    means, squares = ({n: np.zeros_like(value) for n, value in stock.items()} for _ in range(2))
    steps = min(math.ceil(PASSES * len(examples) / BATCH_LINES), MOST_STEPS)
    order = np.concatenate([rng.permutation(len(examples)) for _ in range(PASSES)])
    for step in range(1, steps + 1):
        batch = [examples[n] for n in order[(step - 1) * BATCH_LINES : step * BATCH_LINES]]
        rate = RATE * min(1.0, 2 * (1 - (step - 1) / steps))
        rate *= math.sqrt(1 - SQUARES_MOMENTUM**step) / (1 - MOMENTUM**step)
        for name, gradient in _gradients(weights, batch, rng).items():
            means[name] += (1 - MOMENTUM) * (gradient - means[name])
            squares[name] += (1 - SQUARES_MOMENTUM) * (gradient**2 - squares[name])
            weights[name] -= rate * sizes[name] * means[name] / (np.sqrt(squares[name]) + 1e-6)
        progress(step, steps)
    return {name: value + KEPT_SHARE * (weights[name] - value) for name, value in stock.items()}


def _gradients(weights: Weights, batch: Sequence[Example], rng: np.random.Generator) -> Weights:
    lines = [
        features_of(normalize(reshaped(line, rng)) if rng.random() < DISTORTED_SHARE else line)
        for line, _ in batch
    ]
    chances, backward = run(weights, lines)
    gradient = np.zeros_like(chances)
    for place, (line, example) in enumerate(zip(lines, batch, strict=True)):
        frames = len(line.patches)
        gradient[:frames, place] = logit_gradient(chances[:frames, place], example.text)
    return backward(gradient)
