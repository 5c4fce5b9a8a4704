"""How a source's statements are written in its file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import pyoxigraph
from pyoxigraph import Quad, RdfFormat

from semink.errors import WorkspaceError
from semink.pimo.namespaces import PREFIXES

N_QUADS, TRIG = ".nq", ".trig"

_TRIG_PREFIXES = {
    **{name: PREFIXES[name] for name in ("dcterms", "nao", "oa", "pimo", "rdf", "semink", "xsd")},
    "document": "urn:semink:document:",
    "fact": "urn:semink:fact:",
    "note": "urn:semink:annotation:",
}


def suffix_for(source: str) -> str:
    """What a sync writes is large and repeats long names, which TriG shortens.

    The other sources have a statement on each line, which is easier to edit and to merge.
    """
    return TRIG if source.startswith(("documents/", "papers/")) else N_QUADS


def encoded(source: str, quads: Iterable[Quad]) -> bytes:
    """Sorted, which makes equal graphs equal files and gives git small differences."""
    if suffix_for(source) == N_QUADS:
        return b"".join(sorted({f"{quad} .\n".encode() for quad in quads}))
    by_graph: dict[object, dict[str, Quad]] = defaultdict(dict)
    for quad in quads:
        by_graph[quad.graph_name][str(quad)] = quad
    graphs = (by_graph[name] for name in sorted(by_graph, key=str))
    ordered = [graph[line] for graph in graphs for line in sorted(graph)]
    if not ordered:
        return b""
    return pyoxigraph.serialize(ordered, format=RdfFormat.TRIG, prefixes=_TRIG_PREFIXES) or b""


def parsed(path: Path) -> Iterator[Quad]:
    """Raises SyntaxError where the file is damaged."""
    syntax = RdfFormat.TRIG if path.suffix == TRIG else RdfFormat.N_QUADS
    return pyoxigraph.parse(path=path, format=syntax)


def quads_in(path: Path) -> Iterator[Quad]:
    try:
        yield from parsed(path)
    except SyntaxError as error:
        raise WorkspaceError(
            f"{path}, line {error.lineno}: this file of the workspace is damaged. Mend the "
            "line, restore the file from a backup, or move it away and sync or import again"
        ) from error
