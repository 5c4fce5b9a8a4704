"""A text index that follows its sources: it catches up when it is asked, and mends itself."""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from semink.errors import SeminkError
from semink.files import write_atomically
from semink.search import text_whoosh
from semink.search.text_entries import Entry, Field, Matches

INDEX_VERSION = 1  # raise it when words are split or stemmed differently
BATCH_CHARACTERS = 20_000_000  # an interrupted catch-up loses no more than this

_MANIFEST = "manifest.json"


@dataclass(frozen=True)
class TextIndex:
    """Entries come in named groups. A group is indexed again when its stamp changes.

    The caller keeps other processes out of `folder` during `find`.
    """

    folder: Path
    stamps: Mapping[str, str]
    entries_of: Callable[[str], Iterable[Entry]]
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

    def _indexed(self) -> dict[str, str] | None:
        """The stamps of what the index holds, or None if it is not as it was left."""
        try:
            manifest = json.loads((self.folder / _MANIFEST).read_bytes())
        except (OSError, ValueError):
            return None
        is_whole = manifest["version"] == INDEX_VERSION and manifest["files"] == self._files()
        return manifest["stamps"] if is_whole else None

    def _files(self) -> dict[str, int]:
        return {path.name: path.stat().st_size for path in text_whoosh.files(self.folder)}

    def _record(self, indexed: Mapping[str, str]) -> None:
        manifest = {"version": INDEX_VERSION, "files": self._files(), "stamps": indexed}
        write_atomically(self.folder / _MANIFEST, json.dumps(manifest).encode())

    def _catch_up(self, indexed: dict[str, str] | None) -> None:
        if indexed is None:
            if self.folder.is_dir():
                shutil.rmtree(self.folder)
            self.folder.unlink(missing_ok=True)
            self.folder.mkdir(parents=True)
            text_whoosh.create(self.folder)
            indexed = {}
            self._record(indexed)
        stale = [group for group, stamp in indexed.items() if self.stamps.get(group) != stamp]
        for group in stale:
            del indexed[group]
        waiting = [group for group in reversed(list(self.stamps)) if group not in indexed]
        total = len(waiting)

        def batch() -> Iterator[tuple[str, Entry]]:
            characters = 0
            while waiting and characters < BATCH_CHARACTERS:
                group = waiting.pop()
                for entry in self.entries_of(group):
                    characters += sum(
                        len(part) for parts in entry.fields.values() for part in parts
                    )
                    yield group, entry
                indexed[group] = self.stamps[group]
                self.progress(total - len(waiting), total)

        while stale or waiting:
            text_whoosh.replace(self.folder, stale, batch())
            self._record(indexed)
            stale = []
