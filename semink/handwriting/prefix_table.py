"""The total weight of the words that begin with any given letters.

It does a trie's work as a hash table. A prefix is known by a rolling hash, so the decoder can
follow one prefix through several tables at once, and a table of 50,000 words is built in
milliseconds. A pair of words is the first word, PAIR, and the second.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from semink.compiled import compiled
from semink.handwriting.symbols import END, PAIR, Symbols, encode

PrefixTable = NDArray[np.void]

EMPTY_PREFIX = np.uint64(0x243F6A8885A308D3)

_SLOT = np.dtype([("check", np.uint32), ("weight", np.float32)])
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


def build_table(
    words: Collection[str], weights: ArrayLike, pairs: Sequence[str], pair_weights: ArrayLike
) -> PrefixTable:
    """A table of words without case or accents, and of pairs written as "first\\tsecond"."""
    singles, doubles = (encode("\n".join([*entries, ""])) for entries in (words, pairs))
    second_words = np.flatnonzero(doubles == END) - np.flatnonzero(doubles == PAIR) + 1
    most_prefixes = len(singles) + int(second_words.sum())
    table = np.zeros(1 << int(1.05 * most_prefixes + 1).bit_length(), dtype=_SLOT)
    _add(table, singles, np.asarray(weights, dtype=np.float64), False)
    _add(table, doubles, np.asarray(pair_weights, dtype=np.float64), True)
    return table


def word_weight(table: PrefixTable, word: str) -> float:
    return float(_weight_of_symbols(table, encode(word + "\n")))


@compiled
def extended(prefix: np.uint64, symbol: int | np.int64) -> np.uint64:
    mixed = (prefix ^ np.uint64(symbol)) * _MIXER
    return mixed ^ (mixed >> _HALF)


@compiled
def _slot_of(table: PrefixTable, prefix: np.uint64) -> int:
    """Where the prefix is, or else the free slot where it belongs."""
    slot = int(np.int64(prefix >> _HALF)) & (len(table) - 1)
    while table[slot]["weight"] and table[slot]["check"] != np.uint32(prefix):
        slot = (slot + 1) & (len(table) - 1)
    return slot


@compiled
def weight_of(table: PrefixTable, prefix: np.uint64) -> float:
    return float(table[_slot_of(table, prefix)]["weight"])


@compiled
def _weight_of_symbols(table: PrefixTable, symbols: Symbols) -> float:
    prefix = EMPTY_PREFIX
    for symbol in symbols:
        prefix = extended(prefix, np.int64(symbol))
    return weight_of(table, prefix)


@compiled
def _add(table: PrefixTable, symbols: Symbols, weights: NDArray[np.float64], pairs: bool) -> None:
    entry, prefix, counting = 0, EMPTY_PREFIX, not pairs
    for symbol in symbols:
        prefix = extended(prefix, np.int64(symbol))
        counting = counting or symbol == PAIR
        if counting:
            slot = _slot_of(table, prefix)
            table[slot]["check"] = np.uint32(prefix)
            table[slot]["weight"] += weights[entry]
        if symbol == END:
            entry, prefix, counting = entry + 1, EMPTY_PREFIX, not pairs
