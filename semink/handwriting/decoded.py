"""From ranked hypotheses to a reading: spelled, with alternatives and confidences."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.alphabet import ACCENTED, ARROWS, CIRCLED
from semink.handwriting.beam import Hypothesis
from semink.handwriting.confidence import Evidence, agreements, note_confidence, word_confidence
from semink.handwriting.language import GENERAL, NEARBY, PERSONAL, Language
from semink.handwriting.posteriors import UNACCENTED, Posteriors
from semink.handwriting.prefix_table import word_weight
from semink.handwriting.reading import NOTHING_READ, Reading, ReadWord, Source
from semink.handwriting.spelling import Look, Speller
from semink.handwriting.symbols import KEY, encode, plain

ALTERNATIVES = 9
MOST_FRAMES_PER_CHARACTER = 7  # twice the usual; beyond it, ink was passed over in silence
WORST_FIT_NATS = -5.0  # of one character, so that a single skipped letter does not decide
LEAST_ACCENT_CHANCE = 0.01

_TOKEN = re.compile(r"\S+")
_PROSE_SIGNS = ".,;:?!'\"-#¿•★✓" + ARROWS + CIRCLED
_LETTERS = re.compile("[a-z]{2}")


@dataclass(frozen=True)
class Decoded:
    """Ranked hypotheses, with all that is needed to present them."""

    hypotheses: Sequence[Hypothesis]
    posteriors: Posteriors
    language: Language
    speller: Speller
    code: str  # of the language

    def reading(self) -> Reading:
        best = self.hypotheses[0].text
        if not best:
            return NOTHING_READ
        texts = list(dict.fromkeys(map(self._spelled, self._distinct_texts())))
        lines = self.posteriors.lines[self._best_frames]
        evidence, words = self.evidence(), []
        for token, spelled, facts in zip(
            _TOKEN.finditer(best), texts[0].split(" "), evidence, strict=True
        ):
            source, listed_as = self._source(token[0])
            line = int(lines[token.start()])
            words.append(ReadWord(spelled, word_confidence(facts), source, line, listed_as))
        confidence = note_confidence([word.confidence for word in words])
        explained = MOST_FRAMES_PER_CHARACTER * (len(best) + 1) / len(self.posteriors.chances)
        legibility = _legibility(words, evidence) * min(explained, 1)
        code = self.code if _LETTERS.search(best) else None
        return Reading(texts[0], confidence, tuple(texts[1:]), tuple(words), legibility, code)

    def evidence(self) -> list[Evidence]:
        best = self.hypotheses[0].text
        shown = self.posteriors.chances[self._best_frames, encode(best)]
        fits = np.maximum(np.log(shown), WORST_FIT_NATS).tolist()
        return [
            Evidence(
                agreement,
                fit=sum(fits[token.start() : token.end()]) / len(token[0]),
                line_fit=sum(fits) / len(fits),
                unlisted=self._source(token[0])[0] == "unlisted",
                shortness=1 / len(token[0]),
            )
            for token, agreement in zip(
                _TOKEN.finditer(best), agreements(self.hypotheses), strict=True
            )
        ]

    @cached_property
    def _best_frames(self) -> NDArray[np.intp]:
        return self.posteriors.frames_of(self.hypotheses[0].text)

    def _distinct_texts(self) -> list[str]:
        """Of texts that differ in punctuation alone, only the best is worth offering."""
        distinct: dict[str, str] = {}
        for text, _ in self.hypotheses:
            if text and len(distinct) <= ALTERNATIVES:
                distinct.setdefault(" ".join(KEY.findall(text)) or text, text)
        return list(distinct.values())

    def _spelled(self, text: str) -> str:
        is_best = text == self.hypotheses[0].text
        frames = self._best_frames if is_best else self.posteriors.frames_of(text)
        symbols = encode(text)
        looks = [Look(chance, {}) for chance in self.posteriors.capitals[frames, symbols].tolist()]
        if self.posteriors.accents is not None:
            accents = self.posteriors.accents[frames] * (symbols[:, None] == UNACCENTED)
            for place, accent in np.argwhere(accents > LEAST_ACCENT_CHANCE).tolist():
                looks[place].accented[ACCENTED[accent]] = float(accents[place, accent])
        return self.speller.spell(text, looks)

    def _source(self, token: str) -> tuple[Source, str | None]:
        if self.language.elides:
            token = token.replace("'", " ")
        if not (keys := KEY.findall(token.replace("ß", "ss"))):
            return "general", None
        key = max(keys, key=len)
        tables, shares = self.language.tables, self.language.shares
        chances = [
            share * word_weight(table, key) for table, share in zip(tables, shares, strict=False)
        ]
        if chances[PERSONAL] + chances[NEARBY] > chances[GENERAL]:
            listed = self.speller.listed("-".join(keys)) or self.speller.listed(key)
            return "personal", listed.listed_as if listed else key
        return "general" if chances[GENERAL] or key.isdigit() else "unlisted", None


def _legibility(words: Sequence[ReadWord], evidence: Sequence[Evidence]) -> float:
    """The share of the characters that are clearly written and form words."""
    total = 0.0
    for word, facts in zip(words, evidence, strict=True):
        letters = sum(map(len, KEY.findall(plain(word.text).replace("'", ""))))
        odd = max(sum(character not in _PROSE_SIGNS for character in word.text) - letters, 0)
        wordlike = 1.0 if letters > 2 or not letters + odd else 0.7
        wordlike *= (0.6 if facts.unlisted else 1.0) * (1 - odd / len(word.text))
        total += len(word.text) * wordlike * float(np.exp(facts.fit / 2))
    return total / sum(len(word.text) for word in words)
