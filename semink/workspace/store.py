"""A workspace on disk, and taking turns at it."""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path

from semink.errors import WorkspaceError
from semink.pimo.graph import Graph
from semink.pimo.sources import SOURCE_NAME, source_graph
from semink.pimo.terms import Statement, in_graph
from semink.workspace.storage.folder import (
    FORMAT,
    SourceFiles,
    explained,
    format_of,
    locked,
    prepare,
    size_in,
)
from semink.workspace.storage.in_memory import GraphInMemory
from semink.workspace.storage.index import Index
from semink.workspace.storage.migration import migrate
from semink.workspace.storage.source_syntax import encoded


class Change:
    """Sources to replace or remove together. `graph` is the state before the change."""

    def __init__(self, graph: Graph):
        self.graph = graph
        self.contents: dict[str, bytes | None] = {}

    def put(self, name: str, statements: Iterable[Statement]) -> None:
        """Replace a source. Statements that name no graph go into the source's own."""
        if not SOURCE_NAME.fullmatch(name):
            raise ValueError(f"not a source's name: {name!r}")
        self.contents[name] = encoded(name, in_graph(statements, source_graph(name))) or None

    def remove(self, name: str) -> None:
        self.put(name, ())


class _Turn(threading.local):
    graph: Graph | None = None  # set while this thread holds the lock


class WorkspaceStore:
    """Holds nothing open between calls, so it sees what other processes write."""

    def __init__(self, folder: str | Path | None = None):
        self.folder = Path(folder or _default_folder()).expanduser().absolute()
        prepare(self.folder)
        migrate(self.folder)
        self.files = SourceFiles(self.folder)
        self._in_memory = GraphInMemory(self.files)
        self._turn = _Turn()

    @contextmanager
    def reading(self, *, whole: bool = False) -> Iterator[Graph]:
        """The graph, which no process changes before the block ends.

        Only if it is `whole` does its store surely hold the details of annotations.
        """
        if self._turn.graph is not None:
            if whole and not self._turn.graph.is_whole:
                raise RuntimeError("this thread would wait for its own lock")
            yield self._turn.graph
            return
        while True:
            with locked(self.folder, exclusive=False):
                if graph := self._open(whole):
                    with self._holding(graph):
                        yield graph
                    return
            with locked(self.folder, exclusive=True):
                self._open_mended(whole).close()

    @contextmanager
    def writing(self) -> Iterator[Change]:
        """A change that lands whole when the block ends, or not at all if it raises."""
        if self._turn.graph is not None:
            raise RuntimeError("this thread would wait for its own lock")
        with locked(self.folder, exclusive=True):
            change = Change(self._open_mended())
            with self._holding(change.graph):
                yield change
            with explained(self.folder):
                if format_of(self.folder) < FORMAT:
                    raise OSError(0, "it could not be backed up and brought to the new format")
                self.files.commit(change.contents)
            # The change is safe by now. If the index fails, its next reader says why.
            with suppress(WorkspaceError):
                self._open_mended().close()

    def stamps(self) -> dict[str, str]:
        """For each source, a text that changes when its statements do."""
        return self.files.stamps()

    @contextmanager
    def cache(self, name: str) -> Iterator[Path]:
        """A folder for derived files, locked. Take `reading` first if both are needed."""
        folder = self.cache_folder / name
        with explained(self.folder):
            folder.mkdir(parents=True, exist_ok=True)
        with locked(folder, exclusive=True):
            yield folder

    @cached_property
    def cache_folder(self) -> Path:
        """cache/, or a temporary folder if the workspace is read-only."""
        folder = self.folder / "cache"
        with suppress(OSError):
            folder.mkdir(exist_ok=True)
        if folder.is_dir() and os.access(folder, os.W_OK):
            return folder
        self._scratch = tempfile.TemporaryDirectory(prefix="semink-")  # goes with this object
        return Path(self._scratch.name)

    def distrust_index(self) -> None:
        """Have the next reader build the store afresh."""
        with suppress(OSError):
            self._index().distrust()

    def compact_index(self, written: Iterable[str]) -> None:
        """Build the store afresh, which halves its size, if these sources are most of it anyway."""
        sizes = {name: size_in(stamp) for name, stamp in self.stamps().items()}
        if 2 * sum(sizes.get(name, 0) for name in set(written)) > sum(sizes.values()):
            with locked(self.folder, exclusive=True):
                self.distrust_index()
                self._open_mended().close()

    def _index(self) -> Index:
        return Index(self.cache_folder / "graph", self.files)

    def _open(self, whole: bool) -> Graph | None:
        if self.files.interrupted:
            return None
        own = Index(self.folder / "cache" / "graph", self.files)  # serves even if read-only
        graph = own.open(whole) or self._index().open(whole)
        return graph or (self._in_memory.open() if whole else None)

    def _open_mended(self, whole: bool = False) -> Graph:
        with explained(self.folder):
            self.files.finish()
            if graph := self._open(whole):
                return graph
            self._index().update(whole)
        if graph := self._open(whole):
            return graph
        raise WorkspaceError(f"the files of {self.folder} changed while they were read; try again")

    @contextmanager
    def _holding(self, graph: Graph) -> Iterator[None]:
        self._turn.graph = graph
        try:
            with closing(graph):
                yield
        except (OSError, RuntimeError) as error:
            # Damage that leaves sizes and dates alone shows only when the store is read.
            if "corrupt" not in str(error).lower():
                raise
            self.distrust_index()
            raise WorkspaceError(
                f"the index of {self.folder} was damaged and is set aside. "
                "Nothing stored is lost; run the command again"
            ) from error
        finally:
            self._turn.graph = None


def _default_folder() -> Path:
    if named := os.environ.get("SEMINK_WORKSPACE"):
        return Path(named)
    from platformdirs import user_data_path

    return user_data_path("semink") / "workspace"
