"""The same line as the same hand might have written it on another day."""

from __future__ import annotations

import numpy as np

from semink.ink.trace import Trace


def reshaped(trace: Trace, rng: np.random.Generator) -> Trace:
    """A normalised line warped, sheared and stretched. All sizes are in spreads."""
    x, y = trace.points.T

    def wave(height: float, shortest: float, longest: float, along: np.ndarray) -> np.ndarray:
        period = rng.uniform(shortest, longest)
        size = rng.normal(0, height)
        return np.asarray(size * np.sin(2 * np.pi * (along / period + rng.random())))

    reach = np.exp(rng.normal(0, 0.3))  # longer or shorter ascenders and descenders
    y = y + (reach - 1) * (y - np.clip(y, -1.1, 1.1))
    y = y * np.exp(wave(0.13, 8, 50, x)) + wave(0.35, 25, 90, x) + wave(0.12, 4, 12, x)
    x = x + wave(0.35, 10, 30, x) + wave(0.1, 3, 7, x) + wave(0.12, 4, 9, y)
    x = x * np.exp(rng.normal(0, 0.22)) + y * (rng.normal(0.03, 0.25) + wave(0.1, 8, 40, x))
    points = np.stack([x, y + x * rng.normal(0, 0.05)], axis=1)
    slips = rng.normal(0, rng.uniform(0, 0.16), (len(trace.counts), 2))
    return trace.moved_to(points + np.repeat(slips, trace.counts, axis=0))
