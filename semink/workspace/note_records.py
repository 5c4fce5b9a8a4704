"""Notes as lists show them. To gather them from the store takes long, so they are remembered."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from itertools import chain
from operator import itemgetter
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode

from semink.formats.document import Reply
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.pimo.annotation_records import AnnotationSummary, Status, StoredAnnotation
from semink.pimo.annotations import annotations_in
from semink.pimo.geometry import time_from
from semink.pimo.graph import Graph
from semink.pimo.meaning.cues import tags_of
from semink.pimo.meaning.kinds import kinds_of
from semink.pimo.meaning.scope import file_of
from semink.pimo.sources import document_source
from semink.pimo.things import label_of
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

Row = dict[str, Any]


@dataclass(frozen=True)
class Note(AnnotationSummary):
    document: str
    path: Path | None
    title: str
    status: Status | None
    kinds: tuple[str, ...]
    tags: tuple[str, ...]
    color: str | None
    created: datetime | None
    author: str | None = None
    replies: tuple[Reply, ...] = ()
    edit: str | None = None  # "insert" or "replace", if an app's tool says so of the text
    page_label: str | None = None


@dataclass(frozen=True)
class ListedNote:
    note: Note
    passage: tuple[Box, ...]  # the quoted print, a box a line
    worth_asking: float  # how much the user's answer would add


def described(graph: Graph, stored: Iterable[StoredAnnotation]) -> list[Note]:
    @cache
    def home_of(document: str) -> tuple[Path | None, str]:
        return file_of(graph, document), label_of(graph, NamedNode(document))

    found = [
        Note(
            **vars(note.summary()),
            document=note.document,
            path=home_of(note.document)[0],
            title=home_of(note.document)[1],
            status=note.status,
            kinds=kinds_of(graph, note),
            tags=tuple(dict.fromkeys([*tags_of(note.text or ""), *note.found.tags])),
            color=note.found.color,
            created=note.found.created,
            author=note.found.author,
            replies=note.found.replies,
            edit=note.found.edit,
            page_label=note.page_label,
        )
        for note in stored
    ]
    return sorted(found, key=lambda note: str(note.path))


def listed_notes(
    store: WorkspaceStore, documents: Iterable[str], *, bare_marks: bool = True
) -> Iterator[list[ListedNote]]:
    """For each of the documents, its notes in reading order.

    `bare_marks` have no writing, text, tag or star. They are nine in ten, so it is quicker without.
    """
    with store.reading() as graph, memo(store, "notes") as kept:
        stamps = store.stamps()
        for iri in documents:
            stamp = stamps.get(document_source(iri), "")
            all_rows = cache(partial(_rows, graph, iri))
            parts = [
                kept.recall(f"{iri} {is_bare}", stamp, partial(_part, all_rows, is_bare))
                for is_bare in (False, True)[: 1 + bare_marks]
            ]
            rows = [row for _, row in sorted(chain(*parts), key=itemgetter(0))]
            path = Path(rows[0]["path"]) if rows and rows[0]["path"] else None
            yield [_listed(row, path) for row in rows]


def _part(all_rows: Callable[[], list[Row]], is_bare: bool) -> list[tuple[int, Row]]:
    return [
        (position, row)
        for position, row in enumerate(all_rows())
        if is_bare == (not row["tags"] and set(row["kinds"]) <= {row["mark"]})
    ]


def _rows(graph: Graph, document: str) -> list[Row]:
    stored = annotations_in(graph, document)
    return [
        {
            **vars(note),
            "path": note.path and str(note.path),
            "created": _time_text(note.created),
            "replies": [[r.text, r.author, _time_text(r.created)] for r in note.replies],
            "passage": each.found.quote.boxes if each.found.quote else (),
            "worth_asking": _worth_asking(each.found.reading),
        }
        for note, each in zip(described(graph, stored), stored, strict=True)
    ]


def _listed(row: Row, path: Path | None) -> ListedNote:
    """Uses up the row."""
    passage, worth = row.pop("passage"), row.pop("worth_asking")
    for name in ("alternatives", "links", "kinds", "tags"):
        row[name] = tuple(row[name])
    row["box"], row["path"], row["created"] = Box(*row["box"]), path, time_from(row["created"])
    row["replies"] = tuple([Reply(text, by, time_from(time)) for text, by, time in row["replies"]])
    return ListedNote(Note(**row), tuple(map(Box._make, passage)), worth)


def _worth_asking(reading: Reading | None) -> float:
    """Real words in doubt count. A scribble or a formula is illegible, and a long note is slow."""
    if not reading or not reading.words:
        return 0.0
    real = (word for word in reading.words if sum(map(str.isalpha, word.text)) > 2)
    doubt = sum(min(1 - word.confidence, 0.5) for word in real)
    return float(reading.legibility**3 * doubt / len(reading.words) ** 0.5)


def _time_text(time: datetime | None) -> str | None:
    return time.isoformat() if time else None
