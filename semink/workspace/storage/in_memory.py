"""The whole graph of a small workspace, for which a store on disk is not worth its space."""

from __future__ import annotations

from contextlib import suppress

from pyoxigraph import RdfFormat, Store

from semink.files import MEGABYTE
from semink.pimo.graph import Graph, graph_iris
from semink.pimo.sources import source_graph, unconfirmed_graph
from semink.workspace.storage.folder import SourceFiles, size_in
from semink.workspace.storage.source_syntax import TRIG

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
                graphs[name] = self._load(store, name)
            store.update(_FILL_UNION)
            loaded = self._loaded = stamps, store, graphs
        return Graph(loaded[1], loaded[2])

    def _load(self, store: Store, name: str) -> list[str]:
        """Returns the source's graphs. What a sync wrote loads quicker without Python."""
        if (path := self._sources.path(name)).suffix == TRIG:
            own = source_graph(name), unconfirmed_graph(name)
            with suppress(SyntaxError):  # it is explained below
                store.load(path=path, format=RdfFormat.TRIG, to_graph=own[0])
                return [graph.value for graph in own if store.contains_named_graph(graph)]
        quads = list(self._sources.quads(name))
        store.bulk_extend(quads)
        return graph_iris({quad.graph_name for quad in quads})
