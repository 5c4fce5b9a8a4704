"""The things that the notes of one document can name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from pyoxigraph import BlankNode, NamedNode

from semink.pimo.graph import Graph
from semink.pimo.importers.names import Name, could_be, parse_name
from semink.pimo.meaning.name_index import Naming, surname_key
from semink.pimo.meaning.scope import selves
from semink.pimo.namespaces import NCO, NFO, NRL, OA, OWL, PIMO, RDF, RDFS, SEMINK
from semink.pimo.sources import source_of
from semink.pimo.terms import Node, Term

NEAR_STEPS = 3  # things further from the document than this are all equally far

Nearness = Callable[[NamedNode, int], bool]  # whether a thing is within so many steps

_NO_THINGS = {
    *(RDFS.Class, RDF.Property, OWL.Class, OWL.Ontology, NRL.Ontology),
    *(OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty),
    *(OA.Annotation, SEMINK.Label, SEMINK.TaskLabel, SEMINK.Source, NFO.Folder),
}
_STANDS_FOR = (PIMO.occurrence, PIMO.groundingOccurrence)
_OF_DOCUMENTS = "documents/"


@dataclass(frozen=True)
class Candidate:
    thing: NamedNode
    names: tuple[str, ...]  # those that were found under the key
    kinds: frozenset[Term]
    is_person: bool
    whole: bool  # False if only its surname was found
    derived: bool  # only other notes say that it exists

    def could_be(self, name: Name) -> bool:
        """An alias "J. Smith" does not make John a Jane, so spelled-out names come first."""
        spellings = [parse_name(each) for each in self.names]
        full = [each for each in spellings if each.forenames and len(each.forenames[0]) > 1]
        return any(could_be(name, spelling) for spelling in full or spellings)


class Directory:
    def __init__(
        self,
        graph: Graph,
        namings: Callable[[Collection[str]], Iterable[Naming]],
        people: Collection[NamedNode],
        created: Mapping[NamedNode, NamedNode],
    ):
        """`created` gives the classes of things that are not in the graph yet."""
        self._graph, self._namings, self._people, self._created = graph, namings, people, created
        self._fronts: dict[str, NamedNode | None] = {}

    def present(self, keys: Collection[str]) -> set[str]:
        """The keys that may have candidates. This is quick, as it does not ask the graph."""
        return {naming.key for naming in self._namings(keys)}

    def candidates(self, keys: Collection[str]) -> dict[str, list[Candidate]]:
        """The things under each key that has any."""
        found = {
            key: [each for each in named if not self._gives_way(each, named)]
            for key, named in self._named(keys).items()
        }
        return {key: candidates for key, candidates in found.items() if candidates}

    def _gives_way(self, lesser: Candidate, namesakes: Sequence[Candidate]) -> bool:
        """A thing that a note had to create gives way to the real one, once that is imported.

        So does a contact card that is tied to nobody, to a person of its name.
        """
        if not (lesser.derived or self._is_loose_card(lesser)):
            return False
        if not lesser.is_person:
            return any(not each.derived and lesser.kinds <= each.kinds for each in namesakes)
        name, surname = parse_name(lesser.names[0]), surname_key(lesser.names[0])
        family = self._named([surname]).get(surname, ()) if lesser.whole else namesakes
        real = (each for each in family if each.is_person and not each.derived)
        return any(
            each.could_be(name) and (lesser.derived or not self._is_loose_card(each))
            for each in real
        )

    def _is_loose_card(self, candidate: Candidate) -> bool:
        """An "Author" note calls a card a person, which does not make it one."""
        kinds = (kind for kind in self._people if kind in candidate.kinds)
        return NCO.PersonContact in candidate.kinds and not any(
            kind != NCO.PersonContact and self.has_class(candidate.thing, kind) for kind in kinds
        )

    def _named(self, keys: Collection[str]) -> dict[str, list[Candidate]]:
        grouped: dict[str, dict[NamedNode, list[Naming]]] = defaultdict(lambda: defaultdict(list))
        for naming in self._namings(keys):
            if thing := self._thing_behind(naming.node):
                grouped[naming.key][thing].append(naming)
        return {
            key: list(filter(None, map(self._candidate, things, things.values())))
            for key, things in grouped.items()
        }

    def has_class(self, thing: NamedNode, kind: NamedNode) -> bool:
        """Whether a source says so that does not depend on any note."""
        holders = (source_of(quad.graph_name) for quad in self._graph.quads(thing, RDF.type, kind))
        return any(not (holder or "").startswith(_OF_DOCUMENTS) for holder in holders)

    def _thing_behind(self, written: str) -> NamedNode | None:
        """A contact or a file may stand for a thing, and one thing may have several IRIs."""
        if written not in self._fronts:
            same = [
                each for each in selves(self._graph, _node(written)) if isinstance(each, NamedNode)
            ]
            self._fronts[written] = min(same, key=self._backwardness, default=None)
        return self._fronts[written]

    def _backwardness(self, node: NamedNode) -> tuple[bool, bool, bool, bool, str]:
        kinds = self._graph.objects(node, RDF.type)
        is_pimo = any(PIMO.iri in str(kind) for kind in kinds)
        is_behind = any(self._graph.subjects(link, node) for link in _STANDS_FOR)
        is_bare = not any(self._graph.triples(node))
        return is_bare, is_behind, not is_pimo, SEMINK.Document in kinds, node.value

    def _candidate(self, thing: NamedNode, namings: Sequence[Naming]) -> Candidate | None:
        kinds = {*self._graph.objects(thing, RDF.type), *filter(None, [self._created.get(thing)])}
        of_notes = all(naming.source.startswith(_OF_DOCUMENTS) for naming in namings)
        # A task's name is only the words of another note.
        if kinds & _NO_THINGS or (of_notes and PIMO.Task in kinds):
            return None
        return Candidate(
            thing=thing,
            names=tuple(sorted({naming.name for naming in namings})),
            kinds=frozenset(kinds),
            is_person=any(kind in self._people for kind in kinds),
            whole=any(naming.whole for naming in namings),
            derived=of_notes and SEMINK.Document not in kinds,
        )


def nearest(candidates: Sequence[Candidate], is_within: Nearness) -> Candidate | None:
    """The only candidate, or the one that is nearer than all others."""
    if len(candidates) < 2:
        return next(iter(candidates), None)
    for steps in range(NEAR_STEPS + 1):  # each step costs many times the one before
        if near := [each for each in candidates if is_within(each.thing, steps)]:
            return near[0] if len(near) == 1 else None
    return None


def _node(written: str) -> Node:
    return BlankNode(written[2:]) if written.startswith("_:") else NamedNode(written[1:-1])
