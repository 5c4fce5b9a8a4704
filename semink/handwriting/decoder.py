"""Finds the likeliest texts for the readers' views, under one wordlist."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from semink.handwriting.beam import Hypothesis
from semink.handwriting.decoded import Decoded
from semink.handwriting.fusion import fuse
from semink.handwriting.language import Language
from semink.handwriting.lexicon import Lexicon
from semink.handwriting.reading import NOTHING_READ, ReaderSettings, Reading, Vocabulary
from semink.handwriting.spelling import Speller
from semink.handwriting.symbols import KEY
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist

CLOSE_CALL_NATS = 1.5  # a smaller lead is worth the time of a closer look
PASSAGE_REPEATS = 8  # a word of the tied passage counts as this many on the rest of the page

_words_on = lru_cache(maxsize=1)(Wordlist.of_text)  # a page's notes are read in a row


class Decoder:
    def __init__(self, wordlist: Wordlist, settings: ReaderSettings):
        self._settings = settings
        self._personal = self._lexicon(wordlist)
        self._no_print = self._steering(Wordlist())

    def read(
        self, views: InkViews, passage: str = "", page: str = "", transcript: str = ""
    ) -> Reading:
        passage = f"{passage}\n\n{transcript}" if transcript else passage
        return self.decode(views, passage, page).reading() if views.is_readable else NOTHING_READ

    def decode(self, views: InkViews, passage: str = "", page: str = "") -> Decoded:
        language, speller = self.beside(passage, page)
        found = fuse(views.first, language)
        if _lead(found) < CLOSE_CALL_NATS:
            found = fuse(views.closer, language)
        return Decoded(found, views.first[0].posteriors, language, speller)

    def beside(self, passage: str = "", page: str = "") -> tuple[Language, Speller]:
        """What steers a note that stands by this print."""
        if not passage and not page:
            return self._no_print
        near, far = Wordlist.of_text(passage), _words_on(page)
        weights, pairs = Counter(far.weights), Counter(far.pairs)
        pairs.update(near.pairs)
        weights.update({word: PASSAGE_REPEATS * count for word, count in near.weights.items()})
        return self._steering(Wordlist(weights, pairs))

    def _steering(self, print_words: Wordlist) -> tuple[Language, Speller]:
        lexicons = self._personal, self._lexicon(print_words)
        language = Language.of(self._settings.vocabulary, self._settings.weight, *lexicons)
        return language, Speller(lexicons)

    def _lexicon(self, wordlist: Wordlist) -> Lexicon:
        if self._settings.vocabulary is Vocabulary.PERSONAL:
            return Lexicon.of(wordlist, with_forms=False)
        steered = self._settings.vocabulary is Vocabulary.BOTH and self._settings.weight > 0
        return Lexicon.of(wordlist if steered else Wordlist(), pull=self._settings.weight)


def _lead(found: Sequence[Hypothesis]) -> float:
    """Of the best hypothesis over the next one with other words."""
    words = KEY.findall(found[0].text)
    rivals = (rival.score for rival in found if KEY.findall(rival.text) != words)
    return found[0].score - next(rivals, -math.inf)
