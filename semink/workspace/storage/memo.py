"""Small results that are slow to work out again, kept between runs."""

from __future__ import annotations

import json
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from semink.workspace.store import WorkspaceStore

BUSY_SECONDS = 2.0
VERSION = 4  # of what is remembered; raise it when a remembered value changes its form or meaning


class Memo:
    """Any failure is a miss, so a damaged, locked or full cache costs time and nothing else."""

    def __init__(self, path: Path):
        self._path = path
        self._new: dict[str, tuple[str, bytes]] = {}
        self._database: sqlite3.Connection | None = None
        with self._forgiving():
            self._database = sqlite3.connect(path, timeout=BUSY_SECONDS)

    def recall(self, key: str, stamp: str, work_out: Callable[[], Any]) -> Any:
        """The JSON value kept under `key` if its stamp is still this one, else a new one."""
        for value in self._kept(key, stamp):
            return value
        value = work_out()
        self._new[key] = stamp, zlib.compress(json.dumps(value).encode(), level=4)
        return value

    def holds(self, key: str, stamp: str) -> bool:
        return bool(self._kept(key, stamp))

    def keep_only(self, keys: Iterable[str]) -> None:
        sql = "DELETE FROM memo WHERE key NOT IN (SELECT value FROM json_each(?))"
        with self._forgiving():
            if self._database:
                with self._database:
                    self._database.execute(sql, [json.dumps([*keys])])
                self._database.execute("VACUUM")

    def _kept(self, key: str, stamp: str) -> list[Any]:
        with self._forgiving():
            if self._database:
                sql = "SELECT value FROM memo WHERE key = ? AND stamp = ?"
                rows = self._database.execute(sql, (key, stamp)).fetchall()
                return [json.loads(zlib.decompress(row[0])) for row in rows]  # zlib has a checksum
        return []

    def close(self) -> None:
        if self._database:
            self._database.close()
        if self._new:
            rows = [(key, *entry) for key, entry in self._new.items()]
            with self._forgiving(), closing(sqlite3.connect(self._path, BUSY_SECONDS)) as database:
                database.execute("PRAGMA synchronous = OFF")
                database.execute("CREATE TABLE IF NOT EXISTS memo (key PRIMARY KEY, stamp, value)")
                database.executemany("REPLACE INTO memo VALUES (?, ?, ?)", rows)
                database.commit()

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.OperationalError, zlib.error, ValueError, TypeError):
            pass
        except sqlite3.DatabaseError:
            with suppress(OSError):
                self._path.unlink()


def memo(store: WorkspaceStore, name: str) -> closing[Memo]:
    return closing(Memo(store.cache_folder / f"{name}-{VERSION}.sqlite"))
