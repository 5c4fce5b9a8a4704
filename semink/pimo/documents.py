"""Documents as the graph holds them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

from pyoxigraph import NamedNode, Triple

from semink.pimo.graph import Description, Graph
from semink.pimo.namespaces import NFO, NIE, PIMO, RDF, SEMINK, key_of
from semink.pimo.sources import document_source, source_graph
from semink.pimo.terms import about, file_iri, path_of

# Raise it when ink is found or grouped so much better that unchanged files should be read again.
ANALYSIS_VERSION = 2
SKIMMED = 0  # in place of a version: a sync has filed the bare text, and has yet to read the file

_PAGE_BREAK = "\n\n"


@dataclass(frozen=True)
class StoredFile:
    path: Path
    digest: str | None  # of its bytes and its companions'; None once another file took its path
    read_with: str | None = None  # the reader's settings; None if only its text is filed
    marks: tuple[str, ...] = ()  # for a copy: the IRIs of the annotations that it holds too
    pdf: Path | None = None  # as named with --pdf
    original: Path | None = None  # as named with --original
    analysis: int = ANALYSIS_VERSION  # the version that found its marks

    @property
    def is_skimmed(self) -> bool:
        return self.analysis == SKIMMED

    @property
    def is_outdated(self) -> bool:
        return self.read_with is not None and self.analysis < ANALYSIS_VERSION


@dataclass(frozen=True)
class StoredDocument:
    iri: str
    title: str  # from a note, a bibliography, the file's metadata or print, or else its name
    format: str
    page_count: int
    file: StoredFile  # the one whose marks are filed
    copies: tuple[StoredFile, ...] = ()  # files with the same print and no marks of their own
    former_paths: tuple[Path, ...] = ()  # kept so that older links to the file still lead here
    about: tuple[str, ...] = ()
    file_title: str | None = None
    native_id: str | None = None
    print_digest: str | None = None  # None if the pages are blank
    pictures: tuple[str, ...] = ()  # digests of what is drawn on pages with little text
    warnings: tuple[str, ...] = ()  # about parts of the file that were not read

    @property
    def pdf(self) -> Path | None:
        return self.file.pdf

    @property
    def original(self) -> Path | None:
        return self.file.original

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def files(self) -> tuple[StoredFile, ...]:
        return (self.file, *self.copies)

    @property
    def source(self) -> str:
        return document_source(self.iri)


def documents(graph: Graph) -> list[StoredDocument]:
    found = (document(graph, node.value) for node in graph.subjects(RDF.type, SEMINK.Document))
    return sorted(filter(None, found), key=lambda each: (each.path, each.iri))


def document(graph: Graph, iri: str) -> StoredDocument | None:
    """A document filed in this workspace. Those that an import merely describes are not."""
    try:
        node = NamedNode(iri)
        said = _own_description(graph, node, iri)
        return StoredDocument(
            iri=iri,
            title=said.one(NIE.title) or graph.value(node, NIE.title) or said[NFO.fileName],
            format=said[SEMINK.format],
            page_count=int(said[NFO.pageCount]),
            file=_file(said),
            copies=tuple(
                _file(_own_description(graph, NamedNode(copy), iri))
                for copy in said.all(SEMINK.copy)
            ),
            former_paths=tuple(filter(None, map(path_of, said.all(SEMINK.formerUrl)))),
            file_title=said.one(SEMINK.fileTitle),
            about=tuple(said.all(SEMINK.about)),
            native_id=said.one(SEMINK.nativeId),
            print_digest=said.one(SEMINK.printDigest),
            pictures=tuple((said.one(SEMINK.pictures) or "").split()),
            warnings=in_page_order(said.all(SEMINK.warning)),
        )
    except ValueError:  # a part is missing, which `semink check` reports
        return None


def in_page_order(warnings: Iterable[str]) -> tuple[str, ...]:
    """Each once, and page 9 before page 10."""
    return tuple(
        sorted(set(warnings), key=lambda text: re.sub(r"\d+", lambda n: n[0].zfill(9), text))
    )


def page_texts(graph: Graph, iri: str) -> list[str]:
    said = _own_description(graph, NamedNode(iri), iri)
    text = (said.one(NIE.plainTextContent) or "") + _PAGE_BREAK
    starts = [int(start) for start in (said.one(SEMINK.pageStarts) or "").split()]
    return [text[start : end - len(_PAGE_BREAK)] for start, end in pairwise([*starts, len(text)])]


def whole_text(pages: Sequence[str]) -> str:
    return _PAGE_BREAK.join(pages)


def document_triples(stored: StoredDocument, pages: Sequence[str]) -> Iterator[Triple]:
    """All but the title, which a note may set."""
    node = NamedNode(stored.iri)
    starts = accumulate((len(page) + len(_PAGE_BREAK) for page in pages[:-1]), initial=0)
    yield from about(
        node,
        (RDF.type, PIMO.Document),
        (RDF.type, SEMINK.Document),
        (NFO.fileName, stored.path.name),
        (NFO.pageCount, stored.page_count),
        (NIE.plainTextContent, whole_text(pages)),
        (SEMINK.pageStarts, " ".join(map(str, starts))),
        (SEMINK.format, stored.format),
        (SEMINK.fileTitle, stored.file_title),
        (SEMINK.nativeId, stored.native_id),
        (SEMINK.printDigest, stored.print_digest),
        (SEMINK.pictures, " ".join(stored.pictures) or None),
        *((SEMINK.warning, warning) for warning in stored.warnings),
        *((SEMINK.formerUrl, file_iri(path)) for path in stored.former_paths),
        *((PIMO.hasTag, NamedNode(thing)) for thing in stored.about),
        *((SEMINK.about, NamedNode(thing)) for thing in stored.about),
    )
    yield from _file_triples(node, stored.file)
    for file in stored.copies:
        copy = NamedNode(f"{stored.iri}#copy-{key_of(str(file.path))}")
        yield Triple(node, SEMINK.copy, copy)
        yield from _file_triples(copy, file)


def _own_description(graph: Graph, node: NamedNode, document: str) -> Description:
    own = source_graph(document_source(document))
    return Description(graph.store.quads_for_pattern(node, None, None, own))


def _file_triples(node: NamedNode, file: StoredFile) -> Iterator[Triple]:
    return about(
        node,
        (NIE.url if file.digest else SEMINK.lastUrl, file_iri(file.path)),
        (SEMINK.fileDigest, file.digest),
        (SEMINK.readWith, file.read_with),
        (SEMINK.analysisVersion, file.analysis),
        (SEMINK.pdf, file_iri(file.pdf) if file.pdf else None),
        (SEMINK.original, file_iri(file.original) if file.original else None),
        *((SEMINK.holds, NamedNode(mark)) for mark in file.marks),
    )


def _file(said: Description) -> StoredFile:
    path = path_of(said.one(NIE.url) or said[SEMINK.lastUrl])
    if path is None:
        raise ValueError("not a local file")
    return StoredFile(
        path=path,
        digest=said.one(SEMINK.fileDigest),
        read_with=said.one(SEMINK.readWith),
        marks=tuple(said.all(SEMINK.holds)),
        pdf=path_of(said.one(SEMINK.pdf) or ""),
        original=path_of(said.one(SEMINK.original) or ""),
        analysis=int(said.one(SEMINK.analysisVersion) or 1),
    )
