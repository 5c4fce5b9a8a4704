"""Finds the likeliest texts for the readers' views, under one wordlist."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial

from semink.handwriting.beam import Hypothesis
from semink.handwriting.decoded import Decoded
from semink.handwriting.fusion import fuse
from semink.handwriting.general import General, abridged, general
from semink.handwriting.language import Language
from semink.handwriting.language_choice import LanguagePrior
from semink.handwriting.lexicon import Lexicon
from semink.handwriting.reading import NOTHING_READ, ReaderSettings, Reading, Vocabulary
from semink.handwriting.second_opinion import SecondOpinion
from semink.handwriting.spelling import Speller
from semink.handwriting.symbols import KEY
from semink.handwriting.views import View, Views
from semink.handwriting.wordlist import Wordlist
from semink.text.languages import ENGLISH, LANGUAGES

CLOSE_CALL_NATS = 1.5  # a smaller lead is worth the time of a closer look
PASSAGE_REPEATS = 8  # a word of the tied passage counts as this many on the rest of the page
RIVAL_LANGUAGE_NATS = 2.0  # a language that seems no further behind gets a search of its own
MOST_RIVAL_LANGUAGES = 2
TELLING_LEAD_NATS = 1.5  # with which a note's words alone show its language
TELLING_LEGIBILITY = 0.6

_words_on = lru_cache(maxsize=1)(Wordlist.of_text)  # a page's notes are read in a row


class Decoder:
    """For one document: the language of the notes so far is expected of the next."""

    def __init__(self, wordlist: Wordlist, settings: ReaderSettings):
        self._settings = settings
        self._personal = _lexicon(settings, wordlist)
        self._nearby = lru_cache(maxsize=1)(partial(_print_lexicon, settings))
        self._prior = LanguagePrior(dict(settings.note_languages))

    def read(
        self, views: Views, passage: str = "", page: str = "", transcript: str = ""
    ) -> Reading:
        if not views.is_readable:
            return NOTHING_READ
        decoded = self.decode(views, passage, page, transcript)
        reading = decoded.reading()
        if reading.language and reading.legibility > TELLING_LEGIBILITY:
            self._learn_language(reading.language, decoded.hypotheses[0].text)
        return reading

    def decode(
        self, views: Views, passage: str = "", page: str = "", transcript: str = ""
    ) -> Decoded:
        nearby = self._nearby(passage, page)
        code, found = self._search(views.first, nearby, page)
        language, speller = self._steering(general(code), nearby)
        if transcript or _lead(found) < CLOSE_CALL_NATS:
            opinion = SecondOpinion(transcript, found[0].text) if transcript else None
            # `found` is one view's own search, unless it is a fusion already.
            is_own = (
                len(views.first) == 1 and views.closer[0].posteriors is views.first[0].posteriors
            )
            found = fuse(views.closer, language, opinion, [found] if is_own else [])
        return Decoded(found, views.first[0].posteriors, language, speller, code)

    def beside(self, passage: str = "", page: str = "") -> tuple[Language, Speller]:
        """What steers a note that stands by this print, in the fixed language or else English."""
        words = general(self._settings.language or ENGLISH)
        return self._steering(words, self._nearby(passage, page))

    def _search(
        self, views: Sequence[View], nearby: Lexicon, page: str
    ) -> tuple[str, list[Hypothesis]]:
        """The note's language, and its hypotheses in that language."""

        def search(code: str) -> list[Hypothesis]:
            return fuse(views, self._language(general(code), nearby))

        if fixed := self._settings.language:
            return fixed, search(fixed)
        prior = self._prior.log_chances(page)
        usual = max(prior, key=prior.__getitem__)
        found = {usual: search(usual)}
        # A search in every language would be slow, so two texts are scored in each instead.
        seen = views[0].posteriors
        fits = {text: seen.score(text) for text in (found[usual][0].text, seen.best_path())}
        promise = {}
        for code in LANGUAGES:
            language = self._language(abridged(code), nearby)
            promise[code] = prior[code] + max(fits[text] + language.score(text) for text in fits)
        rivals = sorted(LANGUAGES.keys() - {usual}, key=lambda code: (-promise[code], code))
        for code in rivals[:MOST_RIVAL_LANGUAGES]:
            if promise[code] > promise[usual] - RIVAL_LANGUAGE_NATS:
                found[code] = search(code)
        best = max(found, key=lambda code: prior[code] + found[code][0].score)
        return best, found[best]

    def _learn_language(self, code: str, text: str) -> None:
        """Only a note that could be in no other language counts, or one guess would breed more."""
        if self._settings.language is None:
            scores = {each: Language.alone(abridged(each)).score(text) for each in LANGUAGES}
            if scores.pop(code) > max(scores.values()) + TELLING_LEAD_NATS:
                self._prior.add_note(code)

    def _language(self, words: General, nearby: Lexicon) -> Language:
        settings = self._settings
        return Language.of(words, settings.vocabulary, settings.weight, self._personal, nearby)

    def _steering(self, words: General, nearby: Lexicon) -> tuple[Language, Speller]:
        return self._language(words, nearby), Speller((self._personal, nearby), words)


def _print_lexicon(settings: ReaderSettings, passage: str, page: str) -> Lexicon:
    near, far = Wordlist.of_text(passage), _words_on(page)
    weights, pairs = Counter(far.weights), Counter(far.pairs)
    pairs.update(near.pairs)
    weights.update({word: PASSAGE_REPEATS * count for word, count in near.weights.items()})
    return _lexicon(settings, Wordlist(weights, pairs))


def _lexicon(settings: ReaderSettings, wordlist: Wordlist) -> Lexicon:
    if settings.vocabulary is Vocabulary.PERSONAL:
        return Lexicon.of(wordlist, with_forms=False)
    steered = settings.vocabulary is Vocabulary.BOTH and settings.weight > 0
    return Lexicon.of(wordlist if steered else Wordlist(), pull=settings.weight)


def _lead(found: Sequence[Hypothesis]) -> float:
    """Of the best hypothesis over the next one with other words."""
    words = KEY.findall(found[0].text)
    rivals = (rival.score for rival in found if KEY.findall(rival.text) != words)
    return found[0].score - next(rivals, -math.inf)
