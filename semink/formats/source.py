"""What a format is shown of a file: a glimpse to know it by, then the whole of it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from semink.errors import InputError
from semink.formats.document import Document
from semink.formats.packing import ZIP_MAGIC, Archive, unpacked_head

GLIMPSE_BYTES = 65_536

_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)*+", re.DOTALL)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")


@dataclass(frozen=True)
class Source:
    path: Path
    data: bytes
    pdf: Path | None = None  # the print to lay under the ink, if the user names it
    original: Path | None = None  # the unmarked copy of a flattened PDF
    zotero: str | None = None  # the annotations that Zotero keeps for this PDF, as JSON


class FileHead:
    """The start of a file. Each view is worked out when a format first asks for it."""

    def __init__(self, path: Path, data: bytes | None = None):
        self.path, self._data = path, data
        if data is None:
            with path.open("rb") as file:
                data = file.read(GLIMPSE_BYTES)
        self.start = data[:GLIMPSE_BYTES]

    @cached_property
    def members(self) -> list[str]:
        """The names in a zip file."""
        if not self.start.startswith(ZIP_MAGIC):
            return []
        if self._data is not None:
            return Archive(self.path, self._data).names
        with self.path.open("rb") as file:
            return Archive(self.path, file).names

    @cached_property
    def text(self) -> str:
        """The ASCII characters of the unpacked start, whichever encoding holds them."""
        try:
            start = unpacked_head(self.start, GLIMPSE_BYTES // 2, self.path)
        except InputError:
            if len(self.start) < GLIMPSE_BYTES:
                raise
            return ""
        return start.replace(b"\0", b"").decode("ascii", "ignore").lstrip()

    @cached_property
    def xml_root(self) -> str | None:
        """The name of the outermost element, without its prefix."""
        prolog = _PROLOG.match(self.text)
        tag = _START_TAG.match(self.text, prolog.end() if prolog else 0)
        return tag[1] if tag else None


@dataclass(frozen=True)
class Format:
    name: str
    title: str  # as messages call it
    suffixes: tuple[str, ...]  # a file so named that is not recognised is damaged, not unrelated
    recognizes: Callable[[FileHead], bool]
    read: Callable[[Source], Document]
    parts: Callable[[Path], list[Path]] | None = None  # finds the document's other files
    sought_in_folders: bool = True
