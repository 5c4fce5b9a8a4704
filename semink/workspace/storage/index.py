"""The Oxigraph store that is derived from the source files."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

import pyoxigraph
from pyoxigraph import NamedNode, Quad, Store

from semink.files import write_atomically
from semink.pimo.details import are_details_walked, without_details
from semink.pimo.graph import Graph, graph_iris, with_union
from semink.pimo.sources import is_documents_source
from semink.workspace.storage.folder import SourceFiles, size_in, stamp_of

LAYOUT = 2  # raise it when the store holds other statements of the same sources
QUADS_PER_LOAD = 100_000  # bounds the memory of a rebuild
FEWEST_BULK_QUADS = 20_000  # below this, a transaction is quicker than the bulk loader
TABLES_PER_UPDATE = 12  # files, at most
MOST_NEW_TABLES = 72  # each slows every lookup a little
LARGEST_REBUILT_BYTES = 15_000_000  # of sources, which take about a second to index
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

    version: str = f"{LAYOUT} {pyoxigraph.__version__}"  # Oxigraph promises no stable format
    stamps: dict[str, str] = field(default_factory=dict)  # by source
    graphs: dict[str, list[str]] = field(default_factory=dict)  # by source
    abridged: list[str] = field(default_factory=list)  # sources whose details it lacks
    store_files: dict[str, str] = field(default_factory=dict)  # stamps, to notice damage
    compacted_files: int = 0


class Index:
    """Call `open` under the workspace's shared lock, and `update` under its exclusive one."""

    def __init__(self, folder: Path, sources: SourceFiles):
        self._store = folder / "store"
        self._ledger = folder / "ledger.json"
        self._sources = sources

    def open(self, whole: bool) -> Graph | None:
        """None if the store is missing, stale or damaged, or is not `whole` and should be."""
        ledger, stamps = self._sound_ledger(), self._sources.stamps()
        if not stamps and ledger is None:
            return Graph(Store(), {})  # a store on disk takes a tenth of a second to make
        if ledger is None or ledger.stamps != stamps or (whole and ledger.abridged):
            return None
        try:
            return self._graph(ledger)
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
        return self._graph(ledger), ledger.stamps

    def distrust(self) -> None:
        self._ledger.unlink(missing_ok=True)

    def update(self, whole: bool) -> None:
        ledger, stamps = self._sound_ledger(), self._sources.stamps()
        self.distrust()
        is_behind = ledger and (ledger.stamps != stamps or (whole and ledger.abridged))
        if ledger and is_behind and not _is_better_afresh(ledger, stamps):
            try:
                return self._apply(ledger, stamps, whole)
            except (OSError, RuntimeError):
                pass  # damage is mended below, and any other cause is met there again
        shutil.rmtree(self._store, ignore_errors=True)
        self._store.mkdir(parents=True)
        try:
            return self._apply(_Ledger(), stamps, whole)
        except RuntimeError as error:
            raise OSError(str(error)) from error

    def _apply(self, ledger: _Ledger, stamps: dict[str, str], whole: bool) -> None:
        changed = {name for name in stamps if ledger.stamps.get(name) != stamps[name]}
        gone = changed | (ledger.stamps.keys() - stamps.keys())
        dropped = {graph for name in gone for graph in ledger.graphs.pop(name, ())}
        # Imported files may share a named graph, and then each must put its part back.
        changed |= {name for name, graphs in ledger.graphs.items() if dropped.intersection(graphs)}
        ledger.abridged = sorted(set(ledger.abridged) - gone - changed)
        store = Store(self._store)
        try:
            for graph in dropped:
                store.update(_DROP.format(graph=NamedNode(graph)))
            _load(store, (self._read(name, ledger, whole) for name in sorted(changed)))
            if whole or are_details_walked(store):
                abridged, ledger.abridged = ledger.abridged, []
                _load(store, (self._read(name, ledger, True) for name in abridged))
            store.flush()
            if self._count_tables() > ledger.compacted_files + MOST_NEW_TABLES:
                store.optimize()
                ledger.compacted_files = self._count_tables()
        finally:
            del store  # closes it, even while a traceback holds this frame
        for log in self._store.glob("LOG*"):  # RocksDB's trace, which nothing reads
            log.unlink(missing_ok=True)
        ledger.stamps, ledger.store_files = stamps, self._store_files()
        write_atomically(self._ledger, json.dumps(vars(ledger)).encode())

    def _read(self, name: str, ledger: _Ledger, whole: bool) -> Iterator[Quad]:
        quads, graphs = self._sources.quads(name), set()
        is_abridged = is_documents_source(name) and not whole
        for quad in without_details(quads) if is_abridged else quads:
            graphs.add(quad.graph_name)
            yield quad
        ledger.graphs[name] = graph_iris(graphs)
        if is_abridged:
            ledger.abridged.append(name)

    def _graph(self, ledger: _Ledger) -> Graph:
        read_file = self._sources.quads if ledger.abridged else None
        return Graph(Store.read_only(str(self._store)), ledger.graphs, read_file)

    def _sound_ledger(self) -> _Ledger | None:
        try:
            ledger = _Ledger(**json.loads(self._ledger.read_bytes()))
            sound = ledger.version == _Ledger.version and ledger.store_files == self._store_files()
        except (OSError, ValueError, TypeError):
            return None
        return ledger if sound else None

    def _count_tables(self) -> int:
        """By their names alone, as an open store removes files in the background."""
        return sum(path.suffix == ".sst" for path in self._store.iterdir())

    def _store_files(self) -> dict[str, str]:
        files = os.scandir(self._store)
        return {file.name: stamp_of(file) for file in files if not file.name.startswith("LOG")}


def _link_or_copy(source: str, target: str) -> None:
    if source.endswith(".sst"):
        with suppress(OSError):  # not every file system has links
            return os.link(source, target)
    shutil.copyfile(source, target)
    return None


def _is_better_afresh(ledger: _Ledger, stamps: Mapping[str, str]) -> bool:
    """A fresh store is compressed, and one that Oxigraph has merged takes twice the space."""
    is_due_to_merge = (
        len(ledger.store_files) > ledger.compacted_files + MOST_NEW_TABLES - TABLES_PER_UPDATE
    )
    if is_due_to_merge and sum(map(size_in, stamps.values())) < LARGEST_REBUILT_BYTES:
        return True
    gone = [stamp for name, stamp in ledger.stamps.items() if stamps.get(name) != stamp]
    return len(gone) == len(ledger.stamps) or sum(map(size_in, gone)) > LARGEST_DROPPED_BYTES


def _load(store: Store, sources: Iterable[Iterator[Quad]]) -> None:
    doubled = with_union(chain.from_iterable(sources))
    while batch := list(islice(doubled, QUADS_PER_LOAD)):
        if len(batch) < FEWEST_BULK_QUADS:
            store.extend(batch)
        else:
            store.bulk_extend(batch)
