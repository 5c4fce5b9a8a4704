"""Turns the files that people already have into PIMO triples, and decides who is who.

To add a format, write a function from (text, path) to `Imported`, and list it in `_READERS`.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from semink.pimo.imported import Imported
from semink.text.decoding import read_text

LARGEST_SOURCE_BYTES = 200_000_000
NOTE_SUFFIXES = (".md", ".markdown")

# By name, so that only the library that a file needs is loaded.
_READERS = {
    (".bib", ".bibtex", ".biblatex"): ("bibtex", "read_bibtex"),
    (".vcf", ".vcard"): ("vcard", "read_vcard"),
    (".ics", ".ical", ".icalendar"): ("ical", "read_ical"),
    NOTE_SUFFIXES: ("vault", "read_note"),
    (".txt", ".text"): ("vault", "read_plain_text"),
    (".rdf",): ("zotero", "read_zotero"),
}
_READER_OF = {suffix: reader for suffixes, reader in _READERS.items() for suffix in suffixes}
_ZOTERO_NAMESPACE = b'xmlns:z="http://www.zotero.org/namespaces/export#"'
_HEAD_BYTES = 8192


def claims(path: Path) -> bool:
    """Whether `read` takes this file, or the Markdown notes in this folder as one source."""
    if path.is_dir():
        return any(notes_in(path))
    if path.suffix.lower() == ".rdf":
        return _is_zotero(path)
    return path.suffix.lower() in _READER_OF


def read(path: Path) -> Imported:
    """Raises InputError if nothing in the source can be used."""
    if path.is_dir():
        from semink.pimo.importers.vault import read_vault

        return read_vault(path, notes_in(path))
    module, function = _READER_OF[path.suffix.lower()]
    reader = getattr(import_module(f"{__name__}.{module}"), function)
    imported: Imported = reader(read_text(path, LARGEST_SOURCE_BYTES), path)
    return imported


def notes_in(folder: Path) -> Iterator[Path]:
    """The Markdown files at any depth, without hidden ones such as those in .trash."""
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name[0] != "." and name != "node_modules")
        for name in sorted(files):
            path = Path(parent, name)
            if name[0] != "." and path.suffix.lower() in NOTE_SUFFIXES and path.is_file():
                yield path


def _is_zotero(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _ZOTERO_NAMESPACE in file.read(_HEAD_BYTES).replace(b"\0", b"")  # or UTF-16
    except OSError:
        return False
