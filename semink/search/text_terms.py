"""Words as the text index holds them: folded, and cut to their English stems."""

from __future__ import annotations

import re
from functools import cache, lru_cache

import Stemmer

from semink.search.text_entries import TOKEN
from semink.text.languages import ENGLISH, LANGUAGES, SAMPLED_CHARACTERS
from semink.text.words import LONGEST_WORD, fold

STEMMER_VERSION = str(Stemmer.version())
NO_WORD = "_"  # keeps a place, and no query asks for it

# SQLite would split a term at any of these.
_IGNORED = re.compile(r"['\u2019]s$|[\0-/:-`{-\x7f\xad]")
_FUNCTION_WORDS = {code: set(facts.function_words.split()) for code, facts in LANGUAGES.items()}


def terms_of(text: str) -> list[str]:
    """One for each TOKEN."""
    return list(map(term_of, TOKEN.findall(text)))


@lru_cache(maxsize=200_000)
def term_of(word: str) -> str:
    plain = _IGNORED.sub("", fold(word[:LONGEST_WORD]))
    return (stem(plain, ENGLISH) if plain.isascii() and plain.isalpha() else plain) or NO_WORD


def stem(word: str, language: str) -> str:
    return str(_stemmer(language).stemWord(word))


@cache
def _stemmer(language: str) -> Stemmer.Stemmer:
    return Stemmer.Stemmer(language, 0)


def rough_language(text: str) -> str:
    """By its function words, which is enough to choose word forms, and needs no wordlists."""
    words = TOKEN.findall(text[: 4 * SAMPLED_CHARACTERS].lower())
    counts = {code: sum(map(known.__contains__, words)) for code, known in _FUNCTION_WORDS.items()}
    return max(counts, key=lambda code: (counts[code], code == ENGLISH))
