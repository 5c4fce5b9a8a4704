"""All about one note: its ink, what it links to, and what the graph did for its reading."""

from __future__ import annotations

from dataclasses import dataclass

from pyoxigraph import NamedNode

from semink.formats.document import Reply
from semink.ink.stroke import Stroke
from semink.pimo.annotations import annotation
from semink.pimo.things import label_of
from semink.workspace.notes import Note, described
from semink.workspace.pages import NotFoundError
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import Origin, why


@dataclass(frozen=True)
class Link:
    iri: str
    label: str


@dataclass(frozen=True)
class NoteDetails:
    note: Note
    as_read: str | None  # before any correction
    writing: tuple[Stroke, ...]
    replies: tuple[Reply, ...]
    links: tuple[Link, ...]


def note_details(store: WorkspaceStore, iri: str) -> NoteDetails:
    with store.reading() as graph:
        stored = annotation(graph, iri)
        if stored is None:
            raise NotFoundError(f"no note in the workspace has the IRI {iri}")
        found = stored.found
        links = tuple(Link(each, label_of(graph, NamedNode(each))) for each in stored.links)
        return NoteDetails(
            described(graph, [stored])[0], found.text, found.writing, found.replies, links
        )


def word_origins(store: WorkspaceStore, iri: str) -> list[Origin]:
    """For each word that the wordlist did most for, the shortest way to it from the document.

    A word that lies farther off than a walk goes is traced to wherever the graph has it.
    """
    with store.reading() as graph:
        stored = annotation(graph, iri)
        if stored is None or stored.found.reading is None:
            return []
        words = dict.fromkeys(filter(None, (w.listed_as for w in stored.found.reading.words)))
        found = (why(store, word, about=stored.document) or why(store, word) for word in words)
        # An unconfirmed note is in the graph too, but it cannot be the source of its own words.
        own = stored.text or ""
        origins = [each for each in found if each and (each.hops or each.context != own)]
    return sorted(origins, key=lambda origin: not origin.hops)
