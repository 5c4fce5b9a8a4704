"""The files under a folder that may be documents."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from semink.formats.remarkable.library import CONTENT, is_shown, owner_of

# Backups, and files that an editor or a download has not finished.
_PASSING_ENDINGS = ("~", ".autosave.xopp", ".autosave.xoj", ".bak", ".tmp", ".part", ".crdownload")


def walk(folder: Path) -> Iterator[Path]:
    """Files in the order of their names. A folder that cannot be listed is itself given."""
    visited = set()  # links may lead in a circle
    waiting = [folder]
    while waiting:
        path = waiting.pop()
        if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where access is denied
            if os.path.isfile(path):  # noqa: PTH113
                yield path
        elif (real := path.resolve()) not in visited:
            visited.add(real)
            try:
                waiting += reversed(_entries(path))
            except FileNotFoundError:
                continue
            except OSError:
                yield path


def _entries(folder: Path) -> list[Path]:
    entries = sorted(
        entry
        for entry in folder.iterdir()
        if not entry.name.startswith(".")
        and not entry.name.lower().endswith(_PASSING_ENDINGS)
        and entry.name != "__MACOSX"
    )
    if not any(entry.suffix == CONTENT for entry in entries):
        return entries
    return [
        entry
        for entry in entries
        if (is_shown(entry) if entry.suffix == CONTENT else owner_of(entry) is None)
    ]
