"""What a workspace holds."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode

from semink.pimo.corrections import Correction, corrections
from semink.pimo.graph import Graph
from semink.pimo.meaning.labels import Labels
from semink.pimo.namespaces import SEMINK
from semink.pimo.sources import source_graph
from semink.pimo.terms import path_of
from semink.workspace.learning_advice import is_worth_learning
from semink.workspace.notes import DOUBTFUL_BELOW
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore
from semink.workspace.things import things_by_kind

_DOUBTFUL = f"""SELECT ?note {{
    ?note semink:status "unconfirmed" ; semink:confidence ?sure
    FILTER(?sure < {DOUBTFUL_BELOW}) }}"""


@dataclass(frozen=True)
class DocumentStatus:
    iri: str
    path: Path
    title: str
    pages: int
    annotations: int
    synced: bool  # False if only its text is filed
    missing: bool  # its file is no longer there
    warnings: tuple[str, ...]  # about parts of it that were not read
    outdated: bool  # its marks were found by an earlier release


@dataclass(frozen=True)
class ImportStatus:
    source: str  # its name in the workspace
    origin: str  # a path, or the address that it was pulled from


@dataclass(frozen=True)
class WorkspaceStatus:
    folder: Path
    documents: tuple[DocumentStatus, ...]
    imports: tuple[ImportStatus, ...]
    notes: dict[str, int]  # by status
    to_review: int
    erased_corrections: tuple[Correction, ...]
    things: dict[str, int]  # by kind
    label_faults: tuple[str, ...]
    hidden: int  # annotations
    worth_learning: bool = False  # `semink learn` has enough new notes to go on


def status(store: WorkspaceStore) -> WorkspaceStatus:
    with store.reading() as graph:
        marks = Counter(quad.object for quad in graph.triples(None, SEMINK.document))
        filed = tuple(
            DocumentStatus(
                iri=each.iri,
                path=each.path,
                title=each.title,
                pages=each.page_count,
                annotations=marks[NamedNode(each.iri)],
                synced=each.file.read_with is not None,
                missing=not os.path.exists(each.path),  # noqa: PTH110 (never raises)
                warnings=each.warnings,
                outdated=each.file.is_outdated,
            )
            for each in sorted(catalogue(store, graph), key=lambda each: each.path)
        )
        states = Counter(state.value for _, _, state, _ in graph.triples(None, SEMINK.status))
        return WorkspaceStatus(
            folder=store.folder,
            documents=filed,
            imports=tuple(imports(store, graph)),
            notes=dict(sorted(states.items())),
            to_review=count_doubtful(store),
            erased_corrections=tuple(each for each in corrections(graph) if each.erased),
            things={kind: len(nodes) for kind, nodes in things_by_kind(graph).items() if nodes},
            label_faults=tuple(Labels(graph).faults),
            hidden=sum(1 for _ in graph.triples(None, SEMINK.hiddenAnnotation)),
            worth_learning=is_worth_learning(store),
        )


def count_doubtful(store: WorkspaceStore) -> int:
    with store.reading() as graph:
        return sum(1 for _ in graph.select(_DOUBTFUL))


def imports(store: WorkspaceStore, graph: Graph) -> list[ImportStatus]:
    """Every source that belongs to no document."""
    names = [name.split("/") for name in store.stamps()]
    of_documents = {key for kind, key in names if kind == "documents"}
    found = []
    for source in (f"{kind}/{key}" for kind, key in names if key not in of_documents):
        origin = graph.value(source_graph(source), SEMINK.importedFrom) or source
        found.append(ImportStatus(source, str(path_of(origin) or origin)))
    return sorted(found, key=lambda each: each.origin)
