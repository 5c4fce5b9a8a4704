"""The chance of a text, symbol by symbol.

A word's chance is a mixture of the general language, the wordlist, the print beside the note, and a
model of spelling for words in no list. Word pairs from each source then take their share. As the
tables hold prefixes, an unfinished word is scored by all the words that it could still become.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled
from semink.handwriting.alphabet import ARROWS, CIRCLED, GREEK, SUBSCRIPTS, SUPERSCRIPTS
from semink.handwriting.general import General
from semink.handwriting.lexicon import Lexicon
from semink.handwriting.prefix_table import EMPTY_PREFIX, PrefixTable, extended, weight_of
from semink.handwriting.reading import Vocabulary
from semink.handwriting.symbols import (
    APOSTROPHE,
    END,
    PAIR,
    SHARP_S,
    SPACE,
    SYMBOLS,
    Symbols,
    encode,
)
from semink.text.languages import LANGUAGES

LANGUAGE_WEIGHT = 0.55  # against the ink's evidence, which has weight 1
WORD_BONUS = 1.2  # nats; offsets the language's taste for few words
UNLISTED_SHARE = 0.012
COMPOUNDS_SHARE = 0.03  # more unlisted words, in a language that joins words freely
PERSONAL_ODDS = 0.8  # against the general language
NEARBY_ODDS = 0.3
HALF_TRUSTED_SIZE = 50.0  # words; a tiny list would give each of its words too much
IMPOSSIBLE = -1e30

GENERAL, PERSONAL, NEARBY, UNLISTED = range(4)

_SYMBOL_COSTS = {
    " ": 0.0,
    ".": 1.2,
    ",": 1.2,
    "-": 2.0,
    "?": 2.0,
    **dict.fromkeys("!:;\"'()#/=+→⇒↳•", 3.0),
    **dict.fromkeys(GREEK + SUBSCRIPTS + SUPERSCRIPTS, 5.0),
}
_RARE_SYMBOL_COST = 4.5
_MISSING_SPACE_COST = 2.0  # for a word right after a mark such as a comma
_COSTS = np.array([_SYMBOL_COSTS.get(symbol, _RARE_SYMBOL_COST) for symbol in SYMBOLS])
_LEADS_A_WORD = np.array([symbol in "\0 -/(\"'#[$@¿•" + ARROWS + CIRCLED for symbol in SYMBOLS])
_S = SYMBOLS.index("s")

STATE = np.dtype(
    [
        ("word", np.uint64),  # the unfinished word, as a prefix
        ("pair", np.uint64),  # the same, after the word before it
        ("context", np.uint64),  # the word before it alone
        ("spelling", np.float64),  # the unfinished word's chance as an unlisted word
        ("settled", np.float64),  # the score of everything before the unfinished word
        ("score", np.float64),
        ("last", np.int32),  # the last symbol
        ("before_last", np.int32),  # the one before, or 0 if that is outside the word
    ]
)
States = NDArray[np.void]


class Language(NamedTuple):
    tables: tuple[PrefixTable, PrefixTable, PrefixTable]
    shares: NDArray[np.float64]  # of GENERAL, PERSONAL, NEARBY and UNLISTED
    letters: NDArray[np.float64]
    elides: bool
    weight: float = LANGUAGE_WEIGHT
    bonus: float = WORD_BONUS

    @classmethod
    def of(
        cls,
        general: General,
        vocabulary: Vocabulary,
        pull: float,
        personal: Lexicon,
        nearby: Lexicon,
    ) -> Language:
        facts = LANGUAGES[general.code]
        unlisted = UNLISTED_SHARE + COMPOUNDS_SHARE * facts.compounds
        odds = [1.0, PERSONAL_ODDS, NEARBY_ODDS, unlisted]
        for source, lexicon in [(PERSONAL, personal), (NEARBY, nearby)]:
            odds[source] *= lexicon.size / (lexicon.size + HALF_TRUSTED_SIZE)
        if vocabulary is Vocabulary.PERSONAL:
            odds[GENERAL] = odds[UNLISTED] = 0
        else:
            for source in (PERSONAL, NEARBY):
                odds[source] *= pull if vocabulary is Vocabulary.BOTH else 0
        tables = (general.table, personal.table, nearby.table)
        return cls(tables, np.array(odds) / (sum(odds) or 1), general.letters, facts.elides)

    @classmethod
    def alone(cls, general: General) -> Language:
        """With no wordlist."""
        nothing = Lexicon(general.table, 0.0, {})
        return cls.of(general, Vocabulary.GENERAL, 0.0, nothing, nothing)

    def score(self, text: str) -> float:
        """The score of a whole text in the decoder's alphabet, in nats."""
        return float(_score(self, encode(text + " "), np.zeros(2, dtype=STATE)))


@compiled
def begin(states: States, at: int) -> None:
    state = states[at]
    state["word"] = state["pair"] = state["context"] = EMPTY_PREFIX
    state["spelling"] = 1.0
    state["settled"] = state["score"] = 0.0
    state["last"] = state["before_last"] = 0


@compiled
def _log_chance(language: Language, states: States, at: int) -> float:
    state = states[at]
    chance = language.shares[UNLISTED] * state["spelling"]
    for source in range(UNLISTED):
        if language.shares[source]:
            chance += language.shares[source] * weight_of(language.tables[source], state["word"])
    for source in range(UNLISTED if state["context"] != EMPTY_PREFIX else 0):
        table = language.tables[source]
        listed = weight_of(table, state["context"]) if language.shares[source] else 0.0
        if listed:
            chance = weight_of(table, state["pair"]) + (1 - listed) * chance
    return language.weight * math.log(chance) + language.bonus if chance > 0 else IMPOSSIBLE


@compiled
def advance(
    language: Language, states: States, source: int, symbol: int | np.int64, target: int
) -> None:
    """Writes to `states[target]` what `states[source]` becomes with one more symbol."""
    if symbol == SHARP_S:
        _step(language, states, source, np.int64(_S), target)
        _step(language, states, target, np.int64(_S), target)
        states[target]["last"] = SHARP_S
    else:
        _step(language, states, source, np.int64(symbol), target)


@compiled
def _step(language: Language, states: States, source: int, symbol: np.int64, target: int) -> None:
    """`source` may be `target`, so each field is read before it is written."""
    old, new = states[source], states[target]
    in_word, word = old["word"] != EMPTY_PREFIX, old["word"]
    elided = symbol == APOSTROPHE and in_word and language.elides
    continues = symbol < APOSTROPHE or (symbol == APOSTROPHE and in_word and not elided)
    follows_freely, before_last = _LEADS_A_WORD[old["last"]], old["before_last"]
    last = (_S if old["last"] == SHARP_S else old["last"]) if in_word else 0
    new["last"], new["before_last"] = symbol, last if continues else 0
    new["context"], new["settled"] = old["context"], old["settled"]
    if continues or in_word:
        step = symbol if continues else END
        new["word"], new["pair"] = extended(word, step), extended(old["pair"], step)
        letter = language.letters[before_last, last, symbol if continues else 0]
        new["spelling"] = old["spelling"] * letter
        if not in_word and not follows_freely:
            new["settled"] -= _MISSING_SPACE_COST
        new["score"] = new["settled"] + _log_chance(language, states, target)
    else:
        new["score"] = old["score"]
    if not continues:
        if symbol != SPACE and not _LEADS_A_WORD[symbol]:
            new["context"] = EMPTY_PREFIX
        elif in_word:
            new["context"] = extended(word, PAIR)
        new["word"], new["pair"], new["spelling"] = EMPTY_PREFIX, new["context"], 1.0
        new["settled"] = new["score"] = new["score"] - (0.0 if elided else _COSTS[symbol])


@compiled
def _score(language: Language, symbols: Symbols, states: States) -> float:
    begin(states, 0)
    for place in range(len(symbols)):
        advance(language, states, place % 2, np.int64(symbols[place]), (place + 1) % 2)
    return float(states[len(symbols) % 2]["score"])
