"""Kills `sync`, `import` and `correct` at random moments, and checks that nothing is lost.

    python -m benchmarks.kills [--kills 200] [--seed 0]

After each kill the workspace must open and hold every correction that was acknowledged, and the
same command, run again, must end in the files and the graph of a run that was left alone.
"""

from __future__ import annotations

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.pimo.annotations import annotations_in
from semink.workspace.filing.writeback import set_correction
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync

ACKNOWLEDGED = "a correction that was acknowledged"

# Imports come before the clock starts, and there is no shutdown: kills there would prove little.
_CHILD = """
import os, sys
import pypdf, semink.formats.pdf, semink.analysis.pages, semink.workspace.filing.batch
import semink.workspace.importing
from semink.cli.main import main
print(flush=True)
try:
    main()
except SystemExit as stop:
    os._exit(stop.code or 0)
"""
_GRAPH = """
@prefix nao: <http://www.semanticdesktop.org/ontologies/2007/08/15/nao#> .
@prefix pimo: <http://www.semanticdesktop.org/ontologies/2007/11/01/pimo#> .
<urn:x:ada> a pimo:Person ; nao:prefLabel "Ada Lovelace" ; pimo:isRelated [ nao:prefLabel "G" ] .
<urn:x:engine> pimo:isRelated <urn:x:ada> ; pimo:groundingOccurrence <linked.pdf> .
"""

State = tuple[dict[str, bytes], set[str]]


class LossError(AssertionError):
    pass


def kill_often(folder: Path, kills: int, seed: int, ink: bool = True) -> Counter[str]:
    """How often a kill left the old state, the new one, or one between two steps of a command."""
    start, work = folder / "start", folder / "work"
    commands, corrected = _prepare(folder, start, ink)
    before, calm = _state(start), {}
    for name, command in commands.items():
        _copy(start, work)
        calm[name] = _run(command, work, None), _state(work)
    chance, outcomes = random.Random(seed), Counter[str]()
    for number in range(kills):
        name = list(commands)[number % len(commands)]
        seconds, due = calm[name]
        while seconds is not None:  # a run that ends before its kill does not count
            calm[name] = seconds, due
            _copy(start, work)
            seconds = _run(commands[name], work, chance.uniform(0, seconds))
        left = _state(work)
        with WorkspaceStore(work).reading() as graph:
            if {note.iri: note.text for note in annotations_in(graph)}.get(
                corrected
            ) != ACKNOWLEDGED:
                raise LossError(f"kill {number}, of {name}, lost a correction")
        _run(commands[name], work, None)
        if _state(work) != due:
            raise LossError(f"after kill {number}, {name} did not end as a calm run does")
        outcomes["old" if left == before else "new" if left == due else "between"] += 1
    return outcomes


def _prepare(folder: Path, start: Path, ink: bool) -> tuple[dict[str, list[str]], str]:
    papers, lines = folder / "papers", ["Ada Lovelace", "on the engine", "and its cards"]
    first = [Typed(0, "Author"), Typed(1, "ask Ada Lovelace"), Typed(2, "erased later")]
    store = WorkspaceStore(start)
    notes = sync(store, write_paper(papers / "a.pdf", lines, first)).documents[0].annotations
    set_correction(store, notes[0].iri, ACKNOWLEDGED)
    write_paper(papers / "a.pdf", lines, [*first[:2], *[Scribble(10)] * ink])
    for name in "bcd":
        write_paper(papers / f"{name}.pdf", [*lines, name], [*first, *[Scribble(10)] * ink])
    write_paper(folder / "linked.pdf", ["Sketch of the analytical engine"])
    (folder / "graph.ttl").write_text(_GRAPH)
    commands = {
        "sync": ["sync", str(papers)],
        "import": ["import", str(folder / "graph.ttl")],
        "correct": ["correct", notes[1].iri, "Todo write to #Babbage"],
    }
    return commands, notes[0].iri


def _copy(start: Path, work: Path) -> None:
    shutil.rmtree(work, ignore_errors=True)
    shutil.copytree(start, work)


def _run(command: list[str], workspace: Path, kill_after: float | None) -> float | None:
    """The seconds that it took, or None if it was killed."""
    arguments = [sys.executable, "-c", _CHILD, *command, "--workspace", str(workspace)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        began = time.perf_counter()
        try:
            _, errors = child.communicate(timeout=kill_after)
        except subprocess.TimeoutExpired:
            child.kill()
            return None
        if child.returncode:
            raise LossError(f"{command[0]} failed: {errors.decode()}")
        return time.perf_counter() - began


def _state(workspace: Path) -> State:
    store = WorkspaceStore(workspace)
    with store.reading() as graph:
        files = {name: store.files.path(name).read_bytes() for name in store.stamps()}
        return files, set(map(str, graph.store))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        outcomes = kill_often(Path(folder), options.kills, options.seed)
    print(f"{options.kills} kills, nothing lost. The state that each left: {dict(outcomes)}")


if __name__ == "__main__":
    main()
