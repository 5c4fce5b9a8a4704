"""The files under a folder that may be documents."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from semink.formats.remarkable.xochitl import without_parts
from semink.formats.zotero.folder import without_own_folders

# Backups, and files that an editor or a download has not finished.
_PASSING_ENDINGS = ("~", ".autosave.xopp", ".autosave.xoj", ".bak", ".tmp", ".part", ".crdownload")

# Unlike those of Path, these say no where access is denied, and do not raise.
is_folder, is_file = os.path.isdir, os.path.isfile


def walk(folder: Path, *, with_parts: bool = False) -> Iterator[Path]:
    """Files in the order of their names. A folder that cannot be listed is itself given.

    Of a reMarkable document only the .content file is given, unless `with_parts`.
    """
    visited = set()  # links may lead in a circle
    waiting = [folder]
    while waiting:
        path = waiting.pop()
        if is_file(path):
            yield path
        elif is_folder(path) and (real := path.resolve()) not in visited:
            visited.add(real)
            try:
                entries = sorted(entry for entry in path.iterdir() if not _is_passing(entry.name))
            except FileNotFoundError:
                continue
            except OSError:
                yield path
            else:
                entries = without_own_folders(entries)
                waiting += reversed(entries if with_parts else without_parts(entries))


def _is_passing(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX" or name.lower().endswith(_PASSING_ENDINGS)
