"""The way from files to triples."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from semink.errors import InputError
from semink.workspace.filing.batch import drop_skimmed, file_batch, file_skimmed
from semink.workspace.filing.paper_facts import update_facts
from semink.workspace.filing.parsing import ParsedFile, read_task, skim_task
from semink.workspace.filing.plan import Task
from semink.workspace.filing.reports import Filed
from semink.workspace.filing.workers import Workers
from semink.workspace.storage.snapshot import copied_index
from semink.workspace.store import WorkspaceStore

BATCH = 64  # files that are held in memory, at most, before they are filed
BATCH_SECONDS = 5.0  # of reading that a kill may cost
READING_PER_FILING = 3  # a slow disk makes batches longer, so that filing stays a small part


@dataclass
class Run:
    filed: dict[Path, Filed] = field(default_factory=dict)
    failures: list[InputError] = field(default_factory=list)


def file_all(
    store: WorkspaceStore,
    tasks: Sequence[Task],
    reread: bool,
    jobs: int,
    progress: Callable[[int, int], None],
    after_batch: Callable[[Iterable[Filed]], None],
) -> Run:
    run, to_read = Run(), [task for task in tasks if task.twin_of is None]
    progress(0, len(tasks))
    with closing(Workers(store, jobs, to_read)) as workers:
        # 1. New papers are skimmed, so that their authors, citations and text are in the graph.
        skimmed = workers.map(skim_task, [task for task in to_read if task.is_new_paper])
        for papers in _in_batches(each for each in skimmed if isinstance(each, ParsedFile)):
            file_skimmed(store, papers)
        if any(task.reading for task in to_read):
            update_facts(store)

        # 2. Each file is parsed and analysed, and its handwriting is read against that graph.
        with (
            copied_index(store) as snapshot,
            closing(_Batch(store, run, reread, after_batch)) as batch,
        ):
            outcomes = workers.map(read_task, to_read, snapshot)
            for done, task in enumerate(tasks, 1):
                # 3. It is matched with what is filed, and written with the meaning of its notes.
                batch.add(task, None if task.twin_of else next(outcomes))
                progress(done, len(tasks))
    return run


class _Batch:
    """Files that wait to be filed in one change. Closing files them, also after Ctrl-C."""

    def __init__(
        self,
        store: WorkspaceStore,
        run: Run,
        reread: bool,
        after: Callable[[Iterable[Filed]], None],
    ):
        self._store, self._run, self._reread, self._after = store, run, reread, after
        self._ready: list[tuple[Task, ParsedFile | None]] = []
        self._due = time.monotonic() + BATCH_SECONDS

    def add(self, task: Task, outcome: ParsedFile | InputError | None) -> None:
        if isinstance(outcome, InputError):
            self._run.failures.append(outcome)
            if task.is_new_paper:
                drop_skimmed(self._store, task.file.path)
            return
        self._ready.append((task, outcome))
        if len(self._ready) >= BATCH or time.monotonic() >= self._due:
            self._after(self.close().values())

    def close(self) -> dict[Path, Filed]:
        ready, self._ready, start = self._ready, [], time.monotonic()
        filed = file_batch(self._store, ready, self._reread) if ready else {}
        self._run.filed |= filed
        end = time.monotonic()
        self._due = end + max(BATCH_SECONDS, READING_PER_FILING * (end - start))
        return filed


def _in_batches(papers: Iterable[ParsedFile]) -> Iterator[list[ParsedFile]]:
    rest = iter(papers)
    while batch := list(islice(rest, BATCH)):
        yield batch
