"""The public API. Its methods are the very functions that the commands call."""

from __future__ import annotations

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from semink.workspace.check import check
from semink.workspace.evaluate import evaluate
from semink.workspace.exporting import export
from semink.workspace.facts import facts, reject
from semink.workspace.find import find
from semink.workspace.forget import forget
from semink.workspace.graph_objects import import_rdflib, to_networkx, to_rdflib
from semink.workspace.importing import import_paths
from semink.workspace.languages import language
from semink.workspace.layout import layout
from semink.workspace.learn import learn
from semink.workspace.notes import correct, hide, notes, review
from semink.workspace.proofread import proofread
from semink.workspace.query import query
from semink.workspace.recognize import recognize
from semink.workspace.related import related
from semink.workspace.rerank import rerank
from semink.workspace.search import search
from semink.workspace.sharing import pull, push
from semink.workspace.show import show
from semink.workspace.status import status
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from semink.workspace.things import describe, things
from semink.workspace.tidy import tidy
from semink.workspace.watch import watch
from semink.workspace.wordlists import dictionary, why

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
    watch = _method(watch)
    forget = _method(forget)
    status = _method(status)
    check = _method(check)

    notes = _method(notes)
    review = _method(review)
    correct = _method(correct)
    hide = _method(hide)
    search = _method(search)
    query = _method(query)

    things = _method(things)
    describe = _method(describe)
    facts = _method(facts)
    reject = _method(reject)
    related = _method(related)

    recognize = _method(recognize)
    show = _method(show)
    language = _method(language)
    learn = _method(learn)
    dictionary = _method(dictionary)
    why = _method(why)
    evaluate = _method(evaluate)
    rerank = _method(rerank)

    proofread = _method(proofread)
    tidy = _method(tidy)
    layout = _method(layout)
    find = _method(find)

    export = _method(export)
    push = _method(push)
    pull = _method(pull)
    to_networkx = _method(to_networkx)
    to_rdflib = _method(to_rdflib)
    import_rdflib = _method(import_rdflib)
