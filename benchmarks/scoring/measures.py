"""Words, errors and shares."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from rapidfuzz.distance import Levenshtein

Record = dict[str, Any]  # a label, or an annotation as `sync --json` prints it


@dataclass(frozen=True)
class Share:
    part: float = 0
    whole: float = 0

    def __add__(self, other: Share) -> Share:
        return Share(self.part + other.part, self.whole + other.whole)

    @classmethod
    def of(cls, outcomes: Iterable[bool]) -> Share:
        counts = Counter(outcomes)
        return cls(counts[True], counts.total())

    @property
    def percent(self) -> float | None:
        return round(100 * self.part / self.whole, 1) if self.whole else None

    def __str__(self) -> str:
        return "" if self.percent is None else str(self.percent)


def words_in(*texts: str | None) -> list[str]:
    """Runs of letters and digits, in lower case."""
    joined = unicodedata.normalize("NFKC", " ".join(filter(None, texts)))
    return re.findall(r"[^\W_]+", joined.lower())


def accuracy(meant: list[str], readings: Iterable[list[str]]) -> Share:
    """Of the best reading. A note cannot lose more words than it has."""
    errors = (Levenshtein.distance(meant, read) for read in readings)
    return Share(len(meant) - min(len(meant), min(errors, default=len(meant))), len(meant))


def recall(wanted: Iterable[str], offered: Iterable[str]) -> Share:
    """How many of the wanted words are offered, each as often as it is wanted."""
    counts = Counter(wanted)
    return Share((counts & Counter(offered)).total(), counts.total())


def overlap(one: Sequence[float], other: Sequence[float]) -> bool:
    return all(one[axis] < other[axis + 2] and other[axis] < one[axis + 2] for axis in (0, 1))


def handwriting_in(annotations: Iterable[Record], pages: Iterable[int]) -> list[Record]:
    numbers = set(pages)
    return [a for a in annotations if a["handwritten"] and a["text"] and a["page"] in numbers]
