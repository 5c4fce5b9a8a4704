"""Which files must be read. It is all that a sync of unchanged files does, so it stays light."""

from __future__ import annotations

import hashlib
import stat
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from semink.errors import InputError
from semink.files import LARGEST_FILE_BYTES, read_bytes
from semink.formats.reading import document_files, format_of
from semink.pimo.documents import StoredDocument, StoredFile
from semink.pimo.namespaces import key_of
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.storage.memo import Memo


@dataclass(frozen=True)
class Task:
    file: StoredFile
    reading: ReadingOptions | None  # None to file its text alone
    twin_of: str | None = None  # a document that has a file with the same bytes: no need to read
    is_new_paper: bool = False  # perhaps: a PDF at a new path, whose marks are to be read
    zotero: str | None = None  # its annotations in Zotero


class Planner:
    def __init__(
        self,
        documents: Iterable[StoredDocument],
        reading: ReadingOptions | None,
        reread: bool,
        pdf: Path | None,
        original: Path | None,
        zotero: Mapping[Path, str],
    ):
        self._zotero = zotero
        self._reading, self.reread, self._pdf, self._original = reading, reread, pdf, original
        files = [(each, file) for each in documents for file in each.files if file.digest]
        self.by_path = {file.path: (each, file) for each, file in files}
        self._by_digest = {file.digest: (each, file) for each, file in files}

    def task(self, path: Path, digests: Memo) -> Task | None:
        """None if the file is filed as it stands."""
        stored, known = self.by_path.get(path, (None, None))
        pdf = self._pdf or _still_there(known.pdf if known else None)
        original = self._original or _still_there(known.original if known else None)
        reading, zotero = self._reading, self._zotero.get(path)
        digest = digest_of(path, pdf, original, zotero, digests)
        file = StoredFile(path, digest, str(reading) if reading else None, (), pdf, original)
        if stored and known and known.digest == digest:
            return (
                None
                if self._suffices(stored, known, reading)
                else Task(file, reading, zotero=zotero)
            )
        twin, known = self._by_digest.get(digest, (None, None))
        if twin and known and not stored and self._suffices(twin, known, reading):
            same = replace(file, read_with=known.read_with, analysis=known.analysis)
            return Task(same, reading, twin.iri)
        is_new = reading is not None and stored is None and twin is None
        return Task(file, reading, is_new_paper=is_new and format_of(path) == "pdf", zotero=zotero)

    def is_copy(self, path: Path) -> bool:
        return path in self.by_path and self.by_path[path][0].path != path

    def _suffices(
        self, stored: StoredDocument, file: StoredFile, reading: ReadingOptions | None
    ) -> bool:
        """Settings that the user spells out are obeyed; the usual ones leave a reading alone."""
        if reading is None:
            return not file.is_skimmed
        if self.reread or file.read_with is None or file.is_outdated:
            return False
        is_new_topic = reading.about is not None and reading.about not in stored.about
        return not is_new_topic and str(reading) in (file.read_with, str(ReadingOptions()))


def digest_of(
    path: Path, pdf: Path | None, original: Path | None, zotero: str | None, digests: Memo
) -> str:
    """Of all that the document is read from."""
    files = [*document_files(path, pdf=pdf), *([original] if original else [])]
    return key_of(*_digests(files, digests), *filter(None, [zotero]))


def _digests(files: Iterable[Path], digests: Memo) -> Iterator[str]:
    for file in files:
        try:
            status = file.stat()
            if not stat.S_ISREG(status.st_mode) and not stat.S_ISDIR(status.st_mode):
                raise InputError(file, "not a regular file")
            stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
            yield digests.recall(file.as_uri(), stamp, partial(_hashed, file))
        except OSError as error:
            raise InputError(file, f"cannot be read: {error.strerror}") from error


def _hashed(file: Path) -> str:
    if file.is_dir() or file.stat().st_size > LARGEST_FILE_BYTES:
        read_bytes(file)  # refuses it with the cause
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()


def _still_there(path: Path | None) -> Path | None:
    return path if path and path.exists() else None
