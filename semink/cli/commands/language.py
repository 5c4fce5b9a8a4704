from typing import Annotated

import typer

from semink.cli.console import inform, say
from semink.cli.options import WorkspaceOption

app = typer.Typer()

AUTOMATIC = "auto"


@app.command()
def language(
    code: Annotated[
        str | None,
        typer.Argument(metavar="[CODE]", help="Such as de or fr; auto finds it for each note."),
    ] = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Show or fix the language in which this workspace reads handwriting."""
    from semink.workspace.languages import lasting_language, set_lasting_language
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    if code is not None:
        set_lasting_language(store, None if code == AUTOMATIC else code)
        inform("To read your earlier notes again: semink sync --reread PATH")
    say(lasting_language(store) or AUTOMATIC)
