"""Keeps a folder synced.

It polls sizes and times, so it needs no file-system events.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from semink.errors import InputError, SeminkError, UsageError
from semink.formats.changes import FolderChanges
from semink.formats.folders import is_folder
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import SyncReport, sync

SHORTEST_PAUSE = 0.25  # seconds between two looks at the folder
PAUSE_PER_LOOK = 20  # times what a look took, so that a large folder keeps no core busy
LONGEST_PAUSE = 10.0  # seconds

_Sync = Callable[[list[Path]], SyncReport]


def watch(
    store: WorkspaceStore,
    /,
    folder: str | Path,
    *,
    settle: float = 2.0,
    stop: threading.Event | None = None,
    **options: Any,
) -> Iterator[SyncReport]:
    """Sync what is in `folder`, then what appears or changes, until `stop` is set.

    A document waits until its files have not changed for `settle` seconds. One that cannot be
    read is among a report's failures, and is tried again when it changes. `options` are
    those of `sync`.
    """
    if not is_folder(folder):
        raise InputError(folder, "a folder to watch is needed, and this is none")
    if not 0 <= settle < math.inf:
        raise UsageError("the time to settle must be a number of seconds, 0 or more")

    def run(paths: list[Path]) -> SyncReport:
        return sync(store, paths, **options)

    run([])  # a wrong option or workspace is refused now, not when the first file comes
    return _rounds(FolderChanges(Path(folder), settle), run, stop or threading.Event())


def _rounds(changes: FolderChanges, run: _Sync, stop: threading.Event) -> Iterator[SyncReport]:
    while not stop.is_set():
        start = time.monotonic()
        ready = changes.settled(start)
        pause = (time.monotonic() - start) * PAUSE_PER_LOOK
        if ready:
            yield from _surviving(run, ready)
        stop.wait(min(max(pause, SHORTEST_PAUSE), LONGEST_PAUSE))


def _surviving(run: _Sync, paths: list[Path]) -> list[SyncReport]:
    """Nobody is there to start a watch again, so even a fault of semink's costs only its file."""
    try:
        return [run(paths)]
    except SeminkError:
        raise
    except Exception as error:
        if len(paths) > 1:
            return [report for path in paths for report in _surviving(run, [path])]
        return [SyncReport((), (InputError(paths[0], f"semink failed on it: {error!r}"),))]
