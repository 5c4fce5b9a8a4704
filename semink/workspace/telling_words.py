"""The words that mark a topic: those that its wordlist favours most over other text."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

from semink.pimo.graph import Graph
from semink.pimo.terms import Node
from semink.pimo.things import label_of, resolve
from semink.pimo.walk import DEPTH, walk
from semink.pimo.wordlists import (
    LONG_TEXT,
    TOP,
    Entry,
    Text,
    WordCounter,
    all_texts,
    count_words,
    near_texts,
    ranked,
)
from semink.text.frequencies import english_frequencies
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import cached_counter, check_depth, opened_graph

RAREST = 1e-8  # the share of running English that an unlisted word is taken to have
LEAST_EXCESS = 20  # times its share of English; "the" and "with" never get there

LEAST_LOCAL_EXCESS = 1.1  # times its share of the whole graph, which a topic may nearly fill


@dataclass(frozen=True)
class TellingWord:
    entry: Entry
    source: str  # the label of the nearest thing whose text has it
    way: tuple[str, ...]  # the labels of the things between the topic and that one


def telling_words(
    store: WorkspaceStore,
    *,
    about: str | None = None,
    depth: int = DEPTH,
    top: int = TOP,
    graph: str | Path | None = None,
) -> list[TellingWord]:
    check_depth(depth)
    with opened_graph(store, graph) as source, cached_counter(store) as count:
        reached = walk(source, [resolve(source, about)], depth) if about else None
        texts = list(near_texts(reached) if reached else all_texts(source))
        everything = ranked(all_texts(source), TOP, count) if reached else []
        entries = _most_telling(ranked(texts, TOP, count), everything)[:top]
        holders = _nearest_uses({entry.word for entry in entries}, texts, count)
        found = []
        for entry in entries:
            thing = holders[entry.word]
            steps = reached.path_to(thing) if reached else []
            labels = [_label(source, node) for node in (*(s.source for s in steps), thing)]
            way = [x for x in dict.fromkeys(labels[:-1]) if x != labels[-1] and "file:" not in x]
            entry = entry if about else entry._replace(distance=None)
            found.append(TellingWord(entry, labels[-1], tuple(way[1:])))
    return found


def _label(graph: Graph, node: Node) -> str:
    return "your note" if node.value.startswith("urn:semink:annotation:") else label_of(graph, node)


def _most_telling(entries: list[Entry], everything: list[Entry]) -> list[Entry]:
    """By each word's part in the divergence of the wordlist from English and from `everything`."""
    uses = sum(entry.weight for entry in everything)
    elsewhere = {entry.word: entry.weight / uses for entry in everything}
    english, total = english_frequencies(), sum(entry.weight for entry in entries)

    def score(entry: Entry) -> float:
        share = entry.weight / total
        usual = LEAST_EXCESS * english.get(entry.word.lower(), RAREST)
        usual = max(usual, elsewhere.get(entry.word, 0) / LEAST_LOCAL_EXCESS)
        return share * math.log(share / usual) if len(entry.word) > 2 else 0

    spellings: dict[str, Entry] = {}
    for entry in sorted(entries, key=score, reverse=True):
        spellings.setdefault(entry.word.lower(), entry)
    return list(spellings.values())


def _nearest_uses(words: set[str], texts: list[Text], count: WordCounter) -> dict[str, Node]:
    holders: dict[str, Node] = {}
    for text in texts:
        counter = count if len(text.text) > LONG_TEXT else count_words
        if text.thing:
            for word in words.intersection(counter(text.text).words):
                holders.setdefault(word, text.thing)
        if len(holders) == len(words):
            break
    return holders
