"""Keeps the links of notes true when the things in the graph come and go."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate

from pyoxigraph import Literal, NamedNode

from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key
from semink.pimo.meaning.labels import Labels
from semink.pimo.namespaces import OA, SEMINK, shortened
from semink.pimo.sources import document_source
from semink.pimo.things import label_of
from semink.workspace.filing.meanings import interpreter
from semink.workspace.filing.writeback import rederive
from semink.workspace.store import WorkspaceStore

DOCUMENTS_A_CHANGE = 100  # a change is held in memory whole

_NOTES = """SELECT ?note ?document ?text {
    ?note semink:document ?document ; oa:hasBody/rdf:value ?text } ORDER BY ?document"""


def relink(
    store: WorkspaceStore, sources: Collection[str], documents: Collection[str] = ()
) -> None:
    """Work out afresh the notes that new or changed sources may bear on, and `documents` too."""
    with store.reading() as graph:
        touched = sorted({*documents, *touched_by(store, graph, sources), *_with_dead_links(graph)})
    rederive_all(store, touched)


def rederive_all(store: WorkspaceStore, documents: Sequence[str]) -> None:
    for start in range(0, len(documents), DOCUMENTS_A_CHANGE):
        rederive(store, documents[start : start + DOCUMENTS_A_CHANGE])


def touched_by(store: WorkspaceStore, graph: Graph, sources: Collection[str]) -> set[str]:
    """The documents with a note that uses a name or a label word which the sources state."""
    if not sources or not any(graph.triples(None, SEMINK.document)):
        return set()
    with interpreter(store, graph) as meaning:
        keys = {naming.key for naming in meaning.names.stated_by(sources)}
    for holder in (holder for source in sources for holder in graph.graphs_of(source)):
        words = graph.store.quads_for_pattern(None, SEMINK.labelWord, None, holder)
        keys.update(label_key(word.value) for _, _, word, _ in words if isinstance(word, Literal))
    if not keys:
        return set()
    starts = {start for key in keys for start in _starts(key.split())}
    return {document for document, text in _texts(graph) if _uses(text, keys, starts)}


def _texts(graph: Graph) -> Iterator[tuple[str, str]]:
    """Each note's document, with the words in which the note can name a thing."""
    labels = Labels(graph)
    for note, document, text in graph.select(_NOTES):
        yield document.value, text.value
        if labels.named(text.value.partition("#")[0]):
            said = graph.descriptions(document_source(document.value))
            yield document.value, said[f"{note.value}#quote"].one(OA.exact) or ""


def _starts(words: list[str]) -> Iterator[str]:
    return accumulate(words, lambda start, word: f"{start} {word}")


def _uses(text: str, keys: Collection[str], starts: Collection[str]) -> bool:
    # Footnote numbers cling to the names in a line of authors.
    words = label_key(text).split()
    words += [word.rstrip("0123456789") for word in words if word[-1].isdigit()]
    for first in range(len(words)):
        for start in _starts(words[first:]):
            if start in keys or start.removesuffix("s") in keys:
                return True
            if start not in starts:
                break
    return False


def _with_dead_links(graph: Graph) -> set[str]:
    """A thing that has lost its last name is gone."""
    mentioned = [(owner, thing) for owner, _, thing, _ in graph.triples(None, SEMINK.mentions)]
    things = {thing for _, thing in mentioned if isinstance(thing, NamedNode)}
    dead = {thing for thing in things if label_of(graph, thing) == shortened(thing.value)}
    return {document.value for document, thing in mentioned if thing in dead}
