"""Files that come without a path, as from a browser. The workspace keeps them."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from semink.errors import InputError
from semink.files import write_atomically
from semink.formats.reading import find_documents, format_of
from semink.pimo import importers
from semink.pimo.namespaces import key_of
from semink.pimo.rdf_files import FORMATS
from semink.workspace.importing import import_paths
from semink.workspace.storage.folder import explained
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync

LONGEST_NAME_BYTES = 200

_UNSAFE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")


@dataclass(frozen=True)
class Received:
    name: str
    state: str  # as a sync says it, or "imported" or "failed"
    document: str | None = None
    count: int = 0  # of annotations or statements
    problems: tuple[str, ...] = ()


def receive(store: WorkspaceStore, files: Mapping[str, bytes]) -> list[Received]:
    """Keep these files side by side, then import or sync each. Those that fail are not kept.

    Their folder is named by their contents, so no upload overwrites another.
    """
    named = {_safe_name(name): data for name, data in files.items()}
    key = key_of(*(f"{name} {hashlib.sha256(named[name]).hexdigest()}" for name in sorted(named)))
    folder = (store.folder / "files" / "uploads" / key).resolve()
    with explained(store.folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in named.items():
            if not (folder / name).exists():
                write_atomically(folder / name, data)
    paths = [folder / name for name in named]
    knowledge = [path for path in paths if _is_knowledge(path)]
    marked = [path for path in paths if path not in knowledge]
    # Naming a PDF would file it on its own, even if it lies under another file's ink.
    unswept = set(map(Path.resolve, find_documents([folder])))
    marked = [path for path in marked if path in unswept or format_of(path) != "pdf"]
    received = _imported(store, knowledge) + _synced(store, marked)
    with suppress(OSError):
        for each in received:
            if each.state == "failed":
                (folder / each.name).unlink()
        folder.rmdir()  # if that was all
    return received


def _is_knowledge(path: Path) -> bool:
    return path.suffix.lower() in FORMATS or importers.claims(path)


def _imported(store: WorkspaceStore, paths: list[Path]) -> list[Received]:
    if not paths:
        return []
    report = import_paths(store, paths)
    return [
        Received(each.path.name, "imported", None, each.statements, (*map(_cause, each.problems),))
        for each in report.sources
    ] + [_failed(error) for error in report.failures]


def _synced(store: WorkspaceStore, paths: list[Path]) -> list[Received]:
    if not paths:
        return []
    report = sync(store, paths)
    return [
        Received(each.path.name, each.state, each.iri, len(each.annotations), each.warnings)
        for each in report.documents
    ] + [_failed(error) for error in report.failures]


def _failed(error: InputError) -> Received:
    return Received(Path(error.path).name, "failed", problems=(_cause(error),))


def _cause(error: InputError) -> str:
    return error.cause if error.line is None else f"line {error.line}: {error.cause}"


def _safe_name(given: str) -> str:
    """One visible name within a folder, with its suffix kept."""
    name = PureWindowsPath(_UNSAFE.sub("_", given)).name.lstrip(". ")
    tail = name.encode()[-LONGEST_NAME_BYTES:].decode(errors="ignore")
    return tail.lstrip(". ") or "unnamed"
