"""The things that a labelled passage or a tag names: found if they exist, or else created."""

from __future__ import annotations

from dataclasses import dataclass

from pyoxigraph import NamedNode

from semink.pimo.importers.minting import Kind, label_key, mint, named_iri, person_iri
from semink.pimo.importers.names import Name, is_organization, split_names
from semink.pimo.meaning.directory import Candidate, Directory, Nearness, nearest
from semink.pimo.meaning.labels import Label, Labels
from semink.pimo.meaning.name_index import surname_key
from semink.pimo.meaning.values import texts_of
from semink.pimo.namespaces import OWL, PIMO, RDFS

# A passage with longer pieces is prose that the note happens to stand beside.
LONGEST_PERSON_WORDS = 5
LONGEST_THING_WORDS = 16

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
            found = [self._person(kind, name) for text in texts for name in _names(text)]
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

    def _person(self, kind: NamedNode, name: Name | str) -> Named | None:
        if isinstance(name, str):
            return self.thing(PIMO.Organization, name)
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


def _names(line: str) -> list[Name | str]:
    """People, and as plain text the bodies that sign as authors, such as "R Core Team"."""
    if is_organization(line) and len(split_names(line)) == 1:
        return [line] if len(line.split()) <= LONGEST_PERSON_WORDS else []
    cased = not line.islower()
    return [
        name
        for name in split_names(line)
        if len(name.label.split()) <= LONGEST_PERSON_WORDS
        and not (cased and (name.family.islower() or name.given[:1].islower()))
        and not is_organization(name.label)
    ]
