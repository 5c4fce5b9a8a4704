"""Whether a hyphen at a line's end belongs to the word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, cached_property

HYPHENS = "-\u2010\u00ad"
SOFT_HYPHEN = "\u00ad"
BREAK = "\x02"  # stands for a hyphen and the end of its line

# A spelling without the hyphen counts if it is at least this frequent, and about as frequent
# as the hyphenated one could be: "finetuning" and "wellknown" occur, but as slips.
RAREST_SPELLING = 2e-8  # share of running words
SLIP_RATIO = 1e-3  # of the frequency of the rarer half
RAREST_HALF = 1e-6  # share of running words

_SUSPENDED_BEFORE = {"and", "or", "und", "oder"}  # "pre- and post-processing"
_COMPOUND_HEADS = {"self", "well", "cross", "half", "non", "all"}
_PUNCTUATION = "\"'.,;:!?()[]{}\u2018\u2019\u201c\u201d"
_HEAD = re.compile(r"[^\W_]+$")
_TAIL = re.compile(r"[^\W_]+")
_LONGEST_HALF = 40  # characters


class Hyphenation:
    """Judges by how the same document spells the word elsewhere, and else by common English."""

    def __init__(self, texts: Sequence[str] = ()):
        self._texts = texts

    @cached_property
    def _spellings(self) -> set[str]:
        tokens = {token for text in self._texts for token in text.lower().split()}
        spellings = set()
        for token in tokens:
            parts = token.strip(_PUNCTUATION).split("-")
            spellings.update(parts)
            spellings.update(map("{}-{}".format, parts, parts[1:]))
        return spellings

    def rejoined(self, text: str) -> str:
        """The text with each `BREAK` resolved."""
        pieces = text.split(BREAK)
        links = map(self.link, pieces, pieces[1:])
        return "".join(map("{}{}".format, pieces, links)) + pieces[-1]

    def link(self, before: str, after: str) -> str:
        """What stands between the text before a line-end hyphen and the text of the next line."""
        heads, tails = _HEAD.search(before[-_LONGEST_HALF:]), _TAIL.match(after)
        if not heads or not tails:
            return "-" if before[-1:].strip() else "- "
        head, tail = heads[0], tails[0]
        joined = (head + tail).lower()
        if f"{head}-{tail}".lower() in self._spellings and joined not in self._spellings:
            return "-"
        if joined in self._spellings:
            return ""
        if tail in _SUSPENDED_BEFORE and joined not in _frequencies():
            return "- "
        if (
            not (head[-1].isalpha() and tail[0].isalpha())
            or head[-1].islower() != tail[0].islower()
        ):
            return "-"  # "GPT-3", "anti-Bayesian", "RDF-based"
        return "-" if _is_compound(head.lower(), tail.lower()) else ""


def _is_compound(head: str, tail: str) -> bool:
    if len(head) == 1:
        return True  # no typesetter breaks after one letter
    frequencies = _frequencies()
    rarer_half = min(frequencies.get(head, 0), frequencies.get(tail, 0))
    joined = frequencies.get(head + tail, 0)
    if head in _COMPOUND_HEADS or min(len(head), len(tail)) > 3:
        return rarer_half >= RAREST_HALF and joined < max(RAREST_SPELLING, SLIP_RATIO * rarer_half)
    return rarer_half >= RAREST_HALF and not joined


@cache
def _frequencies() -> dict[str, float]:
    from wordfreq import get_frequency_dict  # slow to load, and many documents never need it

    frequencies: dict[str, float] = get_frequency_dict("en", "best")
    return frequencies
