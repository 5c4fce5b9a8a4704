"""The synced documents, placed so that those with citations or authors in common lie close."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import networkx
import numpy as np
from pyoxigraph import NamedNode
from scipy.optimize import linear_sum_assignment

from semink.pimo.namespaces import SEMINK
from semink.pimo.relations import Relation, connections_of
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore

MOST_DOCUMENTS = 150  # those with the most links; more cannot be told apart on a screen
COLUMNS = 5


@dataclass(frozen=True)
class Place:
    iri: str
    title: str
    annotations: int
    x: float  # from 0 to 1
    y: float


@dataclass(frozen=True)
class Link:
    source: str
    target: str
    relation: Relation


@dataclass(frozen=True)
class LibraryMap:
    places: tuple[Place, ...]
    links: tuple[Link, ...]
    left_out: int  # documents


def library_map(store: WorkspaceStore) -> LibraryMap:
    with store.reading() as graph:
        titles = {each.iri: each.title for each in catalogue(store, graph)}
        marks = Counter(quad.object for quad in graph.triples(None, SEMINK.document))
        links = {
            Link(iri, connection.work.value, connection.relation): None
            for iri in titles
            for connection in connections_of(graph, NamedNode(iri))
            if connection.work.value in titles
            if connection.relation == "cites"
            or (connection.relation == "author" and iri < connection.work.value)
        }
    network = networkx.Graph((link.source, link.target) for link in links)
    shown = sorted(network, key=lambda iri: (-network.degree[iri], iri))[:MOST_DOCUMENTS]
    places = [
        Place(iri, titles[iri], marks[NamedNode(iri)], x, y)
        for iri, (x, y) in zip(shown, _laid_out(network, shown), strict=True)
    ]
    kept = tuple(link for link in links if link.source in shown and link.target in shown)
    return LibraryMap(tuple(places), kept, len(titles) - len(places))


def _laid_out(network: networkx.Graph, shown: list[str]) -> list[tuple[float, float]]:
    """Each document gets a cell of a grid near its place in a spring layout, so titles fit."""
    if not shown:
        return []
    ordered = networkx.Graph()
    ordered.add_nodes_from(shown)
    ordered.add_edges_from(network.subgraph(shown).edges)
    springs = networkx.spring_layout(ordered, seed=0)
    wanted = (np.argsort(np.argsort([springs[iri] for iri in shown], 0), 0) + 0.5) / len(shown)
    rows = -(-len(shown) * 3 // 2 // COLUMNS)
    cells = [
        ((column + 0.5 + row % 2 / 2) / (COLUMNS + 0.5), (row + 0.5) / rows)
        for row in range(rows)
        for column in range(COLUMNS)
    ]
    _, chosen = linear_sum_assignment(((wanted[:, None] - cells) ** 2).sum(axis=2))
    return [cells[cell] for cell in chosen]
