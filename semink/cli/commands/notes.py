from __future__ import annotations

from datetime import datetime
from typing import Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted, print_notes, print_record
from semink.cli.options import JsonOption, WorkspaceOption

app = typer.Typer()

_DAY = ["%Y-%m-%d"]


@app.command()
def notes(
    document: Annotated[
        str | None,
        typer.Option("--document", metavar="DOCUMENT", help="By path, IRI or title."),
    ] = None,
    thing: Annotated[
        str | None,
        typer.Option(
            "--thing", "--about", metavar="THING", help="Naming this thing, or on its documents."
        ),
    ] = None,
    tag: Annotated[str | None, typer.Option("--tag", metavar="TAG", help="With this #tag.")] = None,
    color: Annotated[
        str | None,
        typer.Option("--colour", "--color", metavar="COLOUR", help="A name, or #rrggbb."),
    ] = None,
    kinds: Annotated[
        list[str] | None,
        typer.Option("--kind", metavar="KIND", help="Of this kind. May be given several times."),
    ] = None,
    since: Annotated[
        datetime | None,
        typer.Option("--since", formats=_DAY, metavar="YYYY-MM-DD", help="Made then or later."),
    ] = None,
    until: Annotated[
        datetime | None,
        typer.Option("--until", formats=_DAY, metavar="YYYY-MM-DD", help="Made then or earlier."),
    ] = None,
    hidden: Annotated[
        bool, typer.Option("--hidden", help="List those that `semink hide` took out.")
    ] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """List notes and marks: those that pass every filter.

    A kind is a mark (highlight, underline, strike, circle, sidebar, arrow, star), a meaning
    (question, task, important, label), or one of handwritten, typed, unreadable, unconfirmed,
    confirmed and corrected. Dates are those in the file; a mark without one passes no date filter.
    """
    from semink.workspace.notes import notes as run
    from semink.workspace.store import WorkspaceStore

    found = run(
        WorkspaceStore(workspace),
        document=document,
        thing=thing,
        tag=tag,
        color=color,
        kinds=kinds or (),
        since=since.date() if since else None,
        until=until.date() if until else None,
        hidden=hidden,
    )
    if as_json:
        print_record({"notes": found})
    else:
        print_notes(found)
        console.inform(f"{counted(len(found), 'annotation')}.")
