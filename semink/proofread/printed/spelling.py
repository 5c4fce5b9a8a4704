"""A pen is not exact to the letter. Where a mark allows several results, real words win."""

from __future__ import annotations

from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA
from wordfreq import top_n_list, zipf_frequency

from semink.handwriting.reading import Reading

KNOWN_ZIPF = 2.5  # about once in three million words; common misspellings are rarer
MISSED_LETTER_ZIPF = 1.5  # what it costs to move a mark's edge by one letter
LONGEST_PATCH = 3  # letters that are written for a part of a word
NEAR_MISS = 0.34  # share of letters in which a misspelling differs from its word
SURE_READING = 0.9
COMMON_ZIPF = 3.5  # some misspellings are nearly this frequent
SUGGESTED_FROM = 100_000  # commonest words
SUGGESTIONS = 6


def commonness(words: str) -> float:
    """The Zipf frequency of the rarest word. A lone letter is a word only in name."""
    parts = words.lower().split()
    zipfs = [zipf_frequency(part, "en") * (len(part) > 1 or part in "ai") for part in parts]
    return float(min(zipfs, default=0))


def is_known(word: str) -> bool:
    return commonness(word) >= KNOWN_ZIPF


def is_near(one: str, other: str) -> bool:
    return OSA.normalized_distance(one.lower(), other.lower()) <= NEAR_MISS


def is_respelling(new: str, old: str) -> bool:
    """A letter or two may be a patch for a part of the word, and are never taken for all of it."""
    return len(new) > 2 and is_near(new, old)


def likely_meant(word: str) -> list[str]:
    """The real words that a rare one may be a misspelling of."""
    if len(word) <= LONGEST_PATCH or commonness(word) >= COMMON_ZIPF:
        return []
    near = process.extract(
        word.lower(),
        top_n_list("en", SUGGESTED_FROM),
        scorer=OSA.normalized_distance,
        score_cutoff=NEAR_MISS,
        limit=SUGGESTIONS,
    )
    return [other for other, distance, _ in near if distance]


def new_wording(reading: Reading, old: str) -> str:
    """Nobody replaces a word by itself, and a misspelling is replaced by a word much like it."""
    options = [text for text in (reading.text, *reading.alternatives) if text and text != old]
    if old and reading.confidence < SURE_READING and not is_known(old):
        meant = likely_meant(old)
        options.sort(key=lambda text: (text.lower() not in meant[:1], not is_near(text, old)))
    return options[0] if options else reading.text


def patched(word: str, start: int, end: int, patches: Sequence[str]) -> str | None:
    """The known word that comes of putting a patch in the place of about these letters."""
    options = [
        (commonness(result) - MISSED_LETTER_ZIPF * (abs(a - start) + abs(b - end) + rank), result)
        for rank, patch in enumerate(patches)
        if len(patch) <= LONGEST_PATCH + end - start
        for a in range(max(start - 1, 0), start + 2)
        for b in range(max(end - 1, a), min(end + 1, len(word)) + 1)
        if (a == b) == (start == end) and b - a < len(word)
        for cased in [patch if word.isupper() or (a == 0 and word[0].isupper()) else patch.lower()]
        if (result := word[:a] + cased + word[b:]) != word and is_known(result)
    ]
    return max(options)[1] if options else None
