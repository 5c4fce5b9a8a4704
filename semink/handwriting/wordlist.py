"""The words that a writer is likely to use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from semink.text.words import pairs_of, words_of


@dataclass(frozen=True)
class Wordlist:
    """Words as they are spelled, each with a weight. Weights are counts, lessened by distance."""

    weights: Mapping[str, float] = field(default_factory=dict)
    pairs: Mapping[tuple[str, str], float] = field(default_factory=dict)

    @classmethod
    def of_text(cls, text: str) -> Wordlist:
        return cls(Counter(words_of(text)), Counter(pairs_of(text)))
