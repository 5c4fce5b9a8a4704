"""Following Zotero: its database is imported, and says which files a sync is to read."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from semink.errors import InputError
from semink.formats.folders import is_file
from semink.formats.zotero.database import state_of
from semink.formats.zotero.folder import STORAGE, database_over, is_database
from semink.pimo.sources import source_name
from semink.pimo.zotero_files import files_of
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

MOST_NAMED = 3  # problems of one library


class ZoteroLibraries:
    """Brings the libraries among `found` up to date, and those that store any of the files."""

    def __init__(self, store: WorkspaceStore, found: Sequence[Path]):
        self._store = store
        self._whole: list[Path] = []  # databases that were asked for themselves
        self.failures: list[InputError] = []
        self.warnings: list[str] = []
        files = [path for path in found if not is_database(path)]
        holders = (database_over(path.parent.parent) for path in files)
        for database in dict.fromkeys([*filter(is_database, found), *filter(None, holders)]):
            try:
                attached = self._refresh(database)
            except InputError as error:
                self.failures.append(error)
                continue
            if database in found:
                self._whole.append(database)
                files += attached
        self.files = [*dict.fromkeys(files)]

    def forget_trashed(self) -> bool:
        """Call it after the files are filed, when a renamed one has taken its document along."""
        gone = self._no_longer_stored() if self._whole else []
        if not gone:
            return False
        from semink.workspace.forget import CorrectionsAtStakeError, forget

        for path in list(gone):
            try:
                forget(self._store, path)
            except CorrectionsAtStakeError:
                gone.remove(path)
                cause = "it has left Zotero, but is kept for your corrections"
                self.warnings.append(f"{path}: {cause}; `semink forget` can drop it")
        return bool(gone)

    def _no_longer_stored(self) -> list[Path]:
        storages = [database.with_name(STORAGE).resolve() for database in self._whole]
        with self._store.reading() as graph:
            filed = {each.path for each in catalogue(self._store, graph)}
            attached = {file for each in self._whole for file in files_of(graph, _source(each))}
        rest = filed - attached - set(self.files)
        return sorted(path for path in rest if path.parent.parent in storages)

    def _refresh(self, database: Path) -> list[Path]:
        """The files to read: its own, and linked ones that have left it and so lose their marks."""
        source, state = _source(database), state_of(database)
        before = self._files_of(source)
        with memo(self._store, "zotero") as kept:

            def stamp() -> str:
                return f"{state} {self._store.stamps().get(source)}"

            problems = [] if kept.holds(source, stamp()) else _import(self._store, database)
            problems = kept.recall(source, stamp(), partial(list, problems))
        attached = self._files_of(source)
        missing = [file for file in attached if not is_file(file)]
        problems += [f"{file} is missing; Zotero may not have downloaded it" for file in missing]
        self.warnings += [f"{database}: {problem}" for problem in problems[:MOST_NAMED]]
        if len(problems) > MOST_NAMED:
            self.warnings.append(f"{database}: {len(problems) - MOST_NAMED} more such problems")
        storage = database.with_name(STORAGE).resolve()
        unlinked = [file for file in before if file.parent.parent != storage]
        return [file for file in dict.fromkeys([*attached, *unlinked]) if is_file(file)]

    def _files_of(self, source: str) -> list[Path]:
        with self._store.reading() as graph:
            return files_of(graph, source)


def _source(database: Path) -> str:
    return source_name("imports", str(database))


def _import(store: WorkspaceStore, database: Path) -> list[str]:
    """Returns what was left out."""
    from semink.workspace.filing.imports import read_source, store_sources  # slow to import
    from semink.workspace.filing.joins import rejoin
    from semink.workspace.filing.relinking import relink

    before = store.stamps()
    read = read_source(database, lenient=False)
    _, stored = store_sources(store, [read])
    if store.stamps() != before:
        rejoin(store)
        relink(store, stored)
    return [problem.cause for problem in read.problems]
