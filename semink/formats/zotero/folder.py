"""What lies where in Zotero's data folder."""

from __future__ import annotations

import os
from pathlib import Path

from semink.errors import InputError
from semink.formats.document import Document
from semink.formats.source import FileHead, Source

DATABASE = "zotero.sqlite"
STORAGE = "storage"  # holds a folder for each stored file, named by its key
_OWN_FOLDERS = {STORAGE, "cache", "locate", "logs", "styles", "tmp", "translators"}


def is_database(path: Path) -> bool:
    return path.name == DATABASE and not path.is_dir()


def recognizes(head: FileHead) -> bool:
    return is_database(head.path)


def read(source: Source) -> Document:
    raise InputError(source.path, "this is Zotero's database, which only `sync` and `import` take")


def log_of(database: Path) -> Path:
    """While Zotero runs, its latest changes are in this file."""
    return database.with_name(f"{database.name}-wal")


def parts(database: Path) -> list[Path]:
    return [log_of(database), *sorted(database.with_name(STORAGE).glob("*/*.[pP][dD][fF]"))]


def without_own_folders(entries: list[Path]) -> list[Path]:
    """The database says which stored files count, as those in the trash are still there."""
    if not any(map(is_database, entries)):
        return entries
    return [entry for entry in entries if entry.name not in _OWN_FOLDERS]


def database_over(storage: Path) -> Path | None:
    database = storage.parent / DATABASE
    return database if storage.name == STORAGE and os.path.isfile(database) else None  # noqa: PTH113
