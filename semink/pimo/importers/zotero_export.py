"""Zotero's RDF export: its items, notes, attachments and collections."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, parse

from semink.errors import InputError
from semink.formats.xmltree import parse_xml
from semink.pimo.imported import Imported
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.minting import mint, minted_kind
from semink.pimo.importers.names import name_of
from semink.pimo.importers.references import Agent, Reference, add_reference, undivided_agent
from semink.pimo.namespaces import NAO, NIE, PIMO
from semink.pimo.terms import writable

LONGEST_NOTE_LABEL = 60  # characters

# Zotero writes a file's path as an element named rdf:resource, which RDF/XML forbids.
_PATH_ELEMENT = re.compile(r"<(?:rdf:resource|z:path)\s+rdf:resource=(\"[^\"<]*\")\s*/>")
_ROOT = re.compile(r"<rdf:RDF\b[^<>]*>")
_ITEM_START = re.compile(r"^(?: {1,4}|\t)<(?!/)", re.MULTILINE)
_AUTHOR_ROLES = ("authors", "programmers", "presenters", "inventors", "directors", "artists")
_BY_INSTITUTIONS = ("thesis", "report")


class _Export:
    """The export's statements, by the last word of each predicate: no two that matter share it."""

    def __init__(self, quads: Iterable[Quad]):
        self._values: dict[object, dict[str, list[object]]] = defaultdict(lambda: defaultdict(list))
        for quad in quads:
            name = quad.predicate.value.rpartition("/")[2].rpartition("#")[2].lower()
            self._values[quad.subject][name].append(quad.object)

    def subjects(self) -> list[object]:
        return list(self._values)

    def nodes(self, subject: object, *path: str) -> list[object]:
        found = [subject]
        for name in path:
            found = [value for node in found for value in self._values.get(node, {}).get(name, ())]
        return found

    def texts(self, subject: object, *path: str) -> list[str]:
        """A value is a literal, or a node that wraps one in rdf:value."""
        values = [
            v for node in self.nodes(subject, *path) for v in (node, *self.nodes(node, "value"))
        ]
        return [value.value.strip() for value in values if isinstance(value, Literal)]

    def text(self, subject: object, *path: str) -> str:
        return "".join(self.texts(subject, *path)[:1])

    def members(self, subject: object, name: str) -> list[object]:
        """Those of an rdf:Seq, in order."""
        return [
            values[0]
            for sequence in self.nodes(subject, name)
            for position, values in self._values.get(sequence, {}).items()
            if position.startswith("_")
        ]

    def is_a(self, subject: object, name: str) -> bool:
        return any(str(kind).endswith(f"#{name}>") for kind in self.nodes(subject, "type"))


def read_zotero(text: str, path: Path) -> Imported:
    draft = Draft(path)
    export = _Export(_statements(text, draft))
    things: dict[object, NamedNode | None] = {}
    for subject in export.subjects():
        kind, title = export.text(subject, "itemtype"), export.text(subject, "title")
        if export.is_a(subject, "Collection"):
            things[subject] = draft.named("topic", title)
        elif export.is_a(subject, "Memo"):
            things[subject] = add_note(draft, export.text(subject, "value"))
        elif kind and kind != "attachment":
            reference = _reference(export, subject, kind)
            things[subject] = add_reference(draft, reference, [path.absolute().parent])
    for subject, thing in things.items():
        for part in filter(None, map(things.get, export.nodes(subject, "haspart"))):
            is_topic = minted_kind(part) == "topic"
            draft.add(part, PIMO.superTopic if is_topic else NAO.hasTopic, thing)
        for name in ("isreferencedby", "relation") if thing else ():
            for other in filter(None, map(things.get, export.nodes(subject, name))):
                draft.add(other, PIMO.isRelated, thing)
    return draft.finish("Zotero items")


def _statements(text: str, draft: Draft) -> Iterator[Quad]:
    root = _ROOT.search(text)
    if not root:
        raise InputError(draft.path, "not a Zotero export: it has no rdf:RDF element")
    body = text[root.end() :].rstrip().removesuffix("</rdf:RDF>")
    try:
        yield from _parsed(root[0], body, draft.path)
    except SyntaxError:
        # Items start at the first indent, so each can be tried by itself.
        starts = [0, *(found.start() for found in _ITEM_START.finditer(body)), len(body)]
        line = text.count("\n", 0, root.end()) + 1
        for start, end in pairwise(starts):
            try:
                yield from _parsed(root[0], body[start:end], draft.path)
            except SyntaxError as error:
                draft.report(f"this item is malformed, and is left out: {error.msg}", line)
            line += body.count("\n", start, end)


def _parsed(root: str, items: str, path: Path) -> list[Quad]:
    repaired = _PATH_ELEMENT.sub(lambda found: f"<z:path>{found[1][1:-1]}</z:path>", items)
    document = f"{root}{repaired}</rdf:RDF>"
    data = writable(document).encode()
    try:
        parse_xml(data, path)  # for its limits: the RDF parser has none
    except InputError as error:
        raise SyntaxError(error.cause) from error
    return list(parse(data, RdfFormat.RDF_XML, base_iri="urn:zotero:export", lenient=True))


def _reference(export: _Export, item: object, kind: str) -> Reference:
    # An article's DOI is written on its journal.
    identifiers = export.texts(item, "identifier") + export.texts(item, "ispartof", "identifier")
    containers = [
        node for node in export.nodes(item, "ispartof") if not export.is_a(node, "Series")
    ]
    venues = [export.text(node, "title") for node in containers + export.nodes(item, "presentedat")]
    publisher = export.text(item, "publisher", "name")
    paths = export.texts(item, "link", "path")
    return Reference(
        title=export.text(item, "title") or f"Untitled {kind}",
        kind=kind,
        key=export.text(item, "citationkey"),
        authors=_agents(export, item, *_AUTHOR_ROLES),
        editors=_agents(export, item, "editors", "contributors"),
        date=export.text(item, "date"),
        venue=next(filter(None, venues), ""),
        publisher=publisher,
        institution=publisher if kind in _BY_INSTITUTIONS else "",
        doi=next((text for text in identifiers if text.startswith("DOI ")), ""),
        url=next((text for text in export.texts(item, "identifier") if "://" in text), ""),
        abstract=export.text(item, "abstract"),
        comments=export.texts(item, "description"),
        keywords=export.texts(item, "subject"),
        attachments=[re.sub("^(storage|attachments):", "", path) for path in paths],
    )


def _agents(export: _Export, item: object, *roles: str) -> list[Agent]:
    people = [person for role in roles for person in export.members(item, role)]
    people = [who for who in people if export.text(who, "surname") != "others"]
    names = [(export.text(who, "givenname"), export.text(who, "surname")) for who in people]
    return [name_of(given, family) if given else undivided_agent(family) for given, family in names]


def add_note(draft: Draft, markup: str) -> NamedNode | None:
    broken = re.sub(r"(?i)</(p|h\d|li|div)>|<br\s*/?>", "\n", markup)
    text = html.unescape(re.sub(r"<[^<>]*>", "", broken)).strip()
    if not text:
        return None
    label = text.partition("\n")[0][:LONGEST_NOTE_LABEL]
    node = draft.thing(mint("note", "", text), label, PIMO.Note)
    draft.add(node, NIE.plainTextContent, text)
    return node
