"""The tables of a text index, in SQLite with its full-text extension FTS5."""

from __future__ import annotations

import json
import sqlite3
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, islice
from pathlib import Path
from typing import NamedTuple

from semink.search.text_entries import Entry, Field, Match, Matches, Spot
from semink.search.text_matching import Matcher, Run
from semink.search.text_query import parse_query
from semink.search.text_terms import NO_WORD, STEMMER_VERSION, rough_language, terms_of
from semink.text.languages import ENGLISH, LANGUAGES

VERSION = f"4-{STEMMER_VERSION}"  # raise it when the tables change, or how words become terms
MOST_EXPANSIONS = 200  # of one "prefix*"

_BOOSTS = {Field.NOTE: 3.0, Field.TITLE: 4.0}
_WEIGHTS = ", ".join(str(_BOOSTS.get(field, 1.0)) for field in Field)
_COLUMNS = ", ".join([*Field, "language"])
# `texts` keeps no text, which saves most of the space. So it cannot drop a row either: a row
# counts while `entries` has its number, and the index is rebuilt once most rows are dead.
_TABLES = f"""
    CREATE TABLE groups (number INTEGER PRIMARY KEY, name UNIQUE, stamp, digest);
    CREATE TABLE entries
        (number INTEGER PRIMARY KEY AUTOINCREMENT, owner, iri, document, starts, note);
    CREATE INDEX by_owner ON entries (owner);
    CREATE VIRTUAL TABLE texts USING
        fts5({_COLUMNS}, content='', tokenize="ascii tokenchars '{NO_WORD}'");
    CREATE VIRTUAL TABLE terms USING fts5vocab(texts, row);
    CREATE VIRTUAL TABLE places USING fts5vocab(texts, instance);
"""
_MATCHES = f"""SELECT number, iri, document, starts FROM texts JOIN entries ON number = texts.rowid
    WHERE texts MATCH ? ORDER BY bm25(texts, {_WEIGHTS}, 0.0), iri"""
_PLACES = """SELECT doc, col, offset FROM places
    WHERE term = ? AND +doc IN (SELECT value FROM json_each(?))"""


class GroupState(NamedTuple):
    stamp: str
    digest: str  # of the entries: a correction changes a document's stamp, but not its print


class _Row(NamedTuple):
    number: int
    iri: str
    document: str
    starts: str | None  # JSON: for each field of several parts, the places where they start


class TextDatabase:
    """Changes take effect at `commit`, all together."""

    def __init__(self, path: Path):
        is_new = not path.exists()
        self._connection = sqlite3.connect(path)
        self._run = self._connection.execute
        if is_new:
            self._connection.executescript(f"BEGIN; {_TABLES} COMMIT;")

    def commit(self) -> None:
        self._connection.commit()

    def close(self) -> None:
        self._connection.close()

    def groups(self) -> dict[str, GroupState]:
        rows = self._run("SELECT name, stamp, digest FROM groups")
        return {name: GroupState(stamp, digest) for name, stamp, digest in rows}

    def dead_share(self) -> float:
        live, ever = self._run("SELECT count(*), max(number) FROM entries").fetchone()
        return 1 - live / ever if ever else 0.0

    def restamp(self, group: str, stamp: str) -> None:
        self._run("UPDATE groups SET stamp = ? WHERE name = ?", [stamp, group])

    def drop(self, group: str) -> None:
        self._run(
            "DELETE FROM entries WHERE owner = (SELECT number FROM groups WHERE name = ?)", [group]
        )
        self._run("DELETE FROM groups WHERE name = ?", [group])

    def add(self, group: str, state: GroupState, entries: Iterable[Entry]) -> None:
        owner = self._run("INSERT INTO groups VALUES (NULL, ?, ?, ?)", [group, *state]).lastrowid
        for entry in entries:
            texts, starts = _terms(entry)
            note = entry.page and _json(
                [entry.page, {f: p for f, p in entry.fields.items() if any(p)}]
            )
            row = [owner, entry.iri, entry.document, _json(starts) if starts else None, note]
            number = self._run("INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?)", row).lastrowid
            values = [number, *texts, " ".join(_languages(entry))]
            marks = ", ".join("?" * len(values))
            self._run(f"INSERT INTO texts (rowid, {_COLUMNS}) VALUES ({marks})", values)

    def find(
        self,
        text: str,
        tiers: Sequence[Sequence[Field]],
        limit: int | None,
        within: Collection[str] | None,
    ) -> Matches:
        foreign = [code for code in LANGUAGES if code != ENGLISH and self._has_language(code)]
        ranked: dict[_Row, Matcher] = {}
        for query in filter(None, (parse_query(text, tier) for tier in tiers)):
            matcher = Matcher(query, self._terms_from, foreign)
            for row in map(_Row._make, self._run(_MATCHES, [matcher.expression])):
                if within is None or row.iri in within or row.document in within:
                    ranked.setdefault(row, matcher)
        best = dict(islice(ranked.items(), limit))
        spots = self._spots(best) if limit else {}
        found = (Match(row.iri, row.document, spots.get(row), self._note(row)) for row in best)
        return Matches(tuple(found), len(ranked))

    def _note(self, row: _Row) -> Entry | None:
        (note,) = self._run("SELECT note FROM entries WHERE number = ?", [row.number]).fetchone()
        if note is None:
            return None
        page, fields = json.loads(note)
        whole = {field: fields.get(field, [""]) for field in Field}
        return Entry(row.iri, row.document, whole, page=page)

    def _has_language(self, code: str) -> bool:
        sql = "SELECT 1 FROM texts WHERE texts MATCH ? LIMIT 1"
        return bool(self._run(sql, [f'language:"{code}"']).fetchall())

    def _terms_from(self, start: str) -> list[str]:
        sql = "SELECT term FROM terms WHERE term >= ? AND term < ? LIMIT ?"
        return [term for (term,) in self._run(sql, [start, f"{start}\U0010ffff", MOST_EXPANSIONS])]

    def _spots(self, matchers: Mapping[_Row, Matcher]) -> dict[_Row, Spot | None]:
        numbers = json.dumps([row.number for row in matchers])
        terms = {term for each in {*matchers.values()} for _, run in each.sought for term in run}
        places: dict[int, dict[tuple[str, str], set[int]]] = defaultdict(lambda: defaultdict(set))
        for term in terms:
            for number, field, place in self._run(_PLACES, [term, numbers]):
                places[number][field, term].add(place)
        return {row: _spot(row, each.sought, places[row.number]) for row, each in matchers.items()}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _terms(entry: Entry) -> tuple[list[str], dict[Field, list[int]]]:
    """Each field's terms, and where its parts start. No phrase spans the mark between two."""
    texts, starts = [], {}
    for field in Field:
        parts = [terms_of(part) for part in entry.fields.get(field, ())]
        texts.append(f" {NO_WORD} ".join(map(" ".join, parts)))
        if len(parts) > 1:
            starts[field] = list(accumulate((len(part) + 1 for part in parts[:-1]), initial=0))
    return texts, starts


def _languages(entry: Entry) -> list[str]:
    texts = filter(None, map(" ".join, entry.fields.values()))
    return sorted({ENGLISH, entry.language or ENGLISH, *map(rough_language, texts)})


def _spot(
    row: _Row, sought: Iterable[tuple[Field, Run]], places: Mapping[tuple[str, str], set[int]]
) -> Spot | None:
    """The part that holds most of the query's different words."""
    starts = json.loads(row.starts or "{}")
    found: dict[tuple[Field, int], list[tuple[Run, range]]] = defaultdict(list)
    for field, run in sorted(sought):
        parts = starts.get(field, [0])
        for first in sorted(places.get((field, run[0]), ())):
            if all(at in places.get((field, term), ()) for at, term in enumerate(run, first)):
                part = bisect_right(parts, first) - 1
                place = first - parts[part]
                found[field, part].append((run, range(place, place + len(run))))

    def badness(key: tuple[Field, int]) -> tuple[int, ...]:
        runs = [run for run, _ in found[key]]
        return -len(set(runs)), list(Field).index(key[0]), -len(runs), key[1]

    best = min(found, key=badness, default=None)
    return Spot(*best, tuple(each for _, each in found[best])) if best else None
