"""What a sync says of each file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from semink.ink.box import Box
from semink.pimo.annotation_records import AnnotationSummary
from semink.pimo.annotations import annotations_in
from semink.pimo.corrections import KIND, corrections
from semink.pimo.documents import document
from semink.pimo.graph import Graph
from semink.pimo.sources import document_source
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

if TYPE_CHECKING:
    from semink.workspace.filing.batch import Filed


@dataclass(frozen=True)
class SyncedDocument:
    path: Path
    iri: str
    title: str
    state: str  # "new", "updated", "moved", "copy" or "unchanged"
    annotations: tuple[AnnotationSummary, ...]  # in reading order
    warnings: tuple[str, ...]


def reports(
    store: WorkspaceStore, iris: Mapping[Path, str], filed: Mapping[Path, Filed]
) -> Iterator[SyncedDocument]:
    """To gather a document's annotations from the store takes long, so they are remembered."""
    with store.reading() as graph, memo(store, "reports") as kept:
        stamps = store.stamps()
        for path, iri in iris.items():
            stamp = stamps.get(document_source(iri), "")
            title, copies, rows = kept.recall(iri, stamp, partial(_gathered, graph, iri))
            held = copies.get(str(path))
            notes = (_summary(*row) for row in rows if held is None or row[0] in held)
            state, warnings = "unchanged", []
            if path in filed:
                state, warnings = filed[path].state, list(filed[path].warnings)
            if document_source(iri, KIND) in stamps:
                warnings += _erased(graph, iri)
            yield SyncedDocument(path, iri, title, state, tuple(notes), tuple(warnings))


def _gathered(graph: Graph, iri: str) -> tuple[str, dict[str, Any], list[Any]]:
    stored = document(graph, iri)
    if stored is None:
        return "", {}, []
    rows = [list(vars(note.summary()).values()) for note in annotations_in(graph, iri)]
    return stored.title, {str(copy.path): copy.marks for copy in stored.copies}, rows


def _summary(iri: str, page: int, box: list[float], *rest: Any) -> AnnotationSummary:
    mark, quote, text, handwritten, confidence, alternatives, links = rest
    return AnnotationSummary(
        iri,
        page,
        Box(*box),
        mark,
        quote,
        text,
        handwritten,
        confidence,
        (*alternatives,),
        (*links,),
    )


def _erased(graph: Graph, iri: str) -> list[str]:
    return [
        f'page {each.page}: the note that you corrected to "{each.text}" is erased; '
        f"the correction is kept ({each.annotation})"
        for each in corrections(graph, iri)
        if each.erased
    ]
