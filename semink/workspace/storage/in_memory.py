"""The whole graph of a small workspace, for which a store on disk is not worth its space."""

from __future__ import annotations

from pyoxigraph import Store

from semink.files import MEGABYTE
from semink.pimo.graph import Graph, graph_iris
from semink.workspace.storage.folder import SourceFiles, size_in

MOST_SOURCE_BYTES = 15 * MEGABYTE  # which take about a second to load

_FILL_UNION = "INSERT { ?s ?p ?o } WHERE { GRAPH ?graph { ?s ?p ?o } }"


class GraphInMemory:
    """It is kept until a source changes. Call `open` under the workspace's lock."""

    def __init__(self, sources: SourceFiles):
        self._sources = sources
        self._loaded: tuple[dict[str, str], Store, dict[str, list[str]]] | None = None

    def open(self) -> Graph | None:
        """None if the sources are too large."""
        stamps, loaded = self._sources.stamps(), self._loaded
        if loaded is None or loaded[0] != stamps:
            self._loaded = None
            if sum(map(size_in, stamps.values())) > MOST_SOURCE_BYTES:
                return None
            store, graphs = Store(), {}
            for name in stamps:
                quads = list(self._sources.quads(name))
                graphs[name] = graph_iris({quad.graph_name for quad in quads})
                store.bulk_extend(quads)
            store.update(_FILL_UNION)
            loaded = self._loaded = stamps, store, graphs
        return Graph(loaded[1], loaded[2])
