"""The people, projects, topics and other things in the graph, and all about one of them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from pyoxigraph import Literal, NamedNode

from semink.errors import UsageError
from semink.pimo.connectors import Connectors
from semink.pimo.graph import Graph
from semink.pimo.meaning.labels import Labels
from semink.pimo.meaning.scope import selves
from semink.pimo.namespaces import NIE, PIMO, RDF, SEMINK
from semink.pimo.terms import Node
from semink.pimo.things import label_of, resolve
from semink.text.words import fold
from semink.workspace.notes import Note, described, notes_about
from semink.workspace.store import WorkspaceStore

USUAL_LIMIT = 100
MOST_NEIGHBOURS = 200

CLASSES = {  # a thing of several is called by the first
    "person": PIMO.Person,
    "organization": PIMO.Organization,
    "project": PIMO.Project,
    "tag": PIMO.Tag,
    "topic": PIMO.Topic,
    "place": PIMO.Location,
    "event": PIMO.Event,
    "task": PIMO.Task,
    "note": PIMO.Note,
    "document": PIMO.Document,
}
# The rest of semink's own terms are for keeping its books.
_SHOWN = {SEMINK.year, SEMINK.date, SEMINK.venue, SEMINK.doi, SEMINK.citationKey}


@dataclass(frozen=True)
class Thing:
    iri: str
    label: str
    kind: str  # one of CLASSES, else the name of its class, else "thing"
    mentions: int  # how many notes link to it


@dataclass(frozen=True)
class Neighbour:
    thing: Thing
    relation: str  # in words, such as "has tag"
    outgoing: bool  # False if the statement leads from the neighbour


@dataclass(frozen=True)
class ThingDetails:
    thing: Thing
    properties: tuple[tuple[str, str], ...]  # name and value
    neighbours: tuple[Neighbour, ...]
    notes: tuple[Note, ...]


def things(
    store: WorkspaceStore,
    *,
    kind: str | None = None,
    containing: str = "",
    limit: int = USUAL_LIMIT,
) -> list[Thing]:
    """Those that most notes link to come first, then by name."""
    if kind is not None and kind.lower() not in CLASSES:
        raise UsageError(f'"{kind}" is no kind of thing; choose from {", ".join(CLASSES)}')
    with store.reading() as graph:
        by_kind, kinds = things_by_kind(graph), _kinds(graph)
        nodes = by_kind[kind.lower()] if kind else set().union(*by_kind.values())
        linked = Counter(quad.object for quad in graph.triples(None, SEMINK.links))
        names = ((fold(label_of(graph, n)), n) for n in nodes)
        part = fold(containing)
        order = sorted((-linked[node], name, node.value) for name, node in names if part in name)
        return [_thing(graph, NamedNode(iri), kinds) for *_, iri in order[: max(limit, 0)]]


def describe(store: WorkspaceStore, thing: str) -> ThingDetails:
    """`thing` is an IRI or a label."""
    with store.reading() as graph:
        node = resolve(graph, thing)
        same, kinds, rules = selves(graph, node), _kinds(graph), Connectors(graph)
        properties = {
            (_in_words(quad.predicate), quad.object.value)
            for each in same
            for quad in graph.triples(each)
            if isinstance(quad.object, Literal)
            and quad.predicate != NIE.plainTextContent
            and (quad.predicate in _SHOWN or not quad.predicate.value.startswith(SEMINK.iri))
        }
        ties = dict.fromkeys(islice(_ties(graph, same, rules), MOST_NEIGHBOURS))
        neighbours = [
            Neighbour(_thing(graph, other, kinds), _in_words(relation), outgoing)
            for other, relation, outgoing in ties
        ]
        neighbours.sort(key=lambda each: (not each.outgoing, each.relation, fold(each.thing.label)))
        return ThingDetails(
            _thing(graph, node, kinds),
            tuple(sorted(properties)),
            tuple(neighbours),
            tuple(described(graph, notes_about(graph, node))),
        )


def things_by_kind(graph: Graph) -> dict[str, set[NamedNode]]:
    """A contact or file that stands for a thing is not counted beside it."""
    found: dict[str, set[NamedNode]] = {name: set() for name in CLASSES}
    links = (PIMO.occurrence, PIMO.groundingOccurrence)
    behind = {quad.object for link in links for quad in graph.triples(None, link)}
    behind |= {quad.subject for quad in graph.triples(None, NIE.url) if quad.object in behind}
    for each_class, name in _kinds(graph).items():
        members = set(graph.subjects(RDF.type, each_class)) - behind
        found[name].update(node for node in members if isinstance(node, NamedNode))
    return found


def _kinds(graph: Graph) -> dict[NamedNode, str]:
    labels = Labels(graph)
    kinds = {each: name for name, top in CLASSES.items() for each in labels.classes_under(top)}
    return kinds | {top: name for name, top in CLASSES.items()}


def _thing(graph: Graph, node: NamedNode, kinds: dict[NamedNode, str]) -> Thing:
    classes = [each for each in graph.objects(node, RDF.type) if isinstance(each, NamedNode)]
    known = {kinds.get(each) for each in classes}
    own = sorted(_in_words(each) for each in classes)
    own += ["annotation"] * any(graph.triples(node, SEMINK.document))  # its class is a detail
    kind = next((name for name in CLASSES if name in known), own[0] if own else "thing")
    return Thing(node.value, label_of(graph, node), kind, len(graph.subjects(SEMINK.links, node)))


def _ties(
    graph: Graph, same: set[Node], rules: Connectors
) -> Iterator[tuple[NamedNode, NamedNode, bool]]:
    for outgoing in (True, False):
        for node in sorted(same, key=str):
            for quad in graph.triples(node) if outgoing else graph.triples(None, None, node):
                other = quad.object if outgoing else quad.subject
                rule = rules[quad.predicate]
                leads_on = rule.connects and not rule.joins and other not in same
                if leads_on and isinstance(other, NamedNode) and any(graph.triples(other)):
                    yield other, quad.predicate, outgoing


def _in_words(term: NamedNode) -> str:
    """Makes "has tag" of pimo:hasTag."""
    name = re.split("[#/:]", term.value.rstrip("#/"))[-1]
    return re.sub("(?<=[a-z])(?=[A-Z])|_", " ", name).lower()
