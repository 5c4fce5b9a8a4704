"""Things by name, and the names of things."""

from __future__ import annotations

import difflib
import re
from collections import defaultdict
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from semink.errors import UsageError
from semink.pimo.graph import Graph
from semink.pimo.meaning.scope import selves
from semink.pimo.namespaces import (
    DC,
    DCTERMS,
    FOAF,
    NAO,
    NCAL,
    NCO,
    NFO,
    NIE,
    PIMO,
    PREFIXES,
    RDF,
    RDFS,
    SEMINK,
    SKOS,
    shortened,
)
from semink.pimo.terms import Node, file_iri
from semink.text.words import fold

NAME_PREDICATES = (  # the most telling first
    NAO.prefLabel,
    SKOS.prefLabel,
    RDFS.label,
    PIMO.tagLabel,
    FOAF.name,
    NCO.fullname,
    NIE.title,
    DCTERMS.title,
    DC.title,
    NCAL.summary,
    NamedNode("http://schema.org/name"),
    NamedNode("https://schema.org/name"),
    NAO.altLabel,
    SKOS.altLabel,
    NCO.nickname,
    NFO.fileName,
)
MOST_LISTED = 5  # things named in one message

_OCCURRENCES = (PIMO.occurrence, PIMO.groundingOccurrence)


def label_of(graph: Graph, node: Node) -> str:
    """Its own name, else that of a contact or file behind it, else its IRI."""
    behind = [each for relation in _OCCURRENCES for each in graph.objects(node, relation)]
    for bearer in [node, *behind]:
        for predicate in NAME_PREDICATES:
            if isinstance(bearer, Node) and (name := graph.value(bearer, predicate)):
                return name
    return shortened(node.value) if isinstance(node, NamedNode) else str(node)


def resolve(graph: Graph, thing: str, *, exactly: bool = False) -> NamedNode:
    """The thing with this IRI or label, or the document at this path.

    A part of a label will do too. What deletes or sends asks for its thing `exactly`.
    """
    thing = thing.strip()
    if node := _by_iri(graph, thing):
        return node
    found = _by_exact_name(graph, thing)
    if not found:
        names = _all_names(graph)
        found = names.get(_plain(thing)) or _by_path(graph, thing)
        if not found and not exactly:
            found = _by_part(names, thing)
        if not found:
            close = difflib.get_close_matches(_plain(thing), names, MOST_LISTED, cutoff=0.75)
            hint = ", ".join(f'"{label_of(graph, names[name][0])}"' for name in close)
            remedy = f"Did you mean {hint}?" if hint else "Import a graph that has it."
            raise UsageError(f'nothing in the graph has the IRI or label "{thing}". {remedy}')
    things = _distinct(graph, found)
    if len(things) > 1:
        listed = ", ".join(f"{n.value} ({label_of(graph, n)})" for n in things[:MOST_LISTED])
        raise UsageError(f'"{thing}" names {len(things)} things; give one\'s IRI: {listed}')
    return things[0]


def resolve_work(graph: Graph, name: str, *, exactly: bool = False) -> NamedNode:
    """As `resolve`, but "XLNet" means the one paper with that in its title, and not its topic."""

    def is_work(node: Node) -> bool:
        return any(any(graph.triples(n, RDF.type, SEMINK.Document)) for n in selves(graph, node))

    node = resolve(graph, name, exactly=exactly)
    if exactly or is_work(node):
        return node
    works = _distinct(graph, [*filter(is_work, _by_part(_all_names(graph), name))])
    return works[0] if len(works) == 1 else node


def _by_iri(graph: Graph, thing: str) -> NamedNode | None:
    prefix, _, name = thing.partition(":")
    for iri in (thing.removeprefix("<").removesuffix(">"), PREFIXES.get(prefix, "") + name):
        try:
            if graph.mentions(node := NamedNode(iri)):
                return node
        except ValueError:
            continue
    return None


def _by_exact_name(graph: Graph, name: str) -> list[NamedNode]:
    """A lookup in the store's index, which spares most calls a pass over every name."""
    try:
        labels = [Literal(name), Literal(name, language="en")]
    except ValueError:
        return []
    for predicate in NAME_PREDICATES:
        found = [node for label in labels for node in graph.subjects(predicate, label)]
        if things := [thing for node in found for thing in _bearers(graph, node)]:
            return things
    return []


def _all_names(graph: Graph) -> dict[str, list[NamedNode]]:
    names = defaultdict(list)
    for predicate in NAME_PREDICATES:
        for node, _, name, _ in graph.triples(None, predicate):
            if isinstance(name, Literal) and isinstance(node, NamedNode):
                names[_plain(name.value)].append(node)
    return names


def _by_part(names: dict[str, list[NamedNode]], part: str) -> list[NamedNode]:
    words = re.compile(rf"(?<!\w){re.escape(_plain(part))}(?!\w)")
    return [node for name, nodes in names.items() if part and words.search(name) for node in nodes]


def _by_path(graph: Graph, thing: str) -> list[NamedNode]:
    try:
        file = file_iri(Path(thing).resolve())
    except (OSError, ValueError, RuntimeError):
        return []
    return [node for node in graph.subjects(NIE.url, file) if isinstance(node, NamedNode)]


def _bearers(graph: Graph, node: Node) -> list[NamedNode]:
    """The node; or for a contact with no IRI, the things that it stands for."""
    nodes = [node] if isinstance(node, NamedNode) else _fronts(graph, node)
    return [each for each in nodes if isinstance(each, NamedNode)]


def _fronts(graph: Graph, node: Node) -> list[Node]:
    return [front for relation in _OCCURRENCES for front in graph.subjects(relation, node)]


def _distinct(graph: Graph, nodes: list[NamedNode]) -> list[NamedNode]:
    """One node for each thing: a person and their contact cards bear the same name."""
    from semink.pimo.walk import walk  # networkx is slow to import

    kept: list[NamedNode] = []
    covered: set[Node] = set()
    for node in sorted(set(nodes), key=lambda node: (bool(_fronts(graph, node)), node.value)):
        if node not in covered:
            kept.append(node)
            if len(nodes) > 1:
                covered.update(walk(graph, [node], 0, unconfirmed=True).distances)
    return kept


def _plain(name: str) -> str:
    return " ".join(fold(name).split())
