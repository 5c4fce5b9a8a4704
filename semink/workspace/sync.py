"""The main job: from files with ink to annotations in the graph."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from semink.errors import InputError
from semink.formats.reading import find_documents
from semink.handwriting.reading import Vocabulary
from semink.pimo.documents import StoredDocument
from semink.pimo.namespaces import key_of
from semink.pimo.sources import document_source
from semink.pimo.things import resolve
from semink.pimo.zotero_files import all_zotero_annotations
from semink.workspace.filing.plan import Planner
from semink.workspace.filing.reports import Filed, SyncedDocument, reports
from semink.workspace.filing.zotero import ZoteroLibraries
from semink.workspace.learning_advice import HAND_FOLDER
from semink.workspace.note_records import listed_notes
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

BETTER_WITH_MODELS = "scans and photographs read better with the models of `semink model fetch`"
FEW_DOCUMENTS = 3
MANY_DOCUMENTS = 10  # to index so many would hold up the next search

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class SyncReport:
    documents: tuple[SyncedDocument, ...]  # in the order given; unchanged ones too
    failures: tuple[InputError, ...]  # files that could not be read
    warnings: tuple[str, ...] = ()  # those that are about no single document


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
    brief: bool = False,
) -> SyncReport:
    """File these documents, and those in these folders, with their marks and notes.

    A file that cannot be read is among the report's failures, and the others go on. With `jobs`
    above 1, a script must guard its top level with `if __name__ == "__main__"`. A `brief`
    report of more than three documents leaves out the annotations of the unchanged ones.
    """
    given = [paths] if isinstance(paths, str | Path) else paths
    files = [_real(file) for file in find_documents(map(Path, given))]
    zotero = ZoteroLibraries(store, files)
    with store.reading() as graph:
        topic = resolve(graph, about).value if about else None
    lists, model = Vocabulary.named(vocabulary), _optional(image_model)
    options = ReadingOptions(topic, lists, static, depth, weight, model, language)
    plan = partial(_planner, store, options, reread, _optional(pdf), _optional(original))
    filed, failures = _run(store, zotero.files, plan(), jobs, progress)
    if zotero.forget_trashed():  # a document that is gone may have had a copy that stays
        again, _ = _run(store, [*filed], plan(), jobs, progress)
        filed |= {path: each for path, each in again.items() if each.state != "unchanged"}
    changed = [each.iri for each in filed.values() if each.state != "unchanged"]
    if len(changed) >= MANY_DOCUMENTS:
        _tidy_caches(store, changed)
    documents = tuple(
        reports(store, filed, list_unchanged=not brief or len(filed) <= FEW_DOCUMENTS)
    )
    warnings = zotero.warnings
    if any(each.has_pixels for each in filed.values()) and not model:
        from semink.workspace.models import default_image_model

        warnings += [] if default_image_model() else [BETTER_WITH_MODELS]
    return SyncReport(documents, (*zotero.failures, *failures), tuple(warnings))


def file_texts(
    store: WorkspaceStore, paths: Sequence[Path], *, jobs: int = 1, progress: Progress | None = None
) -> tuple[dict[Path, str], list[InputError]]:
    """File documents for their text, and leave their marks to a sync. Returns IRIs and failures."""
    if not paths:
        return {}, []
    files = [*dict.fromkeys(map(_real, paths))]
    filed, failures = _run(store, files, _planner(store), jobs, progress)
    return {path: each.iri for path, each in filed.items()}, failures


def file_document(
    store: WorkspaceStore,
    path: str | Path,
    *,
    pdf: Path | None = None,
    original: Path | None = None,
) -> StoredDocument:
    """The document in this file, which is filed for its text if it is new."""
    planner = _planner(store, pdf=_optional(pdf), original=_optional(original))
    filed, failures = _run(store, [_real(path)], planner, 1, None)
    if failures:
        raise failures[0]
    with store.reading() as graph:
        return next(each for each in catalogue(store, graph) if each.iri == filed[_real(path)].iri)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _planner(
    store: WorkspaceStore,
    reading: ReadingOptions | None = None,
    reread: bool = False,
    pdf: Path | None = None,
    original: Path | None = None,
) -> Planner:
    with store.reading() as graph:
        stored, zotero = catalogue(store, graph), all_zotero_annotations(graph)
    return Planner(stored, reading, reread, pdf, original, zotero)


def _run(
    store: WorkspaceStore,
    files: Sequence[Path],
    planner: Planner,
    jobs: int,
    progress: Progress | None,
) -> tuple[dict[Path, Filed], list[InputError]]:
    filed, failures, tasks = {}, [], []
    with memo(store, "digests") as digests:
        for path in files:
            try:
                if task := planner.task(path, digests):
                    tasks.append(task)
                else:
                    filed[path] = Filed(planner.by_path[path][0].iri, "unchanged")
            except InputError as error:
                failures.append(error)
    if tasks:
        from semink.workspace.filing.pipeline import file_all  # slow to import

        if any(task.reading for task in tasks) and (store.folder / HAND_FOLDER).is_dir():
            from semink.workspace.learn import relearn_if_outdated

            relearn_if_outdated(store)
        # A copy is compared with its document's leading file, so that is read first.
        tasks.sort(key=lambda task: planner.is_copy(task.file.path))
        report = progress or (lambda done, total: None)
        run = file_all(store, tasks, planner.reread, jobs, report, partial(_list_ahead, store))
        filed |= run.filed
        failures += run.failures
    _settle_facts(store)
    return {path: filed[path] for path in files if path in filed}, failures


def _tidy_caches(store: WorkspaceStore, documents: Iterable[str]) -> None:
    from semink.workspace.search import index_ahead
    from semink.workspace.wordlists import drop_old_counts

    store.compact_index(map(document_source, documents))
    drop_old_counts(store)
    index_ahead(store)


def _list_ahead(store: WorkspaceStore, filed: Iterable[Filed]) -> None:
    """List and index a batch's notes while the workers read on, and not after they are done."""
    from semink.workspace.search import index_notes_ahead

    list(listed_notes(store, [each.iri for each in filed]))
    index_notes_ahead(store)


def _settle_facts(store: WorkspaceStore) -> None:
    """Update the papers' facts, unless the workspace is as the last update left it."""

    def state() -> str:
        return key_of(*(f"{name} {stamp}" for name, stamp in sorted(store.stamps().items())))

    with memo(store, "facts") as kept:
        if store.stamps() and not kept.holds("settled", state()):
            from semink.workspace.filing.paper_facts import update_facts

            update_facts(store)
            kept.recall("settled", state(), lambda: True)


def _real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))


def _optional(path: str | Path | None) -> Path | None:
    return _real(path) if path else None
