"""The documents as they stand while a batch of files is filed."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from semink.ink.box import Box
from semink.pimo.corrections import Correction, corrections
from semink.pimo.documents import ANALYSIS_VERSION, SKIMMED, StoredDocument, page_texts
from semink.pimo.fingerprints import ContentFingerprint
from semink.pimo.footprints import Footprint
from semink.pimo.graph import Graph
from semink.pimo.hidden_notes import hidden_footprints
from semink.pimo.page_alignment import aligned
from semink.pimo.sources import document_source
from semink.workspace.filing.joins import Joiner
from semink.workspace.filing.meanings import interpreter
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.writeback import Contents, write_document
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

_USERS_KINDS = ("corrections", "edits", "hidden", "rejections")

Recall = Callable[[str, Callable[[], Any]], Any]  # a result for a document, until that changes


class PendingDocuments:
    """The graph's documents, overlaid with changes that are not written yet."""

    def __init__(self, graph: Graph, documents: Iterable[StoredDocument], recall: Recall):
        self._graph, self._recall = graph, recall
        self.documents: dict[str, StoredDocument] = {}
        self.changed: dict[str, Contents | None] = {}  # None: it is to be removed
        self._loaded: dict[str, Contents] = {}
        self._prints: dict[str, ContentFingerprint] = {}
        self._by_key: dict[object, dict[str, None]] = defaultdict(dict)
        for stored in documents:
            self._list(stored)

    def at(self, path: Path) -> StoredDocument | None:
        holders = self.having(path)
        return next((each for each in holders if path in _paths(each)), None)

    def having(self, key: object) -> Iterator[StoredDocument]:
        """Those that have, or had, this path, print digest, file digest or device's identifier."""
        iris = list(self._by_key.get(key, ())) if key else []
        return (self.documents[iri] for iri in iris if iri in self.documents)

    def with_print(self, printed: ContentFingerprint) -> list[StoredDocument]:
        if printed.digest is None:
            return []
        found = [
            each for each in self.having(printed.digest) if each.print_digest == printed.digest
        ]
        # An earlier release's digest cannot be compared, so it is made afresh from the text.
        return found + [
            each
            for each in self.documents.values()
            if SKIMMED < each.file.analysis < ANALYSIS_VERSION
            and each.page_count == len(printed.pages)
            if each not in found and self.fingerprint_of(each).digest == printed.digest
        ]

    def vanished(self) -> list[StoredDocument]:
        """Those whose leading file is gone, or has become another document's."""
        found = (self.documents.get(iri) for iri in dict.fromkeys([*self._gone, *self.changed]))
        return [stored for stored in found if stored and has_vanished(stored)]

    @cached_property
    def _gone(self) -> list[str]:
        return [iri for iri, stored in self.documents.items() if has_vanished(stored)]

    def contents(self, iri: str) -> Contents:
        if iri not in self._loaded:
            self._loaded[iri] = Contents.stored(self._graph, self.documents[iri])
        return self._loaded[iri]

    def fingerprint_of(self, stored: StoredDocument) -> ContentFingerprint:
        if stored.iri not in self._prints:
            loaded = self._loaded.get(stored.iri)
            pages = loaded.pages if loaded else page_texts(self._graph, stored.iri)
            self._prints[stored.iri] = ContentFingerprint(tuple(pages), stored.pictures)
        return self._prints[stored.iri]

    def corrections(self, iri: str) -> list[Correction]:
        return corrections(self._graph, iri)

    def hidden(self, iri: str) -> dict[str, Footprint]:
        return hidden_footprints(self._graph, iri)

    def footprints_in(self, stored: StoredDocument, parsed: ParsedFile) -> dict[str, Footprint]:
        """Where the document's annotations would lie in this file."""
        known = self._footprints(stored.iri)
        if not known or stored.file.digest == parsed.file.digest:
            return known
        pages = self.fingerprint_of(stored).pages
        return aligned(known, pages, parsed.footprints, parsed.print.pages)

    def _footprints(self, iri: str) -> dict[str, Footprint]:
        """They are remembered, as each copy of a paper is compared with every other."""

        def found() -> dict[str, Footprint]:
            return {note.iri: Footprint.of(note.found) for note in self.contents(iri).notes}

        if iri in self._loaded:
            return found()
        rows = self._recall(iri, lambda: [[n, *vars(f).values()] for n, f in found().items()])
        return {name: _footprint(*fields) for name, *fields in rows}

    def is_bare(self, stored: StoredDocument) -> bool:
        """The user has put nothing of their own into it."""
        sources = (document_source(stored.iri, kind) for kind in _USERS_KINDS)
        return not (
            stored.about
            or self.contents(stored.iri).notes
            or any(map(self._graph.graphs_of, sources))
        )

    def put(self, contents: Contents) -> None:
        iri = contents.document.iri
        self.changed[iri] = self._loaded[iri] = contents
        self._prints.pop(iri, None)
        self._list(contents.document)

    def update(self, stored: StoredDocument) -> None:
        """Change what is known of a document's files, and leave its text and notes."""
        self.put(replace(self.contents(stored.iri), document=stored))

    def remove(self, iri: str) -> None:
        del self.documents[iri]
        self._loaded.pop(iri, None)
        self.changed[iri] = None

    def _list(self, stored: StoredDocument) -> None:
        self.documents[stored.iri] = stored
        digests: Iterable[str | None] = (file.digest for file in stored.files)
        for key in (
            *_paths(stored),
            *stored.former_paths,
            *digests,
            stored.print_digest,
            stored.native_id,
        ):
            self._by_key[key][stored.iri] = None


@contextmanager
def pending_documents(store: WorkspaceStore) -> Iterator[PendingDocuments]:
    """What is changed in them is written, in one change, when the block ends."""
    with (
        store.writing() as change,
        interpreter(store, change.graph) as meaning,
        memo(store, "footprints") as kept,
    ):
        stamps = store.stamps()

        def recall(iri: str, work_out: Callable[[], Any]) -> Any:
            return kept.recall(iri, stamps[document_source(iri)], work_out)

        pending = PendingDocuments(change.graph, catalogue(store, change.graph), recall)
        yield pending
        joiner = Joiner(change)
        for iri, contents in pending.changed.items():
            if contents is None:
                change.remove(document_source(iri))
                change.remove(document_source(iri, "joins"))
            else:
                entries = joiner.join(contents.document, "".join(contents.pages[:1]))
                write_document(change, meaning, contents, pending.corrections(iri), entries)


def has_vanished(stored: StoredDocument) -> bool:
    return stored.file.digest is None or not os.path.lexists(stored.path)


def _footprint(page: int, writing: Any, marks: Any, *rest: str) -> Footprint:
    return Footprint(page, tuple(map(Box._make, writing)), tuple(map(Box._make, marks)), *rest)


def _paths(stored: StoredDocument) -> list[Path]:
    return [file.path for file in stored.files if file.digest]
