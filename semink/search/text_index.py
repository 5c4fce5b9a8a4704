"""A text index that follows its sources: it catches up when it is asked, and mends itself."""

from __future__ import annotations

import hashlib
import shutil
import sqlite3
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from semink.errors import WorkspaceError
from semink.search.text_database import VERSION, GroupState, TextDatabase
from semink.search.text_entries import Entry, Field, Matches

BATCH_CHARACTERS = 20_000_000  # an interrupted catch-up loses no more than this
MOST_DEAD_SHARE = 0.75  # of all rows; past it, the index is made afresh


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
        """Entries that match in the fields of one tier all come before those that need the next.

        `within` holds IRIs of entries or of their documents. With no `limit`, no spots are sought.
        """

        def attempt(afresh: bool) -> Matches:
            with closing(self._opened(afresh)) as database:
                if database.dead_share() > MOST_DEAD_SHARE:
                    raise sqlite3.DataError("most rows are dead")
                self._catch_up(database)
                return database.find(text, tiers, limit, within)

        try:
            return attempt(afresh=False)
        except (sqlite3.DatabaseError, ValueError, TypeError):  # damage shows as any of these
            pass
        try:
            return attempt(afresh=True)
        except (sqlite3.OperationalError, OSError) as error:
            raise WorkspaceError(
                f"the search index in {self.folder} cannot be written: {error}. "
                "Nothing stored is lost; free some space, then run the command again"
            ) from error

    def _opened(self, afresh: bool) -> TextDatabase:
        path = self.folder / f"index-{VERSION}.sqlite"
        if afresh or not path.is_file():
            if self.folder.is_dir():
                shutil.rmtree(self.folder)
            self.folder.unlink(missing_ok=True)
            self.folder.mkdir(parents=True)
        return TextDatabase(path)

    def _catch_up(self, database: TextDatabase) -> None:
        indexed = database.groups()
        for group in indexed.keys() - self.stamps.keys():
            database.drop(group)
        current = {
            group for group, state in indexed.items() if state.stamp == self.stamps.get(group)
        }
        waiting, characters = [group for group in self.stamps if group not in current], 0
        for done, group in enumerate(waiting, 1):
            entries = self.entries_of(group)
            state = GroupState(self.stamps[group], _digest(entries))
            if group in indexed and indexed[group].digest == state.digest:
                database.restamp(group, state.stamp)
                continue
            database.drop(group)
            database.add(group, state, entries)
            self.progress(done, len(waiting))
            characters += sum(len(p) for e in entries for parts in e.fields.values() for p in parts)
            if characters >= BATCH_CHARACTERS:
                database.commit()
                characters = 0
        database.commit()


def _digest(entries: Sequence[Entry]) -> str:
    return hashlib.sha256(repr(entries).encode()).hexdigest()[:16]
