"""Collects the triples and the problems of one source while it is read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, Triple

from semink.errors import InputError
from semink.pimo.imported import Imported
from semink.pimo.importers.minting import KINDS, Kind, label_rank, named_iri, person_iri
from semink.pimo.importers.names import Name
from semink.pimo.namespaces import NAO, NCO, PIMO, RDF
from semink.pimo.terms import literal

Value = NamedNode | Literal | str | int | datetime | None

_EMAIL = re.compile(r"[^\s@]+@[^\s@]+")


class Draft:
    def __init__(self, path: Path):
        self.path = path
        self.problems: list[InputError] = []
        self._triples: dict[Triple, None] = {}
        self._labels: dict[NamedNode, str] = {}

    def add(self, subject: NamedNode, predicate: NamedNode, *values: Value) -> None:
        """States each value that is not missing or blank."""
        for value in values:
            if isinstance(value, str):
                value = value.strip() or None
            if value is not None:
                term = value if isinstance(value, NamedNode | Literal) else literal(value)
                self._triples[Triple(subject, predicate, term)] = None

    def thing(self, node: NamedNode, label: str, *classes: NamedNode) -> NamedNode:
        """Declares a thing. Of its spellings in this source, the best becomes its label."""
        label = " ".join(label.split())
        self._labels[node] = max(label, self._labels.get(node, label), key=label_rank)
        self.add(node, RDF.type, *classes)
        return node

    def named(self, kind: Kind, label: str) -> NamedNode | None:
        return self.thing(named_iri(kind, label), label, KINDS[kind]) if label.strip() else None

    def agent(self, name: Name | str) -> NamedNode | None:
        """A person, or an organisation where the name is plain text."""
        if isinstance(name, str):
            return self.named("organization", name)
        return self.person(name) if name.surname else None

    def person(self, name: Name, node: NamedNode | None = None) -> NamedNode:
        return self.thing(node or person_iri(name), name.label, PIMO.Person)

    def tag(self, subject: NamedNode, labels: Iterable[str]) -> None:
        self.add(subject, PIMO.hasTag, *(self.named("tag", label) for label in labels))

    def email(self, owner: NamedNode, address: str) -> None:
        node = NamedNode("mailto:" + quote(address, safe="@+", errors="replace"))
        self.add(owner, NCO.hasEmailAddress, node)
        self.add(node, RDF.type, NCO.EmailAddress)
        self.add(node, NCO.emailAddress, address)

    def report(self, cause: str, line: int | None, path: Path | None = None) -> None:
        self.problems.append(InputError(path or self.path, cause, line))

    def finish(self, wanted: str | None) -> Imported:
        """`wanted` names what the file must hold, if anything, for the error when it has none."""
        if wanted and not self._labels:
            raise self.problems[0] if self.problems else InputError(self.path, f"holds no {wanted}")
        for node, label in self._labels.items():
            self.add(node, NAO.prefLabel, label)
            if Triple(node, RDF.type, PIMO.Tag) in self._triples:
                self.add(node, PIMO.tagLabel, label)
        problems = sorted(self.problems, key=lambda found: (str(found.path), found.line or 0))
        return Imported(list(self._triples), problems)


def email_address(text: str) -> str | None:
    address = text.strip().lower().removeprefix("mailto:")
    return address if _EMAIL.fullmatch(address) else None


def web_page(address: str) -> NamedNode | None:
    address = re.sub(r"^www\.", "http://www.", address.strip())
    if not address.lower().startswith(("http://", "https://")):
        return None
    try:
        return NamedNode(quote(address, safe="%/:?#@!$&'()*+,;=~"))
    except ValueError:
        return None
