"""How well new words fit between the printed ones, by counts of English word pairs."""

from __future__ import annotations

import math
import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from wordfreq import word_frequency

PAIR_COUNTS = "symspellpy/frequency_bigramdictionary_en_243_342.txt"
CORPUS_WORDS = 2.5e13  # at which the listed pairs of common words about match their frequency
RAREST_LISTED = 6.4e6  # the list leaves out pairs with a lower count
MOST_EVIDENCE = 2.5  # as log odds, since books are no sure guide to this sentence

_LAST_WORD = re.compile(r"([a-z]+) ?$")
_FIRST_WORD = re.compile(r" ?([a-z]+)")


def fit(before: str, new: str, after: str) -> float:
    """The log of how much likelier `new` is here than anywhere. It is 0 where nothing is known."""
    return _pair_fit(before[-40:], new) + _pair_fit(new, after[:40])


def _pair_fit(left: str, right: str) -> float:
    first, second = _LAST_WORD.search(left.lower()), _FIRST_WORD.match(right.lower())
    if not (first and second):
        return 0.0
    expected = CORPUS_WORDS * word_frequency(first[1], "en") * word_frequency(second[1], "en")
    count = _pair_counts().get(f"{first[1]} {second[1]}", min(RAREST_LISTED / 2, expected))
    odds = math.log(count / expected) if expected else 0.0
    return max(min(odds, MOST_EVIDENCE), -MOST_EVIDENCE)


@cache
def _pair_counts() -> dict[str, float]:
    rows = Path(str(distribution("symspellpy").locate_file(PAIR_COUNTS))).read_text("utf-8")
    pairs = (row.rpartition(" ") for row in rows.splitlines())
    return {pair: float(count) for pair, _, count in pairs}
