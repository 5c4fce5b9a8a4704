from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted
from semink.cli.options import JsonOption, WorkspaceOption
from semink.errors import UsageError

if TYPE_CHECKING:
    from semink.pimo.sparql import QueryResult

app = typer.Typer()

LONGEST_CELL = 400  # characters in a table; a document's whole text would fill the screen


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    XML = "xml"
    CSV = "csv"
    TSV = "tsv"
    TURTLE = "turtle"
    NTRIPLES = "ntriples"
    JSONLD = "jsonld"


@app.command()
def query(
    sparql: Annotated[
        str | None, typer.Argument(help="The query, or a file that holds it, or - for stdin.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", metavar="FILE", help="Read the query from here.")
    ] = None,
    format: Annotated[
        Format, typer.Option("--format", help="The last three are for CONSTRUCT and DESCRIBE.")
    ] = Format.TABLE,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Run a SPARQL query: SELECT, ASK, CONSTRUCT or DESCRIBE.

    The default graph is the union of all graphs. These prefixes are ready: dc, dcterms, foaf,
    nao, ncal, nco, nfo, nie, nrl, oa, owl, pimo, rdf, rdfs, semink, skos, tmo and xsd.
    SERVICE and updates are refused.
    """
    from semink.workspace.query import query as run
    from semink.workspace.store import WorkspaceStore

    format = Format.JSON if as_json else format
    text, store = _query_text(sparql, file), WorkspaceStore(workspace)
    with store.reading(whole=True), _stopped_by_ctrl_c():
        result = run(store, text)
    if format is Format.TABLE:
        _show(result)
    else:
        data = result.spreadsheet() if format is Format.CSV else result.serialize(format)
        sys.stdout.buffer.write(data if data.endswith(b"\n") else data + b"\n")
        sys.stdout.flush()


@contextmanager
def _stopped_by_ctrl_c() -> Iterator[None]:
    """Python would hold the signal back until Oxigraph returns, which may take hours."""
    usual = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _query_text(sparql: str | None, file: Path | None) -> str:
    from semink.text.decoding import decode, read_text

    if file and sparql is None:
        return read_text(file)
    if file or sparql is None:
        raise UsageError("give one query: as an argument, or in a file with --file")
    if sparql == "-":
        return decode(sys.stdin.buffer.read(), Path("stdin"))
    # Path.is_file would raise for a query that is longer than a file's name may be.
    is_file = os.path.isfile(sparql) or sparql.lower().endswith((".rq", ".sparql"))  # noqa: PTH113
    return read_text(Path(sparql)) if is_file else sparql


def _show(result: QueryResult) -> None:
    if result.kind == "ask":
        console.say("true" if result.boolean else "false")
    elif result.kind == "graph":
        console.say(result.serialize("turtle").decode().rstrip())
    else:
        console.print_table(result.variables, ([*map(_cell, row)] for row in result.rows))
        console.inform(counted(len(result.rows), "row"))


def _cell(term: object) -> str:
    from pyoxigraph import Literal, NamedNode

    from semink.pimo.namespaces import shortened

    if isinstance(term, Literal):
        return term.value[:LONGEST_CELL] + "…" * (len(term.value) > LONGEST_CELL)
    if isinstance(term, NamedNode):
        return shortened(term.value)
    return "" if term is None else str(term)
