"""Reading and writing whole files, with errors that name the file."""

from __future__ import annotations

import os
import secrets
import stat
from pathlib import Path

from semink.errors import InputError, LimitError

MEGABYTE = 1_000_000
LARGEST_FILE_BYTES = 1_000 * MEGABYTE


def read_bytes(path: Path, limit: int = LARGEST_FILE_BYTES) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(path, "this is a folder, and a file is needed")
        if status.st_size <= limit:
            with path.open("rb") as file:
                # A pipe or a device has no size to go by.
                data = file.read() if stat.S_ISREG(status.st_mode) else file.read(limit + 1)
            if len(data) <= limit:
                return data
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from error
    raise LimitError(path, f"larger than the limit of {limit // MEGABYTE} MB")


def write_atomically(path: Path, data: bytes) -> None:
    """After a crash, `path` holds either all of its old content or all of `data`."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_output(path: Path, data: bytes) -> None:
    """Write a file that the user asked for, which may be a pipe or behind a link."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
        else:
            write_atomically(path.resolve(), data)
    except OSError as error:
        raise InputError(path, f"cannot be written: {error.strerror}") from error
