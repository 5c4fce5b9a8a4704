from __future__ import annotations

import tempfile
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli.console import inform, print_table, say
from semink.cli.listing import shortened

if TYPE_CHECKING:
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.wordlists import Hop

app = typer.Typer()


@app.command()
def demo(
    serve: Annotated[bool, typer.Option("--serve", help="Then open it in the web page.")] = False,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="For --serve. 0 picks a free one.")
    ] = 0,
    workspace: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Left alone: the demo works in a temporary folder."),
    ] = None,
) -> None:
    """See semink at work on a sample paper, with and without its graph."""
    from semink.workspace.store import WorkspaceStore

    inform("The first run compiles the decoder, which takes a few seconds.\n")
    with tempfile.TemporaryDirectory(prefix="semink-demo-") as folder:
        store = WorkspaceStore(folder)
        _show_reading(store)
        _show_queries(store)
        _show_proofreading(store)
        say("\nYour turn: semink sync YOUR.pdf, then semink search WORD or semink serve")
        if serve:
            from semink.cli.commands.serve import run_server

            run_server(store, port=port)


def _show_reading(store: WorkspaceStore) -> None:
    from semink.workspace.demo import PAPER, read_sample

    say("1. A historian of computing has marked up a paper. The sample's ink is synthetic.")
    say(f"   {PAPER}\n")
    compared = read_sample(store)
    notes = [each.note for each in compared]
    rows = [(note.mark, note.text, shortened(note.quote or "")) for note in notes]
    print_table(["mark", "note", "passage"], rows)
    say("\n2. The same ink, read without the graph and with it.")
    for each in compared:
        for origin in each.origins:
            # The first steps lead from the file to its own entry in the graph.
            path = " > ".join(_named(hop) for hop in origin.hops[-(origin.distance or 0) :])
            say(f"\n   without: {each.without_graph}\n   with:    {each.note.text}")
            say(f'   "{origin.word}" came from: the paper > {path}')


def _named(hop: Hop) -> str:
    is_cited = hop.forward and hop.relation.endswith("references")
    return f"{hop.label} (which it cites)" if is_cited else hop.label


def _show_queries(store: WorkspaceStore) -> None:
    from semink.workspace.demo import WHO_IS_NAMED, WHO_IS_THE_AUTHOR
    from semink.workspace.query import query

    for heading, sparql in [
        ("3. The notes are in the graph now. Whom do they name?", WHO_IS_NAMED),
        ('4. "Author" beside a name has linked the paper to a known person.', WHO_IS_THE_AUTHOR),
    ]:
        say(f"\n{heading}\n\n{textwrap.indent(sparql, '   ')}\n")
        result = query(store, sparql)
        print_table(
            result.variables, ([getattr(t, "value", t) for t in row] for row in result.rows)
        )


def _show_proofreading(store: WorkspaceStore) -> None:
    from semink.workspace.demo import DRAFT
    from semink.workspace.proofread import proofread

    say(f"\n5. Proofreading marks on a draft become edits.\n   {DRAFT}\n")
    edits = proofread(store, DRAFT).proof.edits
    print_table(
        ["action", "after", "old", "new"], ((e.action, e.after, e.old, e.new) for e in edits)
    )
