"""How well a reading matches the truth. Words are runs of letters and digits; case is ignored."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein

BOOTSTRAP_ROUNDS = 2000


def scored_words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).lower())


def errors(truth: Sequence[Hashable], read: Sequence[Hashable]) -> int:
    """The edit distance. Word accuracy, (hits - insertions) / words, is 1 - errors / words."""
    return Levenshtein.distance(truth, read)


def rightly_read(truth: str, tokens: Sequence[str]) -> list[bool | None]:
    """For each token of a reading, whether all its words are right; None if it has no word."""
    parts = [scored_words(token) for token in tokens]
    blocks = Levenshtein.opcodes(scored_words(truth), [word for part in parts for word in part])
    hits = iter([b.tag == "equal" for b in blocks for _ in range(b.dest_start, b.dest_end)])
    return [sum(next(hits) for _ in part) == len(part) if part else None for part in parts]


def gain_interval(saved_errors: Sequence[int], words: Sequence[int]) -> tuple[float, float]:
    """The 95% bootstrap interval, over samples, of a gain in word accuracy, in points."""
    rng = np.random.default_rng(0)
    saved, counts = np.array(saved_errors), np.array(words)
    draws = (rng.integers(len(counts), size=len(counts)) for _ in range(BOOTSTRAP_ROUNDS))
    gains = [100 * saved[draw].sum() / max(counts[draw].sum(), 1) for draw in draws]
    low, high = np.percentile(gains, [2.5, 97.5])
    return round(float(low), 2), round(float(high), 2)
