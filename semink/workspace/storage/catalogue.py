"""The list of documents, remembered: from the store, a library's takes most of a second."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from semink.pimo.documents import StoredDocument, StoredFile, document
from semink.pimo.graph import Graph
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore


def catalogue(store: WorkspaceStore, graph: Graph) -> list[StoredDocument]:
    """What `documents(graph)` gives, in the order of their IRIs."""
    rows = []
    with memo(store, "catalogue") as kept:
        for name, stamp in sorted(store.stamps().items()):
            kind, _, key = name.partition("/")
            if kind == "documents":
                rows.append(kept.recall(key, stamp, partial(_row, graph, key)))
    return [_document(row) for row in rows if row]


def _row(graph: Graph, key: str) -> Any:
    return _plain(document(graph, f"urn:semink:document:{key}"))


def _plain(value: object) -> Any:
    if isinstance(value, StoredDocument | StoredFile):
        return {name: _plain(field) for name, field in vars(value).items()}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, Path) else value


def _document(row: dict[str, Any]) -> StoredDocument:
    row.update(
        {name: tuple(row[name]) for name in ("about", "pictures", "warnings")},
        file=_file(row["file"]),
        copies=tuple(map(_file, row["copies"])),
        former_paths=tuple(map(Path, row["former_paths"])),
    )
    return StoredDocument(**row)


def _file(row: dict[str, Any]) -> StoredFile:
    paths = {name: Path(row[name]) for name in ("path", "pdf", "original") if row[name]}
    return StoredFile(**{**row, **paths, "marks": tuple(row["marks"])})
