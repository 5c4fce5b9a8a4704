"""Filing a batch of files that were read, in one change to the workspace."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from semink.pimo.documents import StoredDocument, StoredFile
from semink.workspace.filing.annotation_iris import reuse_annotation_iris
from semink.workspace.filing.identity import new_iri, place_of
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.pending import PendingDocuments, has_vanished, pending_documents
from semink.workspace.filing.plan import Task
from semink.workspace.filing.reports import Filed
from semink.workspace.filing.writeback import Contents
from semink.workspace.store import WorkspaceStore


def file_batch(
    store: WorkspaceStore, batch: Sequence[tuple[Task, ParsedFile | None]], reread: bool
) -> dict[Path, Filed]:
    """A task comes without a parsed file if it is a twin of a file that is filed."""
    filed = {}
    with pending_documents(store) as pending:
        for task, parsed in batch:
            about = task.reading.about if task.reading else None
            if parsed:
                filed[task.file.path] = _file(pending, parsed, about, reread)
            elif result := _file_twin(pending, task):
                filed[task.file.path] = result
    return filed


def file_skimmed(store: WorkspaceStore, papers: Sequence[ParsedFile]) -> None:
    with pending_documents(store) as pending:
        for parsed in papers:
            if not (pending.at(parsed.file.path) or pending.with_print(parsed.print)):
                stored = _document(new_iri(pending, parsed), parsed, ())
                pending.put(Contents(stored, parsed.print.pages, ()))


def drop_skimmed(store: WorkspaceStore, path: Path) -> None:
    """For a file that could be skimmed and then could not be read."""
    with pending_documents(store) as pending:
        if (stored := pending.at(path)) and stored.path == path and stored.file.is_skimmed:
            pending.remove(stored.iri)


def _file(pending: PendingDocuments, parsed: ParsedFile, about: str | None, reread: bool) -> Filed:
    place = place_of(pending, parsed)
    _vacate(pending, parsed.file.path, place.iri)
    old = pending.documents.get(place.iri)
    topics = tuple(sorted({*(old.about if old else ()), *filter(None, [about])}))
    if old and not place.leads:
        copy = replace(parsed.file, marks=place.marks)
        pending.update(replace(old, copies=(*_others(old.copies, copy), copy), about=topics))
        return Filed(old.iri, "copy", parsed.warnings)
    if old and old.path == parsed.file.path and old.file.read_with and not parsed.file.read_with:
        return Filed(old.iri, "unchanged")  # its new marks wait for a sync
    keep_readings = not reread and _alike(old, parsed, topics)
    notes, warnings = reuse_annotation_iris(pending, place.iri, parsed, keep_readings)
    stored = _document(place.iri, parsed, topics)
    state = "new" if old is None or old.file.is_skimmed else "updated"
    if old:
        stored = _succeeding(pending, old, stored, {note.iri for note in notes})
    pending.put(Contents(stored, parsed.print.pages, notes))
    return Filed(place.iri, state, tuple(warnings), parsed.has_pixels)


def _document(iri: str, parsed: ParsedFile, topics: tuple[str, ...]) -> StoredDocument:
    return StoredDocument(
        iri=iri,
        title=parsed.title or parsed.file.path.stem,
        format=parsed.format,
        page_count=len(parsed.print.pages),
        file=parsed.file,
        about=topics,
        file_title=parsed.title,
        native_id=parsed.native_id,
        print_digest=parsed.print.digest,
        pictures=parsed.print.pictures,
        warnings=parsed.warnings,
    )


def _file_twin(pending: PendingDocuments, task: Task) -> Filed | None:
    """None if another process has changed the twin meanwhile; the next sync reads the file."""
    old = pending.documents.get(task.twin_of or "")
    twin = (
        next((file for file in old.files if file.digest == task.file.digest), None) if old else None
    )
    if old is None or twin is None:
        return None
    _vacate(pending, task.file.path, old.iri)
    held = tuple(note.iri for note in pending.contents(old.iri).notes)
    if twin is old.file and has_vanished(old):
        pending.update(_succeeding(pending, old, replace(old, file=task.file), set(held)))
        return Filed(old.iri, "moved")
    if old.path == task.file.path:  # by a sync that ran beside this one
        return Filed(old.iri, "unchanged")
    copy = replace(task.file, marks=held if twin is old.file else twin.marks)
    pending.update(replace(old, copies=(*_others(old.copies, copy), copy)))
    return Filed(old.iri, "copy")


def _alike(old: StoredDocument | None, parsed: ParsedFile, topics: tuple[str, ...]) -> bool:
    """Whether nothing was asked for that should change how old notes are read."""
    if old is None or old.file.is_outdated:
        return False
    return (old.file.read_with, old.about) == (parsed.file.read_with, topics)


def _others(files: Iterable[StoredFile], file: StoredFile) -> list[StoredFile]:
    return [each for each in files if each.path != file.path and each.path.exists()]


def _succeeding(
    pending: PendingDocuments, old: StoredDocument, new: StoredDocument, notes: set[str]
) -> StoredDocument:
    """The new state of a document, with the copies and former paths that the old one leaves."""
    copies, former = list(old.copies), set(old.former_paths)
    if not has_vanished(old):
        held = tuple(note.iri for note in pending.contents(old.iri).notes)
        copies.append(replace(old.file, marks=held))
    elif old.file.digest:
        former.add(old.path)
    # A copy with marks that are gone from here is a copy no more, and is read when next synced.
    kept = tuple(copy for copy in _others(copies, new.file) if notes.issuperset(copy.marks))
    return replace(new, copies=kept, former_paths=tuple(sorted(former - {new.path})))


def _vacate(pending: PendingDocuments, path: Path, newcomer: str) -> None:
    """Take the path from any other document that was filed there. Its notes stay."""
    for old in pending.having(path):
        if old.iri == newcomer:
            continue
        copies = tuple(copy for copy in old.copies if copy.path != path)
        former = tuple(each for each in old.former_paths if each != path)
        new = replace(old, copies=copies, former_paths=former)
        if old.path == path and old.file.digest:
            notes = len(pending.contents(old.iri).notes)
            if heir := next((copy for copy in copies if len(copy.marks) == notes), None):
                rest = tuple(_others(copies, heir))
                new = replace(new, file=replace(heir, marks=()), copies=rest)
            elif pending.is_bare(old):
                pending.remove(old.iri)
                continue
            else:
                new = replace(new, file=replace(old.file, digest=None))
        if new != old:
            pending.update(new)
