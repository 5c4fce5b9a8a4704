"""Reading files in several processes, once there is enough work to pay for starting them."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

from semink.errors import InputError, SeminkError
from semink.files import MEGABYTE
from semink.workspace.filing.parsing import ParsedFile, read_task
from semink.workspace.filing.plan import Task
from semink.workspace.store import WorkspaceStore

WORTH_WORKERS_SECONDS = 4.0  # of reading still to do; a worker takes about a second to start
# So much work needs no trial, which would load the models once more.
WORTH_WORKERS_FILES = 20
WORTH_WORKERS_BYTES = 5 * MEGABYTE
FEWEST_FILES = 3

Outcome = ParsedFile | InputError


class Workers:
    """Where the work is not plainly large, reads here at first and sees how long that takes."""

    def __init__(self, store: WorkspaceStore, jobs: int, tasks: Sequence[Task]):
        self._store, self._jobs, self._left = store, jobs, len(tasks)
        self._is_large = (
            len(tasks) >= WORTH_WORKERS_FILES or sum(map(_size, tasks)) >= WORTH_WORKERS_BYTES
        )
        self._seconds: list[float] = []
        self._pool: ProcessPoolExecutor | None = None

    def read(self, tasks: Sequence[Task]) -> Iterator[Outcome]:
        """An outcome for each task, in order."""
        for done, task in enumerate(tasks):
            if self._pool or self._pays():
                yield from self._read_apart(tasks[done:])
                return
            start = time.perf_counter()
            outcome = _attempt(self._store, task)
            self._seconds.append(time.perf_counter() - start)
            self._left -= 1
            yield outcome

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def _pays(self) -> bool:
        timed = self._seconds[1:]  # the first also loads libraries and models
        expected = self._left * sum(timed) / len(timed) if timed else 0
        is_long = self._is_large or expected > WORTH_WORKERS_SECONDS
        return self._jobs > 1 and self._left >= FEWEST_FILES and is_long

    def _read_apart(self, tasks: Sequence[Task]) -> Iterator[Outcome]:
        # The largest first, so that no worker is left alone with one at the end.
        futures = {task: self._submit(task) for task in sorted(tasks, key=_size, reverse=True)}
        for done, task in enumerate(tasks):
            try:
                yield futures[task].result()
            except BrokenProcessPool:
                # One file takes all workers down with it. Each is tried alone, to find which.
                yield from map(self._read_alone, tasks[done:])
                return

    def _read_alone(self, task: Task) -> Outcome:
        for _ in range(2):  # the first try may meet the pool that broke
            try:
                return self._submit(task).result()
            except BrokenProcessPool:
                self.close()
        return InputError(task.file.path, "the process that read it died, perhaps out of memory")

    def _submit(self, task: Task) -> Future[Outcome]:
        if self._pool is None:
            # A forked process would inherit locks, and the stores' and models' dead threads.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._jobs, context, initializer=_start_worker)
        # A process that starts now inherits the mask, so Ctrl-C is for this one alone to hear.
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return self._pool.submit(_attempt_in, self._store.folder, task)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)


def _size(task: Task) -> int:
    try:
        return task.file.path.stat().st_size
    except OSError:
        return 0


def _start_worker() -> None:
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _attempt_in(folder: Path, task: Task) -> Outcome:
    return _attempt(WorkspaceStore(folder), task)


def _attempt(store: WorkspaceStore, task: Task) -> Outcome:
    try:
        return read_task(store, task)
    except InputError as error:
        return error
    except SeminkError:
        raise
    except Exception as error:  # one odd file must not cost a library's sync
        cause = f"semink failed on it ({type(error).__name__}: {error}); please report this"
        return InputError(task.file.path, cause)
