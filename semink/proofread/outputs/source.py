"""The user's source file: patched in memory, and changed on disk only when asked."""

from __future__ import annotations

import codecs
import os
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from semink.errors import InputError
from semink.files import MEGABYTE, read_bytes, write_output
from semink.proofread.outputs.diff import unified_diff
from semink.proofread.outputs.patching import Unplaced, patched
from semink.proofread.outputs.prose import Prose
from semink.proofread.printed.proof import Proof
from semink.text.decoding import decode

LARGEST_SOURCE_BYTES = 5 * MEGABYTE
ENCODINGS = ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "cp1252", "latin-1")


@dataclass(frozen=True)
class Source:
    """Its encoding, byte order mark and line ends survive a change."""

    path: Path
    data: bytes
    encoding: str

    @classmethod
    def read(cls, path: Path) -> Source:
        data = read_bytes(path, LARGEST_SOURCE_BYTES)
        letters = decode(data, path).split()
        for encoding in ENCODINGS:
            text = codecs.decode(data, encoding, "replace")
            if text.lstrip("\ufeff").rstrip("\x1a").split() == letters:
                return cls(path, data, encoding)
        raise InputError(path, "its encoding cannot be kept; save it as UTF-8")

    def patch(self, proof: Proof) -> Patch:
        old = self.data.decode(self.encoding)
        new, unplaced = patched(Prose.of(old, self.path), proof)
        try:
            data = new.encode(self.encoding)
        except UnicodeError as error:
            cause = f"the new text does not fit its encoding, {self.encoding}; save it as UTF-8"
            raise InputError(self.path, cause) from error
        name = Path(os.path.relpath(self.path)).as_posix()
        diff = unified_diff(old, new, self.path.name if name.startswith("..") else name)
        return Patch(self, data, diff, tuple(unplaced))


@dataclass(frozen=True)
class Patch:
    source: Source
    data: bytes  # the source as it would become
    diff: str
    unplaced: tuple[Unplaced, ...]

    @property
    def diff_bytes(self) -> bytes:
        """In the source's encoding, unless that is one which `patch` cannot read."""
        is_wide = self.source.encoding.startswith(("utf-16", "utf-32"))
        return self.diff.encode("utf-8" if is_wide else self.source.encoding, "replace")

    def apply(self) -> Path | None:
        """Returns the backup, which never takes the place of an earlier one."""
        path = self.source.path
        if self.data == self.source.data:
            return None
        if read_bytes(path) != self.source.data:
            raise InputError(path, "changed while it was being patched; run the command again")
        names = (f"{path.name}{f'.{number}' * bool(number)}.bak" for number in count())
        backup = next(file for file in map(path.with_name, names) if not os.path.lexists(file))
        write_output(backup, self.source.data)
        backup.chmod(path.stat().st_mode)
        write_output(path, self.data)
        return backup
