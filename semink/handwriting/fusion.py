"""One ranking from several views of the same ink."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache

from semink.handwriting.beam import Hypothesis, search
from semink.handwriting.language import Language
from semink.handwriting.second_opinion import SecondOpinion
from semink.handwriting.views import View

POOLED_PER_VIEW = 12
MOST_SPLICE_ROUNDS = 6


def fuse(
    views: Sequence[View],
    language: Language,
    opinion: SecondOpinion | None = None,
    searched: Sequence[list[Hypothesis]] = (),
) -> list[Hypothesis]:
    """Every view's best texts, and splices of them, each scored by all views.

    Splicing matters on long notes, where one view has the first word right and another the last.
    `searched` holds the texts of the first views, if those were searched before.
    """
    found = [*searched, *(search(v.posteriors.chances, language) for v in views[len(searched) :])]
    if len(views) == 1 and not opinion:
        return found[0]

    @cache
    def score(text: str) -> float:
        ink = sum(view.weight * view.posteriors.score(text) for view in views)
        return ink + language.score(text) + (opinion.score(text) if opinion else 0.0)

    proposals = list(dict.fromkeys(h.text for best in found for h in best[:POOLED_PER_VIEW]))
    proposals += [opinion.text] if opinion and opinion.text else []
    pool, spliced = dict.fromkeys(proposals), None
    for _ in range(MOST_SPLICE_ROUNDS):
        best = max(pool, key=score)
        if best == spliced:
            break
        pool |= dict.fromkeys(text for other in proposals for text in _splices(best, other))
        spliced = best
    return sorted((Hypothesis(text, score(text)) for text in pool), key=lambda h: -h.score)


def _splices(text: str, other: str) -> Iterator[str]:
    """`text` with one differing stretch, or one word of it, taken from `other`."""
    ours, theirs = text.split(), other.split()
    for change, start, end, first, last in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        if change == "equal":
            continue
        yield " ".join(ours[:start] + theirs[first:last] + ours[end:])
        if end - start == last - first > 1:
            for place, word in enumerate(theirs[first:last], start):
                yield " ".join([*ours[:place], word, *ours[place + 1 :]])
