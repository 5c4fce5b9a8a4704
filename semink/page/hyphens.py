"""Whether a hyphen at a line's end belongs to the word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from semink.text.frequencies import english_frequencies

HYPHENS = "-\u2010\u00ad"
SOFT_HYPHEN = "\u00ad"
BREAK = "\x02"  # stands for a hyphen and the end of its line

# Two words that are written as one less often than this, relative to the rarer of them, are a
# compound: "wellknown" and "longterm" occur, but as slips.
SLIP_RATIO = 1e-3
SLIP_RATIO_IF_LIKELY = 3e-2  # after a word that begins many compounds, or beside another hyphen
RAREST_HALF = 1e-6  # share of running words
LONGEST_SYLLABLE = 3  # letters; halves this short are often words by accident

_SUSPENDED_BEFORE = {"and", "or", "und", "oder"}  # "pre- and post-processing"
_COMPOUND_HEADS = {
    "self",
    "well",
    "cross",
    "half",
    "non",
    "all",
    "long",
    "short",
    "high",
    "low",
    "fine",
}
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
        if tail in _SUSPENDED_BEFORE and joined not in english_frequencies():
            return "- "
        if (
            not (head[-1].isalpha() and tail[0].isalpha())
            or head[-1].islower() != tail[0].islower()
        ):
            return "-"  # "GPT-3", "anti-Bayesian", "RDF-based"
        chained = before.endswith(f"-{head}") or after.startswith(f"{tail}-")
        return "-" if _is_compound(head.lower(), tail.lower(), chained) else ""


def _is_compound(head: str, tail: str, chained: bool) -> bool:
    if len(head) == 1:
        return True  # no typesetter breaks after one letter
    frequencies = english_frequencies()
    rarer_half = min(frequencies.get(head, 0), frequencies.get(tail, 0))
    joined = frequencies.get(head + tail, 0)
    if rarer_half < RAREST_HALF:
        return False
    if chained or head in _COMPOUND_HEADS:
        return joined < SLIP_RATIO_IF_LIKELY * rarer_half
    if min(len(head), len(tail)) <= LONGEST_SYLLABLE:
        return not joined
    return joined < SLIP_RATIO * rarer_half
