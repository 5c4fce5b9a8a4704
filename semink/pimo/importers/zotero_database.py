"""Zotero's own database: its items, notes, collections, files and annotations."""

from __future__ import annotations

import json
import os
import re
import sqlite3
from collections import defaultdict
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode

from semink.formats.zotero.database import attached_file, opened_copy
from semink.pimo.imported import Imported
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.names import name_of
from semink.pimo.importers.references import Reference, add_reference, undivided_agent
from semink.pimo.importers.zotero_export import add_note
from semink.pimo.namespaces import NAO, PIMO, SEMINK
from semink.pimo.terms import file_iri, writable

EMBEDDED_IMAGE = 4  # a link mode: a picture inside a note
FILE_TYPES = ("application/pdf", "image/jpeg", "image/png", "image/tiff", "image/webp")

_NO_REFERENCES = ("attachment", "note", "annotation")
_OTHER_ROLES = (
    "editor",
    "seriesEditor",
    "bookAuthor",
    "contributor",
    "translator",
    "reviewedAuthor",
)
_VENUES = ("publicationTitle", "proceedingsTitle", "bookTitle", "conferenceName", "websiteTitle")
_KEY_IN_EXTRA = re.compile(r"^Citation Key: *(\S+) *$", re.IGNORECASE | re.MULTILINE)
_DOI_IN_EXTRA = re.compile(r"^DOI: *(\S+) *$", re.IGNORECASE | re.MULTILINE)

_QUERIES = {
    "items": "SELECT itemID, typeName, key FROM items JOIN itemTypes USING (itemTypeID)",
    "itemData": """SELECT itemID, fieldName, value FROM itemData
        JOIN fields USING (fieldID) JOIN itemDataValues USING (valueID)""",
    "itemCreators": """SELECT itemID, creatorType, firstName, lastName FROM itemCreators
        JOIN creators USING (creatorID) JOIN creatorTypes USING (creatorTypeID)
        ORDER BY orderIndex""",
    "itemTags": "SELECT itemID, name FROM itemTags JOIN tags USING (tagID) ORDER BY name",
    "itemNotes": "SELECT itemID, parentItemID, note FROM itemNotes",
    "itemAttachments": f"""SELECT itemID, parentItemID, contentType, path FROM itemAttachments
        WHERE linkMode != {EMBEDDED_IMAGE}""",
    # An external annotation is Zotero's index of one that the PDF itself holds.
    "itemAnnotations": """SELECT parentItemID, itemID, type, text, comment, color, position,
        dateAdded, {author} FROM itemAnnotations JOIN items USING (itemID)
        WHERE NOT isExternal ORDER BY dateAdded, itemID""",
    "collections": "SELECT collectionID, collectionName, parentCollectionID FROM collections",
    "collectionItems": "SELECT itemID, collectionID FROM collectionItems",
    "itemRelations": "SELECT itemID, object FROM itemRelations",
    "deletedItems": "SELECT itemID FROM deletedItems",
    "deletedCollections": "SELECT collectionID FROM deletedCollections",
    "feedItems": "SELECT itemID FROM feedItems",
}
_ANNOTATION_COLUMNS = ("type", "text", "comment", "color", "position", "added", "author")

Table = dict[int, list[tuple[Any, ...]]]  # the other columns, by the first


def read_zotero_database(path: Path) -> Imported:
    with opened_copy(path) as connection:
        library = _Library(path, _tables(connection))
    return library.imported()


def _tables(connection: sqlite3.Connection) -> dict[str, Table]:
    """Earlier versions of Zotero lack some tables, and the name of an annotation's author."""
    present = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    columns = {row[1] for row in connection.execute("PRAGMA table_info(itemAnnotations)")}
    author = "authorName" if "authorName" in columns else "NULL"
    tables: dict[str, Table] = {name: defaultdict(list) for name in _QUERIES}
    for name, query in _QUERIES.items():
        if name == "items" or name in present:
            for key, *rest in connection.execute(query.replace("{author}", author)):
                tables[name][key].append(tuple(rest))
    return tables


def _text(value: object) -> str:
    return "" if value is None or isinstance(value, bytes) else writable(str(value))


class _Library:
    def __init__(self, path: Path, tables: dict[str, Table]):
        self._path, self._tables, self._draft = path, tables, Draft(path)
        gone = {*tables["deletedItems"], *tables["feedItems"]}
        for children in (tables["itemNotes"], tables["itemAttachments"]):
            gone |= {item for item, rows in children.items() if rows[0][0] in gone}
        self._items = {item: rows[0] for item, rows in tables["items"].items() if item not in gone}

    def imported(self) -> Imported:
        draft, files = self._draft, self._add_attachments()
        things: dict[int, NamedNode | None] = {}
        for item, (kind, _) in self._items.items():
            if kind not in _NO_REFERENCES:
                things[item] = add_reference(draft, self._reference(item, files[item]), [Path("/")])
            elif kind == "attachment" and files[item]:  # it stands alone, with no item above it
                things[item] = file_iri(Path(files[item][0]))
        for item, ((parent, markup), *_) in self._tables["itemNotes"].items():
            if item in self._items and (note := add_note(draft, _text(markup))):
                things.setdefault(item, note)
                draft.add(note, PIMO.isRelated, things.get(parent))
        self._connect({item: thing for item, thing in things.items() if thing})
        return draft.finish(None)

    def _connect(self, things: dict[int, NamedNode]) -> None:
        topics = self._add_collections()
        by_key = {self._items[item][1]: thing for item, thing in things.items()}
        for item, thing in things.items():
            self._draft.tag(thing, self._tags(item))
            for (collection,) in self._tables["collectionItems"][item]:
                self._draft.add(thing, NAO.hasTopic, topics.get(collection))
            for (address,) in self._tables["itemRelations"][item]:
                self._draft.add(thing, PIMO.isRelated, by_key.get(_text(address).split("/")[-1]))

    def _tags(self, item: int) -> list[str]:
        return [_text(name) for (name,) in self._tables["itemTags"][item]]

    def _reference(self, item: int, files: list[str]) -> Reference:
        kind = _text(self._items[item][0])
        fields = defaultdict(str, {n: _text(value) for n, value in self._tables["itemData"][item]})
        agents = [
            (
                role,
                name_of(_text(given), _text(family)) if given else undivided_agent(_text(family)),
            )
            for role, given, family in self._tables["itemCreators"][item]
            if family
        ]
        titles = (fields[name] for name in ("title", "caseName", "nameOfAct", "subject"))
        return Reference(
            title=next(filter(None, titles), f"Untitled {kind}"),
            kind=kind,
            key=fields["citationKey"] or "".join(_KEY_IN_EXTRA.findall(fields["extra"])[:1]),
            authors=[agent for role, agent in agents if role not in _OTHER_ROLES],
            editors=[agent for role, agent in agents if role in _OTHER_ROLES],
            # Such as "2013-03-00 03/2013": as Zotero understood it, and then as it was typed.
            date=re.sub(r"^0000.*|(-00)+$", "", fields["date"].partition(" ")[0]),
            venue=next(filter(None, (fields[name] for name in _VENUES)), ""),
            publisher=fields["publisher"],
            institution=fields["university"] or fields["institution"],
            doi=fields["DOI"] or "".join(_DOI_IN_EXTRA.findall(fields["extra"])[:1]),
            url=fields["url"],
            abstract=fields["abstractNote"],
            comments=[_KEY_IN_EXTRA.sub("", fields["extra"])],
            attachments=files,
        )

    def _add_attachments(self) -> dict[int, list[str]]:
        """States each file with its annotations. Returns each item's files."""
        files: dict[int, list[str]] = defaultdict(list)
        annotations: dict[str, list[dict[str, object]]] = defaultdict(list)
        for item, ((parent, media_type, written), *_) in self._tables["itemAttachments"].items():
            if item not in self._items or not written:
                continue
            rows, written = self._annotations(item), _text(written)
            file = attached_file(self._path, _text(self._items[item][1]), written)
            if media_type in FILE_TYPES and file:
                files[parent or item].append(real := os.path.realpath(file))
                annotations[real] += rows if media_type == "application/pdf" else []
            elif media_type in FILE_TYPES:
                self._draft.report(f"the linked file {written} is not on this machine", None)
            if rows and media_type != "application/pdf":
                self._draft.report(f"{written} is no PDF, so its annotations are left out", None)
        for real, rows in annotations.items():
            text = json.dumps(rows, separators=(",", ":"))
            self._draft.add(file_iri(Path(real)), SEMINK.zoteroAnnotations, text)
        return files

    def _annotations(self, attachment: int) -> list[dict[str, object]]:
        return [
            dict(zip(_ANNOTATION_COLUMNS, [_as_json(value) for value in values], strict=True))
            | {"tags": self._tags(item)}
            for item, *values in self._tables["itemAnnotations"][attachment]
            if item in self._items
        ]

    def _add_collections(self) -> dict[int, NamedNode | None]:
        rows = {key: first for key, (first, *_) in self._tables["collections"].items()}
        gone = set(self._tables["deletedCollections"])
        while more := {key for key, (_, parent) in rows.items() if parent in gone} - gone:
            gone |= more
        topics = {
            key: self._draft.named("topic", _text(name))
            for key, (name, _) in rows.items()
            if key not in gone
        }
        for key, topic in topics.items():
            if topic and (parent := topics.get(rows[key][1])) != topic:
                self._draft.add(topic, PIMO.superTopic, parent)
        return topics


def _as_json(value: object) -> object:
    return value if isinstance(value, int) else _text(value)
