"""Bringing RDF, bibliographies, contacts, calendars and notes into the graph."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from semink.errors import InputError
from semink.formats.folders import is_folder, walk
from semink.page.picture_files import is_picture
from semink.pimo import importers
from semink.pimo.rdf_files import FORMATS
from semink.workspace.filing.imports import ImportedSource, read_source, store_sources
from semink.workspace.filing.joins import rejoin
from semink.workspace.filing.relinking import relink
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import Progress, file_texts


@dataclass(frozen=True)
class ImportReport:
    sources: tuple[ImportedSource, ...]
    documents: tuple[Path, ...]  # filed for their text
    unreadable: tuple[InputError, ...]  # files that a source points to
    failures: tuple[InputError, ...]  # files that were named, and of which nothing is imported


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
                read.append(read_source(path, lenient))
        except InputError as error:
            failures.append(error)
    sources, stored = store_sources(store, read) if read else ((), [])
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
