"""Reading the sources of an import, and storing them in one change."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode, Quad, Store, Triple

from semink.errors import InputError
from semink.formats.folders import is_folder
from semink.pimo import importers
from semink.pimo.importers.merging import merge
from semink.pimo.namespaces import RDF, SEMINK
from semink.pimo.quarantine import quarantined
from semink.pimo.rdf_files import read_rdf
from semink.pimo.sources import source_graph, source_name, source_of
from semink.pimo.terms import Statement, about, file_iri
from semink.workspace.filing.linked_files import READABLE, LinkedFiles, linked_files
from semink.workspace.store import Change, WorkspaceStore


@dataclass(frozen=True)
class ImportedSource:
    path: Path
    source: str
    statements: int
    problems: tuple[InputError, ...]  # entries that were left out
    missing: tuple[Path, ...]  # files that it points to and that are not there
    withheld: int  # sources of an exported workspace that this one has its own version of


@dataclass(frozen=True)
class ReadSource:
    path: Path
    statements: Sequence[Statement]
    problems: Sequence[InputError]
    links: LinkedFiles
    exported: dict[str, list[Quad]]  # whole sources of a workspace, by name

    @property
    def source(self) -> str:
        return source_name("imports", str(self.path))


def read_source(path: Path, lenient: bool) -> ReadSource:
    if is_folder(path) and not os.access(path, os.R_OK):
        raise InputError(path, "this folder cannot be read: Permission denied")
    is_rdf = not importers.claims(path)
    imported = read_rdf(path, lenient) if is_rdf else importers.read(path)
    own: list[Statement] = []
    exported = defaultdict(list)
    for each in imported.statements:
        if isinstance(each, Quad) and (name := source_of(each.graph_name)):
            exported[name].append(each)
        else:
            own.append(each)
    # The other importers bring the text of their notes themselves.
    links = linked_files(own, path.parent, READABLE if is_rdf else (".pdf",))
    return ReadSource(path, own, imported.problems, links, exported)


def store_sources(
    store: WorkspaceStore, read: Sequence[ReadSource]
) -> tuple[tuple[ImportedSource, ...], list[str]]:
    incoming: dict[str, Sequence[Statement]] = {}
    results = []
    with store.writing() as change:
        present = store.stamps().keys()
        for each in read:
            # An export's sources come back as they were, but never over the user's own.
            restored = {name: each.exported[name] for name in each.exported.keys() - present}
            withheld = sum(
                _canonical(change.graph.source_quads(name)) != _canonical(each.exported[name])
                for name in each.exported.keys() & present
            )
            incoming |= restored
            incoming[each.source] = [*restored.get(each.source, ()), *_statements(each)]
            count = len(each.statements) + sum(map(len, each.exported.values()))
            problems, missing = tuple(each.problems), tuple(each.links.missing)
            results.append(
                ImportedSource(each.path, each.source, count, problems, missing, withheld)
            )
        merged = merge(change.graph, incoming)
        for name, statements in merged.items():
            change.put(name, statements)
    return tuple(results), list(merged)


def put_graph(change: Change, source: str, name: NamedNode, triples: Sequence[Triple]) -> list[str]:
    """Store triples that come from no file. Returns the sources that change with them."""
    origin = about(source_graph(source), (RDF.type, SEMINK.Source), (SEMINK.importedFrom, name))
    merged = merge(change.graph, {source: [*quarantined(triples, source), *origin]})
    for each, statements in merged.items():
        change.put(each, statements)
    return list(merged)


def _canonical(quads: Iterable[Quad]) -> set[Quad]:
    """A store writes 0.9500 as 0.95, and so does an export."""
    store = Store()
    store.extend(quads)
    return set(store)


def _statements(read: ReadSource) -> Iterator[Statement]:
    yield from quarantined(read.statements, read.source)
    if not read.exported:  # which must come back with nothing added
        yield from read.links.aliases
        origin = (SEMINK.importedFrom, file_iri(read.path))
        yield from about(source_graph(read.source), (RDF.type, SEMINK.Source), origin)
