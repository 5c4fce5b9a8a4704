from typing import Annotated

import typer

from semink.cli.console import inform, say
from semink.cli.options import WorkspaceOption

app = typer.Typer()


@app.command()
def language(
    code: Annotated[
        str | None,
        typer.Argument(metavar="[CODE]", help="Such as de or fr; auto finds it for each note."),
    ] = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Show or fix the language in which this workspace reads handwriting."""
    from semink.workspace.languages import language as run
    from semink.workspace.store import WorkspaceStore

    say(run(WorkspaceStore(workspace), code))
    if code is not None:
        inform("To read your earlier notes again: semink sync --reread PATH")
