"""The readers and lexicons behind a `Recognizer`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from semink.handwriting.beam import search
from semink.handwriting.decoder import Decoded
from semink.handwriting.fusion import View, fuse
from semink.handwriting.image_reader import image_reader
from semink.handwriting.language import Language
from semink.handwriting.lexicon import Lexicon
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.reading import ReaderSettings, Vocabulary
from semink.handwriting.spelling import Speller
from semink.handwriting.stroke_reader import read_strokes
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Trace

PASSAGE_REPEATS = 8  # a word of the tied passage counts as this many on the rest of the page
STROKE_WEIGHT, IMAGE_WEIGHT = 0.65, 0.5  # when both readers speak


class Engine:
    def __init__(self, wordlist: Wordlist, settings: ReaderSettings):
        self._settings = settings
        self._open = settings.vocabulary is not Vocabulary.PERSONAL
        self._steered = not self._open or (
            settings.vocabulary is Vocabulary.BOTH and settings.weight > 0
        )
        self._personal = self._lexicon(wordlist)
        self._image_reader = image_reader(settings.image_model) if settings.image_model else None
        self.language_beside = lru_cache(maxsize=4)(self._language_beside)

    def decode(self, lines: Sequence[Trace], passage: str = "", page: str = "") -> Decoded:
        language, speller = self.language_beside(passage, page)
        strokes = Posteriors.of_lines([read_strokes(line) for line in lines])
        found = search(strokes.chances, language)
        if self._image_reader:
            image = Posteriors.of_lines([self._image_reader(line) for line in lines])
            second = View(image, IMAGE_WEIGHT, search(image.chances, language))
            found = fuse([View(strokes, STROKE_WEIGHT, found), second], language)
        return Decoded(found, strokes, language, speller)

    def _language_beside(self, passage: str, page: str) -> tuple[Language, Speller]:
        near, far = Wordlist.of_text(passage), Wordlist.of_text(page)
        weights = Counter(far.weights)
        weights.update({word: PASSAGE_REPEATS * count for word, count in near.weights.items()})
        nearby = self._lexicon(Wordlist(weights, Counter(far.pairs) + Counter(near.pairs)))
        vocabulary, pull = self._settings.vocabulary, self._settings.weight
        return Language.of(vocabulary, pull, self._personal, nearby), Speller(
            [self._personal, nearby]
        )

    def _lexicon(self, wordlist: Wordlist) -> Lexicon:
        if not self._open:
            return Lexicon.of(wordlist, with_forms=False)
        return Lexicon.of(wordlist if self._steered else Wordlist(), pull=self._settings.weight)
