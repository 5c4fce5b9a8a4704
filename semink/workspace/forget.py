"""Removing documents and imports from the workspace. Their files are left alone."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from semink.errors import UsageError
from semink.pimo.corrections import KIND, Correction, correction_triples, corrections
from semink.pimo.documents import StoredDocument, documents
from semink.pimo.graph import Graph
from semink.pimo.importers.merging import merge
from semink.pimo.sources import document_source, source_of
from semink.pimo.terms import file_iri
from semink.workspace.filing.joins import rejoin
from semink.workspace.filing.paper_facts import update_facts
from semink.workspace.filing.relinking import relink, touched_by
from semink.workspace.notes import resolve_document
from semink.workspace.status import ImportStatus, imports
from semink.workspace.store import Change, WorkspaceStore


class CorrectionsAtStakeError(UsageError):
    """Nothing was forgotten, because the user's corrections would have gone too."""

    def __init__(self, at_stake: Collection[Correction]):
        super().__init__(at_stake)
        self.corrections = tuple(at_stake)

    def __str__(self) -> str:
        return f"this would drop {len(self.corrections)} of your corrections; nothing is forgotten"


@dataclass(frozen=True)
class Forgotten:
    documents: tuple[Path, ...]
    imports: tuple[str, ...]
    corrections: int


def forget(
    store: WorkspaceStore,
    sources: str | Path | Iterable[str | Path],
    *,
    drop_corrections: bool = False,
) -> Forgotten:
    """Forget documents and imports by path, IRI or title, or everything under a folder.

    The IRI of an erased note forgets the correction that is kept for it.
    """
    names = [sources] if isinstance(sources, str | Path) else sources
    with store.writing() as change:
        graph = change.graph
        kept = corrections(graph)
        filed, imported, erased = _named(store, graph, [*map(str, names)], kept)
        gone = {each.iri for each in filed}
        at_stake = [each for each in kept if each.document in gone or each in erased]
        if at_stake and not drop_corrections:
            raise CorrectionsAtStakeError(at_stake)
        removed = {each.source for each in imported}
        present = store.stamps()
        filed += [each for each in _attachments(graph, removed, present) if each.iri not in gone]
        keys = {each.source.partition("/")[2] for each in filed}
        removed |= {name for name in present if name.partition("/")[2] in keys}
        touched = touched_by(store, graph, removed)
        _drop_corrections(change, kept, erased)
        merged = merge(graph, dict.fromkeys(removed, ()))
        for name, statements in merged.items():
            change.put(name, statements)
    if imported:
        rejoin(store)
    else:
        update_facts(store)
    relink(store, merged.keys() - removed, touched)
    return Forgotten(
        tuple(each.path for each in filed), tuple(each.origin for each in imported), len(at_stake)
    )


def _named(
    store: WorkspaceStore, graph: Graph, names: Iterable[str], kept: Collection[Correction]
) -> tuple[list[StoredDocument], list[ImportStatus], list[Correction]]:
    every_document, every_import = documents(graph), imports(store, graph)
    filed: list[StoredDocument] = []
    imported: list[ImportStatus] = []
    erased: list[Correction] = []
    for name in names:
        if not name.strip() or "\x00" in name:
            raise UsageError("name the document or import that is to be forgotten")
        path = Path(os.path.realpath(name))
        before = len(filed) + len(imported) + len(erased)
        filed += [
            each
            for each in every_document
            if each.path.is_relative_to(path) or any(copy.path == path for copy in each.copies)
        ]
        imported += [
            each
            for each in every_import
            if name in (each.source, each.origin) or Path(each.origin).is_relative_to(path)
        ]
        erased += [each for each in kept if each.erased and each.annotation == name]
        if before == len(filed) + len(imported) + len(erased):
            iri = resolve_document(graph, name, exactly=True)
            filed += [each for each in every_document if each.iri == iri]
    return [*dict.fromkeys(filed)], [*dict.fromkeys(imported)], erased


def _attachments(
    graph: Graph, removed: Collection[str], present: Collection[str]
) -> Iterator[StoredDocument]:
    """The documents that were filed for their text only because these imports point to them."""
    for each in documents(graph) if removed else ():
        has_work = any(document_source(each.iri, kind) in present for kind in (KIND, "edits"))
        if each.file.read_with is None and not has_work:
            files = [file_iri(file.path) for file in each.files]
            quads = (q for f in files for q in (*graph.quads(f), *graph.quads(None, None, f)))
            holders = {source_of(quad.graph_name) for quad in quads} - {each.source}
            if holders and holders.issubset(removed):
                yield each


def _drop_corrections(
    change: Change, kept: Collection[Correction], dropped: Collection[Correction]
) -> None:
    for document in {each.document for each in dropped}:
        rest = (each for each in kept if each.document == document and each not in dropped)
        triples = [triple for each in rest for triple in correction_triples(each)]
        change.put(document_source(document, KIND), triples)
