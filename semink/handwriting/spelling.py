"""Put back what the search folded away: letter case, accents, and a name's own spelling."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from semink.handwriting.general import General
from semink.handwriting.lexicon import Lexicon, Spelling
from semink.handwriting.symbols import KEY
from semink.text.languages import ENGLISH, LANGUAGES
from semink.text.words import fold

COMMON_WORD_FREQUENCY = 1e-5  # a commoner word may be a name in the graph and not in the note
TITLE_COST_NATS = 1.0
UPPER_COST_NATS = 3.0
LISTED_BONUS_NATS = 2.0
UNLISTED_FREQUENCY = 1e-9  # of a spelling that only the ink speaks for
UNLISTED_ACCENT_NATS = 2.5  # for each accent in such a spelling; twice that in English
FORGOTTEN_ACCENT_CHANCE = 0.08  # that the ink shows no accent, or the wrong one, where one belongs
STRAY_ACCENT_CHANCE = 0.01

_COMPOUND = re.compile(rf"{KEY.pattern}(?:-{KEY.pattern})*")
_ELIDED_PART = re.compile(r"[a-z0-9ß]+")
_PRONOUN = re.compile(r"i('(m|d|ll|ve))?")


class Look(NamedTuple):
    """The ink's opinion of one character."""

    capital: float  # the chance that it is one
    accented: dict[str, float]  # the chance of each accented form that is worth a thought


class Speller:
    def __init__(self, lexicons: Sequence[Lexicon], general: General):
        self._lexicons, self._general = lexicons, general

    def listed(self, key: str) -> Spelling | None:
        key = fold(key)
        return next((lex.spellings[key] for lex in self._lexicons if key in lex.spellings), None)

    def peculiar(self, key: str) -> str | None:
        """The wordlist's spelling of a name or a rare word, where it has capitals or accents."""
        listed = self.listed(key)
        if not listed or listed.text == fold(key):
            return None
        return None if self._general.frequency(fold(key)) > COMMON_WORD_FREQUENCY else listed.text

    def spell(self, text: str, looks: Sequence[Look]) -> str:
        """`looks` has an entry for each character of the text."""
        parts = _ELIDED_PART if LANGUAGES[self._general.code].elides else KEY

        def word(found: re.Match[str], offset: int = 0) -> str:
            start = offset + found.start()
            return self._word(found[0], looks[start : start + len(found[0])], first=not start)

        def compound(found: re.Match[str]) -> str:
            if self.listed(found[0]) and (self.peculiar(found[0]) or parts is KEY):
                return word(found)
            return parts.sub(lambda part: word(part, found.start()), found[0])

        return _COMPOUND.sub(compound, text)

    def _word(self, key: str, looks: Sequence[Look], first: bool) -> str:
        is_pronoun = self._general.code == ENGLISH and _PRONOUN.fullmatch(key)
        if is_pronoun and not (first and key == "i" and looks[0].capital < 0.5):
            return key.capitalize()
        stem = self.peculiar(key) or self._with_accents(key, looks)
        if stem != stem.lower():
            return stem
        odds = [math.log((look.capital + 1e-4) / (1 - look.capital + 1e-4)) for look in looks]

        def fit(spelled: str) -> float:
            return sum(o for o, c in zip(odds, spelled, strict=False) if c.isupper())

        scores = {
            stem.upper(): fit(stem.upper()) - UPPER_COST_NATS,
            stem.capitalize(): odds[0] - (0 if first else TITLE_COST_NATS),
            stem: 0.0,
        }
        if (listed := self.listed(key)) and listed.text != stem == listed.text.lower():
            scores[listed.text] = scores.get(listed.text, fit(listed.text) - UPPER_COST_NATS)
            scores[listed.text] += LISTED_BONUS_NATS
        return max(scores, key=scores.__getitem__)

    def _with_accents(self, key: str, looks: Sequence[Look]) -> str:
        """The spelling that the language and the ink together make likeliest."""
        listed = {
            _with_sharp_s(spelling, key): frequency
            for spelling, frequency in self._general.spellings(fold(key)).items()
        }
        seen = "".join(
            max(look.accented, key=look.accented.__getitem__)
            if sum(look.accented.values()) > 0.5
            else letter
            for letter, look in zip(key, looks, strict=True)
        )
        if len(listed) == 1 and seen == key:
            return key
        cost = UNLISTED_ACCENT_NATS * (2 if self._general.code == ENGLISH else 1)

        def score(spelling: str) -> float:
            accents = sum(ours != plain for ours, plain in zip(spelling, key, strict=True))
            unlisted = UNLISTED_FREQUENCY * math.exp(-cost * accents)
            return math.log(listed.get(spelling, 0.0) + unlisted) + sum(
                map(_accent_fit, spelling, key, looks)
            )

        return max([*listed, seen], key=score)


def _accent_fit(letter: str, plain: str, look: Look) -> float:
    if letter == plain:
        return math.log(max(1 - sum(look.accented.values()), 0) + STRAY_ACCENT_CHANCE)
    return math.log(look.accented.get(letter, 0.0) + FORGOTTEN_ACCENT_CHANCE)


def _with_sharp_s(spelling: str, key: str) -> str:
    """The lists have "ss" wherever the ink has "ß"."""
    for place, letter in enumerate(key):
        if letter == "ß":
            spelling = spelling[:place] + "ß" + spelling[place + 2 :]
    return spelling
