"""A text index that follows its sources: it catches up when it is asked, and mends itself."""

from __future__ import annotations

import hashlib
import json
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from semink.errors import SeminkError
from semink.files import write_atomically
from semink.search import text_whoosh
from semink.search.text_entries import Entry, Field, Matches

INDEX_VERSION = 3  # raise it when the fields change, or how words are split or stemmed
BATCH_CHARACTERS = 20_000_000  # an interrupted catch-up loses no more than this

_MANIFEST = "manifest.json"


class _State(NamedTuple):
    stamp: str
    digest: str  # of the entries: a correction changes a document's stamp, but not its print


def _digest(entries: Sequence[Entry]) -> str:
    return hashlib.sha256(repr(entries).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class TextIndex:
    """Entries come in named groups. A group is looked at again when its stamp changes.

    The caller keeps other processes out of `folder` during `find`.
    """

    folder: Path
    stamps: Mapping[str, str]
    entries_of: Callable[[str], Sequence[Entry]]
    progress: Callable[[int, int], None] = lambda done, total: None

    def find(
        self,
        text: str,
        tiers: Sequence[Sequence[Field]],
        limit: int | None,
        within: Collection[str] | None = None,
    ) -> Matches:
        try:
            self._catch_up(self._indexed())
            return text_whoosh.find(self.folder, text, tiers, limit, within)
        except SeminkError:
            raise
        except Exception:  # damage shows as any error at all, from deep in the library
            self._catch_up(None)
            return text_whoosh.find(self.folder, text, tiers, limit, within)

    def _indexed(self) -> dict[str, _State] | None:
        """What the index holds, or None if it is not as it was left."""
        try:
            manifest = json.loads((self.folder / _MANIFEST).read_bytes())
        except (OSError, ValueError):
            return None
        is_whole = manifest["version"] == INDEX_VERSION and manifest["files"] == self._files()
        groups = {group: _State(*state) for group, state in manifest["groups"].items()}
        return groups if is_whole else None

    def _files(self) -> dict[str, int]:
        return {path.name: path.stat().st_size for path in text_whoosh.files(self.folder)}

    def _record(self, indexed: Mapping[str, _State]) -> None:
        manifest = {"version": INDEX_VERSION, "files": self._files(), "groups": indexed}
        write_atomically(self.folder / _MANIFEST, json.dumps(manifest).encode())

    def _catch_up(self, indexed: dict[str, _State] | None) -> None:
        if indexed is None:
            if self.folder.is_dir():
                shutil.rmtree(self.folder)
            self.folder.unlink(missing_ok=True)
            self.folder.mkdir(parents=True)
            text_whoosh.create(self.folder)
            indexed = {}
            self._record(indexed)
        stale = self._weed(indexed)
        waiting = [group for group in reversed(list(self.stamps)) if group not in indexed]
        total = len(waiting)

        def batch() -> Iterator[tuple[str, Entry]]:
            characters = 0
            while waiting and characters < BATCH_CHARACTERS:
                group = waiting.pop()
                entries = self.entries_of(group)
                for entry in entries:
                    characters += sum(
                        len(part) for parts in entry.fields.values() for part in parts
                    )
                    yield group, entry
                indexed[group] = _State(self.stamps[group], _digest(entries))
                self.progress(total - len(waiting), total)

        while stale or waiting:
            text_whoosh.replace(self.folder, stale, batch())
            self._record(indexed)
            stale = []

    def _weed(self, indexed: dict[str, _State]) -> list[str]:
        """Take the groups whose entries are no longer true out of `indexed`, and name them."""
        touched = [group for group in indexed if self.stamps.get(group) != indexed[group].stamp]
        stale = []
        for group in touched:
            digest = indexed.pop(group).digest
            if group in self.stamps and _digest(self.entries_of(group)) == digest:
                indexed[group] = _State(self.stamps[group], digest)
            else:
                stale.append(group)
        if touched and not stale:
            self._record(indexed)
        return stale
