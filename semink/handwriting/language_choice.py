"""Which language a note is in, before its own ink is heard."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

from semink.handwriting.general import abridged
from semink.handwriting.language import Language
from semink.handwriting.symbols import plain
from semink.text.languages import ENGLISH, LANGUAGES, SAMPLED_CHARACTERS

# Each source of an opinion counts as so many notes.
ANY_LANGUAGE_NOTES = 0.05
ENGLISH_NOTES = 0.7
PRINT_NOTES = 2.0
MOST_EARLIER_NOTES = 6.0  # in the workspace's other documents
MOST_RECENT_NOTES = 12.0  # in this one; older notes fade, so that a new section can change language
LEAST_PRINT_CHARACTERS = 40


class LanguagePrior:
    """Follows the print, the user's other notes, and the notes of this document so far."""

    def __init__(self, earlier_notes: Mapping[str, float]):
        self._earlier = _at_most(earlier_notes, MOST_EARLIER_NOTES)
        self._recent: Counter[str] = Counter()

    def log_chances(self, page: str) -> dict[str, float]:
        notes = dict.fromkeys(LANGUAGES, ANY_LANGUAGE_NOTES)
        notes[ENGLISH] += ENGLISH_NOTES
        if len(page) >= LEAST_PRINT_CHARACTERS:
            notes[_printed_language(page)] += PRINT_NOTES
        for code in notes:
            notes[code] += self._earlier[code] + self._recent[code]
        return {code: math.log(count / sum(notes.values())) for code, count in notes.items()}

    def add_note(self, code: str) -> None:
        self._recent[code] += 1
        self._recent = _at_most(self._recent, MOST_RECENT_NOTES)


def _at_most(notes: Mapping[str, float], most: float) -> Counter[str]:
    scale = most / max(sum(notes.values()), most)
    return Counter({code: scale * count for code, count in notes.items()})


@lru_cache(maxsize=1)  # a page's notes are read in a row
def _printed_language(page: str) -> str:
    start = max(len(page) - SAMPLED_CHARACTERS, 0) // 2
    sample = plain(page[start : start + SAMPLED_CHARACTERS])
    return max(LANGUAGES, key=lambda code: Language.alone(abridged(code)).score(sample))
