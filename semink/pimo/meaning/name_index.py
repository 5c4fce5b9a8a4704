"""Finds things by name without a scan of the graph. It is derived, and kept in SQLite."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode

from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key
from semink.pimo.importers.names import parse_name
from semink.pimo.namespaces import NCO, RDF
from semink.pimo.terms import Node
from semink.pimo.things import NAME_PREDICATES

LONGEST_NAME = 300  # characters

_FILE = "names-1.sqlite"  # the number rises when keys are made differently
_TABLES = """
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS stamps (source TEXT PRIMARY KEY, stamp TEXT);
    CREATE TABLE IF NOT EXISTS names (key TEXT, source TEXT, node TEXT, name TEXT, whole INTEGER);
    CREATE INDEX IF NOT EXISTS by_key ON names (key);
    CREATE INDEX IF NOT EXISTS by_source ON names (source);
"""


class Naming(NamedTuple):
    """A source says that a node has this name."""

    key: str  # of the whole name, or of the surname in it
    source: str
    node: str
    name: str
    whole: bool


def surname_key(name: str) -> str:
    return label_key("".join(parse_name(name).family.split()[-1:]))


def namings_of(source: str, node: str, name: str, is_person: bool) -> Iterator[Naming]:
    if not is_person:
        yield Naming(label_key(name), source, node, name, True)
        return
    surname = surname_key(name)
    for key in {label_key(name), label_key(parse_name(name).label)} - {surname}:
        yield Naming(key, source, node, name, True)
    yield Naming(surname, source, node, name, False)


class NameIndex:
    """Catches up with the sources at its first use. The caller keeps others out of `folder`."""

    def __init__(
        self, graph: Graph, stamps: Mapping[str, str], folder: Path, people: Collection[NamedNode]
    ):
        self._graph, self._stamps, self._people = graph, stamps, people
        self._path = folder / _FILE
        self._database: sqlite3.Connection | None = None

    def named(self, keys: Collection[str]) -> list[Naming]:
        return self._select("key", keys)

    def stated_by(self, sources: Collection[str]) -> list[Naming]:
        return self._select("source", sources)

    def close(self) -> None:
        if self._database:
            self._database.close()
            self._database = None

    def _select(self, column: str, values: Collection[str]) -> list[Naming]:
        sql = f"SELECT * FROM names WHERE {column} IN (SELECT value FROM json_each(?))"

        def rows(place: Path | str) -> list[Naming]:
            try:
                found = self._opened(place).execute(sql, [json.dumps(list(values))])
                return sorted(map(Naming._make, found))
            except sqlite3.DatabaseError:
                self.close()
                self._path.unlink(missing_ok=True)
                raise

        for _attempt in ("as it is", "afresh"):
            try:
                return rows(self._path)
            except sqlite3.DatabaseError:
                continue
        return rows(":memory:")  # the disk is full

    def _opened(self, place: Path | str) -> sqlite3.Connection:
        if self._database is None:
            self._database = sqlite3.connect(place)
            self._database.executescript(_TABLES)
            with self._database:
                self._catch_up(self._database)
        return self._database

    def _catch_up(self, database: sqlite3.Connection) -> None:
        indexed = dict(database.execute("SELECT * FROM stamps"))
        for source in {source for source, _ in indexed.items() ^ self._stamps.items()}:
            database.execute("DELETE FROM stamps WHERE source = ?", [source])
            database.execute("DELETE FROM names WHERE source = ?", [source])
            if source in self._stamps:
                database.execute("INSERT INTO stamps VALUES (?, ?)", [source, self._stamps[source]])
                database.executemany("INSERT INTO names VALUES (?, ?, ?, ?, ?)", self._read(source))

    def _read(self, source: str) -> Iterator[Naming]:
        said = {
            (quad.subject, quad.object.value)
            for holder in self._graph.graphs_of(source)
            for predicate in NAME_PREDICATES
            for quad in self._graph.store.quads_for_pattern(None, predicate, None, holder)
            if isinstance(quad.subject, Node)
            if isinstance(quad.object, Literal) and 0 < len(quad.object.value) <= LONGEST_NAME
        }
        for node, name in said:
            kinds = self._graph.objects(node, RDF.type)
            if NCO.PersonName in kinds:
                for contact in self._graph.subjects(NCO.hasPersonName, node):
                    yield from namings_of(source, str(contact), name, True)
            else:
                is_person = any(kind in self._people for kind in kinds)
                yield from namings_of(source, str(node), name, is_person)
