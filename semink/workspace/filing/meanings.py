"""Gives the interpreter of notes its place in a workspace."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager

from semink.pimo.graph import Graph
from semink.pimo.meaning.interpreter import Interpreter
from semink.workspace.store import WorkspaceStore


@contextmanager
def interpreter(store: WorkspaceStore, graph: Graph) -> Iterator[Interpreter]:
    """For use while the workspace is held, with the graph that it gave."""
    with store.cache("names") as folder:
        made = Interpreter(graph, store.stamps(), folder)
        with closing(made.names):
            yield made
