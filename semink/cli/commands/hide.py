from __future__ import annotations

from typing import Annotated

import typer

from semink.cli import console
from semink.cli.listing import print_record, short_id
from semink.cli.options import JsonOption, WorkspaceOption

app = typer.Typer()


@app.command()
def hide(
    iris: Annotated[
        list[str],
        typer.Argument(metavar="IRI...", help="The annotation's IRI, or its id in `semink notes`."),
    ],
    undo: Annotated[bool, typer.Option("--undo", help="Show the annotation again.")] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Say that an annotation is not a note: a stray stroke, say, or a piece of a figure.

    It leaves every list, search, query and export, and no later sync brings it back.
    `semink notes --hidden` lists what is hidden.
    """
    from semink.workspace.notes import hide as run
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    notes = [run(store, iri, undo=undo) for iri in iris]
    if as_json:
        print_record({"notes": notes})
        return
    for note in notes:
        state = "shown again" if undo else "hidden"
        console.say(f"{note.path}, page {note.page} ({state}): {note.text or '(no text)'}")
    if not undo:
        ids = " ".join(short_id(note.iri) for note in notes)
        console.inform(f"To take this back: semink hide --undo {ids}")
