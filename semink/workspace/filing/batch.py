"""Filing a batch of files that were read, in one change to the workspace."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from semink.pimo.documents import StoredDocument, StoredFile
from semink.pimo.sources import document_source
from semink.workspace.filing.arrivals import Arrival
from semink.workspace.filing.identity import place_of
from semink.workspace.filing.joins import Joiner
from semink.workspace.filing.lasting_notes import lasting_notes
from semink.workspace.filing.meanings import interpreter
from semink.workspace.filing.plan import Task
from semink.workspace.filing.shelf import Shelf, has_vanished
from semink.workspace.filing.writeback import Contents, title_of, write_document
from semink.workspace.home import Home
from semink.workspace.storage.catalogue import catalogue


@dataclass(frozen=True)
class Filed:
    iri: str
    state: str  # "new", "updated", "moved" or "copy"
    warnings: tuple[str, ...] = ()


def file_batch(
    home: Home, batch: Sequence[tuple[Task, Arrival | None]], reread: bool
) -> dict[Path, Filed]:
    """A task comes without an arrival if it is a twin of a file that is filed."""
    filed = {}
    with home.writing() as change, interpreter(home, change.graph) as meaning:
        shelf = Shelf(change.graph, catalogue(home, change.graph))
        for task, arrival in batch:
            about = task.reading.about if task.reading else None
            if arrival:
                filed[task.file.path] = _file(shelf, arrival, about, reread)
            elif result := _file_twin(shelf, task):
                filed[task.file.path] = result
        joiner = Joiner(change)
        for iri, contents in shelf.changed.items():
            if contents is None:
                change.remove(document_source(iri))
                change.remove(document_source(iri, "joins"))
            else:
                entries = joiner.join(contents.document, "".join(contents.pages[:1]))
                write_document(change, meaning, contents, shelf.corrections(iri), entries)
    return filed


def _file(shelf: Shelf, arrival: Arrival, about: str | None, reread: bool) -> Filed:
    place = place_of(shelf, arrival)
    _vacate(shelf, arrival.file.path, place.iri)
    old = shelf.documents.get(place.iri)
    topics = tuple(sorted({*(old.about if old else ()), *filter(None, [about])}))
    if old and not place.leads:
        copy = replace(arrival.file, marks=place.marks)
        shelf.update(replace(old, copies=(*_others(old.copies, copy), copy), about=topics))
        return Filed(old.iri, "copy", arrival.warnings)
    if old and old.path == arrival.file.path and old.file.read_with and not arrival.file.read_with:
        return Filed(old.iri, "unchanged")  # its new marks wait for a sync
    keep_readings = not reread and _alike(old, arrival, topics)
    notes, warnings = lasting_notes(shelf, place.iri, arrival, keep_readings)
    stored = StoredDocument(
        iri=place.iri,
        title="",
        format=arrival.format,
        page_count=len(arrival.print.pages),
        file=arrival.file,
        about=topics,
        file_title=arrival.title,
        native_id=arrival.native_id,
        print_digest=arrival.print.digest,
        pictures=arrival.print.pictures,
        warnings=arrival.warnings,
    )
    stored = replace(stored, title=title_of(stored))
    state = "new" if old is None else "updated"
    if old:
        stored = _succeeding(shelf, old, stored, {note.iri for note in notes})
    shelf.put(Contents(stored, arrival.print.pages, notes))
    return Filed(place.iri, state, (*arrival.warnings, *warnings))


def _file_twin(shelf: Shelf, task: Task) -> Filed | None:
    """None if another process has changed the twin meanwhile; the next sync reads the file."""
    old = shelf.documents.get(task.twin_of or "")
    twin = (
        next((file for file in old.files if file.digest == task.file.digest), None) if old else None
    )
    if old is None or twin is None:
        return None
    _vacate(shelf, task.file.path, old.iri)
    held = tuple(note.iri for note in shelf.contents(old.iri).notes)
    if twin is old.file and has_vanished(old):
        shelf.update(_succeeding(shelf, old, replace(old, file=task.file), set(held)))
        return Filed(old.iri, "moved")
    if old.path == task.file.path:  # by a sync that ran beside this one
        return Filed(old.iri, "unchanged")
    copy = replace(task.file, marks=held if twin is old.file else twin.marks)
    shelf.update(replace(old, copies=(*_others(old.copies, copy), copy)))
    return Filed(old.iri, "copy")


def _alike(old: StoredDocument | None, arrival: Arrival, topics: tuple[str, ...]) -> bool:
    """Whether nothing was asked for that should change how old notes are read."""
    return old is not None and (old.file.read_with, old.about) == (arrival.file.read_with, topics)


def _others(files: Iterable[StoredFile], file: StoredFile) -> list[StoredFile]:
    return [each for each in files if each.path != file.path and each.path.exists()]


def _succeeding(
    shelf: Shelf, old: StoredDocument, new: StoredDocument, notes: set[str]
) -> StoredDocument:
    """The new state of a document, with the copies and former paths that the old one leaves."""
    copies, former = list(old.copies), set(old.former_paths)
    if not has_vanished(old):
        held = tuple(note.iri for note in shelf.contents(old.iri).notes)
        copies.append(replace(old.file, marks=held))
    elif old.file.digest:
        former.add(old.path)
    # A copy with marks that are gone from here is a copy no more, and is read when next synced.
    kept = tuple(copy for copy in _others(copies, new.file) if notes.issuperset(copy.marks))
    return replace(new, copies=kept, former_paths=tuple(sorted(former - {new.path})))


def _vacate(shelf: Shelf, path: Path, newcomer: str) -> None:
    """Take the path from any other document that was filed there. Its notes stay."""
    for old in shelf.having(path):
        if old.iri == newcomer:
            continue
        copies = tuple(copy for copy in old.copies if copy.path != path)
        former = tuple(each for each in old.former_paths if each != path)
        new = replace(old, copies=copies, former_paths=former)
        if old.path == path and old.file.digest:
            notes = len(shelf.contents(old.iri).notes)
            if heir := next((copy for copy in copies if len(copy.marks) == notes), None):
                rest = tuple(_others(copies, heir))
                new = replace(new, file=replace(heir, marks=()), copies=rest)
            elif shelf.is_bare(old):
                shelf.remove(old.iri)
                continue
            else:
                new = replace(new, file=replace(old.file, digest=None))
        if new != old:
            shelf.update(new)
