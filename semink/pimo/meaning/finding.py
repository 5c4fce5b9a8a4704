"""The things that a labelled passage or a tag names: found if they exist, or else created."""

from __future__ import annotations

from dataclasses import dataclass

from pyoxigraph import NamedNode

from semink.pimo.importers.minting import Kind, label_key, mint, named_iri, person_iri
from semink.pimo.importers.names import Name, is_organization
from semink.pimo.meaning.bylines import LONGEST_PERSON_WORDS, names_in
from semink.pimo.meaning.directory import Candidate, Directory, Nearness, nearest
from semink.pimo.meaning.labels import Label, Labels
from semink.pimo.meaning.name_index import surname_key
from semink.pimo.meaning.values import texts_of
from semink.pimo.namespaces import OWL, PIMO, RDFS

LONGEST_THING_WORDS = 16  # a longer passage is prose that the note happens to stand beside

_KINDS: dict[NamedNode, Kind] = {
    PIMO.Organization: "organization",
    PIMO.Location: "place",
    PIMO.Project: "project",
    PIMO.Tag: "tag",
    PIMO.Topic: "topic",
}
_SAY_NOTHING = {PIMO.Thing, OWL.Thing, RDFS.Resource}


@dataclass(frozen=True)
class Named:
    thing: NamedNode
    kind: NamedNode
    name: str | None = None  # set if the thing exists only as long as notes name it


@dataclass(frozen=True)
class Finder:
    directory: Directory
    labels: Labels
    nearness: Nearness

    def labelled(self, label: Label, kind: NamedNode, passage: str) -> list[Named]:
        texts = texts_of(label, passage)
        if kind in self.labels.classes_under(PIMO.Person):
            found = [named for text in texts for named in self._people(kind, text)]
        else:
            short = (text for text in texts if len(text.split()) <= LONGEST_THING_WORDS)
            found = [self.thing(kind, text) for text in short]
        return [named for named in found if named]

    def thing(self, kind: NamedNode, name: str) -> Named | None:
        """None if several things have the name, and none is nearest."""
        key, kinds = label_key(name), self.labels.classes_under(kind)
        keys = [key, key.removeprefix("the "), f"the {key}"]
        known = self.directory.candidates(keys)
        named = [each for key in keys for each in known.get(key, ()) if each.whole]
        fitting = (
            [each for each in named if kind in each.kinds]
            or [each for each in named if each.kinds & kinds]
            or [each for each in named if each.kinds <= _SAY_NOTHING]
        )
        if fitting := list({each.thing: each for each in fitting}.values()):
            return self._chosen(kind, fitting)
        if kind in _KINDS:
            return Named(named_iri(_KINDS[kind], name), kind, name)
        return Named(mint("thing", key, kind.value), kind, name)

    def _people(self, kind: NamedNode, line: str) -> list[Named | None]:
        names = names_in(line, self._is_known)
        if not names and is_organization(line) and len(line.split()) <= LONGEST_PERSON_WORDS:
            return [self.thing(PIMO.Organization, line)]  # a body signs, such as "R Core Team"
        return [self._person(kind, name) for name in names]

    def _is_known(self, name: str) -> bool:
        key = label_key(name)
        return any(each.is_person for each in self.directory.candidates([key]).get(key, ()))

    def _person(self, kind: NamedNode, name: Name) -> Named | None:
        key, surname = label_key(name.label), surname_key(name.label)
        known = self.directory.candidates([key, surname])
        same = known.get(key, []) if key != surname else []
        if same := [each for each in same if each.is_person or each.kinds <= _SAY_NOTHING]:
            return self._chosen(kind, same)
        people = (each for each in known.get(surname, ()) if each.is_person)
        alike = [each for each in people if each.could_be(name)]
        label = name.label.title() if name.label.isupper() else name.label
        return self._chosen(kind, alike) or Named(person_iri(name), kind, label)

    def _chosen(self, kind: NamedNode, candidates: list[Candidate]) -> Named | None:
        chosen = nearest(candidates, self.nearness)
        if chosen is None:
            return None
        return Named(chosen.thing, kind, max(chosen.names, key=len) if chosen.derived else None)
