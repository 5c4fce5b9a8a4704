"""Turns the files that people already have into PIMO triples, and decides who is who.

To add a format, write a function from (text, path) to `Imported`, and list it in `_READERS`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from semink.files import read_bytes
from semink.formats.zotero.folder import is_database
from semink.pimo.imported import Imported
from semink.pimo.importers.content_lines import mend_bytes
from semink.text.decoding import decode

LARGEST_SOURCE_BYTES = 200_000_000
NOTE_SUFFIXES = (".md", ".markdown")

# By name, so that only the library that a file needs is loaded.
_READERS = {
    (".bib", ".bibtex", ".biblatex"): ("bibtex", "read_bibtex"),
    (".json", ".csljson"): ("csl", "read_csl"),
    (".ris",): ("ris", "read_ris"),
    (".vcf", ".vcard"): ("vcard", "read_vcard"),
    (".ics", ".ical", ".icalendar"): ("ical", "read_ical"),
    NOTE_SUFFIXES: ("vault", "read_note"),
    (".txt", ".text"): ("vault", "read_plain_text"),
    (".rdf",): ("zotero_export", "read_zotero"),
}
_READER_OF = {suffix: reader for suffixes, reader in _READERS.items() for suffix in suffixes}
_ZOTERO_NAMESPACE = b'xmlns:z="http://www.zotero.org/namespaces/export#"'
_CSL_TYPE = re.compile(
    rb'"(?:issued|container-title|citation-key)"\s*:|"type"\s*:\s*"(?:article[\w-]*|book|chapter'
    rb'|paper-conference|thesis|report|webpage|manuscript|document|dataset|software|speech|patent)"'
)
_JSON_LD_KEY = re.compile(rb'"@(?:context|id|graph)"\s*:')
_HEAD_BYTES = 8192


def claims(path: Path) -> bool:
    """Whether `read` takes this file, or the Markdown notes in this folder as one source."""
    if path.is_dir():
        return any(notes_in(path))
    if is_database(path):
        return True
    if path.suffix.lower() == ".rdf":
        return _ZOTERO_NAMESPACE in _head(path)
    if path.suffix.lower() == ".json":
        return bool(_CSL_TYPE.search(head := _head(path)) and not _JSON_LD_KEY.search(head))
    return path.suffix.lower() in _READER_OF


def read(path: Path) -> Imported:
    """Raises InputError if nothing in the source can be used."""
    if path.is_dir():
        from semink.pimo.importers.vault import read_vault

        return read_vault(path, notes_in(path))
    if is_database(path):
        from semink.pimo.importers.zotero_database import read_zotero_database

        return read_zotero_database(path)
    module, function = _READER_OF[path.suffix.lower()]
    reader = getattr(import_module(f"{__name__}.{module}"), function)
    data = read_bytes(path, LARGEST_SOURCE_BYTES)
    text = decode(mend_bytes(data) if module in ("vcard", "ical") else data, path)
    imported: Imported = reader(text, path)
    return imported


def notes_in(folder: Path) -> Iterator[Path]:
    """The Markdown files at any depth, without hidden ones such as those in .trash."""
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name[0] != "." and name != "node_modules")
        for name in sorted(files):
            path = Path(parent, name)
            if name[0] != "." and path.suffix.lower() in NOTE_SUFFIXES and path.is_file():
                yield path


def _head(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES).replace(b"\0", b"")  # it may be UTF-16
    except OSError:
        return b""
