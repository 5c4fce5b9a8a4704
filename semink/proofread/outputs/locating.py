"""Find in a source's prose the place that an edit has in the print, by the words around it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz.distance import LCSseq

from semink.proofread.outputs.prose import Token, tokens_of

# In tokens.
CONTEXT = 12  # on each side
LEAST_AGREEMENT = 4
CLEAR_LEAD = 2  # over the next best place
ADJACENT_BONUS = 2  # for each side whose nearest token agrees


class NotPlacedError(Exception):
    """The source has no such place, or several."""


@dataclass(frozen=True)
class Passage:
    """Some tokens with their context, which runs outward on both sides."""

    before: Sequence[str]
    words: Sequence[str]
    after: Sequence[str]

    @classmethod
    def of(cls, before: str, words: str, after: str) -> Passage:
        left, middle, right = ([t.key for t in tokens_of(text)] for text in (before, words, after))
        return cls(left[::-1][:CONTEXT], middle, right[:CONTEXT])


class Locator:
    def __init__(self, text: str):
        self.tokens: list[Token] = tokens_of(text)
        self._keys = [token.key for token in self.tokens]
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, key in enumerate(self._keys):
            self._places[key].append(place)

    def ranked(self, passage: Passage) -> list[tuple[int, int]]:
        """Each place of the passage's words, with the agreement of its context. Best first."""
        words, keys = list(passage.words), self._keys
        if words:
            places = {at for at in self._places[words[0]] if keys[at : at + len(words)] == words}
        else:
            places = {at + 1 for key in passage.before[:1] for at in self._places[key]}
            places.update(at for key in passage.after[:1] for at in self._places[key])
        least = min(LEAST_AGREEMENT + ADJACENT_BONUS, len(passage.before) + len(passage.after))
        scores = ((self._agreement(passage, at), at) for at in places)
        return sorted((score for score in scores if score[0] >= least), reverse=True)

    def _agreement(self, passage: Passage, at: int) -> int:
        """Citations, formulas and running heads differ, so context counts also with gaps in it."""
        end = at + len(passage.words)
        sides = [
            (passage.before, self._keys[max(at - CONTEXT, 0) : at][::-1]),
            (passage.after, self._keys[end : end + CONTEXT]),
        ]
        return sum(
            LCSseq.similarity(printed, source) + ADJACENT_BONUS * (printed[:1] == source[:1] != [])
            for printed, source in sides
        )

    def place_of(self, old: Passage, new: Passage) -> int:
        """The index of the first token. `new` is the passage as the edit would leave it."""
        found, made = self.ranked(old), self.ranked(new) if old != new else []
        if made and (not found or made[0][0] > found[0][0]):
            raise NotPlacedError("the source already reads so")
        if not found:
            raise NotPlacedError("its words are not in the source")
        best, at = found[0]
        rivals = [other for score, other in found if best - score < CLEAR_LEAD]
        if max(rivals) - min(rivals) > (0 if old.words else CONTEXT):
            raise NotPlacedError(f"ambiguous: {len(rivals)} places in the source fit it")
        return at
