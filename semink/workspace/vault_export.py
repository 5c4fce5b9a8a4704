"""Keeping a folder of Markdown notes, one for each annotated document, up to date."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import InputError
from semink.files import read_bytes, write_output
from semink.pimo.documents import documents as filed_documents
from semink.pimo.documents import page_texts
from semink.pimo.exporters.document_export import DocumentExport, first_value
from semink.pimo.exporters.obsidian import INK_FOLDER, VaultNote, vault_note
from semink.pimo.exporters.properties import title_in, update_properties
from semink.pimo.exporters.sections import section_keys, update_sections
from semink.pimo.exporters.wiki_links import Names, inline
from semink.pimo.graph import Graph
from semink.pimo.importers import NOTE_SUFFIXES, notes_in
from semink.pimo.namespaces import NIE, PIMO, key_of
from semink.pimo.terms import path_of
from semink.text.decoding import decode, read_text
from semink.workspace.chosen_documents import document_exports
from semink.workspace.store import WorkspaceStore
from semink.workspace.vault_surroundings import surroundings_of


@dataclass(frozen=True)
class ExportedNote:
    path: Path
    changed: bool
    kept: int  # outdated sections that stay as they are, because the user edited them


def export_markdown(
    store: WorkspaceStore, folder: str | Path, *, documents: Iterable[str | Path] = ()
) -> list[ExportedNote]:
    """Write a note for each annotated document, and for each that one of those cites.

    What the user wrote in the folder stays.
    """
    folder = Path(folder)
    owners = _owners(folder)
    with store.reading() as graph:
        chosen = document_exports(graph, documents)
        paths = {each.document.iri: path for each in chosen if (path := _path(each, owners))}
        names = _names(graph, chosen, owners, paths, folder)
        cited = {iri for each in chosen if each.notes for iri in each.cited}
        wanted = [each for each in chosen if each.notes or each.document.iri in {*paths, *cited}]
        texts = [page_texts(graph, each.document.iri) for each in wanted]
    _make_folder(folder)
    exported = []
    for each, pages in zip(wanted, texts, strict=True):
        path = paths.get(each.document.iri) or folder / f"{names[each.document.iri]}.md"
        around, areas = surroundings_of(each, pages, path.parent / INK_FOLDER)
        note = vault_note(each, names, around)
        _write_pictures({**note.pictures, **areas}, path.parent / INK_FOLDER)
        exported.append(_write(note, path))
    return exported


def _path(exported: DocumentExport, owners: Mapping[str, Path]) -> Path | None:
    keys = map(key_of, [exported.document.iri, *(note.iri for note in exported.notes)])
    return next((owners[key] for key in keys if key in owners), None)


def _names(
    graph: Graph,
    chosen: Sequence[DocumentExport],
    owners: Mapping[str, Path],
    paths: Mapping[str, Path],
    folder: Path,
) -> Names:
    """A link leads to the note that a document or a thing has, whatever the user has named it."""
    filed = filed_documents(graph)
    labels = {iri: label for each in chosen for iri, label in each.labels.items()}
    stored = {iri: path_of(graph.value(NamedNode(iri), NIE.isStoredAs) or "") for iri in labels}
    notes = {iri: p for iri, p in stored.items() if p and p.suffix.lower() in NOTE_SUFFIXES}
    notes |= {each.iri: owners[key_of(each.iri)] for each in filed if key_of(each.iri) in owners}
    taken = (path.stem for path in notes_in(folder))
    names = Names({iri: path.stem for iri, path in (notes | dict(paths)).items()}, taken)
    for each in filed:
        names.add_note(each.iri, first_value(graph, each.iri, NIE.title) or each.title)
        for entry in graph.subjects(PIMO.occurrence, NamedNode(each.iri)):
            names.add_alias(entry.value, each.iri)
    names.add_things(labels)
    return names


def _owners(folder: Path) -> dict[str, Path]:
    """The file of each section, as the user may have renamed or moved it."""
    owners: dict[str, Path] = {}
    for path in notes_in(folder):
        with suppress(InputError):  # then it is not one of semink's
            for key in section_keys(read_text(path)):
                owners.setdefault(key, path)
    return owners


def _write_pictures(pictures: Mapping[str, bytes], folder: Path) -> None:
    for name, picture in pictures.items():
        if not (folder / name).exists() or read_bytes(folder / name) != picture:
            _make_folder(folder)
            write_output(folder / name, picture)


def _write(note: VaultNote, path: Path) -> ExportedNote:
    saved = read_bytes(path) if path.exists() else b""
    old = decode(saved, path)
    own_title = f" -->\n# {inline(title_in(old))}\n" in old
    updated = update_sections(update_properties(old, note.properties, own_title), note.sections)
    if updated.text != old:
        text = updated.text.replace("\n", "\r\n") if b"\r\n" in saved else updated.text
        write_output(path, text.encode(errors="replace"))
    return ExportedNote(path, updated.text != old, updated.kept)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, f"cannot be made a folder: {error.strerror}") from error
