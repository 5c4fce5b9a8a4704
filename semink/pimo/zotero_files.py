"""The files of Zotero libraries as the graph holds them, each with its annotations as JSON."""

from __future__ import annotations

from pathlib import Path

from semink.pimo.graph import Graph
from semink.pimo.namespaces import SEMINK
from semink.pimo.sources import source_graph
from semink.pimo.terms import file_iri, path_of


def files_of(graph: Graph, source: str) -> list[Path]:
    quads = graph.store.quads_for_pattern(
        None, SEMINK.zoteroAnnotations, None, source_graph(source)
    )
    return sorted(filter(None, (path_of(subject.value) for subject, *_ in quads)))


def zotero_annotations(graph: Graph, path: Path) -> str | None:
    rows = graph.value(file_iri(path.resolve()), SEMINK.zoteroAnnotations)
    return None if rows == "[]" else rows


def all_zotero_annotations(graph: Graph) -> dict[Path, str]:
    files = filter(None, (path_of(s.value) for s in graph.subjects(SEMINK.zoteroAnnotations)))
    return {file: rows for file in files if (rows := zotero_annotations(graph, file))}
