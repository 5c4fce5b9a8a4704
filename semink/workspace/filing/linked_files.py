"""The local PDFs and text files that a graph points to."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from pyoxigraph import Literal, NamedNode, Triple

from semink.errors import InputError
from semink.formats.reading import TEXT_SUFFIXES, read_for_text
from semink.pimo.documents import whole_text
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NFO, NIE, SEMINK
from semink.pimo.quarantine import quarantined
from semink.pimo.rdf_files import read_rdf
from semink.pimo.sources import source_name
from semink.pimo.terms import Statement, about, file_iri, path_of

READABLE = (".pdf", *TEXT_SUFFIXES)
LONGEST_PATH = 1_000  # characters

_LOCATIONS = (NIE.url, NFO.fileUrl)


@dataclass
class LinkedFiles:
    present: dict[Path, None] = field(default_factory=dict)
    missing: dict[Path, None] = field(default_factory=dict)
    # From each way of naming a file to the one IRI under which its document is filed.
    aliases: dict[Triple, None] = field(default_factory=dict)


def linked_files(
    statements: Iterable[Statement], folder: Path, suffixes: tuple[str, ...] = READABLE
) -> LinkedFiles:
    """Files named by a file: IRI, or by a literal that is one or a path from `folder`."""
    found = LinkedFiles()
    for each in statements:
        for term in (each.subject, each.object):
            if isinstance(term, Triple) or not term.value[-9:].lower().endswith(suffixes):
                continue
            path = path_of(term.value)
            is_certain = path is not None or each.predicate in _LOCATIONS
            if path is None and isinstance(term, Literal) and _may_be_path(term.value):
                path = folder / os.path.expanduser(term.value)  # noqa: PTH111 (never raises)
            if path is None:
                continue
            if os.path.isfile(path):  # noqa: PTH113 (never raises)
                found.present[real := path.resolve()] = None
                if term != file_iri(real):
                    bearer = term if isinstance(term, NamedNode) else each.subject
                    found.aliases[Triple(bearer, SEMINK.file, file_iri(real))] = None
            elif is_certain:
                found.missing[path] = None
    return found


def graph_of_file(path: Path) -> Graph:
    """An RDF file as a graph in memory, with the text of the files that it points to."""
    statements = read_rdf(path).statements
    links = linked_files(statements, path.resolve().parent)
    statements = quarantined(statements, source_name("imports", str(path)))
    return Graph.of([*statements, *links.aliases, *_texts(links.present)])


def _texts(paths: Iterable[Path]) -> Iterator[Triple]:
    for path in paths:
        with suppress(InputError):  # a file that cannot be read has no words to give
            pages = [page.text for page in read_for_text(path).pages]
            yield from about(file_iri(path), (NIE.plainTextContent, whole_text(pages)))


def _may_be_path(text: str) -> bool:
    return len(text) <= LONGEST_PATH and not any(sign in text for sign in ("://", "\n", "\x00"))
