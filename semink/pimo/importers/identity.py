"""Which nodes are one thing, under which IRI and label.

Only IRIs that semink minted give way. Those of the user's own RDF stay, and attract the others.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from pyoxigraph import Literal, NamedNode, Quad

from semink.pimo.importers.draft import email_address
from semink.pimo.importers.minting import KINDS, Kind, label_key, label_rank, minted_kind, named_iri
from semink.pimo.importers.names import Name, name_of, parse_name
from semink.pimo.importers.people import Mention, same_people
from semink.pimo.namespaces import FOAF, NAO, NCO, PIMO, RDF, RDFS, SEMINK, SKOS
from semink.pimo.terms import Term

_LABELS = (NAO.prefLabel, PIMO.tagLabel, SKOS.prefLabel, FOAF.name, RDFS.label, NCO.fullname)
_CONTACTS = (PIMO.occurrence, PIMO.groundingOccurrence, NCO["hasPersonName"])
_CLASSES: dict[Term, Kind] = {
    **{term: kind for kind, term in KINDS.items()},
    **dict.fromkeys([FOAF.Organization, NCO.OrganizationContact], "organization"),
    **dict.fromkeys([PIMO.City, PIMO.Country, PIMO.State, PIMO.Building, PIMO.Room], "place"),
    NAO.Tag: "tag",
    SKOS.Concept: "topic",
}
_PERSON_CLASSES = {PIMO.Person, FOAF.Person, NCO.PersonContact}

CLASSES = (*_CLASSES, *_PERSON_CLASSES, SEMINK.Reference)
PREDICATES = (  # all that is looked at, apart from the classes
    *_LABELS,
    *_CONTACTS,
    *(NAO.altLabel, NCO.nameGiven, NCO.nameFamily, NCO.hasEmailAddress, NCO.emailAddress),
    *(FOAF.mbox, SEMINK.doi, SEMINK.year, SEMINK.byline),
)


@dataclass(frozen=True)
class Identity:
    node: NamedNode
    label: str
    mistaken_class: NamedNode | None = None  # what a source took the thing for


@dataclass
class _Thing:
    values: dict[NamedNode, list[Term]] = field(default_factory=lambda: defaultdict(list))
    listings: set[str] = field(default_factory=set)

    def texts(self, *predicates: NamedNode) -> list[str]:
        """The best spelling of the first predicate comes first."""
        found: list[str] = []
        for predicate in filter(self.values.__contains__, predicates):
            texts = {v.value.strip() for v in self.values[predicate] if isinstance(v, Literal)}
            found += sorted(filter(None, texts), key=label_rank, reverse=True)
        return found

    def terms(self, *predicates: NamedNode) -> list[Term]:
        return [term for predicate in predicates for term in self.values.get(predicate, ())]


def identities(quads: Iterable[Quad]) -> dict[NamedNode, Identity]:
    """What each minted node is, where that is not just what its sources call it."""
    things: dict[Term, _Thing] = defaultdict(_Thing)
    for quad in quads:
        subject, predicate, value = quad.subject, quad.predicate, quad.object
        things[subject].values[predicate].append(value)
        if predicate == RDF.type and (value == NCO.PersonContact or not minted_kind(subject)):
            things[subject].listings.add(str(quad.graph_name))
    things = dict(things)
    found = {}
    people = list(_people(things))
    for group in (*people, *_named(things), *_references(things)):
        one = Identity(*group[0])
        for node, _ in group:
            spellings = {one.label, *things[node].texts(NAO.prefLabel)}
            if minted_kind(node) and (node != one.node or len(spellings) > 1):
                found[node] = one
    return found | _people_named_by_topics(things, people)


_Group = Sequence[tuple[NamedNode, str]]  # nodes with their labels; the first stands for all


def _people(things: dict[Term, _Thing]) -> Iterator[_Group]:
    persons = [
        node
        for node, thing in things.items()
        if isinstance(node, NamedNode) and _PERSON_CLASSES.intersection(thing.terms(RDF.type))
    ]
    # A contact behind a person is no second person.
    behind = {term for node in persons for term in things[node].terms(*_CONTACTS)}
    # Nor is one that lies loose in a PIMO, which has its own things for the people that matter.
    is_thing = {node: things[node].terms(RDF.type) != [NCO.PersonContact] for node in persons}
    modelled = {listing for node in persons if is_thing[node] for listing in things[node].listings}
    behind |= {node for node in persons if not is_thing[node] and things[node].listings & modelled}
    mentions = [
        _mention(node, things) for node in persons if minted_kind(node) or node not in behind
    ]
    for group in same_people(mentions):
        ranked = []
        for mention in group:
            node = NamedNode(mention.iri)
            labels = things[node].texts(*_LABELS) or [name.label for name in mention.names]
            name = mention.names[0] if mention.names else Name("", "")
            spelt_out = len("".join(name.forenames[:1])) > 1
            rank = (*_standing(node, things[node]), spelt_out, name.fullness, -len(mention.iri))
            ranked.append((rank, mention.iri, node, labels))
        ranked.sort(key=lambda each: each[:2], reverse=True)
        label = next((labels[0] for *_, labels in ranked if labels), "")
        yield [(node, label) for *_, node, _ in ranked]


def _people_named_by_topics(
    things: dict[Term, _Thing], people: Iterable[_Group]
) -> dict[NamedNode, Identity]:
    """A vault makes a topic of [[Ada Lovelace]] if it has no note on her."""
    bearers: dict[NamedNode, set[Identity]] = defaultdict(set)
    for group in people:
        node, label = group[0]
        names = {label, *(name for each, _ in group for name in things[each].texts(*_LABELS))}
        for topic in (named_iri("topic", name) for name in names if " " in name):
            if topic in things:
                bearers[topic].add(Identity(node, label, PIMO.Topic))
    return {topic: persons.pop() for topic, persons in bearers.items() if len(persons) == 1}


def _mention(node: NamedNode, things: dict[Term, _Thing]) -> Mention:
    sides = [things[node]]
    for _ in range(2):  # a person, their contacts, and the names of those
        sides += [things[to] for side in sides for to in side.terms(*_CONTACTS) if to in things]
    labels = [label for side in sides for label in side.texts(*_LABELS)]
    if minted_kind(node):
        labels = things[node].texts(NAO.prefLabel)
    else:  # a lone word among the other labels is a nickname, which anyone may have
        labels += [label for label in things[node].texts(NAO.altLabel) if " " in label]
    names = [parse_name(label) for label in labels if not email_address(label)]
    for side in sides if not names else ():
        given, family = side.texts(NCO.nameGiven), side.texts(NCO.nameFamily)
        names += [name_of(*parts) for parts in zip(given, family, strict=False)]
    boxes = [box for side in sides for box in side.terms(NCO.hasEmailAddress, FOAF.mbox)]
    written = [box.value for box in boxes if isinstance(box, NamedNode | Literal)]
    written += [
        text for box in boxes if box in things for text in things[box].texts(NCO.emailAddress)
    ]
    return Mention(
        node.value,
        tuple(dict.fromkeys(name for name in names if name.surname)),
        frozenset(filter(None, map(email_address, written))),
        frozenset(things[node].listings),
    )


def _named(things: dict[Term, _Thing]) -> Iterator[_Group]:
    """A minted organisation, place or tag is the user's own thing of that name, if there is one."""
    owners: dict[NamedNode, set[NamedNode]] = defaultdict(set)
    for node, thing in things.items():
        if isinstance(node, NamedNode) and not minted_kind(node):
            kinds = {_CLASSES[term] for term in thing.terms(RDF.type) if term in _CLASSES}
            if kinds & {"topic", "project"}:
                kinds |= {"topic", "tag"}
            for kind in kinds:
                for label in thing.texts(*_LABELS, NAO.altLabel):
                    owners[named_iri(kind, label)].add(node)
    for node, thing in things.items():
        if isinstance(node, NamedNode) and minted_kind(node) in KINDS:
            standings = {own: _standing(own, things[own]) for own in owners.get(node, ())}
            best = [own for own, mark in standings.items() if mark == max(standings.values())]
            group = [*best, node] if len(best) == 1 else [node]
            for label in (things[group[0]].texts(*_LABELS) or thing.texts(*_LABELS))[:1]:
                yield [(member, label) for member in group]


def _references(things: dict[Term, _Thing]) -> Iterator[_Group]:
    """Entries are one work if their DOI, or else their year and first author, and title agree."""
    works: dict[tuple[str, ...], list[tuple[NamedNode, str]]] = defaultdict(list)
    dois: dict[tuple[str, ...], set[tuple[str, ...]]] = defaultdict(set)
    entries: list[tuple[NamedNode, str, tuple[str, ...]]] = []
    for node, thing in things.items():
        if isinstance(node, NamedNode) and minted_kind(node) == "reference":
            label, year, byline, doi = (
                "".join(thing.texts(predicate)[:1])
                for predicate in (NAO.prefLabel, SEMINK.year, SEMINK.byline, SEMINK.doi)
            )
            outline = (label_key(label), year, parse_name(byline.partition(";")[0]).surname)
            # Chapters often carry their book's DOI; subtitles come and go.
            work: tuple[str, ...] = (doi, label_key(re.split("[:?]", label)[0])) if doi else outline
            entries.append((node, label, work if doi or (year and byline) else (node.value,)))
            if doi and year and byline:
                dois[outline].add(work)
    for node, label, work in entries:
        known = dois.get(work, ())
        works[min(known) if len(known) == 1 else work].append((node, label))
    for group in works.values():
        yield sorted(group, key=lambda each: (label_rank(each[1]), each[0].value), reverse=True)


def _standing(node: NamedNode, thing: _Thing) -> tuple[bool, bool]:
    """The user's PIMO comes first, then any other RDF, then what semink minted."""
    own = not minted_kind(node)
    return own, own and any(str(term).startswith(f"<{PIMO.iri}") for term in thing.terms(RDF.type))
