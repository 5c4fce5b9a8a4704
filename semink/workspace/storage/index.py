"""The Oxigraph store that is derived from the source files."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

import pyoxigraph
from pyoxigraph import NamedNode, Quad, RdfFormat, Store

from semink.errors import WorkspaceError
from semink.files import write_atomically
from semink.pimo.graph import Graph, with_union
from semink.pimo.sources import source_graph
from semink.workspace.storage.folder import SourceFiles, stamp_of

QUADS_PER_LOAD = 100_000  # bounds the memory of a rebuild
FEWEST_BULK_QUADS = 20_000  # below this, a transaction is quicker than the bulk loader
MOST_NEW_TABLES = 60  # files; each update adds about ten, and each slows every lookup a little
LARGEST_DROPPED_BYTES = 20_000_000  # past this, to start afresh takes less time and memory

_DROP = """
DELETE {{ ?s ?p ?o }} WHERE {{
    GRAPH {graph} {{ ?s ?p ?o }}
    FILTER NOT EXISTS {{ GRAPH ?other {{ ?s ?p ?o }} FILTER (?other != {graph}) }}
}};
DROP SILENT GRAPH {graph}
"""


@dataclass
class _Ledger:
    """What the store holds. It is written last, so a store without one is not to be trusted."""

    version: str = pyoxigraph.__version__  # Oxigraph promises no stable format
    stamps: dict[str, str] = field(default_factory=dict)  # by source
    graphs: dict[str, list[str]] = field(default_factory=dict)  # by source
    store_files: dict[str, str] = field(default_factory=dict)  # stamps, to notice damage
    compacted_files: int = 0


class Index:
    """Call `open` under the workspace's shared lock, and `update` under its exclusive one."""

    def __init__(self, folder: Path, sources: SourceFiles):
        self._store = folder / "store"
        self._ledger = folder / "ledger.json"
        self._sources = sources

    def open(self) -> Graph | None:
        """None if the store is missing, stale or damaged."""
        ledger, stamps = self._sound_ledger(), self._sources.stamps()
        if not stamps and ledger is None:
            return Graph(Store(), {})  # a store on disk takes a tenth of a second to make
        if ledger is None or ledger.stamps != stamps:
            return None
        try:
            return Graph(Store.read_only(str(self._store)), ledger.graphs)
        except (OSError, RuntimeError):
            return None

    def copy_to(self, folder: Path) -> None:
        """Call it while the store is open. Its tables never change, so a link is a copy."""
        if self._sound_ledger():
            shutil.copytree(self._store, folder / self._store.name, copy_function=_link_or_copy)
            shutil.copyfile(self._ledger, folder / self._ledger.name)

    def open_as_it_is(self) -> tuple[Graph, dict[str, str]]:
        """A copy's graph, and the stamps of the sources that it was made from."""
        if not self._ledger.exists():
            return Graph(Store(), {}), {}
        ledger = _Ledger(**json.loads(self._ledger.read_bytes()))
        return Graph(Store.read_only(str(self._store)), ledger.graphs), ledger.stamps

    def distrust(self) -> None:
        self._ledger.unlink(missing_ok=True)

    def update(self) -> None:
        ledger, stamps = self._sound_ledger(), self._sources.stamps()
        self.distrust()
        if ledger and ledger.stamps != stamps and not _mostly_gone(ledger, stamps):
            try:
                return self._apply(ledger, stamps)
            except (OSError, RuntimeError):
                pass  # damage is mended below, and any other cause is met there again
        shutil.rmtree(self._store, ignore_errors=True)
        self._store.mkdir(parents=True)
        try:
            return self._apply(_Ledger(), stamps)
        except RuntimeError as error:
            raise OSError(str(error)) from error

    def _apply(self, ledger: _Ledger, stamps: dict[str, str]) -> None:
        changed = {name for name in stamps if ledger.stamps.get(name) != stamps[name]}
        gone = changed | (ledger.stamps.keys() - stamps.keys())
        dropped = {graph for name in gone for graph in ledger.graphs.pop(name, ())}
        # Imported files may share a named graph, and then each must put its part back.
        changed |= {name for name, graphs in ledger.graphs.items() if dropped.intersection(graphs)}
        store = Store(self._store)
        try:
            for graph in dropped:
                store.update(_DROP.format(graph=NamedNode(graph)))
            _load(store, chain.from_iterable(self._read(name, ledger) for name in sorted(changed)))
            store.flush()
            if len(self._store_files()) > ledger.compacted_files + MOST_NEW_TABLES:
                store.optimize()
                ledger.compacted_files = len(self._store_files())
        finally:
            del store  # closes it, even while a traceback holds this frame
        ledger.stamps, ledger.store_files = stamps, self._store_files()
        write_atomically(self._ledger, json.dumps(vars(ledger)).encode())

    def _read(self, name: str, ledger: _Ledger) -> Iterator[Quad]:
        path, own, graphs = self._sources.path(name), source_graph(name), set()
        try:
            for quad in pyoxigraph.parse(path=path, format=RdfFormat.N_QUADS):
                graph = quad.graph_name
                if not isinstance(graph, NamedNode):
                    graph, quad = own, Quad(quad.subject, quad.predicate, quad.object, own)
                graphs.add(graph)
                yield quad
        except SyntaxError as error:
            raise WorkspaceError(
                f"{path}, line {error.lineno}: this file of the workspace is damaged. Mend the "
                "line, restore the file from a backup, or move it away and sync or import again"
            ) from error
        ledger.graphs[name] = sorted(graph.value for graph in graphs)

    def _sound_ledger(self) -> _Ledger | None:
        try:
            ledger = _Ledger(**json.loads(self._ledger.read_bytes()))
            sound = ledger.version == _Ledger.version and ledger.store_files == self._store_files()
        except (OSError, ValueError, TypeError):
            return None
        return ledger if sound else None

    def _store_files(self) -> dict[str, str]:
        files = os.scandir(self._store)
        return {file.name: stamp_of(file) for file in files if not file.name.startswith("LOG")}


def _link_or_copy(source: str, target: str) -> None:
    if source.endswith(".sst"):
        with suppress(OSError):  # not every file system has links
            return os.link(source, target)
    shutil.copyfile(source, target)
    return None


def _mostly_gone(ledger: _Ledger, stamps: Mapping[str, str]) -> bool:
    gone = [stamp for name, stamp in ledger.stamps.items() if stamps.get(name) != stamp]
    size = sum(int(stamp.partition("-")[0]) for stamp in gone)
    return len(gone) == len(ledger.stamps) or size > LARGEST_DROPPED_BYTES


def _load(store: Store, quads: Iterator[Quad]) -> None:
    doubled = with_union(quads)
    while batch := list(islice(doubled, QUADS_PER_LOAD)):
        if len(batch) < FEWEST_BULK_QUADS:
            store.extend(batch)
        else:
            store.bulk_extend(batch)
