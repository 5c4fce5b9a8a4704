"""The works around a document, each with the reasons and with the user's notes there."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode

from semink.pimo.relations import Connection, Relation, connections_of
from semink.pimo.terms import Node
from semink.pimo.things import label_of
from semink.workspace.note_records import Note, listed_notes
from semink.workspace.notes import resolve_document
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore

_WEIGHTS: dict[Relation, int] = {"cites": 4, "cited by": 4, "author": 2, "topic": 1}


@dataclass(frozen=True)
class Reason:
    relation: Relation
    name: str | None  # of the author or the topic that both have


@dataclass(frozen=True)
class RelatedWork:
    iri: str
    title: str
    path: Path | None  # None for an entry of a bibliography that has no synced file
    reasons: tuple[Reason, ...]
    notes: tuple[Note, ...]  # those with text, without bare marks


def related(store: WorkspaceStore, document: str | Path) -> list[RelatedWork]:
    """What it cites, what cites it, and what shares its authors or topics; the closest first."""
    with store.reading() as graph:
        by_work: dict[Node, list[Connection]] = defaultdict(list)
        for connection in connections_of(graph, NamedNode(resolve_document(graph, document))):
            by_work[connection.work].append(connection)
        paths = {each.iri: each.path for each in catalogue(store, graph)}
        filed = [work.value for work in by_work if work.value in paths]
        notes = dict(zip(filed, list(listed_notes(store, filed, bare_marks=False)), strict=True))
        found = [
            RelatedWork(
                work.value,
                label_of(graph, work),
                paths.get(work.value),
                tuple(
                    Reason(t.relation, t.through and label_of(graph, t.through))
                    for t in connections
                ),
                tuple(each.note for each in notes.get(work.value, ()) if each.note.text),
            )
            for work, connections in by_work.items()
        ]
    return sorted(found, key=lambda work: (-closeness(work.reasons), work.title))


def closeness(reasons: tuple[Reason, ...]) -> int:
    """A second shared author or topic adds less than the first."""
    kinds = {reason.relation for reason in reasons}
    return 2 * sum(_WEIGHTS[kind] for kind in kinds) + min(len(reasons) - len(kinds), 3)
