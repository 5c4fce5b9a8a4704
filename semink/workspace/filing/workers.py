"""Reading files in several processes, once there is enough work to pay for starting them."""

from __future__ import annotations

import atexit
import gc
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import lru_cache, partial
from pathlib import Path

from semink.errors import InputError, SeminkError
from semink.files import MEGABYTE
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.plan import Task
from semink.workspace.storage.snapshot import Snapshot
from semink.workspace.store import WorkspaceStore

WORTH_WORKERS_SECONDS = 4.0  # of reading still to do; a worker takes about a second to start
# So much work needs no trial, which would load the models once more.
WORTH_WORKERS_FILES = 20
WORTH_WORKERS_BYTES = 5 * MEGABYTE
FEWEST_FILES = 3
AHEAD_PER_JOB = 4  # files that are read before their turn, which bounds the memory

Outcome = ParsedFile | InputError | None
Work = Callable[[WorkspaceStore, Task], ParsedFile | None]


class Workers:
    """Where the work is not plainly large, reads here at first and sees how long that takes."""

    def __init__(self, store: WorkspaceStore, jobs: int, tasks: Sequence[Task]):
        self._store, self._jobs = store, jobs
        self._is_large = (
            len(tasks) >= WORTH_WORKERS_FILES or sum(map(_size, tasks)) >= WORTH_WORKERS_BYTES
        )
        self._pool: ProcessPoolExecutor | None = None

    def map(
        self, work: Work, tasks: Sequence[Task], snapshot: Path | None = None
    ) -> Iterator[Outcome]:
        """An outcome for each task, in order. With `snapshot`, the work sees that graph."""
        store = Snapshot(self._store.folder, snapshot) if snapshot else self._store
        seconds: list[float] = []
        for done, task in enumerate(tasks):
            if self._pool or self._pays(seconds, len(tasks) - done):
                job = partial(_attempt_in, work, self._store.folder, snapshot)
                yield from self._apart(job, tasks[done:])
                return
            start = time.perf_counter()
            outcome = _attempt(work, store, task)
            seconds.append(time.perf_counter() - start)
            yield outcome

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def _pays(self, seconds: Sequence[float], left: int) -> bool:
        timed = seconds[1:]  # the first also loads libraries and models
        expected = left * sum(timed) / len(timed) if timed else 0
        is_long = self._is_large or expected > WORTH_WORKERS_SECONDS
        return self._jobs > 1 and left >= FEWEST_FILES and is_long

    def _apart(self, job: Callable[[Task], Outcome], tasks: Sequence[Task]) -> Iterator[Outcome]:
        futures: deque[Future[Outcome]] = deque()
        for done, task in enumerate(tasks):
            try:
                for later in tasks[done + len(futures) : done + AHEAD_PER_JOB * self._jobs]:
                    futures.append(self._submit(job, later))
                outcome = futures.popleft().result()
            except BrokenProcessPool:
                # One file takes all workers down with it. This one is tried alone, to find which.
                futures.clear()
                self.close()
                outcome = self._alone(job, task)
            yield outcome

    def _alone(self, job: Callable[[Task], Outcome], task: Task) -> Outcome:
        try:
            return self._submit(job, task).result()
        except BrokenProcessPool:
            self.close()
        return InputError(task.file.path, "the process that read it died, perhaps out of memory")

    def _submit(self, job: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
        if self._pool is None:
            # A forked process would inherit locks, and the stores' and models' dead threads.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(
                self._jobs, context, initializer=_start_worker, initargs=(gc.get_threshold(),)
            )
        # A process that starts now inherits the mask, so Ctrl-C is for this one alone to hear.
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return self._pool.submit(job, task)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)


def _size(task: Task) -> int:
    try:
        return task.file.path.stat().st_size
    except OSError:
        return 0


def _start_worker(gc_thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*gc_thresholds)
    atexit.register(gc.freeze)  # the sync waits for this process to end
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _attempt_in(work: Work, folder: Path, snapshot: Path | None, task: Task) -> Outcome:
    return _attempt(work, _opened(folder, snapshot), task)


@lru_cache(1)
def _opened(folder: Path, snapshot: Path | None) -> WorkspaceStore:
    return Snapshot(folder, snapshot) if snapshot else WorkspaceStore(folder)


def _attempt(work: Work, store: WorkspaceStore, task: Task) -> Outcome:
    try:
        return work(store, task)
    except InputError as error:
        return error
    except SeminkError:
        raise
    except Exception as error:  # one odd file must not cost a library's sync
        cause = f"semink failed on it ({type(error).__name__}: {error}); please report this"
        return InputError(task.file.path, cause)
