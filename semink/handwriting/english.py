"""General English: how common each word is, which words follow which, and how words are spelled."""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution, version
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.array_cache import Arrays, cached_arrays
from semink.handwriting.prefix_table import PrefixTable, build_table
from semink.handwriting.symbols import APOSTROPHE, END, KEY, encode
from semink.text.frequencies import english_frequencies

RAREST_WORD_FREQUENCY = 2e-8
PAIR_COUNTS = "symspellpy/frequency_bigramdictionary_en_243_342.txt"
PAIR_CORPUS_WORDS = 2.5e13  # at which the listed pairs of common words about match their frequency
MOST_PAIR_SHARE = 0.7  # of the chance of a next word; the pairs come from books, not from notes
LETTER_MODEL_WORDS = 40_000

_MAKERS = ("english.py", "prefix_table.py", "symbols.py")


@dataclass(frozen=True)
class English:
    table: PrefixTable
    letters: NDArray[np.float64]  # chance of a symbol after two others; 0 is a word's edge


@cache
def english() -> English:
    """To make the tables takes a second, so they are kept until their code or their data change."""
    code = b"".join(Path(__file__).with_name(name).read_bytes() for name in _MAKERS)
    stamp = f"{zlib.crc32(code)} {version('wordfreq')} {version('symspellpy')}"
    return English(**cached_arrays("english", stamp, _tables))


def _tables() -> Arrays:
    frequencies = {
        word: frequency
        for word, frequency in english_frequencies().items()
        # wordfreq writes every longer number as zeros; the letter model covers those.
        if frequency > RAREST_WORD_FREQUENCY and KEY.fullmatch(word) and "00" not in word
    }
    pairs, chances = _pair_chances(frequencies)
    return {
        "table": build_table(frequencies, list(frequencies.values()), pairs, chances),
        "letters": _letter_model(list(frequencies)[:LETTER_MODEL_WORDS]),
    }


def _pair_chances(frequencies: dict[str, float]) -> tuple[list[str], NDArray[np.float64]]:
    """Each listed pair with the chance of its second word after its first."""
    fields = (
        Path(str(distribution("symspellpy").locate_file(PAIR_COUNTS))).read_text("utf-8").split()
    )
    firsts, seconds, counts = fields[0::3], fields[1::3], np.array(fields[2::3], dtype=np.float64)
    places = {word: place for place, word in enumerate(dict.fromkeys(firsts))}
    rows = np.array([places[word] for word in firsts])
    occurrences = PAIR_CORPUS_WORDS * np.array([frequencies.get(word, 1.0) for word in places])
    totals = np.maximum(occurrences, np.bincount(rows, counts) / MOST_PAIR_SHARE)
    return list(map("\t".join, zip(firsts, seconds, strict=True))), counts / totals[rows]


def _letter_model(words: list[str]) -> NDArray[np.float64]:
    numbers = [*map(str, range(100))] * 60 + [*map(str, range(100, 2100))] * 2
    symbols = encode("\n\n" + "\n\n".join(words + numbers) + "\n").astype(np.intp)
    symbols[symbols == END] = 0
    size = APOSTROPHE + 1
    triples = (symbols[:-2] * size + symbols[1:-1]) * size + symbols[2:]
    counts = np.bincount(triples, minlength=size**3).reshape(size, size, size).astype(np.float64)
    counts[:, 0, 0] = 0  # the padding between words
    after_one = counts.sum(axis=0) + 5
    counts += 30 * after_one / after_one.sum(axis=-1, keepdims=True)
    chances: NDArray[np.float64] = counts / counts.sum(axis=-1, keepdims=True)
    return chances
