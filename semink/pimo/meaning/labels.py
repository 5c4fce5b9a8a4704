"""The labels of ontologies/labels.ttl, together with those in the user's graph."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from semink.bundled import ONTOLOGIES
from semink.errors import UsageError
from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key
from semink.pimo.namespaces import RDF, RDFS, SEMINK
from semink.pimo.terms import Node, Term


@dataclass(frozen=True)
class Label:
    words: tuple[str, ...]
    property: NamedNode
    thing_class: NamedNode | None = None  # None if the value is a literal
    datatype: NamedNode | None = None
    pattern: re.Pattern[str] | None = None
    several: bool = False


class Labels:
    def __init__(self, graph: Graph):
        self._graphs = (_bundled(), graph)  # of two labels with one word, the user's wins
        self.faults: list[str] = []  # why some of the user's labels are left out
        self._by_key = {label_key(word): label for label in self._labels() for word in label.words}
        self.task_words = tuple(
            word
            for holder in self._graphs
            for node in holder.subjects(RDF.type, SEMINK.TaskLabel)
            for word in _words(holder, node)
        )

    def named(self, word: str) -> Label | None:
        return self._by_key.get(label_key(word))

    @property
    def words(self) -> list[str]:
        labelled = (word for label in self._by_key.values() for word in label.words)
        return sorted({*labelled, *self.task_words})

    def classes_under(self, top: NamedNode) -> frozenset[NamedNode]:
        """The classes whose things will do where `top` is asked for."""
        found: set[NamedNode] = set()
        waiting: list[Term] = [top]
        while waiting:
            if isinstance(kind := waiting.pop(), NamedNode) and kind not in found:
                found.add(kind)
                for holder in self._graphs:
                    waiting += holder.objects(kind, SEMINK.covers)
                    waiting += holder.subjects(RDFS.subClassOf, kind)
        return frozenset(found)

    def _labels(self) -> Iterator[Label]:
        for holder in self._graphs:
            for node in sorted(holder.subjects(RDF.type, SEMINK.Label), key=str):
                try:
                    yield _label(holder, node)
                except UsageError as fault:
                    self.faults.append(f"the label {node} is left out: {fault}")


def label_words(graph: Graph) -> list[str]:
    """The words that a reader of handwriting should expect in any margin.

    semink's own in other languages are left out, or "Autor" would draw "Author" to itself. They
    are everyday words of their languages, and need no help.
    """
    stated = (quad.object for quad in _bundled().triples(None, SEMINK.labelWord))
    foreign = {word.value for word in stated if isinstance(word, Literal) and word.language}
    return [word for word in Labels(graph).words if word not in foreign]


@cache
def _bundled() -> Graph:
    quads = parse(path=ONTOLOGIES / "labels.ttl", format=RdfFormat.TURTLE)
    return Graph.of([quad.triple for quad in quads])


def _words(graph: Graph, node: Node) -> tuple[str, ...]:
    words = graph.objects(node, SEMINK.labelWord)
    return tuple(
        sorted(w.value.strip() for w in words if isinstance(w, Literal) and w.value.strip())
    )


def _label(graph: Graph, node: Node) -> Label:
    def iri(term: str) -> NamedNode | None:
        values = list(graph.objects(node, SEMINK[term]))
        if not values:
            return None
        if len(values) > 1 or not isinstance(values[0], NamedNode):
            raise UsageError(f"its semink:{term} must be one IRI")
        return values[0]

    words, predicate = _words(graph, node), iri("property")
    if not words or predicate is None:
        raise UsageError("it needs a semink:labelWord and a semink:property")
    pattern = graph.value(node, SEMINK.pattern)
    try:
        compiled = re.compile(pattern) if pattern else None
    except re.error as error:
        raise UsageError(f"its semink:pattern is no regular expression: {error}") from error
    several = graph.value(node, SEMINK.several) in ("true", "1")
    return Label(words, predicate, iri("class"), iri("datatype"), compiled, several)
