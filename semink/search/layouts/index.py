"""Layouts kept between searches, in SQLite. A row that is stale or damaged counts as missing."""

from __future__ import annotations

import json
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from semink.layout.blocks import Block
from semink.search.layouts.box_files import blocks_from_json
from semink.search.layouts.ranking import describe

VERSION = 1  # raise it when blocks are found or described in another way

_SCHEMA = """
    CREATE TABLE IF NOT EXISTS pages (
        digest TEXT, page INTEGER, description BLOB, blocks BLOB, checksum INTEGER,
        PRIMARY KEY (digest, page)
    )
"""

PageKey = tuple[str, int]  # the digest of a document's files, and a page's number


@dataclass(frozen=True)
class IndexedPage:
    description: bytes
    encoded_blocks: bytes  # decoded only for the few pages that are shown

    @classmethod
    def of(cls, blocks: Sequence[Block]) -> IndexedPage:
        return cls(describe(blocks), json.dumps([block.as_json() for block in blocks]).encode())

    @property
    def blocks(self) -> tuple[Block, ...]:
        return tuple(blocks_from_json(json.loads(self.encoded_blocks)))


class LayoutIndex:
    """The caller holds the folder's lock for each call."""

    def __init__(self, folder: Path):
        self._file = folder / "layouts.sqlite"

    def load(self, digests: set[str], all_pages: bool) -> dict[PageKey, IndexedPage]:
        """The pages of these documents. Those of all other documents are dropped."""
        try:
            with self._connection() as database:
                rows = database.execute("SELECT * FROM pages WHERE ? OR page = 1", (all_pages,))
                pages = dict(_sound(rows))
                gone = [(digest,) for digest, _ in pages if digest not in digests]
                database.executemany("DELETE FROM pages WHERE digest = ?", gone)
        except (sqlite3.Error, ValueError):
            self._discard()
            return {}
        return pages

    def store(self, pages: dict[PageKey, IndexedPage]) -> None:
        """If they cannot be kept, as on a full disk, the next search makes them again."""
        rows = [
            (*key, page.description, page.encoded_blocks, _checksum(key, page))
            for key, page in pages.items()
        ]
        try:
            with self._connection() as database:
                database.executemany("INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?, ?)", rows)
        except (sqlite3.Error, ValueError) as error:
            if getattr(error, "sqlite_errorcode", None) != sqlite3.SQLITE_FULL:
                self._discard()

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._file)) as database, database:
            database.execute("PRAGMA synchronous = OFF")  # the checksums notice a torn write
            database.execute(_SCHEMA)
            yield database

    def _discard(self) -> None:
        with suppress(OSError):
            self._file.unlink()


def _sound(rows: sqlite3.Cursor) -> Iterator[tuple[PageKey, IndexedPage]]:
    for digest, number, description, blocks, checksum in rows:
        if isinstance(description, bytes) and isinstance(blocks, bytes):
            key, page = (digest, number), IndexedPage(description, blocks)
            if checksum == _checksum(key, page):
                yield key, page


def _checksum(key: PageKey, page: IndexedPage) -> int:
    return zlib.crc32(f"{VERSION}{key}".encode() + page.description + page.encoded_blocks)
