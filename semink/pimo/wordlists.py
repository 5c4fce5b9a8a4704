"""From the graph's texts to weighted words."""

from __future__ import annotations

import html
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from pyoxigraph import Literal

from semink.handwriting.wordlist import Wordlist
from semink.pimo.connectors import Connectors
from semink.pimo.graph import Graph
from semink.pimo.namespaces import OA, RDF, XSD
from semink.pimo.sources import is_unconfirmed
from semink.pimo.terms import Node
from semink.text.words import pairs_of, words_of

if TYPE_CHECKING:
    from semink.pimo.walk import Neighbourhood

TOP = 50_000  # words
DECAY = 0.3  # of a word's weight, for each step
LAYER_WORDS = 20_000  # the most that all words one step away weigh together; halved for each step
LONG_TEXT = 2_000  # characters; a longer text is a document's, and a shorter a label or a note
PAIRED_CHARACTERS = 300_000  # of long texts, nearest first, give word pairs; and as many of short
REMEMBERED_TEXTS = 32  # the papers of one sync have many neighbours in common

_TEXT_TYPES = {XSD.string, RDF.langString, RDF.dirLangString}
_MARKUP_TYPES = {RDF.HTML, RDF.XMLLiteral}
_TAG = re.compile(r"<[^<>]*>")
_ADDRESS = re.compile(r"://|@\w[\w-]*\.\w|^(?:www\.|urn:|mailto:|doi:|file:)")
_MAYBE_ADDRESS = re.compile(r"(?<!\S)(?:www\.|[^\s:@]*+[:@])\S*")


class Counts(NamedTuple):
    words: list[str]  # each once
    uses: list[int]


WordCounter = Callable[[str], Counts]


class Entry(NamedTuple):
    word: str
    weight: float
    count: int  # type: ignore[assignment]  # the name is the output's; tuple.count is not needed
    distance: int | None  # of its nearest use; None in a static list


class Text(NamedTuple):
    text: str
    distance: int = 0
    share: float = 1.0
    thing: Node | None = None


def near_texts(neighbourhood: Neighbourhood) -> Iterator[Text]:
    for thing, distance in neighbourhood.distances.items():
        share, literals = neighbourhood.share_of(thing), neighbourhood.literals_of(thing)
        for text in dict.fromkeys(filter(None, map(_text_of, literals))):
            yield Text(text, distance, share, thing)


def all_texts(graph: Graph) -> Iterator[Text]:
    rules = Connectors(graph)
    seen = set()  # hashes: a title is often a label too, and a statement may have two sources
    for quad in graph.quads():
        value = quad.object
        if isinstance(value, Literal) and rules[quad.predicate].gives_words:
            text, thing = _text_of(value), quad.subject
            if text and not is_unconfirmed(quad.graph_name) and isinstance(thing, Node):
                key = hash((thing, text))
                if key not in seen and not _is_selector(graph, thing, text):
                    seen.add(key)
                    yield Text(text, thing=thing)


def count_words(text: str) -> Counts:
    """Without numbers, and without the parts of web and mail addresses."""
    counted = Counter(words_of(_without_addresses(text)))
    words = [word for word in counted if word[0].isalpha() or any(map(str.isalpha, word))]
    return Counts(words, [counted[word] for word in words])


def ranked(texts: Iterable[Text], top: int, count_long: WordCounter = count_words) -> list[Entry]:
    """The `top` weightiest words. A use weighs less for each step, and less in a crowd."""
    return list(map(Entry, *_ranking(texts, top, count_long)))


def _ranking(
    texts: Iterable[Text], top: int, count_long: WordCounter
) -> tuple[list[str], list[float], list[int], list[int]]:
    """A list for each field of `Entry`."""
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    layers = defaultdict(list)
    for distance, share, (words, uses) in _counted(texts, count_long):
        rows = np.fromiter(map(numbers.__getitem__, words), np.intp, len(words))
        layers[distance].append((rows, np.array(uses, dtype=np.int64), share))
    weights, totals = np.zeros(len(numbers)), np.zeros(len(numbers), np.int64)
    nearest = np.zeros(len(numbers), np.int64)
    factor = 1.0
    for distance in range(max(layers, default=-1) + 1):
        if distance:
            # Far things outnumber near ones, and together they would drown them.
            mass = sum(share * counts.sum() for _, counts, share in layers[distance])
            factor = min(factor * DECAY, LAYER_WORDS * 0.5 ** (distance - 1) / (mass or 1))
        nearest[totals == 0] = distance
        for rows, counts, share in layers[distance]:
            weights[rows] += counts * (share * factor)
            totals[rows] += counts
    spelled = list(numbers)
    order = np.array(sorted(range(len(spelled)), key=spelled.__getitem__), dtype=np.intp)
    best = order[np.argsort(-weights[order], kind="stable")[:top]]
    words = list(map(spelled.__getitem__, best.tolist()))
    return words, weights[best].tolist(), totals[best].tolist(), nearest[best].tolist()


def wordlist_of(texts: Sequence[Text], top: int, count_long: WordCounter = count_words) -> Wordlist:
    words, word_weights, _, _ = _ranking(texts, top, count_long)
    weights = dict(zip(words, word_weights, strict=True))
    pairs: dict[tuple[str, str], float] = defaultdict(float)
    room = {True: PAIRED_CHARACTERS, False: PAIRED_CHARACTERS}  # for long texts and for short
    for each in _once(texts):
        long = len(each.text) > LONG_TEXT
        if part := each.text[: room[long]]:
            room[long] -= len(part)
            weight = each.share * DECAY**each.distance
            for pair, uses in (
                _long_texts_pairs(part) if long else Counter(pairs_of(part))
            ).items():
                pairs[pair] += weight * uses
    known = {pair: w for pair, w in pairs.items() if pair[0] in weights and pair[1] in weights}
    return Wordlist(weights, known)


@lru_cache(REMEMBERED_TEXTS)
def _long_texts_pairs(text: str) -> Counter[tuple[str, str]]:
    return Counter(pairs_of(text))


def _counted(texts: Iterable[Text], count_long: WordCounter) -> Iterator[tuple[int, float, Counts]]:
    """Counts with their distance and share. Short texts are counted together."""
    short = defaultdict(list)
    for each in _once(texts):
        if len(each.text) > LONG_TEXT:
            yield each.distance, each.share, count_long(each.text)
        else:
            short[each.distance, each.share].append(each.text)
    for (distance, share), parts in short.items():
        yield distance, share, count_words("\n".join(parts))


def _once(texts: Iterable[Text]) -> Iterator[Text]:
    """A document's text counts once, by however many ways it comes."""
    seen = set()
    for each in texts:
        if len(each.text) > LONG_TEXT:
            if hash(each.text) in seen:
                continue
            seen.add(hash(each.text))
        yield each


def _text_of(value: Literal) -> str | None:
    if value.datatype in _MARKUP_TYPES:
        return html.unescape(_TAG.sub(" ", value.value))
    return value.value if value.datatype in _TEXT_TYPES else None


def _is_selector(graph: Graph, thing: Node, text: str) -> bool:
    return text.startswith("page=") and any(graph.triples(thing, RDF.type, OA.FragmentSelector))


def _without_addresses(text: str) -> str:
    if not any(sign in text for sign in (":", "@", "www.")):
        return text
    return _MAYBE_ADDRESS.sub(lambda run: "" if _ADDRESS.search(run[0]) else run[0], text)
