"""Listing notes and marks, reviewing the doubtful ones, and correcting any."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator
from datetime import date
from itertools import chain
from pathlib import Path
from typing import get_args

from pyoxigraph import NamedNode

from semink.analysis.annotation import Mark
from semink.errors import UsageError
from semink.ink.stroke import Stroke
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotation, annotations_in
from semink.pimo.documents import document as filed_document
from semink.pimo.graph import Graph
from semink.pimo.hidden_notes import hidden_annotations
from semink.pimo.importers.minting import label_key
from semink.pimo.meaning.kinds import COLOURS, KINDS, colour_name
from semink.pimo.meaning.scope import scope, selves
from semink.pimo.namespaces import NIE, RDF, SEMINK
from semink.pimo.terms import file_iri
from semink.pimo.things import resolve, resolve_work
from semink.workspace.filing.writeback import set_correction, set_hidden
from semink.workspace.note_records import ListedNote, Note, described, listed_notes
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore

__all__ = ["Note", "described"]

DOUBTFUL_BELOW = 0.9  # the chance that every word of a note is right

_ANNOTATION = "urn:semink:annotation:"


def notes(
    store: WorkspaceStore,
    *,
    document: str | Path | None = None,
    thing: str | None = None,
    tag: str | None = None,
    color: str | None = None,
    kinds: Collection[str] = (),
    since: date | None = None,
    until: date | None = None,
    hidden: bool = False,
    about: str | None = None,
    colour: str | None = None,
    kind: str | Collection[str] = (),
) -> list[Note]:
    """The annotations that pass every filter, by document and in reading order.

    `about`, `colour` and `kind` are the flags' other names for `thing`, `color` and `kinds`.
    With `hidden`, only those that were hidden are listed.
    """
    thing, color = about if thing is None else thing, colour if color is None else color
    tests = list(_tests(tag, color, since, until))
    named = ([each] if isinstance(each, str) else each for each in (kinds, kind))
    wanted = {name.lower() for names in named for name in names}
    if unknown := sorted(wanted - set(KINDS)):
        raise UsageError(f'"{unknown[0]}" is no kind; choose from {", ".join(KINDS)}')
    with store.reading() as graph:
        own = None if document is None else resolve_document(graph, document)
        within = None if thing is None else scope(graph, resolve(graph, thing))
        if hidden:
            found = described(graph, hidden_annotations(graph))
        else:
            bare_marks = tag is None and wanted.issubset(get_args(Mark))
            found = [each.note for each in _listed(store, own, bare_marks)]
    return [
        note
        for note in found
        if own in (None, note.document) and wanted.issubset(note.kinds)
        if within is None or note.document in within or note.iri in within
        if all(test(note) for test in tests)
    ]


def review(
    store: WorkspaceStore, *, document: str | Path | None = None, below: float = DOUBTFUL_BELOW
) -> list[Note]:
    """The readings that are unconfirmed and in doubt, those most worth an answer first."""
    if not 0 <= below <= 1:
        raise UsageError(f"a confidence is from 0 to 1, not {below}")
    with store.reading() as graph:
        own = None if document is None else resolve_document(graph, document)
        listed = _listed(store, own, bare_marks=False)
    ordered = sorted(listed, key=lambda each: (-each.worth_asking, each.note.confidence or 0))
    unconfirmed = (each.note for each in ordered if each.note.status == "unconfirmed")
    return [note for note in unconfirmed if (note.confidence or 0) < below or below == 1]


def correct(store: WorkspaceStore, iri: str, text: str | None) -> Note:
    """Set a note's text for good. "" says that the ink is no text; None withdraws a correction."""
    with store.reading() as graph:
        whole = _whole_iri(graph, iri)
    return _changed(store, whole, lambda: set_correction(store, whole, text and text.strip()))


def hide(store: WorkspaceStore, iri: str, *, undo: bool = False) -> Note:
    """Say that an annotation is not a note. No later sync brings it back, but `undo` does."""
    with store.reading() as graph:
        whole = _whole_iri(graph, iri)
    return _changed(store, whole, lambda: set_hidden(store, whole, not undo))


def writing_of(store: WorkspaceStore, iri: str) -> tuple[Stroke, ...]:
    """The ink of a note, to show beside its readings."""
    with store.reading() as graph:
        note = annotation(graph, iri)
    return note.found.writing if note else ()


def resolve_document(graph: Graph, name: str | Path, *, exactly: bool = False) -> str:
    """The IRI of the filed document with this path, IRI or title."""
    file = file_iri(Path(os.path.realpath(name)))
    found = graph.subjects(NIE.url, file)  # a path wins over another document's file name
    found = found or sorted(selves(graph, resolve_work(graph, str(name), exactly=exactly)), key=str)
    for node in found:
        if filed_document(graph, node.value):
            return node.value
    raise UsageError(f'"{name}" is no document of this workspace; `semink status --all` lists them')


def notes_about(graph: Graph, thing: NamedNode) -> list[StoredAnnotation]:
    """Those that name the thing, and those on its documents."""
    within = scope(graph, thing)
    owners = {iri for iri in within if SEMINK.Document in graph.objects(NamedNode(iri), RDF.type)}
    naming = {graph.value(NamedNode(iri), SEMINK.document) for iri in within}
    return [
        note
        for owner in sorted(owners.union(filter(None, naming)))
        for note in annotations_in(graph, owner)
        if owner in owners or note.iri in within
    ]


def _changed(store: WorkspaceStore, iri: str, change: Callable[[], StoredAnnotation]) -> Note:
    """The paper's own facts give way to a label, so they follow a note that is one or was one."""
    with store.reading() as graph:
        before = described(graph, filter(None, [annotation(graph, iri)]))
    stored = change()
    with store.reading() as graph:
        (note,) = described(graph, [stored])
    if any("label" in each.kinds for each in (*before, note)):
        from semink.workspace.filing.paper_facts import update_facts  # slow to import

        update_facts(store)
    return note


def _listed(store: WorkspaceStore, document: str | None, bare_marks: bool) -> list[ListedNote]:
    """The notes of one document, or of all in the order of their paths."""
    with store.reading() as graph:
        filed = sorted(catalogue(store, graph), key=lambda each: str(each.path))
        iris = [each.iri for each in filed if document in (None, each.iri)]
        return [*chain(*listed_notes(store, iris, bare_marks=bare_marks))]


def _tests(
    tag: str | None, color: str | None, since: date | None, until: date | None
) -> Iterator[Callable[[Note], bool]]:
    if tag is not None:
        key = label_key(tag.removeprefix("#"))
        yield lambda note: any(
            key in (label_key(each), label_key(each.partition("/")[0])) for each in note.tags
        )
    if color is not None:
        shade = color.lower().replace("gray", "grey").removeprefix("#")
        if shade not in COLOURS and not re.fullmatch("[0-9a-f]{6}", shade):
            raise UsageError(f'"{color}" is no colour; give #rrggbb or one of {", ".join(COLOURS)}')
        yield lambda note: shade in (colour_name(note.color), (note.color or "")[1:])
    if since or until:
        first, last = since or date.min, until or date.max
        yield lambda note: bool(note.created and first <= note.created.date() <= last)


def _whole_iri(graph: Graph, given: str) -> str:
    given = given.strip().removeprefix("<").removesuffix(">")
    if annotation(graph, given) or not re.fullmatch("[0-9a-f]{4,}", given):
        return given
    known = {node.value for node in graph.subjects(SEMINK.document)}
    known.update(node.value for node in graph.subjects(SEMINK.hiddenAnnotation))
    found = sorted(iri for iri in known if iri.startswith(_ANNOTATION + given))
    if len(found) > 1:
        raise UsageError(f"{given} starts the IRIs of several annotations: {', '.join(found)}")
    return found[0] if found else given
