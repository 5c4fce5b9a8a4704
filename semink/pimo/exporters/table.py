"""Annotations as CSV, a row each."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable

from semink.formats.document import Reply
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.meaning.kinds import colour_name

COLUMNS = (
    *("title", "page", "mark", "quote", "text", "handwritten", "status", "confidence"),
    *("alternatives", "links", "color", "author", "created", "path", "iri"),
    *("replies", "edit", "starred", "question", "tags", "tasks", "color_name", "page_label"),
    *("box", "prefix", "suffix", "reading", "citation_key"),
)

# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r]|\s*(\d[\d\s.,:/%eE+-]*|true|false)$", re.IGNORECASE
)


def write_csv(document_exports: Iterable[DocumentExport]) -> bytes:
    """With a byte order mark, without which Excel misreads UTF-8."""
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(COLUMNS)
    for exported in document_exports:
        for note in exported.notes:
            found = note.found
            table.writerow(
                [
                    _as_text(exported.title),
                    found.page,
                    found.mark,
                    _as_text(found.quote.exact if found.quote else None),
                    _as_text(note.text),
                    "yes" if found.handwritten else "no",
                    note.status,
                    note.confidence,
                    _as_text("; ".join(note.alternatives)),
                    _as_text("; ".join(exported.links(note))),
                    _as_text(found.color),
                    _as_text(found.author),
                    found.created.isoformat() if found.created else None,
                    _as_text(str(exported.document.path)),
                    note.iri,
                    *map(_as_text, _details(exported, note)),
                ]
            )
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _details(exported: DocumentExport, note: StoredAnnotation) -> list[str | None]:
    found, kinds = note.found, exported.kinds.get(note.iri, ())
    return [
        "\n".join(map(_reply, found.replies)),
        found.edit,
        "yes" if "important" in kinds else "no",
        "yes" if "question" in kinds else "no",
        "; ".join(exported.labels[tag] for tag in exported.tags.get(note.iri, ())),
        "; ".join(exported.tasks.get(note.iri, ())),
        colour_name(found.color),
        note.page_label,
        f"[{', '.join(f'{edge:.1f}' for edge in found.box)}]",
        found.quote.prefix if found.quote else None,
        found.quote.suffix if found.quote else None,
        found.reading.text if found.reading else None,
        exported.citation_key,
    ]


def _reply(reply: Reply) -> str:
    day = f" ({reply.created.date()})" if reply.created else ""
    return f"{reply.author or 'Reply'}{day}: {reply.text}"


def _as_text(cell: str | None) -> str | None:
    return f"'{cell}" if cell and _NOT_TEXT.match(cell) else cell
