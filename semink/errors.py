"""Errors that a user can act on. Each says what went wrong and carries an exit code."""

from __future__ import annotations

from os import PathLike


class SeminkError(Exception):
    """The base of every expected failure. Only the command line and the server print these."""

    exit_code = 1


class UsageError(SeminkError):
    """The request itself is wrong: a malformed query, an unknown thing, a value out of range."""

    exit_code = 2


class InputError(SeminkError):
    """A file cannot be used. The message names the file, the line if known, and the cause."""

    exit_code = 3

    def __init__(self, path: str | PathLike[str], cause: str, line: int | None = None):
        super().__init__(path, cause, line)  # all arguments, so that it survives pickling
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        place = f"{self.path}" if self.line is None else f"{self.path}, line {self.line}"
        return f"{place}: {self.cause}"


class LimitError(InputError):
    """A file is past one of the stated limits on size, nesting or points."""


class WorkspaceError(SeminkError):
    """The workspace cannot be opened or written: newer format, full disk, no permission."""

    exit_code = 4


class RemoteError(SeminkError):
    """A server that the user named did not answer as it should."""

    exit_code = 5
