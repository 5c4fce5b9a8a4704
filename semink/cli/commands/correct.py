from __future__ import annotations

from typing import Annotated

import typer

from semink.cli import console
from semink.cli.listing import print_record
from semink.cli.options import JsonOption, WorkspaceOption
from semink.errors import UsageError

app = typer.Typer()


# A note may start with a dash, and "-hard to read" is no call for help.
@app.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
def correct(
    iri: Annotated[
        str, typer.Argument(metavar="IRI", help="The note's IRI, or its id in `semink notes`.")
    ],
    text: Annotated[str | None, typer.Argument(metavar="TEXT", help="What the note says.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Withdraw the correction.")] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Set the text of a note for good.

    Its facts, links and search entry follow, its words join the wordlists, and no later sync
    changes it. An empty TEXT says that the ink is no text.
    """
    from semink.workspace.notes import correct as run
    from semink.workspace.store import WorkspaceStore

    if undo == (text is not None):
        raise UsageError("give either the note's TEXT or --undo")
    note = run(WorkspaceStore(workspace), iri, text)
    if as_json:
        print_record(note)
        return
    state = "restored" if undo else note.status
    console.say(f"{note.path}, page {note.page} ({state}): {note.text or '(no text)'}")
    for link in note.links:
        console.say(f"    links to {link}")
