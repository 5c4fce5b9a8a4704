"""What a sync says of each file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path

from semink.pimo.annotation_records import AnnotationSummary
from semink.pimo.corrections import KIND, corrections
from semink.pimo.graph import Graph
from semink.pimo.sources import document_source
from semink.workspace.note_records import listed_notes
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore

_SUMMARY = [field.name for field in fields(AnnotationSummary)]


@dataclass(frozen=True)
class Filed:
    iri: str
    state: str  # "new", "updated", "moved", "copy" or "unchanged"
    warnings: tuple[str, ...] = ()  # those of this sync; the document keeps its lasting ones
    has_pixels: bool = False  # which were read just now


@dataclass(frozen=True)
class SyncedDocument:
    path: Path
    iri: str
    title: str
    state: str  # "new", "updated", "moved", "copy" or "unchanged"
    annotations: tuple[AnnotationSummary, ...]  # in reading order
    warnings: tuple[str, ...]


def reports(
    store: WorkspaceStore, filed: Mapping[Path, Filed], list_unchanged: bool
) -> list[SyncedDocument]:
    found = []
    with store.reading() as graph:
        stamps, stored = store.stamps(), {each.iri: each for each in catalogue(store, graph)}
        # Another process may have forgotten a document meanwhile.
        filed = {path: each for path, each in filed.items() if each.iri in stored}
        wanted = [f.iri for f in filed.values() if list_unchanged or f.state != "unchanged"]
        listed = dict(zip(wanted, list(listed_notes(store, wanted)), strict=True))
        for path, result in filed.items():
            document = stored[result.iri]
            held = next((set(copy.marks) for copy in document.copies if copy.path == path), None)
            summaries = tuple(
                AnnotationSummary(*(getattr(each.note, name) for name in _SUMMARY))
                for each in listed.get(result.iri, ())
                if held is None or each.note.iri in held
            )
            warnings = [*dict.fromkeys([*document.warnings, *result.warnings])]
            if document_source(result.iri, KIND) in stamps:
                warnings += _erased(graph, result.iri)
            found.append(
                SyncedDocument(
                    path, result.iri, document.title, result.state, summaries, tuple(warnings)
                )
            )
    return found


def _erased(graph: Graph, iri: str) -> list[str]:
    return [
        f'page {each.page}: the note that you corrected to "{each.text}" is erased; '
        f"the correction is kept ({each.annotation})"
        for each in corrections(graph, iri)
        if each.erased
    ]
