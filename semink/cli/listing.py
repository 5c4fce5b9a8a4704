"""Showing notes in a terminal."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import fields
from datetime import datetime
from itertools import groupby
from typing import TYPE_CHECKING, Any

from semink.cli import console

if TYPE_CHECKING:
    from semink.workspace.notes import Note

LONGEST_QUOTE = 120  # characters in a table
SHORT_ID_LENGTH = 8  # characters


def print_record(record: Any) -> None:
    """Dataclasses as one line of JSON, with paths and times as text."""

    def plain(value: Any) -> object:
        if hasattr(value, "__dataclass_fields__"):
            return {field.name: getattr(value, field.name) for field in fields(value)}
        return value.isoformat() if isinstance(value, datetime) else str(value)

    print(json.dumps(record, default=plain, allow_nan=False))


def print_notes(notes: Iterable[Note]) -> None:
    for (path, _), group in groupby(notes, key=lambda note: (note.path, note.document)):
        rows = (
            (
                short_id(note.iri),
                note.page,
                note.edit or note.mark,
                _conversation(note),
                f"{note.confidence:.0%}" if note.status == "unconfirmed" else note.status,
                shortened(note.quote or ""),
            )
            for note in group
        )
        console.print_table(("id", "page", "mark", "note", "sure", "passage"), rows, str(path))
        console.say()


def _conversation(note: Note) -> str:
    """The text and its replies, each after its author."""
    text = note.text or ("(ink, not read)" if note.handwritten else "")
    turns = [(note.author, text), *((reply.author, reply.text) for reply in note.replies)]
    return "\n".join(f"{author}: {said}" if author else said for author, said in turns if said)


def short_id(iri: str) -> str:
    """Enough of an annotation's IRI for `correct`."""
    return iri.rpartition(":")[2][:SHORT_ID_LENGTH]


def shortened(quote: str) -> str:
    """Its start and its end."""
    if len(quote) <= LONGEST_QUOTE:
        return quote
    half = LONGEST_QUOTE // 2
    return f"{quote[:half].rsplit(' ', 1)[0]} … {quote[-half:].split(' ', 1)[-1]}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
