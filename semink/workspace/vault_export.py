"""Keeping a folder of Markdown notes, one for each annotated document, up to date."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from semink.errors import InputError
from semink.files import read_bytes, write_output
from semink.pimo.exporters.obsidian import INK_FOLDER, VaultNote, vault_note
from semink.pimo.exporters.sections import section_keys, update_sections
from semink.pimo.importers import notes_in
from semink.text.decoding import decode, read_text
from semink.workspace.exporting import document_exports
from semink.workspace.store import WorkspaceStore


@dataclass(frozen=True)
class ExportedNote:
    path: Path
    changed: bool
    kept: int  # outdated sections that stay as they are, because the user edited them


def export_markdown(
    store: WorkspaceStore, folder: str | Path, *, documents: Iterable[str | Path] = ()
) -> list[ExportedNote]:
    """Write a note for each annotated document. What the user wrote in the folder stays."""
    folder = Path(folder)
    chosen = document_exports(store, documents)
    _make_folder(folder)
    owners = _owners(folder)
    taken = {path.name.casefold() for path in folder.iterdir()}
    exported = []
    for document in chosen:
        note = vault_note(document)
        path = next((owners[key] for key in note.sections if key in owners), None)
        if path or document.notes:
            exported.append(_write(note, path or folder / _free_name(note.name, taken)))
    return exported


def _owners(folder: Path) -> dict[str, Path]:
    """The file of each section, as the user may have renamed or moved it."""
    owners: dict[str, Path] = {}
    for path in notes_in(folder):
        with suppress(InputError):  # then it is not one of semink's
            for key in section_keys(read_text(path)):
                owners.setdefault(key, path)
    return owners


def _free_name(name: str, taken: set[str]) -> str:
    free, number = f"{name}.md", 1
    while free.casefold() in taken:
        number += 1
        free = f"{name} {number}.md"
    taken.add(free.casefold())
    return free


def _write(note: VaultNote, path: Path) -> ExportedNote:
    saved = read_bytes(path) if path.exists() else b""
    old = decode(saved, path)
    updated = update_sections(old or note.front_matter, note.sections)
    for name, picture in note.pictures.items():
        target = path.parent / INK_FOLDER / name
        if not target.exists() or read_bytes(target) != picture:
            _make_folder(target.parent)
            write_output(target, picture)
    if updated.text != old:
        text = updated.text.replace("\n", "\r\n") if b"\r\n" in saved else updated.text
        write_output(path, text.encode(errors="replace"))
    return ExportedNote(path, updated.text != old, updated.kept)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, f"cannot be made a folder: {error.strerror}") from error
