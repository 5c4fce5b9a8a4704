"""Brings a workspace of an earlier format up to date, after a backup."""

from __future__ import annotations

import io
import zipfile
from contextlib import suppress
from itertools import count
from pathlib import Path

from semink.errors import WorkspaceError
from semink.files import write_atomically
from semink.workspace.storage.folder import (
    FORMAT,
    MARK_FILE,
    SourceFiles,
    format_of,
    locked,
    mark_format,
)
from semink.workspace.storage.source_syntax import encoded, suffix_for

BACKUPS = "backups"


def migrate(folder: Path) -> None:
    """A workspace that cannot be written stays as it is, and is read in its own format."""
    if format_of(folder) == FORMAT:
        return
    with suppress(OSError), locked(folder, exclusive=True):
        if (found := format_of(folder)) < FORMAT:  # else another process came first
            files = SourceFiles(folder)
            files.finish()
            _back_up(folder, found)
            # From here on, the last release refuses the workspace and does not misread it.
            mark_format(folder)
            _rewrite_as_trig(files)
            for outdated in folder.glob("cache/*.sqlite"):
                outdated.unlink()


def _back_up(folder: Path, format: int) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in [folder / MARK_FILE, *sorted((folder / "sources").rglob("*"))]:
            archive.write(path, path.relative_to(folder))
    (folder / BACKUPS).mkdir(exist_ok=True)
    names = (f"format-{format}{f'-{n}' if n > 1 else ''}.zip" for n in count(1))
    name = next(name for name in names if not (folder / BACKUPS / name).exists())
    write_atomically(folder / BACKUPS / name, packed.getvalue())


def _rewrite_as_trig(files: SourceFiles) -> None:
    """Files in N-Quads can still be read, so a crash halfway loses nothing."""
    for name in files.stamps():
        if files.path(name).suffix != suffix_for(name):
            with suppress(WorkspaceError):  # a damaged file stays, for its reader to report
                if data := encoded(name, files.quads(name)):
                    files.commit({name: data})
