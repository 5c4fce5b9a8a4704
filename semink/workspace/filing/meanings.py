"""Gives the interpreter of notes its place in a workspace."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager

from semink.pimo.graph import Graph
from semink.pimo.meaning.interpreter import Interpreter
from semink.workspace.home import Home


@contextmanager
def interpreter(home: Home, graph: Graph) -> Iterator[Interpreter]:
    """For use while the workspace is held, with the graph that it gave."""
    with home.cache("names") as folder:
        made = Interpreter(graph, home.stamps(), folder)
        with closing(made.names):
            yield made
