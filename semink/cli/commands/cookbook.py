from __future__ import annotations

from typing import Annotated

import typer

from semink.cli import console
from semink.cli.options import WorkspaceOption

app = typer.Typer()


@app.command()
def cookbook(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The query to print.")
    ] = None,
    workspace: WorkspaceOption = None,
) -> None:
    """List useful SPARQL queries, or print one.

    To run it: semink cookbook tasks | semink query -
    """
    from semink.workspace.cookbook import recipe, recipes

    if name is None:
        console.print_table(("name", "finds"), ((each.name, each.title) for each in recipes()))
    else:
        console.say(recipe(name).sparql.rstrip())
