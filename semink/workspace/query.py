"""SPARQL over the workspace."""

from __future__ import annotations

from semink.pimo.sparql import QueryResult, run_query
from semink.workspace.store import WorkspaceStore

__all__ = ["QueryResult", "query"]


def query(store: WorkspaceStore, sparql: str) -> QueryResult:
    """Run a SELECT, ASK, CONSTRUCT or DESCRIBE query. The default graph is the union of all."""
    with store.reading(whole=True) as graph:
        return run_query(graph, sparql)
