"""Joining documents to their entries in a bibliography."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from pyoxigraph import NamedNode, Triple

from semink.pimo.documents import StoredDocument, page_texts
from semink.pimo.namespaces import PIMO
from semink.pimo.sources import document_source
from semink.workspace.filing.paper_facts import update_facts
from semink.workspace.filing.relinking import rederive_all
from semink.workspace.filing.writeback import title_of
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import Change, WorkspaceStore

if TYPE_CHECKING:
    from semink.pimo.importers.matching import Matcher


class Joiner:
    def __init__(self, change: Change):
        self._change = change

    def join(self, stored: StoredDocument, first_page: str) -> list[NamedNode]:
        """Record which entries the document is an occurrence of, and return them."""
        paths = [*(file.path for file in stored.files if file.digest), *stored.former_paths]
        entries = self._matcher.entries(paths, stored.file_title, first_page)
        joins = [Triple(entry, PIMO.occurrence, NamedNode(stored.iri)) for entry in entries]
        self._change.put(document_source(stored.iri, "joins"), joins)
        return entries

    @cached_property
    def _matcher(self) -> Matcher:
        from semink.pimo.importers.matching import Matcher

        return Matcher(self._change.graph)


def rejoin(store: WorkspaceStore) -> None:
    """Join every document afresh and renew its facts, as is due when entries have come or gone."""
    with store.writing() as change:
        graph, joiner, retitled = change.graph, Joiner(change), []
        for stored in catalogue(store, graph):
            entries = joiner.join(stored, "".join(page_texts(graph, stored.iri)[:1]))
            if title_of(graph, stored, entries) != stored.title:
                retitled.append(stored.iri)
    rederive_all(store, retitled)
    update_facts(store)
