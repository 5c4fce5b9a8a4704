"""The few words around a match. A snippet is plain text: each face marks it up in its own way."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from semink.search.text_entries import TOKEN

SNIPPET_WORDS = 28
LEAD_WORDS = 8  # before the first match
LONGEST_GAP = 12  # characters between two words; tables of contents have rows of dots
ELLIPSIS = "…"


@dataclass(frozen=True)
class Snippet:
    text: str
    highlights: tuple[tuple[int, int], ...] = ()  # start and end in `text`, in code points


def snippet_of(text: str, runs: Sequence[range] = ()) -> Snippet:
    """The stretch of `text` that holds most of `runs`, which count its words."""
    first = max(_densest_start(runs) - LEAD_WORDS, 0)
    words = list(islice(TOKEN.finditer(text), first, first + SNIPPET_WORDS + 1))
    if not words:
        return Snippet(_gap(text).strip())
    cut_short = len(words) > SNIPPET_WORDS
    marked = {place for run in runs if run.start < first + SNIPPET_WORDS for place in run}

    shown = ELLIPSIS if first else _gap(text[: words[0].start()]).lstrip()
    highlights: list[tuple[int, int]] = []
    end = words[0].start()
    for place, word in enumerate(words[:SNIPPET_WORDS], first):
        shown += _gap(text[end : word.start()])
        if place in marked:
            start = highlights.pop()[0] if highlights and place - 1 in marked else len(shown)
            highlights.append((start, len(shown) + len(word[0])))
        shown += word[0]
        end = word.end()
    shown += ELLIPSIS if cut_short else _gap(text[end:]).rstrip()
    return Snippet(shown, tuple(highlights))


def _densest_start(runs: Sequence[range]) -> int:
    starts = sorted(run.start for run in runs)
    reach = SNIPPET_WORDS - LEAD_WORDS
    return max(
        starts,
        key=lambda start: bisect_left(starts, start + reach) - bisect_left(starts, start),
        default=0,
    )


def _gap(between: str) -> str:
    gap = re.sub(r"\s+", " ", between)
    return gap if len(gap) <= LONGEST_GAP else f" {ELLIPSIS} "
