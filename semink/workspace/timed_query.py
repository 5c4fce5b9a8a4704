"""A query that is stopped at its time limit.

Oxigraph cannot be interrupted, so the query runs in a process of its own: this module as a
program. That process sets its own alarm, and so ends in time even if its parent has died.
"""

from __future__ import annotations

import json
import pickle
import resource
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

from semink.errors import SeminkError, UsageError
from semink.files import MEGABYTE
from semink.pimo.sparql import QueryResult, run_query
from semink.workspace.store import WorkspaceStore

MOST_MEMORY_BYTES = 2_000 * MEGABYTE
LARGEST_RESULT_BYTES = 200 * MEGABYTE


class QueryStoppedError(SeminkError):
    """The query was sound, but needed more time or memory than it may have."""


def timed_query(
    store: WorkspaceStore,
    sparql: str,
    *,
    seconds: float,
    default_graphs: Sequence[str] = (),
    named_graphs: Sequence[str] = (),
) -> QueryResult:
    """The time starts once the index is up to date and no writer holds the workspace."""
    request = json.dumps([str(store.folder), sparql, seconds, default_graphs, named_graphs])
    # -P keeps the modules of the current folder out of the path.
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__], input=request.encode(), capture_output=True
    )
    if done.returncode == -signal.SIGALRM:
        raise QueryStoppedError(
            f"the query was stopped at the time limit of {seconds:g} s. Narrow it, or add a LIMIT"
        )
    if done.returncode:
        raise QueryStoppedError(
            "the query's process died, most likely at its memory limit of "
            f"{MOST_MEMORY_BYTES // MEGABYTE:,} MB. Narrow it, or add a LIMIT"
        )
    outcome: QueryResult | SeminkError = pickle.loads(done.stdout)
    if isinstance(outcome, SeminkError):
        raise outcome
    return outcome


def _answer(
    folder: str, sparql: str, seconds: float, default_graphs: list[str], named_graphs: list[str]
) -> QueryResult:
    with WorkspaceStore(folder).reading(whole=True) as graph:
        with suppress(ValueError, OSError):  # a lower limit holds already, or none can be set
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
        signal.setitimer(signal.ITIMER_REAL, seconds)
        result = run_query(graph, sparql, default_graphs=default_graphs, named_graphs=named_graphs)
        signal.setitimer(signal.ITIMER_REAL, 0)
    if len(result.data) > LARGEST_RESULT_BYTES:
        limit = LARGEST_RESULT_BYTES // MEGABYTE
        raise UsageError(f"the results are larger than the limit of {limit} MB; add a LIMIT")
    return result


def _main() -> None:
    # Python's own handlers would wait until the query is over.
    for number in (signal.SIGALRM, signal.SIGINT):
        signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        pickle.dump(_answer(*json.load(sys.stdin.buffer)), sys.stdout.buffer)
    except SeminkError as error:
        pickle.dump(error, sys.stdout.buffer)


if __name__ == "__main__":
    _main()
