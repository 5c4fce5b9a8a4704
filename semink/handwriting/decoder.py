"""Finds the likeliest texts for the readers' views, under one wordlist."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from semink.handwriting.decoded import Decoded
from semink.handwriting.fusion import fuse
from semink.handwriting.language import Language
from semink.handwriting.lexicon import Lexicon
from semink.handwriting.readers import View
from semink.handwriting.reading import NOTHING_READ, ReaderSettings, Reading, Vocabulary
from semink.handwriting.spelling import Speller
from semink.handwriting.wordlist import Wordlist

PASSAGE_REPEATS = 8  # a word of the tied passage counts as this many on the rest of the page


class Decoder:
    def __init__(self, wordlist: Wordlist, settings: ReaderSettings):
        self._settings = settings
        self._personal = self._lexicon(wordlist)
        self._no_print = self._steering(Wordlist())

    def read(self, views: Sequence[View], passage: str = "", page: str = "") -> Reading:
        return self.decode(views, passage, page).reading() if views else NOTHING_READ

    def decode(self, views: Sequence[View], passage: str = "", page: str = "") -> Decoded:
        language, speller = self.beside(passage, page)
        return Decoded(fuse(views, language), views[0].posteriors, language, speller)

    def beside(self, passage: str = "", page: str = "") -> tuple[Language, Speller]:
        """What steers a note that stands by this print."""
        if not passage and not page:
            return self._no_print
        near, far = Wordlist.of_text(passage), Wordlist.of_text(page)
        weights = Counter(far.weights)
        weights.update({word: PASSAGE_REPEATS * count for word, count in near.weights.items()})
        return self._steering(Wordlist(weights, Counter(far.pairs) + Counter(near.pairs)))

    def _steering(self, print_words: Wordlist) -> tuple[Language, Speller]:
        lexicons = self._personal, self._lexicon(print_words)
        language = Language.of(self._settings.vocabulary, self._settings.weight, *lexicons)
        return language, Speller(lexicons)

    def _lexicon(self, wordlist: Wordlist) -> Lexicon:
        if self._settings.vocabulary is Vocabulary.PERSONAL:
            return Lexicon.of(wordlist, with_forms=False)
        steered = self._settings.vocabulary is Vocabulary.BOTH and self._settings.weight > 0
        return Lexicon.of(wordlist if steered else Wordlist(), pull=self._settings.weight)
