"""The main job: from files with ink to annotations in the graph."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from semink.errors import InputError
from semink.formats.reading import find_documents
from semink.handwriting.reading import Vocabulary
from semink.pimo.documents import StoredDocument
from semink.pimo.things import resolve
from semink.workspace.filing.plan import Planner, Task
from semink.workspace.filing.reports import Filed, SyncedDocument, reports
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

BATCH = 64  # files filed in one change, and so the most that an interruption makes one read again

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class SyncReport:
    documents: tuple[SyncedDocument, ...]  # in the order given; unchanged ones too
    failures: tuple[InputError, ...]  # files that could not be read


def sync(
    store: WorkspaceStore,
    paths: str | Path | Iterable[str | Path],
    *,
    about: str | None = None,
    vocabulary: str = Vocabulary.BOTH,
    static: bool = False,
    depth: int = 4,
    weight: float = 1.0,
    language: str | None = None,
    image_model: str | Path | None = None,
    pdf: str | Path | None = None,
    original: str | Path | None = None,
    reread: bool = False,
    jobs: int = 1,
    progress: Progress | None = None,
) -> SyncReport:
    """File these documents, and those in these folders, with their marks and notes.

    A file that cannot be read is among the report's failures, and the others go on. With `jobs`
    above 1, a script must guard its top level with `if __name__ == "__main__"`.
    """
    given = [paths] if isinstance(paths, str | Path) else paths
    files = [_real(file) for file in find_documents(map(Path, given))]
    with store.reading() as graph:
        topic = resolve(graph, about).value if about else None
        stored = catalogue(store, graph)
    model = _real(image_model) if image_model else None
    options = ReadingOptions(
        topic, Vocabulary.named(vocabulary), static, depth, weight, model, language
    )
    planner = Planner(stored, options, reread, _optional(pdf), _optional(original))
    run = _run(store, files, planner, reread, jobs, progress)
    filed = {path: run.filed.get(path, Filed(iri, "unchanged")) for path, iri in run.iris.items()}
    return SyncReport(tuple(reports(store, filed)), tuple(run.failures))


def file_texts(
    store: WorkspaceStore, paths: Sequence[Path], *, jobs: int = 1, progress: Progress | None = None
) -> tuple[dict[Path, str], list[InputError]]:
    """File documents for their text, and leave their marks to a sync. Returns IRIs and failures."""
    with store.reading() as graph:
        planner = Planner(catalogue(store, graph), None, False, None, None)
    run = _run(store, [*dict.fromkeys(map(_real, paths))], planner, False, jobs, progress)
    return run.iris, run.failures


def file_document(
    store: WorkspaceStore,
    path: str | Path,
    *,
    pdf: Path | None = None,
    original: Path | None = None,
) -> StoredDocument:
    """The document in this file, which is filed for its text if it is new."""
    with store.reading() as graph:
        planner = Planner(catalogue(store, graph), None, False, _optional(pdf), _optional(original))
    run = _run(store, [_real(path)], planner, False, 1, None)
    if run.failures:
        raise run.failures[0]
    with store.reading() as graph:
        return next(each for each in catalogue(store, graph) if each.iri in run.iris.values())


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Run:
    iris: dict[Path, str] = field(default_factory=dict)
    filed: dict[Path, Filed] = field(default_factory=dict)
    failures: list[InputError] = field(default_factory=list)


def _run(
    store: WorkspaceStore,
    files: Sequence[Path],
    planner: Planner,
    reread: bool,
    jobs: int,
    progress: Progress | None,
) -> _Run:
    run, tasks = _Run(), {}
    with memo(store, "digests") as digests:
        for position, path in enumerate(files):
            try:
                if task := planner.task(path, digests):
                    tasks[position] = task
                else:
                    run.iris[path] = planner.by_path[path][0].iri
            except InputError as error:
                run.failures.append(error)
    if tasks:
        # A batch is read against the graph that earlier batches left. It goes by position among
        # all files, changed or not, so a sync that is run again after a crash reads the same.
        groups = groupby(tasks, key=lambda position: position // BATCH)
        batches = [[tasks[position] for position in group] for _, group in groups]
        _read_and_file(store, batches, run, reread, jobs, progress)
    run.iris |= {path: filed.iri for path, filed in run.filed.items()}
    run.iris = {path: run.iris[path] for path in files if path in run.iris}
    return run


def _read_and_file(
    store: WorkspaceStore,
    batches: Sequence[Sequence[Task]],
    run: _Run,
    reread: bool,
    jobs: int,
    progress: Progress | None,
) -> None:
    from semink.workspace.filing.batch import file_batch
    from semink.workspace.filing.workers import Workers

    done, total = 0, sum(map(len, batches))
    to_read = [task for batch in batches for task in batch if task.twin_of is None]
    with closing(Workers(store, jobs, to_read)) as workers:
        for batch in batches:
            outcomes = workers.read([task for task in batch if task.twin_of is None])
            ready = []
            for task in batch:
                if progress:
                    progress(done, total)
                outcome = None if task.twin_of else next(outcomes)
                if isinstance(outcome, InputError):
                    run.failures.append(outcome)
                else:
                    ready.append((task, outcome))
                done += 1
            if ready:
                run.filed |= file_batch(store, ready, reread)


def _real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))


def _optional(path: str | Path | None) -> Path | None:
    return _real(path) if path else None
