"""The layouts of the filed documents. Each is made when a search first needs it, and kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from semink.errors import InputError, UsageError
from semink.pimo.documents import StoredDocument
from semink.search.layouts.index import IndexedPage, LayoutIndex, PageKey
from semink.workspace.store import WorkspaceStore

Progress = Callable[[int, int], None]

PAGES_PER_WRITE = 20  # so that an interrupted search loses little work


@dataclass(frozen=True)
class FiledPage:
    document: StoredDocument
    number: int

    @property
    def key(self) -> PageKey:
        return f"{self.document.file.digest}", self.number


def has_pages(document: StoredDocument) -> bool:
    """Plain text has no look, and a document without a digest has lost its file to another."""
    return document.format != "text" and document.file.digest is not None


def present_path(document: StoredDocument) -> Path:
    """Its file, or a copy if only that is left."""
    return next((file.path for file in document.files if file.path.exists()), document.path)


@dataclass
class Library:
    store: WorkspaceStore
    documents: Sequence[StoredDocument]  # all that are filed
    warnings: list[str] = field(default_factory=list)

    def layouts(
        self, pages: Sequence[FiledPage], progress: Progress | None = None
    ) -> list[tuple[FiledPage, IndexedPage]]:
        """Those that can be had. No lock is held while pages are analysed."""
        digests = {FiledPage(document, 1).key[0] for document in self.documents}
        with self.store.cache("layouts") as folder:
            known = LayoutIndex(folder).load(digests, any(page.number > 1 for page in pages))
        missing = [page for page in pages if page.key not in known]
        fresh: dict[PageKey, IndexedPage] = {}
        for done, (page, indexed) in enumerate(self._analysed(missing), start=1):
            known[page.key] = fresh[page.key] = indexed
            if len(fresh) >= PAGES_PER_WRITE:
                self._keep(fresh)
            if progress:
                progress(done, len(missing))
        self._keep(fresh)
        return [(page, known[page.key]) for page in pages if page.key in known]

    def _analysed(self, pages: Sequence[FiledPage]) -> Iterator[tuple[FiledPage, IndexedPage]]:
        for document, group in groupby(pages, key=lambda page: page.document):
            # Slow to import, and most searches find every layout ready.
            from semink.workspace.layouts.sources import open_source

            try:
                source = open_source(present_path(document), document.pdf)
            except InputError as error:
                self.warnings.append(f"not searched: {error}")
                continue
            for page in group:
                try:
                    yield page, IndexedPage.of(source.blocks(page.number))
                except (InputError, UsageError) as error:
                    self.warnings.append(f"page {page.number} not searched: {error}")

    def _keep(self, fresh: dict[PageKey, IndexedPage]) -> None:
        if fresh:
            with self.store.cache("layouts") as folder:
                LayoutIndex(folder).store(fresh)
            fresh.clear()
