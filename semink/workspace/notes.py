"""Listing notes and marks, reviewing the doubtful ones, and correcting any."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import UsageError
from semink.ink.stroke import Stroke
from semink.pimo.annotation_records import AnnotationSummary, Status, StoredAnnotation
from semink.pimo.annotations import annotation, annotations_in
from semink.pimo.documents import document as filed_document
from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key
from semink.pimo.meaning.cues import tags_of
from semink.pimo.meaning.kinds import COLOURS, KINDS, colour_name, kinds_of
from semink.pimo.meaning.scope import file_of, scope, selves
from semink.pimo.namespaces import NIE, RDF, SEMINK
from semink.pimo.terms import file_iri
from semink.pimo.things import label_of, resolve
from semink.workspace.filing.writeback import set_correction
from semink.workspace.store import WorkspaceStore

DOUBTFUL_BELOW = 0.9  # the chance that every word of a note is right

_ANNOTATION = "urn:semink:annotation:"


@dataclass(frozen=True)
class Note(AnnotationSummary):
    document: str
    path: Path | None
    title: str
    status: Status | None
    kinds: tuple[str, ...]
    tags: tuple[str, ...]
    color: str | None
    created: datetime | None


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
) -> list[Note]:
    """The annotations that pass every filter, by document and in reading order."""
    tests = list(_tests(tag, color, since, until))
    wanted = {kind.lower() for kind in kinds}
    if unknown := sorted(wanted - set(KINDS)):
        raise UsageError(f'"{unknown[0]}" is no kind; choose from {", ".join(KINDS)}')
    with store.reading() as graph:
        if thing is not None:
            stored = notes_about(graph, resolve(graph, thing))
            own = None if document is None else resolve_document(graph, document)
            stored = [note for note in stored if own in (None, note.document)]
        else:
            stored = annotations_in(graph, resolve_document(graph, document) if document else None)
        passed = described(graph, (note for note in stored if all(test(note) for test in tests)))
    return [note for note in passed if wanted.issubset(note.kinds)]


def review(
    store: WorkspaceStore, *, document: str | Path | None = None, below: float = DOUBTFUL_BELOW
) -> list[Note]:
    """The readings that the user has not confirmed and the reader doubts, least sure first."""
    if not 0 <= below <= 1:
        raise UsageError(f"a confidence is from 0 to 1, not {below}")
    unconfirmed = notes(store, document=document, kinds=["unconfirmed"])
    doubtful = [note for note in unconfirmed if (note.confidence or 0) < below or below == 1]
    return sorted(doubtful, key=lambda note: note.confidence or 0)


def correct(store: WorkspaceStore, iri: str, text: str | None) -> Note:
    """Set a note's text for good. "" says that the ink is no text; None withdraws a correction."""
    with store.reading() as graph:
        whole = _whole_iri(graph, iri)
    stored = set_correction(store, whole, text and text.strip())
    with store.reading() as graph:
        return described(graph, [stored])[0]


def writing_of(store: WorkspaceStore, iri: str) -> tuple[Stroke, ...]:
    """The ink of a note, to show beside its readings."""
    with store.reading() as graph:
        note = annotation(graph, iri)
    return note.found.writing if note else ()


def resolve_document(graph: Graph, name: str | Path) -> str:
    """The IRI of the filed document with this path, IRI or title."""
    file = file_iri(Path(os.path.realpath(name)))
    found = graph.subjects(NIE.url, file)  # a path wins over another document's file name
    for node in found or sorted(selves(graph, resolve(graph, str(name))), key=str):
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


def described(graph: Graph, stored: Iterable[StoredAnnotation]) -> list[Note]:
    @cache
    def home_of(document: str) -> tuple[Path | None, str]:
        return file_of(graph, document), label_of(graph, NamedNode(document))

    found = [
        Note(
            **vars(note.summary()),
            document=note.document,
            path=home_of(note.document)[0],
            title=home_of(note.document)[1],
            status=note.status,
            kinds=kinds_of(graph, note),
            tags=tags_of(note.text or ""),
            color=note.found.color,
            created=note.found.created,
        )
        for note in stored
    ]
    return sorted(found, key=lambda note: str(note.path))


def _tests(
    tag: str | None, color: str | None, since: date | None, until: date | None
) -> Iterator[Callable[[StoredAnnotation], bool]]:
    if tag is not None:
        key = label_key(tag.removeprefix("#"))
        yield lambda note: any(
            key in (label_key(each), label_key(each.partition("/")[0]))
            for each in tags_of(note.text or "")
        )
    if color is not None:
        shade = color.lower().replace("gray", "grey").removeprefix("#")
        if shade not in COLOURS and not re.fullmatch("[0-9a-f]{6}", shade):
            raise UsageError(f'"{color}" is no colour; give #rrggbb or one of {", ".join(COLOURS)}')
        yield lambda note: shade in (colour_name(note.found.color), (note.found.color or "")[1:])
    if since or until:
        first, last = since or date.min, until or date.max
        yield lambda note: bool(note.found.created and first <= note.found.created.date() <= last)


def _whole_iri(graph: Graph, given: str) -> str:
    given = given.strip().removeprefix("<").removesuffix(">")
    if annotation(graph, given) or not re.fullmatch("[0-9a-f]{4,}", given):
        return given
    known = {node.value for node in graph.subjects(RDF.type, SEMINK.Annotation)}
    found = sorted(iri for iri in known if iri.startswith(_ANNOTATION + given))
    if len(found) > 1:
        raise UsageError(f"{given} starts the IRIs of several annotations: {', '.join(found)}")
    return found[0] if found else given
