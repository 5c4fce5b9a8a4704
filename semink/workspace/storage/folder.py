"""The files of a workspace: its format mark, its locks and its sources."""

from __future__ import annotations

import errno
import fcntl
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pyoxigraph import NamedNode, Quad

from semink.errors import WorkspaceError
from semink.files import write_atomically
from semink.pimo.sources import SOURCE_NAME, source_graph
from semink.workspace.storage.source_syntax import N_QUADS, quads_in, suffix_for

FORMAT = 2
MARK_FILE = "semink-workspace.json"

_REMOVAL = ".removed"
_GITIGNORE = b"/cache/\n/.semink-draft/\n"
_REMEDIES = {
    errno.ENOSPC: "free some space",
    errno.EDQUOT: "free some space",
    errno.EROFS: "make it writable, or name another with --workspace",
    errno.EACCES: "make it writable, or name another with --workspace",
}


@contextmanager
def locked(folder: Path, *, exclusive: bool) -> Iterator[None]:
    """The system frees this lock when its process dies, and it needs no file to be written."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH)
        yield
    finally:
        os.close(descriptor)


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    """Turns the system's refusal to write into an error with a remedy."""
    try:
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "mend that")
        raise WorkspaceError(
            f"the workspace {folder} cannot be written: {error.strerror or error}. "
            f"Nothing stored is lost; {remedy}, then run the command again"
        ) from error


def prepare(folder: Path) -> None:
    """Make the workspace if it is new, and refuse it if this version cannot know its format."""
    with explained(folder):
        if not (folder / MARK_FILE).exists():
            folder.mkdir(parents=True, exist_ok=True)
            if not (folder / ".gitignore").exists():
                write_atomically(folder / ".gitignore", _GITIGNORE)
            mark_format(folder)
    if (found := format_of(folder)) > FORMAT:
        raise WorkspaceError(
            f"the workspace {folder} has format {found}, from a newer version of semink; "
            f"this version knows format {FORMAT}. It is left untouched: upgrade semink"
        )


def format_of(folder: Path) -> int:
    mark = folder / MARK_FILE
    try:
        return int(json.loads(mark.read_bytes())["format"])
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise WorkspaceError(
            f'{mark} cannot be read. If this version wrote it, write back {{"format": {FORMAT}}}'
        ) from error


def mark_format(folder: Path) -> None:
    write_atomically(folder / MARK_FILE, json.dumps({"format": FORMAT}).encode() + b"\n")
    _flush(folder)


class SourceFiles:
    """The RDF files. Several change together or not at all, wherever the process dies.

    New contents gather in a draft folder, and renaming that is the moment of the change.
    Whoever next holds the exclusive lock moves what is still there into sources/.
    """

    def __init__(self, workspace: Path):
        self._sources = workspace / "sources"
        self._draft = workspace / ".semink-draft"
        self._committed = workspace / ".semink-committed"

    def path(self, name: str) -> Path:
        """Any source may be in N-Quads, as in format 1. Such a file wins until it is rewritten."""
        plain = self._sources / f"{name}{N_QUADS}"
        return plain if plain.exists() else plain.with_suffix(suffix_for(name))

    def stamps(self) -> dict[str, str]:
        stamps = {}
        for kind in _entries(self._sources):
            for file in _entries(kind.path):
                key, dot, ending = file.name.partition(".")
                name, suffix = f"{kind.name}/{key}", dot + ending
                is_read = suffix == N_QUADS or (suffix == suffix_for(name) and name not in stamps)
                if is_read and SOURCE_NAME.fullmatch(name):
                    stamps[name] = stamp_of(file)
        return stamps

    def quads(self, name: str) -> Iterator[Quad]:
        """Statements that name no graph are given the source's own."""
        own = source_graph(name)
        for quad in quads_in(self.path(name)):
            is_placed = isinstance(quad.graph_name, NamedNode)
            yield quad if is_placed else Quad(quad.subject, quad.predicate, quad.object, own)

    @property
    def interrupted(self) -> bool:
        return self._committed.exists()

    def commit(self, contents: Mapping[str, bytes | None]) -> None:
        """None removes a source. A file that would come out the same is left alone."""
        changed = {name: data for name, data in contents.items() if not self._holds(name, data)}
        if not changed:
            return
        shutil.rmtree(self._draft, ignore_errors=True)
        try:
            self._draft.mkdir()
            for name, data in changed.items():
                self._write_draft(name, data)
            _flush(self._draft)
            self._draft.rename(self._committed)
        finally:
            shutil.rmtree(self._draft, ignore_errors=True)
        _flush(self._committed.parent)
        self.finish()

    def finish(self) -> None:
        if not self.interrupted:
            return
        touched = set()
        for file in sorted(self._committed.iterdir()):
            name = file.stem.replace("_", "/")
            target, suffixes = self._sources / f"{name}{file.suffix}", {N_QUADS, suffix_for(name)}
            if file.suffix not in {*suffixes, _REMOVAL}:
                continue
            for other in suffixes - {file.suffix}:
                target.with_suffix(other).unlink(missing_ok=True)
            if file.suffix != _REMOVAL:
                target.parent.mkdir(parents=True, exist_ok=True)
                file.replace(target)
            touched.add(target.parent)
        for folder in filter(Path.exists, touched):
            _flush(folder)
        shutil.rmtree(self._committed)

    def _holds(self, name: str, data: bytes | None) -> bool:
        path = self.path(name)
        if data is None or not path.exists():
            return data is None and not path.exists()
        return path.stat().st_size == len(data) and path.read_bytes() == data

    def _write_draft(self, name: str, data: bytes | None) -> None:
        old = self.path(name)
        suffix = _REMOVAL if data is None else suffix_for(name)
        draft = self._draft / (name.replace("/", "_") + suffix)
        old.parent.mkdir(parents=True, exist_ok=True)
        if not os.access(old.parent, os.W_OK):  # found now, it blocks this change and no more
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        write_atomically(draft, data or b"")
        if old.exists() and stamp_of(old) == stamp_of(draft):
            # The clock is too coarse to tell the two apart; some file systems count by 2 s.
            later = old.stat().st_mtime + 2
            os.utime(draft, (later, later))


def size_in(stamp: str) -> int:
    return int(stamp.partition("-")[0])


def stamp_of(file: Path | os.DirEntry[str]) -> str:
    """Changes when the file does."""
    status = file.stat()
    return f"{status.st_size}-{status.st_mtime_ns}"


def _entries(folder: Path | str) -> list[os.DirEntry[str]]:
    try:
        return list(os.scandir(folder))
    except (FileNotFoundError, NotADirectoryError):
        return []


def _flush(folder: Path) -> None:
    """Make renames in the folder outlast a power cut."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
