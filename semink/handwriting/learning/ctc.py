"""The gradient of the CTC loss, for a text in the decoder's alphabet.

Case and accents are left open, because people do not type them just as they wrote them.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled
from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.learning.layers import Signal
from semink.handwriting.posteriors import Chances, with_blanks
from semink.handwriting.symbols import SYMBOLS, Symbols, encode, plain

LEAST_CHANCE = 1e-12
NEGLIGIBLE_GRADIENT = 1e-8  # smaller ones would become subnormal numbers, which are very slow

_SYMBOL_OF_CLASS = encode("\0" + "".join(plain(character) or " " for character in ALPHABET))
_SUMS = np.eye(len(SYMBOLS))[_SYMBOL_OF_CLASS]


def logit_gradient(chances: Signal, text: str) -> Signal:
    """For one line's chances, shaped (frames, classes). Zero if the text cannot fit the frames."""
    labels = with_blanks(text)
    folded = chances @ _SUMS + LEAST_CHANCE
    forwards, backwards = np.zeros((2, len(chances), len(labels)))
    _arrivals(folded, labels, forwards)
    _arrivals(np.ascontiguousarray(folded[::-1]), labels[::-1].copy(), backwards)
    visits = forwards * backwards[::-1, ::-1] * folded[:, labels]
    totals = visits.sum(axis=1, keepdims=True)
    if not totals.all():
        return np.zeros_like(chances)
    wanted = (visits / totals) @ np.eye(len(SYMBOLS))[labels]
    gradient = chances * (1 - (wanted / folded)[:, _SYMBOL_OF_CLASS])
    return np.where(np.abs(gradient) < NEGLIGIBLE_GRADIENT, 0, gradient).astype(np.float32)


@compiled
def _arrivals(chances: Chances, labels: Symbols, arriving: NDArray[np.float64]) -> None:
    """The chance of reaching each place at each frame, up to a factor for the frame."""
    arriving[0, 0] = arriving[0, min(1, len(labels) - 1)] = 1.0
    for frame in range(1, len(chances)):
        total = 0.0
        for place in range(len(labels)):
            leaving = arriving[frame - 1, place] * chances[frame - 1, labels[place]]
            total += leaving
            for target in range(place, min(place + 3, len(labels))):
                if target < place + 2 or labels[target] != labels[place]:
                    arriving[frame, target] += leaving
        for place in range(len(labels)):
            arriving[frame, place] /= total
