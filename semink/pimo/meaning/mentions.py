"""The things that a note names. A doubtful link is worse than none."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from pyoxigraph import NamedNode

from semink.pimo.importers.minting import label_key
from semink.pimo.importers.names import Name, parse_name
from semink.pimo.meaning.directory import Candidate, Directory, Nearness, nearest
from semink.pimo.namespaces import PIMO
from semink.text.frequencies import language_of
from semink.text.languages import ENGLISH, LANGUAGES

LONGEST_MENTION_WORDS = 16
LONGEST_ABBREVIATION = 3  # letters, as in "St. Paul"

# How common a word may be, on the Zipf scale, and still be taken for a name.
RARE = 4.0  # "newton" is below, "miller" above
TELLING = 4.5  # "entropy" is below, "lunch" and "method" above
UNCOMMON = 5.0  # "smith" is below, "brown" and "page" above
EVERYDAY = 5.5  # "attention" and "london" are below, "best" and "will" above

_WORD = re.compile(r"[^\W_]+[+#]*|&")
_JOINS_A_NAME = re.compile(r"[:,]?\s*|[-'\u2019./]")
_SHOWS_A_PERSON = re.compile(r"['\u2019]s\b|,? et\.? al\b|,? \(?[12][0-9]{3}\b")
_NAMES_A_VARIANT = re.compile(r"-[A-Z]{2}")  # "Transformer-XL" is another thing
_OPENERS = {"cf", "dr", "maybe", "mr", "mrs", "ms", "per", "prof", "sir", "todo", "unlike", "vs"}


@dataclass(frozen=True)
class _Span:
    """Words of a note that may be a name."""

    text: str  # the whole note
    words: Sequence[re.Match[str]]  # all of the note's
    first: int
    end: int

    @property
    def written(self) -> str:
        return self.text[self.words[self.first].start() : self.words[self.end - 1].end()]

    @property
    def following(self) -> str:
        return self.text[self.words[self.end - 1].end() :][:LONGEST_MENTION_WORDS]

    def gap_before(self, place: int) -> str:
        return self.text[self.words[place - 1].end() if place else 0 : self.words[place].start()]

    def is_joined(self, place: int) -> bool:
        """Whether a name can run on to this word from the one before."""
        gap = self.gap_before(place)
        is_abbreviated = gap == ". " and len(self.words[place - 1][0]) <= LONGEST_ABBREVIATION
        return is_abbreviated or bool(_JOINS_A_NAME.fullmatch(gap))

    def opens_sentence(self, place: int) -> bool:
        return place == 0 or bool(
            re.search(r"[.!?:\n\u2190-\u21ff\u2022]| - |[-=]>", self.gap_before(place))
        )

    @property
    def is_capitalised(self) -> bool:
        return not self.written.islower() and not self.text.isupper()

    @property
    def language(self) -> str:
        return _language_of(self.text)

    @property
    def commonness(self) -> float:
        """That of its rarest word, in English or in the note's language."""
        codes = {ENGLISH, self.language}
        words = (word.lower() for word in _WORD.findall(self.written))
        return min(max(_zipf(word, "small", code) for code in codes) for word in words)


def mentions(
    text: str,
    directory: Directory,
    topics: Collection[NamedNode],
    nearness: Callable[[Collection[NamedNode]], Nearness],
) -> list[NamedNode]:
    """`topics` are the classes whose names are ordinary words, in any case.

    `nearness` measures from the document, and from the things that are passed to it.
    """
    spans = list(_spans(text))
    present = directory.present({key for _, keys in spans for key in keys})
    spans = [
        (span, keys) for span, keys in spans if present.intersection(keys) and _may_be_name(span)
    ]
    known = directory.candidates({key for _, keys in spans for key in keys})
    choices: list[list[Candidate]] = []
    taken: set[int] = set()
    for span, keys in sorted(spans, key=lambda pair: pair[0].first - pair[0].end):  # longest first
        places = range(span.first, span.end)
        candidates = next((known[key] for key in keys if key in known), [])
        if candidates and taken.isdisjoint(places):
            if label_key(span.written) not in known:  # a plural is no surname
                candidates = [each for each in candidates if each.whole and not each.is_person]
            if plausible := _plausible(span, candidates, topics):
                choices.append(plausible)
                taken.update(places)
    clear = [candidates[0].thing for candidates in choices if len(candidates) == 1]
    chosen = (nearest(candidates, nearness(clear)) for candidates in choices)
    return list(dict.fromkeys(candidate.thing for candidate in chosen if candidate))


def _spans(text: str) -> Iterator[tuple[_Span, tuple[str, ...]]]:
    """Each run of words with its key, and with that of its singular."""
    words = list(_WORD.finditer(text))
    keys = [label_key(word[0]) for word in words]
    for first in range(len(words)):
        key = ""
        for last in range(first, min(first + LONGEST_MENTION_WORDS, len(words))):
            span = _Span(text, words, first, last + 1)
            if key and not span.is_joined(last):
                break
            key = f"{key} {keys[last]}".lstrip()
            if len(key) > 1 and not key.isdigit():
                yield span, (key, key[:-1]) if key.endswith("s") and len(key) > 3 else (key,)


def _may_be_name(span: _Span) -> bool:
    """The mildest test, which spares looking at all that is called "the"."""
    return span.written.isupper() or _reads_as_name(span, EVERYDAY, EVERYDAY)


def _plausible(
    span: _Span, candidates: Sequence[Candidate], topics: Collection[NamedNode]
) -> list[Candidate]:
    whole = [each for each in candidates if each.whole and _reads_as_label(span, each, topics)]
    by_surname = [each for each in candidates if not each.whole]
    if not by_surname or not _reads_as_name(span, RARE, UNCOMMON) or _runs_on(span):
        return whole
    given = _given_name(span)
    if not given:
        return whole + by_surname
    name = Name(given, parse_name(span.written).family)
    return [each for each in by_surname if each.could_be(name)] or whole


def _reads_as_label(span: _Span, candidate: Candidate, topics: Collection[NamedNode]) -> bool:
    if all(map(_is_acronym, candidate.names)):  # such as "CAT", "US" or "ZeRO"
        return (span.is_capitalised and _is_acronym(span.written)) or span.commonness < RARE
    if _NAMES_A_VARIANT.match(span.following) and not candidate.is_person:
        return False
    is_phrase = span.end - span.first > 1
    if is_phrase and candidate.is_person:
        return _reads_as_name(span, UNCOMMON, EVERYDAY) or span.written.istitle()
    if candidate.is_person:
        return _reads_as_name(span, UNCOMMON, UNCOMMON)
    is_topic = any(kind in topics for kind in candidate.kinds)
    if is_topic and (is_phrase or PIMO.Tag not in candidate.kinds):
        return _reads_as_name(span, EVERYDAY, EVERYDAY)
    # A keyword, a journal, an event or a vault's note is often called by an everyday word.
    return _reads_as_name(span, TELLING, TELLING) or (is_phrase and span.written.istitle())


def _is_acronym(name: str) -> bool:
    return name.isupper() or (name.isalpha() and sum(map(str.isupper, name)) > len(name) / 2)


def _reads_as_name(span: _Span, in_small_letters: float, at_the_start: float) -> bool:
    """A capital shows a name, except where every word has one. There, the word must be rare."""
    if span.is_capitalised:
        inner_capital = not span.written[1:].islower()
        if LANGUAGES[span.language].capital_nouns:
            at_the_start = in_small_letters
        elif not span.opens_sentence(span.first):
            return True
        if inner_capital:
            return True
        if _SHOWS_A_PERSON.match(span.following) and span.commonness < EVERYDAY:
            return True
    return span.commonness < (in_small_letters if span.written.islower() else at_the_start)


def _runs_on(span: _Span) -> bool:
    """Whether the surname only begins a longer name, as in "Smith College" or "Page 3"."""
    word = re.match(r" (\w+)", span.following)
    if word and word[1].isdigit():
        return not _SHOWS_A_PERSON.match(span.following)
    return word is not None and word[1].istitle() and word[1] != "I"


def _given_name(span: _Span) -> str:
    """The initials and given names before a surname."""
    parts: list[str] = []
    for place in reversed(range(span.first)):
        word, gap = span.words[place][0], span.gap_before(place + 1)
        is_initial = len(word) == 1 and word.isupper() and gap in (" ", ".", ". ")
        is_name = word.istitle() and gap in (" ", "-") and word.lower() not in _OPENERS
        if not (is_initial or is_name) or (word in ("A", "I") and "." not in gap):
            break
        if not is_initial and span.opens_sentence(place) and _opens_sentences(word.lower()):
            break
        parts.insert(0, word)
    return " ".join(parts)


def _opens_sentences(word: str) -> bool:
    """Tells "Ask Smith" and "But Smith" from "John Smith": a verb has a form in -ing."""
    stems = {word, word.removesuffix("s"), word.removesuffix("e"), word.removesuffix("ed")}
    return _zipf(word) >= EVERYDAY or any(_zipf(f"{stem}ing", "large") > 2 for stem in stems)


_language_of = lru_cache(maxsize=16)(language_of)


@cache
def _zipf(word: str, wordlist: str = "small", language: str = ENGLISH) -> float:
    from wordfreq import zipf_frequency  # slow to load, and most notes name nothing

    return float(zipf_frequency(word, language, wordlist))
