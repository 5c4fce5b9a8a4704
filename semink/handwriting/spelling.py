"""Put back what the search folded away: letter case, accents, and a name's own spelling."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from semink.handwriting.english import english
from semink.handwriting.lexicon import Lexicon, Spelling
from semink.handwriting.prefix_table import word_weight
from semink.handwriting.symbols import KEY

COMMON_WORD_FREQUENCY = 1e-5  # a commoner word may be a name in the graph and not in the note
TITLE_COST_NATS = 1.0
UPPER_COST_NATS = 3.0
LISTED_BONUS_NATS = 2.0

_COMPOUND = re.compile(rf"{KEY.pattern}(?:-{KEY.pattern})*")
_PRONOUN = re.compile(r"i('(m|d|ll|ve))?")


class Speller:
    def __init__(self, lexicons: Sequence[Lexicon]):
        self._lexicons = lexicons

    def listed(self, key: str) -> Spelling | None:
        return next((lex.spellings[key] for lex in self._lexicons if key in lex.spellings), None)

    def peculiar(self, key: str) -> str | None:
        """The wordlist's spelling of a name or a rare word, where it has capitals or accents."""
        listed = self.listed(key)
        if not listed or listed.text == key:
            return None
        is_common = word_weight(english().table, key) > COMMON_WORD_FREQUENCY
        return None if is_common else listed.text

    def spell(self, text: str, capitals: Sequence[float]) -> str:
        """`capitals` is the ink's opinion: for each character, the chance that it is a capital."""

        def respelled(word: re.Match[str], offset: int = 0) -> str:
            start = offset + word.start()
            if "-" in word[0] and not self.listed(word[0]):
                return KEY.sub(lambda part: respelled(part, start), word[0])
            return self._word(word[0], capitals[start : start + len(word[0])], first=not start)

        return _COMPOUND.sub(respelled, text)

    def _word(self, key: str, capitals: Sequence[float], first: bool) -> str:
        if _PRONOUN.fullmatch(key) and not (first and key == "i" and capitals[0] < 0.5):
            return key.capitalize()
        stem = self.peculiar(key) or key
        if stem != stem.lower():
            return stem
        odds = [math.log((c + 1e-4) / (1 - c + 1e-4)) for c in capitals]
        scores = {
            stem.upper(): sum(o for o, c in zip(odds, key, strict=True) if c.isalpha())
            - UPPER_COST_NATS,
            stem.capitalize(): odds[0] - (0 if first else TITLE_COST_NATS),
            stem: 0.0,
        }
        if (listed := self.listed(key)) and listed.text != key and listed.text in scores:
            scores[listed.text] += LISTED_BONUS_NATS
        return max(scores, key=scores.__getitem__)
