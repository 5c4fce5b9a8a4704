"""Which relations a walk follows, and which give words."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import pyoxigraph
from pyoxigraph import Literal, NamedNode, Quad

from semink.bundled import ONTOLOGIES
from semink.pimo.graph import Graph
from semink.pimo.namespaces import SEMINK

SETTINGS = (SEMINK.connects, SEMINK.joins, SEMINK.givesWords)


@dataclass(frozen=True)
class Rule:
    connects: bool
    joins: bool  # both ends are one thing, so following it takes no step
    gives_words: bool


class Connectors(dict[NamedNode, Rule]):
    """The rule for any relation: from the user's graph, else from ontologies/connectors.ttl."""

    def __init__(self, graph: Graph):
        users = [quad for setting in SETTINGS for quad in graph.triples(None, setting)]
        self._layers = (_settings(users), _bundled())

    def __missing__(self, relation: NamedNode) -> Rule:
        rule = self[relation] = Rule(
            connects=self._setting(relation, SEMINK.connects, True),
            joins=self._setting(relation, SEMINK.joins, False),
            gives_words=self._setting(relation, SEMINK.givesWords, True),
        )
        return rule

    def _setting(self, relation: NamedNode, setting: NamedNode, default: bool) -> bool:
        iri = relation.value
        namespace = iri[: max(iri.rfind("#"), iri.rfind("/")) + 1]
        for layer in self._layers:
            for key in ((iri, setting), (namespace, setting)):
                if key in layer:
                    return layer[key]
        return default


def _settings(quads: list[Quad]) -> dict[tuple[str, NamedNode], bool]:
    return {
        (subject.value, setting): value.value in ("true", "1")
        for subject, setting, value, _ in quads
        if isinstance(subject, NamedNode) and isinstance(value, Literal)
    }


@cache
def _bundled() -> dict[tuple[str, NamedNode], bool]:
    return _settings(list(pyoxigraph.parse(path=ONTOLOGIES / "connectors.ttl")))
