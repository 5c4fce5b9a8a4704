"""The way in: find documents, know each by its content, and read it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from semink.errors import InputError
from semink.files import read_bytes
from semink.formats import anoto, pictures, samples, supernote, xournal
from semink.formats.checking import check_document
from semink.formats.document import Document, Page
from semink.formats.folders import is_file, is_folder, walk
from semink.formats.inkml import reader as inkml
from semink.formats.remarkable import reader as remarkable
from semink.formats.remarkable.xochitl import is_content, is_shown, owner_of
from semink.formats.source import FileHead, Format, Source
from semink.formats.zotero import folder as zotero_folder
from semink.text.decoding import read_text

TEXT_SUFFIXES = (".txt", ".text", ".md", ".markdown")
PDF_HEADER_REACH = 1024  # bytes; viewers allow so much before "%PDF-"


def _is_pdf(head: FileHead) -> bool:
    start = head.start.find(b"%PDF-", 0, PDF_HEADER_REACH)
    # Further in, it may be a member of an archive, or a text that speaks of PDF.
    return start == 0 or (start > 0 and head.path.suffix.lower() == ".pdf")


def _read_pdf(source: Source) -> Document:
    from semink.formats.pdf import read_pdf  # slow to import, and unchanged files need none

    return read_pdf(source.path, source.data, source.original, source.zotero)


FORMATS = (
    Format("pdf", "PDF", (".pdf",), _is_pdf, _read_pdf),
    Format(
        "remarkable",
        "reMarkable",
        (".rm", ".rmdoc", ".rmn"),
        remarkable.recognizes,
        remarkable.read,
        remarkable.parts,
    ),
    Format(
        "xournal", "Xournal", (".xoj", ".xopp"), xournal.recognizes, xournal.read, xournal.parts
    ),
    Format(
        "supernote",
        "Supernote",
        (".note", ".mark"),
        supernote.recognizes,
        supernote.read,
        supernote.parts,
    ),
    Format("inkml", "InkML", (".inkml",), inkml.recognizes, inkml.read, inkml.parts),
    Format("anoto", "Anoto XML", (), anoto.recognizes, anoto.read),
    Format("picture", "picture", pictures.SUFFIXES, pictures.recognizes, pictures.read),
    Format(
        "zotero", "Zotero", (), zotero_folder.recognizes, zotero_folder.read, zotero_folder.parts
    ),
    Format("samples", "JSON ink", (), samples.recognizes, samples.read, sought_in_folders=False),
)


def read_document(
    path: Path, *, pdf: Path | None = None, original: Path | None = None, zotero: str | None = None
) -> Document:
    """`Source` explains the options."""
    if is_folder(path) and not os.access(path, os.R_OK):
        raise InputError(path, "this folder cannot be read: Permission denied")
    data = read_bytes(path)
    format = _recognize(FileHead(path, data))
    if format is None:
        raise InputError(path, _why_unknown(path, data))
    # Damaged numbers overflow on the way to the check, which names them.
    with np.errstate(all="ignore"):
        document = format.read(Source(path, data, pdf, original, zotero))
        check_document(document)
    return document


def read_for_text(path: Path, *, pdf: Path | None = None, original: Path | None = None) -> Document:
    """Like `read_document`, but plain text is a document too."""
    if path.suffix.lower() in TEXT_SUFFIXES:
        return Document(path, "text", [Page(1, 0, 0, text=read_text(path))])
    return read_document(path, pdf=pdf, original=original)


def format_of(path: Path) -> str | None:
    """The name of the file's format, from a look at its start."""
    format = _format_on_disk(path)
    return format.name if format else None


def document_files(path: Path, *, pdf: Path | None = None) -> list[Path]:
    """Every file that the document is read from, `path` first: it changes when they change."""
    format = _format_on_disk(path)
    takes_pdf = pdf is not None and not (format and format.name == "pdf")
    return [path, *_parts(path, format), *([pdf] if pdf and takes_pdf else [])]


def find_documents(paths: Iterable[Path]) -> Iterator[Path]:
    """The named files, and the documents under the named folders, each once.

    A named file is given whatever it holds, so that reading it says what is wrong.
    """
    paths = list(paths)
    named = {os.path.realpath(path) for path in paths}
    found: dict[str, Path] = {}
    backgrounds: set[str] = set()
    for path in paths:
        for file, format in _documents_at(path, named):
            found.setdefault(os.path.realpath(file), file)
            backgrounds.update(map(os.path.realpath, _parts(file, format)))
    return (file for real, file in found.items() if real in named or real not in backgrounds)


def _documents_at(path: Path, named: set[str]) -> Iterator[tuple[Path, Format | None]]:
    if _is_swept_up(path, named):
        return
    if not is_folder(path):
        yield path, _format_on_disk(path)
        return
    owner = owner_of(path) or zotero_folder.database_over(path)
    for file in [owner] if owner else walk(path):
        format = _format_on_disk(file)
        is_unreadable = format is None and (_by_suffix(file) is not None or is_folder(file))
        if is_unreadable or (format and format.sought_in_folders):
            yield file, format


def _is_swept_up(path: Path, named: set[str]) -> bool:
    """`xochitl/*` names the parts of each document too, and folders, and what is in the trash."""
    if is_content(path):
        return os.path.realpath(path.with_suffix(".metadata")) in named and not is_shown(path)
    owner = owner_of(path)
    return owner is not None and os.path.realpath(owner) in named


def _recognize(head: FileHead) -> Format | None:
    return next((format for format in FORMATS if format.recognizes(head)), None)


def _format_on_disk(path: Path) -> Format | None:
    try:
        return _recognize(FileHead(path)) if is_file(path) else None  # a pipe can be read but once
    except (OSError, InputError):
        return None


def _by_suffix(path: Path) -> Format | None:
    return next((format for format in FORMATS if path.suffix.lower() in format.suffixes), None)


def _parts(path: Path, format: Format | None) -> list[Path]:
    try:
        return format.parts(path) if format and format.parts else []
    except (OSError, InputError):
        return []  # reading the document reports it


def _why_unknown(path: Path, data: bytes) -> str:
    if not data:
        return "the file is empty"
    if pictures.is_heic(data):
        return "a HEIC picture, which semink cannot decode: export or share it as JPEG"
    if expected := _by_suffix(path):
        kind = "picture" if expected.name == "picture" else f"{expected.title} file"
        return f"it is named as a {kind}, but is damaged or holds something else"
    if owner := owner_of(path):
        return f"it is part of a reMarkable document: name {owner.name}, or the whole folder"
    return f"not in a format that semink reads ({', '.join(each.title for each in FORMATS)})"
