"""gzip, xz and zip, unpacked in memory and within limits. No member is ever written to disk.

Archives are read in memory, so no member's name can lead to a write on disk.
"""

from __future__ import annotations

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from semink.errors import InputError, LimitError
from semink.files import MEGABYTE
from semink.formats import limits

ZIP_MAGIC = b"PK\x03\x04"
GZIP_MAGIC = b"\x1f\x8b"
XZ_MAGIC = b"\xfd7zXZ\x00"

_ZIP_END_MAGIC = b"PK\x05\x06"
_LONGEST_ZIP_END = 65_557  # bytes: the last record, with the longest comment
_LARGEST_DIRECTORY_BYTES = 300 * limits.MOST_ARCHIVE_MEMBERS
_DAMAGE = (
    *(OSError, EOFError, ValueError, OverflowError, NotImplementedError),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile),
    MemoryError,  # an xz header may ask for gigabytes
)


def unpacked(data: bytes, path: Path) -> bytes:
    """The content of a gzip or xz file. Other data is its own content."""
    content = unpacked_head(data, _allowance(len(data), limits.LARGEST_INK_FILE_BYTES) + 1, path)
    _check_size(len(content), len(data), limits.LARGEST_INK_FILE_BYTES, path)
    return content


def unpacked_head(data: bytes, size: int, path: Path) -> bytes:
    """The first `size` bytes of the content."""
    if not data.startswith((GZIP_MAGIC, XZ_MAGIC)):
        return data[:size]
    packed = io.BytesIO(data)
    with _naming_damage(path):
        if data.startswith(GZIP_MAGIC):
            return gzip.GzipFile(fileobj=packed).read(size)
        return lzma.LZMAFile(packed).read(size)


class Archive:
    """The members of a zip file, by names with forward slashes and none in front."""

    def __init__(self, path: Path, source: bytes | BinaryIO):
        self.path = path
        file = io.BytesIO(source) if isinstance(source, bytes) else source
        with _naming_damage(path):
            self._packed_bytes = _check_directory(file, path)
            self._zip = zipfile.ZipFile(file)
        self._unpacked_bytes = 0
        members = self._zip.infolist()
        limits.refuse_past(limits.MOST_ARCHIVE_MEMBERS, len(members), "members", path)
        named = {member.filename.replace("\\", "/").lstrip("/"): member for member in members}
        self._members = {
            name.removeprefix("./"): member
            for name, member in named.items()
            if not name.startswith("__MACOSX/") and not name.endswith("/")
        }

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def read(self, name: str, limit: int = limits.LARGEST_INK_FILE_BYTES) -> bytes | None:
        """None if there is no such member."""
        member = self._members.get(name)
        if member is None:
            return None
        if member.flag_bits & 1:
            raise InputError(self.path, "the archive is locked with a password")
        # zipfile puts no bound on what one step of the other methods may yield.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(self.path, f"{name} is packed by a method other than deflate")
        self._unpacked_bytes += member.file_size
        _check_size(member.file_size, self._packed_bytes, limit, self.path)
        _check_size(
            self._unpacked_bytes, self._packed_bytes, limits.LARGEST_UNPACKED_BYTES, self.path
        )
        with _naming_damage(self.path), self._zip.open(member) as file:
            return file.read(member.file_size + 1)  # one more, so that the checksum is reached


def _check_directory(file: BinaryIO, path: Path) -> int:
    """The file's size. zipfile would parse a list of millions of members before counting them."""
    size = file.seek(0, io.SEEK_END)
    file.seek(max(size - _LONGEST_ZIP_END, 0))
    _, found, record = file.read().rpartition(_ZIP_END_MAGIC)
    directory_bytes = int.from_bytes(record[8:12], "little")
    if found and _LARGEST_DIRECTORY_BYTES < directory_bytes < 0xFFFF_FFFF:  # that means "see zip64"
        raise LimitError(path, f"more than the limit of {limits.MOST_ARCHIVE_MEMBERS:,} members")
    return size


def _allowance(packed_bytes: int, limit: int) -> int:
    return min(limit, max(limits.FREE_EXPANSION_BYTES, packed_bytes * limits.MOST_EXPANSION))


def _check_size(size: int, packed_bytes: int, limit: int, path: Path) -> None:
    if size > limit:
        raise LimitError(path, f"its content is larger than the limit of {limit // MEGABYTE} MB")
    if size > _allowance(packed_bytes, limit):
        cause = f"it expands more than the limit of {limits.MOST_EXPANSION} times"
        raise LimitError(path, cause)


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(path, f"the archive is damaged or cut short ({error})") from error
