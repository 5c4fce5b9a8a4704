"""What each paper's print says of it, remembered: to read that takes a pass over its text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from semink.pimo.documents import StoredDocument, StoredFile, page_texts
from semink.pimo.graph import Graph
from semink.pimo.namespaces import key_of
from semink.pimo.papers.paper import VERSION, Paper, read_paper
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.storage.memo import Memo, memo
from semink.workspace.store import WorkspaceStore


def stored_papers(store: WorkspaceStore, graph: Graph) -> Iterator[tuple[StoredDocument, Paper]]:
    with memo(store, "papers") as kept:
        for stored in catalogue(store, graph):
            # A note of the user's own is no paper.
            pages = list if stored.format == "text" else partial(page_texts, graph, stored.iri)
            yield stored, _paper(kept, stored.file, stored.print_digest, stored.file_title, pages)


def read_ahead(
    store: WorkspaceStore,
    file: StoredFile,
    digest: str | None,
    title: str | None,
    pages: Sequence[str],
) -> Paper:
    """For a PDF that is about to be filed. `digest` is that of its print."""
    with memo(store, "papers") as kept:
        return _paper(kept, file, digest, title, lambda: pages)


def _paper(
    kept: Memo,
    file: StoredFile,
    digest: str | None,
    title: str | None,
    pages: Callable[[], Sequence[str]],
) -> Paper:
    stamp = key_of(str(VERSION), digest or "", title or "", str(file.analysis))
    key = file.path.as_uri() if file.digest else stamp  # another file may have taken its path
    return Paper.from_json(kept.recall(key, stamp, lambda: read_paper(pages(), title).as_json()))
