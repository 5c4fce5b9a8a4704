from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from semink.cli.console import inform, print_json, say
from semink.cli.options import JsonOption, PdfOption, WorkspaceOption

app = typer.Typer()


@app.command()
def layout(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A PDF, a picture, or ink that lies on a PDF.")
    ],
    page: Annotated[int, typer.Option("--page", min=1, metavar="N", help="The page.")] = 1,
    draw: Annotated[
        Path | None,
        typer.Option("--draw", "--png", metavar="OUT.png", help="Draw the blocks over the page."),
    ] = None,
    pdf: PdfOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Describe the blocks of a page: text, images, graphics, tables and rules.

    Your own ink is left out. What --json prints can be given to `find --boxes`.
    """
    from semink.workspace.layout import layout
    from semink.workspace.store import WorkspaceStore

    found = layout(WorkspaceStore(workspace), file, page=page, pdf=pdf, draw=draw)
    if as_json:
        print_json([block.as_json() for block in found.blocks])
    else:
        say(found.description)
    if draw:
        inform(f"Wrote {draw}")
