"""How far a reading can be trusted. `training.strokes.calibrate` fits the coefficients."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from semink.handwriting.beam import Hypothesis
from semink.handwriting.symbols import KEY

RIVAL_TEMPERATURE = 1.5  # the scores are too sure of themselves
MOST_RIVALS = 24


class Evidence(NamedTuple):
    """What speaks for one word."""

    agreement: float  # log odds among the hypotheses
    fit: float  # mean log chance of its characters in the ink
    line_fit: float  # the same for the whole note: messy writing misleads everywhere
    unlisted: float  # 1 if it is in no list
    shortness: float  # 1 / characters
    constant: float = 1.0


WORD_COEFFICIENTS = Evidence(1.02, -1.17, 1.78, -1.27, -0.38, 0.5)
NOTE_COEFFICIENTS = (1.1, 0.24)  # on the log odds of all words being right, and a constant


def log_odds(chance: float) -> float:
    return math.log((chance + 1e-3) / (1 - chance + 1e-3))


def _chance(odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(odds / 2)


def agreements(hypotheses: Sequence[Hypothesis]) -> list[float]:
    """For each word of the best hypothesis, the log odds that the others hold it too."""
    rivals = hypotheses[:MOST_RIVALS]
    weights = [math.exp((h.score - rivals[0].score) / RIVAL_TEMPERATURE) for h in rivals]
    bags = [Counter(map(_bare, h.text.split())) for h in rivals]
    return [
        log_odds(
            sum(w for w, bag in zip(weights, bags, strict=True) if bag[word] >= bags[0][word])
            / sum(weights)
        )
        for word in map(_bare, rivals[0].text.split())
    ]


def _bare(token: str) -> str:
    return " ".join(KEY.findall(token)) or token


def word_confidence(evidence: Evidence) -> float:
    return _chance(sum(c * value for c, value in zip(WORD_COEFFICIENTS, evidence, strict=True)))


def note_confidence(word_confidences: Sequence[float]) -> float:
    slope, constant = NOTE_COEFFICIENTS
    return _chance(slope * log_odds(math.prod(word_confidences)) + constant)
