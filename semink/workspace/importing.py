"""Bringing RDF, bibliographies, contacts, calendars and notes into the graph."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import Quad

from semink.errors import InputError
from semink.formats.folders import is_folder, walk
from semink.page.picture_files import is_picture
from semink.pimo import importers
from semink.pimo.importers.merging import merge
from semink.pimo.namespaces import RDF, SEMINK
from semink.pimo.quarantine import quarantined
from semink.pimo.rdf_files import FORMATS, read_rdf
from semink.pimo.sources import source_graph, source_name, source_of
from semink.pimo.terms import Statement, about, file_iri
from semink.workspace.filing.joins import rejoin
from semink.workspace.filing.linked_files import READABLE, LinkedFiles, linked_files
from semink.workspace.filing.relinking import relink
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import Progress, file_texts


@dataclass(frozen=True)
class ImportedSource:
    path: Path
    source: str
    statements: int
    problems: tuple[InputError, ...]  # entries that were left out
    missing: tuple[Path, ...]  # files that it points to and that are not there
    withheld: int  # sources of an exported workspace that this one has its own version of


@dataclass(frozen=True)
class ImportReport:
    sources: tuple[ImportedSource, ...]
    documents: tuple[Path, ...]  # filed for their text
    unreadable: tuple[InputError, ...]  # files that a source points to
    failures: tuple[InputError, ...]  # files that were named, and of which nothing is imported


@dataclass(frozen=True)
class _Read:
    path: Path
    statements: Sequence[Statement]
    problems: Sequence[InputError]
    links: LinkedFiles
    exported: dict[str, list[Quad]]  # whole sources of a workspace, by name

    @property
    def source(self) -> str:
        return source_name("imports", str(self.path))


def import_paths(
    store: WorkspaceStore,
    paths: str | Path | Iterable[str | Path],
    *,
    lenient: bool = False,
    jobs: int = 1,
    progress: Progress | None = None,
) -> ImportReport:
    """Import files and folders. Each replaces what was imported from the same path before.

    PDFs and text files that they point to are filed for their text. A file that cannot be read
    is among the report's failures, and the others go on.
    """
    given = [paths] if isinstance(paths, str | Path) else paths
    read, named, failures = [], [], []
    for path in dict.fromkeys(found for each in given for found in _found_at(Path(each))):
        try:
            if (path.suffix.lower() == ".pdf" or is_picture(path)) and not is_folder(path):
                named.append(path)
            else:
                read.append(_read(path, lenient))
        except InputError as error:
            failures.append(error)
    sources, stored = _store(store, read) if read else ((), [])
    linked = [path for each in read for path in each.links.present]
    del read  # a large graph's statements are not needed while its documents are read
    filed, refused = file_texts(store, [*named, *linked], jobs=jobs, progress=progress)
    if stored:
        rejoin(store)
        relink(store, stored)
    failures += [error for error in refused if error.path in named]
    unreadable = tuple(error for error in refused if error.path not in named)
    return ImportReport(sources, tuple(filed), unreadable, tuple(failures))


def _found_at(given: Path) -> Iterator[Path]:
    path = Path(os.path.realpath(given))
    if not is_folder(path):
        yield path
        return
    if importers.claims(path):
        yield path  # its Markdown notes, as one source
    for file in walk(path):
        suffix = file.suffix.lower()
        is_known = suffix in (*FORMATS, ".pdf") or is_folder(file) or importers.claims(file)
        if is_known and suffix not in importers.NOTE_SUFFIXES:
            yield file.resolve()


def _read(path: Path, lenient: bool) -> _Read:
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
    return _Read(path, own, imported.problems, links, exported)


def _store(
    store: WorkspaceStore, read: Sequence[_Read]
) -> tuple[tuple[ImportedSource, ...], list[str]]:
    incoming: dict[str, Sequence[Statement]] = {}
    results = []
    with store.writing() as change:
        present = store.stamps().keys()
        for each in read:
            # An export's sources come back as they were, but never over the user's own.
            restored = {name: each.exported[name] for name in each.exported.keys() - present}
            withheld = sum(
                set(change.graph.source_quads(name)) != set(each.exported[name])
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


def _statements(read: _Read) -> Iterator[Statement]:
    yield from quarantined(read.statements, read.source)
    if not read.exported:  # which must come back with nothing added
        yield from read.links.aliases
        origin = (SEMINK.importedFrom, file_iri(read.path))
        yield from about(source_graph(read.source), (RDF.type, SEMINK.Source), origin)
