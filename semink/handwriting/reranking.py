"""Apply a wordlist to the hypotheses of another recogniser.

It already knows the language, so only what the wordlist adds to that moves a hypothesis.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from semink.handwriting.beam import Hypothesis
from semink.handwriting.decoder import Decoder
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.symbols import plain
from semink.handwriting.wordlist import Wordlist
from semink.text.words import WORD


class Reranker:
    def __init__(self, wordlist: Wordlist, weight: float):
        self._language, self._speller = Decoder(wordlist, ReaderSettings(weight=weight)).beside()
        self._general, _ = Decoder(Wordlist(), ReaderSettings()).beside()

    def __call__(self, log_chances: Mapping[str, float]) -> list[Hypothesis]:
        """The texts, best first, with log chances that add up to 1.

        The other recogniser knows English already, so only what the wordlist adds is counted.
        """
        scores: dict[str, float] = {}
        for text, log_chance in log_chances.items():
            gain = self._language.score(plain(text)) - self._general.score(plain(text))
            spelled = WORD.sub(lambda word: self._speller.peculiar(plain(word[0])) or word[0], text)
            scores[spelled] = np.logaddexp(scores.get(spelled, -np.inf), log_chance + gain)
        total = np.logaddexp.reduce(list(scores.values()))
        ranked = [Hypothesis(text, float(score - total)) for text, score in scores.items()]
        return sorted(ranked, key=lambda hypothesis: -hypothesis.score)
