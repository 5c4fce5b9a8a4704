"""Opening Zotero's database, and finding the files that it names."""

from __future__ import annotations

import json
import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from semink.errors import InputError
from semink.formats.zotero.folder import STORAGE, log_of

COPY_ATTEMPTS = 3

_PROFILES = (
    ".zotero/zotero",
    "Library/Application Support/Zotero/Profiles",
    ".var/app/org.zotero.Zotero/.zotero/zotero",
    "snap/zotero-snap/common/.zotero/zotero",
)
_BASE_FOLDER = re.compile(r'"extensions\.zotero\.baseAttachmentPath",\s*("(?:[^"\\]|\\.)*")')


def state_of(database: Path) -> str:
    """Changes when the database does."""
    statuses = []
    for file in _files(database):
        with suppress(OSError):
            statuses.append(file.stat())
    return " ".join(f"{s.st_size}-{s.st_mtime_ns}-{s.st_ctime_ns}" for s in statuses)


@contextmanager
def opened_copy(database: Path) -> Iterator[sqlite3.Connection]:
    """A running Zotero locks its database, and even a reader may write beside one."""
    with tempfile.TemporaryDirectory(prefix="semink-") as folder:
        try:
            with closing(sqlite3.connect(_copied(database, Path(folder)))) as connection:
                connection.text_factory = lambda data: data.decode(errors="replace")
                connection.execute("PRAGMA trusted_schema = OFF")
                yield connection
        except sqlite3.Error as error:
            raise InputError(database, f"not a sound Zotero database: {error}") from error
        except OSError as error:
            raise InputError(database, f"cannot be read: {error.strerror}") from error


def _files(database: Path) -> list[Path]:
    return [database, log_of(database), database.with_name(f"{database.name}-journal")]


def _copied(database: Path, folder: Path) -> Path:
    for _ in range(COPY_ATTEMPTS):
        before = state_of(database)
        shutil.copyfile(database, folder / database.name)
        for file in _files(database)[1:]:
            (folder / file.name).unlink(missing_ok=True)
            with suppress(FileNotFoundError):
                shutil.copyfile(file, folder / file.name)
        if state_of(database) == before:
            return folder / database.name
    raise InputError(database, "Zotero kept writing to it; try again in a moment")


def attached_file(database: Path, key: str, written: str) -> Path | None:
    """None for a web link, and for a file under a base folder that no profile names."""
    kind, _, name = written.partition(":")
    if "\0" in written + key:
        return None
    if kind == "storage":
        return database.parent / STORAGE / Path(key).name / Path(name).name
    if kind == "attachments":
        places = [base / name.replace("\\", "/") for base in _base_folders()]
        return max(places, key=Path.exists, default=None)
    return Path(written) if Path(written).is_absolute() else None


def _base_folders() -> Iterator[Path]:
    """The setting "Linked Attachment Base Directory" is in the profile, not in the database."""
    for profiles in _PROFILES:
        for settings in sorted((Path.home() / profiles).glob("*/prefs.js")):
            with suppress(OSError, ValueError):
                if found := _BASE_FOLDER.search(settings.read_text("utf-8")):
                    yield Path(json.loads(found[1]))
