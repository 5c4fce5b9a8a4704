"""Finding documents by how their pages look."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from semink.errors import InputError, UsageError
from semink.layout.blocks import Block
from semink.layout.description import summary
from semink.pimo.documents import StoredDocument, document, documents
from semink.search.layouts.method import Method
from semink.search.layouts.ranking import Query, descriptions_from, rank
from semink.workspace.layouts.library import FiledPage, Library, Progress, has_pages, present_path
from semink.workspace.layouts.queries import boxes_query, example, sketch_query, split_reference
from semink.workspace.store import WorkspaceStore

if TYPE_CHECKING:
    from PIL import Image

THUMBNAIL_PIXELS = 600  # the longer side


@dataclass(frozen=True)
class Found:
    iri: str
    path: Path
    title: str
    page: int
    score: float  # from 0 to 1
    blocks: tuple[Block, ...]

    @property
    def reference(self) -> str:
        """This page, as `like`, `near` and `wrong` take it."""
        return f"{self.iri}#page={self.page}"


@dataclass(frozen=True)
class Findings:
    query: tuple[Block, ...]  # what was understood
    results: tuple[Found, ...]  # best first
    searched: int  # pages
    warnings: tuple[str, ...]

    @property
    def description(self) -> str:
        return summary(self.query)


def find(
    store: WorkspaceStore,
    *,
    boxes: str | Path | Sequence[Block] | None = None,
    sketch: str | Path | None = None,
    like: str | Path | None = None,
    near: Sequence[str | Path] = (),
    wrong: Sequence[str | Path] = (),
    text: str | None = None,
    about: str | None = None,
    method: str = Method.BOTH,
    all_pages: bool = False,
    top: int = 10,
    sheet: str | Path | None = None,
    progress: Progress | None = None,
) -> Findings:
    """Give one of `boxes`, `sketch` and `like`. `sheet` is a PNG file to draw the results in.

    `like`, `near` and `wrong` name pages: a file or a document's IRI, and `#page=N` if need be.
    """
    if method not in list(Method):
        raise UsageError(f"unknown method {method!r}; use {', '.join(Method)}")
    if top < 1:
        raise UsageError(f"the number of results must be 1 or more, not {top}")
    with store.reading() as graph:
        library = Library(store, list(filter(has_pages, documents(graph))))
    blocks = _asked_for(boxes, sketch, like, library)
    liked, disliked = ([example(page, library) for page in pages] for pages in (near, wrong))
    ruled_out = {page.filed.key for page in disliked if page.filed}
    wanted = [
        page
        for stored in _narrowed(store, library.documents, text, about)
        for number in range(1, (stored.page_count if all_pages else 1) + 1)
        if (page := FiledPage(stored, number)).key not in ruled_out
    ]
    pages = library.layouts(wanted, progress)
    query = Query(blocks, [page.blocks for page in liked], [page.blocks for page in disliked])
    descriptions = descriptions_from([indexed.description for _, indexed in pages])
    results = tuple(
        _found(pages[row][0], score, pages[row][1].blocks)
        for row, score in rank(query, descriptions, Method(method), top)
    )
    findings = Findings(tuple(blocks), results, len(pages), tuple(dict.fromkeys(library.warnings)))
    if sheet:
        inputs = [Path(split_reference(page)[0]) for page in (like, *near, *wrong) if page]
        inputs += [file.path for stored in library.documents for file in stored.files]
        _write_sheet(store, findings, Path(sheet), inputs)
    return findings


def thumbnail(store: WorkspaceStore, reference: str, side: int = THUMBNAIL_PIXELS) -> Image.Image:
    """A filed page with the user's ink, by `Found.reference`. `side` is the longer one."""
    from semink.workspace.layouts.sources import open_source

    iri, number = split_reference(reference)
    with store.reading() as graph:
        stored = document(graph, iri)
    if stored is None or not has_pages(stored):
        raise UsageError(f"no document in the workspace has the IRI {iri}")
    return open_source(present_path(stored), stored.pdf).picture(number, side)


def _asked_for(
    boxes: str | Path | Sequence[Block] | None,
    sketch: str | Path | None,
    like: str | Path | None,
    library: Library,
) -> Sequence[Block]:
    match boxes, sketch, like:
        case given, None, None if given is not None:
            return boxes_query(given)
        case None, str() | Path() as drawn, None:
            return sketch_query(Path(drawn), library.warnings)
        case None, None, str() | Path() as page:
            if blocks := example(page, library).blocks:
                return blocks
            raise InputError(page, "the page has no print to go by; for a drawing use --sketch")
    raise UsageError("say what to look for with exactly one of --boxes, --sketch and --like")


def _narrowed(
    store: WorkspaceStore, filed: Sequence[StoredDocument], text: str | None, about: str | None
) -> Sequence[StoredDocument]:
    if about is not None:
        from semink.pimo.meaning.scope import scope
        from semink.pimo.things import resolve

        with store.reading() as graph:
            related = scope(graph, resolve(graph, about))
        filed = [stored for stored in filed if stored.iri in related]
    if text is not None:
        from semink.workspace.search import documents_matching

        matching = documents_matching(store, text)
        filed = [stored for stored in filed if stored.iri in matching]
    return filed


def _found(page: FiledPage, score: float, blocks: tuple[Block, ...]) -> Found:
    stored = page.document
    return Found(
        stored.iri, present_path(stored), stored.title, page.number, round(score, 4), blocks
    )


def _write_sheet(
    store: WorkspaceStore, findings: Findings, target: Path, inputs: list[Path]
) -> None:
    from semink.layout.drawing import as_png
    from semink.search.layouts.sheet import MOST_TILES, Tile, contact_sheet
    from semink.workspace.layout import save_png

    tiles = []
    for place, found in enumerate(findings.results[:MOST_TILES], start=1):
        picture = None
        with suppress(InputError, UsageError):  # its file is gone; the layout is still of use
            picture = thumbnail(store, found.reference)
        caption = f"{place}. ({found.score:.2f}) page {found.page} of {found.path.name}"
        tiles.append(Tile(caption, found.blocks, picture))
    save_png(target, as_png(contact_sheet(findings.query, tiles)), inputs)
