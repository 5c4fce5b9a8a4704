"""The graph as it stood at one moment, for reading while the workspace changes.

A sync reads every file against one snapshot. So the order of the files, and how many were filed
before, changes no reading, and no worker waits for the lock.
"""

from __future__ import annotations

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path

from semink.pimo.graph import Graph
from semink.workspace.storage.folder import explained, locked
from semink.workspace.storage.index import Index
from semink.workspace.store import WorkspaceStore


class Snapshot(WorkspaceStore):
    """For reading only. Its caches are the workspace's."""

    def __init__(self, folder: Path, copy: Path):
        super().__init__(folder)
        self._copy = Index(copy, self.files)

    @contextmanager
    def reading(self, *, whole: bool = False) -> Iterator[Graph]:
        yield self._opened[0]

    def stamps(self) -> dict[str, str]:
        return self._opened[1]

    @cached_property
    def _opened(self) -> tuple[Graph, dict[str, str]]:
        return self._copy.open_as_it_is()


@contextmanager
def copied_index(store: WorkspaceStore) -> Iterator[Path]:
    """A folder for `Snapshot`. It takes next to no space, as the store's tables are linked."""
    with ExitStack() as held:
        with store.reading(), store.cache("snapshots") as parent, explained(store.folder):
            for other in parent.iterdir():
                _remove_if_abandoned(other)
            copy = Path(tempfile.mkdtemp(dir=parent))
            held.enter_context(locked(copy, exclusive=False))
            held.callback(shutil.rmtree, copy, ignore_errors=True)
            Index(store.cache_folder / "graph", store.files).copy_to(copy)
        yield copy


def _remove_if_abandoned(copy: Path) -> None:
    """A process that was killed leaves its copy behind, but not its lock."""
    with suppress(OSError):
        descriptor = os.open(copy, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(copy)
        finally:
            os.close(descriptor)
