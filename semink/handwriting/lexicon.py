"""A wordlist made ready for the decoder: folded, with regular forms, and with its spellings."""

from __future__ import annotations

import heapq
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from semink.handwriting.prefix_table import PrefixTable, build_table
from semink.handwriting.symbols import KEY
from semink.handwriting.wordlist import Wordlist
from semink.text.words import fold

INFLECTED_WORDS = 4000  # only the weightiest words lend weight to their other forms
FORM_SHARE = 0.04  # of a word's weight, for each of its other forms
FRAGMENT_SHARE = 0.1  # lone letters in print are mostly symbols of formulas
PAIR_TRUST_COUNT = 4.0  # occurrences of a word at which its pairs get half their greatest share
MOST_PAIR_SHARE = 0.3
REMEMBERED_WORDS = 60_000  # the wordlists of one library's papers are much alike

_ELIDED = re.compile(r"[^\W\d_]{1,5}'([^\W\d_]{3,})")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


@dataclass(frozen=True, slots=True)
class Spelling:
    text: str  # as it should be written
    listed_as: str  # the wordlist's entry, of which it may be a form


@dataclass(frozen=True)
class Lexicon:
    table: PrefixTable  # the words' chances add up to 1
    size: float  # the total weight, in words
    spellings: dict[str, Spelling]  # by folded word; hyphenated words are here whole, too

    @classmethod
    def of(cls, wordlist: Wordlist, with_forms: bool = True, pull: float = 1.0) -> Lexicon:
        """`pull` below 1 weakens the pairs, as it does the words' share."""
        weights: dict[str, float] = defaultdict(float)
        pairs: dict[tuple[str, str], float] = defaultdict(float)
        spellings: dict[str, Spelling] = {}
        parts: dict[str, list[str]] = {}
        # Lightest first, so that the commonest spelling is the one that stays.
        for word, weight in sorted(wordlist.weights.items(), key=lambda entry: entry[1]):
            folded, keys, spelling, elided = _entry(word)
            if weight <= 0 or not keys:
                continue
            parts[word], spellings[folded] = keys, spelling
            if elided:  # some languages look "l'eau" up as two words
                weights[fold(elided)] += weight
                spellings.setdefault(fold(elided), Spelling(elided, word))
            for key in keys:
                weights[key] += weight * (FRAGMENT_SHARE if len(key) == 1 else 1)
            for pair in pairwise(keys):
                pairs[pair] += weight
        for (first, second), weight in wordlist.pairs.items():
            if first in parts and second in parts and weight > 0:
                pairs[parts[first][-1], parts[second][0]] += weight
        if with_forms:
            for word in heapq.nlargest(INFLECTED_WORDS, parts, key=wordlist.weights.__getitem__):
                weight = wordlist.weights[word] * FORM_SHARE
                for key, spelling in _spelled_forms(word):
                    weights[key] += weight
                    spellings.setdefault(key, spelling)
        size = sum(weights.values())
        chances = [weight / size for weight in weights.values()]
        keyed_pairs = list(map("\t".join, pairs))
        return cls(
            build_table(weights, chances, keyed_pairs, _chances(pairs, pull)), size, spellings
        )


@lru_cache(REMEMBERED_WORDS)
def _entry(word: str) -> tuple[str, list[str], Spelling, str | None]:
    """The word folded, its keys, its spelling, and what is left of it without an elided article."""
    folded, elided = fold(word), _ELIDED.fullmatch(word)
    keys = KEY.findall(folded) if folded.isascii() else []
    return folded, keys, Spelling(word, word), elided[1] if elided else None


@lru_cache(REMEMBERED_WORDS)
def _spelled_forms(word: str) -> list[tuple[str, Spelling]]:
    return [(key, Spelling(spelled, word)) for key, spelled in _forms(word)]


def _chances(pairs: dict[tuple[str, str], float], pull: float) -> list[float]:
    totals: dict[str, float] = defaultdict(lambda: PAIR_TRUST_COUNT)
    for (first, _), weight in pairs.items():
        totals[first] += weight
    share = MOST_PAIR_SHARE * min(pull, 1)
    return [share * weight / totals[first] for (first, _), weight in pairs.items()]


def _forms(word: str) -> Iterator[tuple[str, str]]:
    """Other ways to write the word, as (key, spelling). No ink fits a form that is no word."""
    key = fold(word)
    if "-" in key:
        yield "".join(KEY.findall(key)), word
    elif KEY.fullmatch(key):
        if not word.isascii():
            yield fold(word.lower().translate(_UMLAUTS)), word
        forms = (
            _inflections(word) if word.isalpha() and len(word) > 3 and word[1:].islower() else []
        )
        if word[0].isupper() and len(word) > 1:
            forms += [word + "'s"] if forms else [word + "'s", word + "s"]
        yield from ((fold(form), form) for form in forms)


def _inflections(word: str) -> list[str]:
    for ending, plain_endings in [
        ("ies", ["y", "ied"]),
        ("ing", ["", "e", "ed", "s", "es", "ings"]),
        ("ed", ["", "e", "ing", "s", "es"]),
        ("ly", [""]),
    ]:
        if word.endswith(ending) and len(word) > len(ending) + 2:
            return [word.removesuffix(ending) + other for other in plain_endings]
    if word.endswith(("ss", "x", "ch", "sh")):
        return [word + "es", word + "ed", word + "ing"]
    if word.endswith("s"):
        return [word[:-1], word[:-2]] if word.endswith("es") else [word[:-1]]
    if word.endswith("y") and word[-2] not in "aeiou":
        return [word[:-1] + "ies", word[:-1] + "ied", word + "ing"]
    stem = word.removesuffix("e")
    return [word + "s", stem + "ed", stem + "ing"]
