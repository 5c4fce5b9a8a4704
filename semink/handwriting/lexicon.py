"""A wordlist made ready for the decoder: folded, with regular forms, and with its spellings."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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

Weights = NDArray[np.float64]

_ELIDED = re.compile(r"[^\W\d_]{1,5}'([^\W\d_]{3,})")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Spelling(NamedTuple):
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
        # A list has tens of thousands of words, so the loops here are left to `map` and NumPy.
        # The table adds up the weights of a key that comes several times.
        listed = [word for word, weight in wordlist.weights.items() if weight > 0 and _entry(word)]
        # Lightest first, so that the commonest spelling is the one that stays.
        listed.sort(key=wordlist.weights.__getitem__)
        if not listed:
            return cls(build_table([], [], [], []), 0.0, {})
        weights = np.array([*map(wordlist.weights.__getitem__, listed)], dtype=np.float64)
        entries = [*filter(None, map(_entry, listed))]
        parts, shares = [each.keys for each in entries], [each.shares for each in entries]
        heaviest = np.argsort(-weights, kind="stable")[: INFLECTED_WORDS * with_forms]
        forms_by_word = [_spelled_forms(listed[place]) for place in heaviest.tolist()]
        forms = list(chain.from_iterable(forms_by_word))

        keys = [*chain.from_iterable(parts), *(key for key, _ in forms)]
        key_weights = np.concatenate(
            [
                _spread(weights, parts) * [*chain.from_iterable(shares)],
                _spread(weights[heaviest], forms_by_word) * FORM_SHARE,
            ]
        )
        pairs, pair_weights = _pairs(wordlist, listed, entries, weights)
        size = float(key_weights.sum())
        chances = _pair_chances([first for first, _ in pairs], pair_weights, pull)
        table = build_table(keys, key_weights / size, list(map("\t".join, pairs)), chances)
        elided = [each.elided for each in reversed(entries) if each.elided]
        spelled = [each.spelled for each in entries]
        return cls(table, size, dict(chain(reversed(forms), elided, spelled)))


class _Entry(NamedTuple):
    """What one listed word adds."""

    keys: list[str]
    shares: list[float]  # of the word's weight, for each key
    inner_pairs: list[tuple[str, str]]  # of a hyphenated word
    first_key: str
    last_key: str
    spelled: tuple[str, Spelling]  # by the folded word
    elided: tuple[str, Spelling] | None  # what is left without an elided article


@lru_cache(REMEMBERED_WORDS)
def _entry(word: str) -> _Entry | None:
    folded = fold(word)
    if not (parts := KEY.findall(folded) if folded.isascii() else []):
        return None
    shares = [FRAGMENT_SHARE if len(key) == 1 else 1.0 for key in parts]
    keys, elided = parts, None
    if match := _ELIDED.fullmatch(word):  # some languages look "l'eau" up as two words
        elided = fold(match[1]), Spelling(match[1], word)
        keys, shares = [*parts, elided[0]], [*shares, 1.0]
    spelled = folded, Spelling(word, word)
    return _Entry(keys, shares, [*pairwise(parts)], parts[0], parts[-1], spelled, elided)


@lru_cache(REMEMBERED_WORDS)
def _spelled_forms(word: str) -> list[tuple[str, Spelling]]:
    return [(key, Spelling(spelled, word)) for key, spelled in _forms(word)]


def _spread(weights: Weights, groups: Iterable[Sized]) -> Weights:
    """Each weight once for every member of its group."""
    return weights.repeat(np.fromiter(map(len, groups), np.intp, len(weights)))


def _pairs(
    wordlist: Wordlist, listed: Sequence[str], entries: Sequence[_Entry], weights: Weights
) -> tuple[list[tuple[str, str]], Weights]:
    """Pairs of keys: within hyphenated words, and where two listed words meet."""
    by_word = dict(zip(listed, entries, strict=True))
    inner = [entry.inner_pairs for entry in entries]
    pairs, pair_weights = [*chain.from_iterable(inner)], []
    for (first, second), weight in wordlist.pairs.items():
        if (left := by_word.get(first)) and (right := by_word.get(second)) and weight > 0:
            pairs.append((left.last_key, right.first_key))
            pair_weights.append(weight)
    return pairs, np.concatenate([_spread(weights, inner), pair_weights])


def _pair_chances(firsts: Sequence[str], weights: Weights, pull: float) -> Weights:
    numbers: dict[str, int] = defaultdict(count().__next__)
    rows = np.fromiter(map(numbers.__getitem__, firsts), np.intp, len(firsts))
    totals = PAIR_TRUST_COUNT + np.bincount(rows, weights)
    chances: Weights = MOST_PAIR_SHARE * min(pull, 1) * weights / totals[rows]
    return chances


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
