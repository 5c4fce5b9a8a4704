"""Tells which documents under a folder are new or changed, and have come to rest.

It polls, because network drives and synced folders send no reliable events.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from semink.formats.folders import is_folder, walk
from semink.formats.reading import document_files, find_documents

Stamp = tuple[int, int, int, int] | None  # None if the file is gone
Stamps = dict[Path, Stamp]


class FolderChanges:
    def __init__(self, folder: Path, settle: float):
        """A document is at rest when none of its files has changed for `settle` seconds."""
        self._folder, self._settle = folder, settle
        self._seen: Stamps = {}
        self._states: dict[Path, Stamps] = {}  # of each document's files
        self._waiting_since: dict[Path, float] = {}

    def settled(self, now: float) -> list[Path]:
        """The documents that came to rest since the last call. `now` is in seconds."""
        # A background PDF may lie outside the folder.
        parts = [file for state in self._states.values() for file in state]
        seen = _stamps({*walk(self._folder, with_parts=True), *parts})
        if seen != self._seen:  # only then is any file opened
            self._seen = seen
            self._look_again(now)
        ready = [path for path, since in self._waiting_since.items() if now - since >= self._settle]
        for path in ready:
            del self._waiting_since[path]
        return ready

    def _look_again(self, now: float) -> None:
        found = find_documents([self._folder]) if is_folder(self._folder) else []
        states = {path: _stamps(document_files(path)) for path in found}
        changed = {path: now for path, state in states.items() if state != self._states.get(path)}
        waiting = self._waiting_since | changed
        self._waiting_since = {path: waiting[path] for path in states if path in waiting}
        self._states = states


def _stamps(files: Iterable[Path]) -> Stamps:
    return {file: _stamp(file) for file in files}


def _stamp(file: Path) -> Stamp:
    """Copying tools put the old modification time back, so that alone would miss changes."""
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
