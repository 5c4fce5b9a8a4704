"""The public API. Its methods are the very functions that the commands call."""

from __future__ import annotations

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from semink.workspace.exporting import export
from semink.workspace.importing import import_paths
from semink.workspace.notes import correct, notes
from semink.workspace.query import query
from semink.workspace.recognize import recognize
from semink.workspace.search import search
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from semink.workspace.wordlists import dictionary

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _method(
    use_case: Callable[Concatenate[WorkspaceStore, Arguments], Result],
) -> Callable[Concatenate[Workspace, Arguments], Result]:
    @functools.wraps(use_case)
    def method(self: Workspace, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return use_case(self._store, *args, **kwargs)

    return method


class Workspace:
    """A workspace folder, made on first use. Default: SEMINK_WORKSPACE, or your data folder.

    It holds nothing open, so it needs no closing, and sees what other processes write.
    """

    def __init__(self, folder: str | Path | None = None):
        self._store = WorkspaceStore(folder)

    @property
    def folder(self) -> Path:
        return self._store.folder

    import_paths = _method(import_paths)
    sync = _method(sync)
    recognize = _method(recognize)
    dictionary = _method(dictionary)
    notes = _method(notes)
    correct = _method(correct)
    search = _method(search)
    query = _method(query)
    export = _method(export)
