"""Wordlists from the workspace's graph, or from any RDF file."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import Literal

from semink.errors import UsageError
from semink.handwriting.wordlist import Wordlist
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NIE, shortened
from semink.pimo.terms import Node, writable
from semink.pimo.things import label_of, resolve
from semink.pimo.walk import DEPTH, walk
from semink.pimo.wordlists import (
    LONG_TEXT,
    TOP,
    Counts,
    Entry,
    Text,
    WordCounter,
    all_texts,
    count_words,
    near_texts,
    ranked,
    wordlist_of,
)
from semink.text.words import fold
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

CONTEXT = 40  # characters on each side of a word


@dataclass(frozen=True)
class Hop:
    """One step on the way to a word."""

    relation: str
    forward: bool  # False if the statement points back along the way
    iri: str
    label: str


@dataclass(frozen=True)
class Origin:
    """How a word came into a wordlist."""

    word: str  # as the graph spells it
    start: str  # the label of the thing that the way starts from
    hops: tuple[Hop, ...]
    distance: int | None
    context: str  # the text around its nearest use


def wordlist_for(
    store: WorkspaceStore,
    *,
    about: str | None = None,
    depth: int = DEPTH,
    static: bool = False,
    top: int = TOP,
) -> Wordlist:
    """The words near `about`, or else the whole graph's. For ink that has no document."""
    with store.reading() as graph:
        starts = [resolve(graph, about)] if about else []
        return wordlist_around(
            store, graph, starts if about and not static else None, depth, [], top
        )


def wordlist_around(
    store: WorkspaceStore,
    graph: Graph,
    starts: Sequence[Node] | None,
    depth: int,
    own_texts: Iterable[str],
    top: int = TOP,
) -> Wordlist:
    """With `starts` None, the list is static."""
    texts = [Text(writable(text)) for text in own_texts]
    texts += _texts(graph, starts, depth)
    with cached_counter(store) as count_long:
        return wordlist_of(texts, top, count_long)


def dictionary(
    store: WorkspaceStore,
    *,
    about: str | None = None,
    depth: int = DEPTH,
    top: int = TOP,
    graph: str | Path | None = None,
    static: bool = False,
) -> list[Entry]:
    """The words near `about`, or else those of the whole graph, best first.

    `graph` names an RDF file to use in place of the workspace's graph.
    """
    about = None if static else about
    if top < 0:
        raise UsageError(f"the number of words cannot be {top}")
    with opened_graph(store, graph) as source, cached_counter(store) as count_long:
        starts = [resolve(source, about)] if about else None
        entries = ranked(_texts(source, starts, depth), top, count_long)
    return entries if about else [entry._replace(distance=None) for entry in entries]


def why(
    store: WorkspaceStore,
    word: str,
    *,
    about: str | None = None,
    depth: int = DEPTH,
    graph: str | Path | None = None,
) -> Origin | None:
    """The shortest way to a use of the word, whatever its case and accents; None if none."""
    with opened_graph(store, graph) as source:
        reached = walk(source, [resolve(source, about)], depth) if about else None
        for each in near_texts(reached) if reached else all_texts(source):
            if each.thing and (spelling := _spelling(word, each.text)):
                steps = reached.path_to(each.thing) if reached else []
                hops = tuple(
                    Hop(
                        shortened(step.relation.value),
                        step.forward,
                        step.target.value,
                        label_of(source, step.target),
                    )
                    for step in steps
                )
                start = label_of(source, steps[0].source if steps else each.thing)
                distance = each.distance if reached else None
                return Origin(spelling, start, hops, distance, _context(spelling, each.text))
    return None


def count_ahead(store: WorkspaceStore, text: str) -> None:
    """Count a document's words as it is filed, so that no wordlist has to."""
    if len(text) > LONG_TEXT:
        with cached_counter(store) as count_long:
            count_long(writable(text))


def drop_old_counts(store: WorkspaceStore) -> None:
    """Such as those of the skimmed texts that a sync has replaced."""
    with store.reading() as graph, memo(store, "words") as kept:
        texts = (quad.object for quad in graph.triples(None, NIE.plainTextContent))
        kept.keep_only(_key(text.value) for text in texts if isinstance(text, Literal))


def check_depth(depth: int) -> None:
    if depth < 0:
        raise UsageError(f"the depth cannot be {depth}")


def _texts(graph: Graph, starts: Sequence[Node] | None, depth: int) -> Iterator[Text]:
    check_depth(depth)
    return all_texts(graph) if starts is None else near_texts(walk(graph, starts, depth))


def opened_graph(store: WorkspaceStore, file: str | Path | None) -> AbstractContextManager[Graph]:
    if file is None:
        return store.reading()
    from semink.workspace.filing.linked_files import graph_of_file

    return nullcontext(graph_of_file(Path(file)))


@contextmanager
def cached_counter(store: WorkspaceStore) -> Iterator[WordCounter]:
    with memo(store, "words") as kept:

        def count(text: str) -> Counts:
            words, uses = kept.recall(_key(text), "", lambda: _packed(count_words(text)))
            return Counts(words.split(), uses)

        yield count


def _key(text: str) -> str:
    return hashlib.sha1(text.encode(), usedforsecurity=False).hexdigest()


def _packed(counts: Counts) -> tuple[str, list[int]]:
    return " ".join(counts.words), counts.uses  # one string is far quicker to load than many


def _spelling(word: str, text: str) -> str | None:
    if fold(word) not in fold(text):
        return None
    spellings = [each for each in count_words(text).words if fold(each) == fold(word)]
    return word if word in spellings else next(iter(spellings), None)


def _context(word: str, text: str) -> str:
    at = max(text.find(word), 0)
    start, end = max(at - CONTEXT, 0), at + len(word) + CONTEXT
    return "…" * (start > 0) + " ".join(text[start:end].split()) + "…" * (end < len(text))
