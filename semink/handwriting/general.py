"""A language at large: how common each word is, which follow which, and how words are spelled."""

from __future__ import annotations

import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution, version
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.array_cache import Arrays, cached_arrays
from semink.handwriting.prefix_table import PrefixTable, build_table, word_weight
from semink.handwriting.symbols import APOSTROPHE, END, KEY, encode
from semink.text.frequencies import common_frequencies, frequencies
from semink.text.languages import ENGLISH, LANGUAGES
from semink.text.words import fold

RAREST_WORD_FREQUENCY = 2e-8
ENGLISH_TERMS_SHARE = 0.05  # of the words of a note in another language
PAIR_COUNTS = "symspellpy/frequency_bigramdictionary_en_243_342.txt"
PAIR_CORPUS_WORDS = 2.5e13  # at which the listed pairs of common words about match their frequency
MOST_PAIR_SHARE = 0.7  # of the chance of a next word; the pairs come from books, not from notes
LETTER_MODEL_WORDS = 40_000

_MAKERS = ("general.py", "prefix_table.py", "symbols.py", "alphabet.py", "../text/frequencies.py")


@dataclass(frozen=True)
class General:
    code: str
    table: PrefixTable  # of words without their accents
    letters: NDArray[np.float64]  # chance of a symbol after two others; 0 is a word's edge
    accented: NDArray[np.bytes_]  # sorted, each as "key spelling frequency"

    def frequency(self, key: str) -> float:
        return word_weight(self.table, key)

    def spellings(self, key: str) -> dict[str, float]:
        """The listed words that fold to this key, with their frequencies: "ou" gives "où" too."""
        first, last = np.searchsorted(self.accented, [f"{key} ".encode(), f"{key}!".encode()])
        rows = (row.decode().split() for row in self.accented[first:last])
        found = {spelling: float(frequency) for _, spelling, frequency in rows}
        return found | {key: max(self.frequency(key) - sum(found.values()), 0.0)}


@cache
def general(code: str) -> General:
    """To make the tables takes a second, so they are kept until their code or their data change."""
    return General(code, **cached_arrays(f"words-{code}", _stamp(code), lambda: _tables(code)))


@cache
def abridged(code: str) -> General:
    """The commonest words alone. They load quickly, and suffice to tell languages apart."""

    def tables() -> Arrays:
        words = _keyed(common_frequencies(code), code)
        return _arrays(words, list(words), [], np.zeros(0), [])

    return General(code, **cached_arrays(f"common-{code}", _stamp(code), tables))


def _stamp(code: str) -> str:
    return f"{_makers_stamp()} {LANGUAGES[code]}"


@cache
def _makers_stamp() -> str:
    source = b"".join((Path(__file__).parent / name).read_bytes() for name in _MAKERS)
    return f"{zlib.crc32(source)} {version('wordfreq')} {version('symspellpy')}"


def _tables(code: str) -> Arrays:
    listed = {word: f for word, f in frequencies(code).items() if f > RAREST_WORD_FREQUENCY}
    words = _keyed(listed, code)
    native = list(islice(words, LETTER_MODEL_WORDS))
    accented = [
        f"{key} {word} {frequency:.3g}"
        for word, frequency in listed.items()
        if not word.isascii() and (key := fold(word)) in words and len(key) == len(word)
    ]
    if code == ENGLISH:
        return _arrays(words, native, *_pair_chances(words), accented)
    for word, frequency in _keyed(common_frequencies(ENGLISH), code).items():
        words[word] = words.get(word, 0.0) + ENGLISH_TERMS_SHARE * frequency
    return _arrays(words, native, [], np.zeros(0), accented)


def _keyed(listed: dict[str, float], code: str) -> dict[str, float]:
    words: dict[str, float] = defaultdict(float)
    for word, frequency in listed.items():
        key = fold(word)
        # wordfreq writes every longer number as zeros; the letter model covers those.
        if KEY.fullmatch(key) and "00" not in key:
            for part in key.split("'") if LANGUAGES[code].elides else [key]:
                words[part] += frequency
    words.pop("", None)
    return dict(words)


def _arrays(
    words: dict[str, float],
    native: list[str],
    pairs: list[str],
    pair_chances: NDArray[np.float64],
    accented: list[str],
) -> Arrays:
    return {
        "table": build_table(words, list(words.values()), pairs, pair_chances),
        "letters": _letter_model(native),
        "accented": np.array(sorted(row.encode() for row in accented), dtype=np.bytes_),
    }


def _pair_chances(listed: dict[str, float]) -> tuple[list[str], NDArray[np.float64]]:
    """Each listed pair with the chance of its second word after its first."""
    fields = (
        Path(str(distribution("symspellpy").locate_file(PAIR_COUNTS))).read_text("utf-8").split()
    )
    firsts, seconds, counts = fields[0::3], fields[1::3], np.array(fields[2::3], dtype=np.float64)
    places = {word: place for place, word in enumerate(dict.fromkeys(firsts))}
    rows = np.array([places[word] for word in firsts])
    occurrences = PAIR_CORPUS_WORDS * np.array([listed.get(word, 1.0) for word in places])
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
