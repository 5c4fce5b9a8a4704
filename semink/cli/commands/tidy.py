from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from semink.cli import console, edits
from semink.cli.options import AboutOption, ImageModelOption, JsonOption, WorkspaceOption

app = typer.Typer()


@app.command()
def tidy(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Handwriting with corrections.")],
    corrections: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Later ink from the same pages, to lay over it."),
    ] = None,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Also write an .inkml, .svg, .pdf or .txt."
        ),
    ] = None,
    about: AboutOption = None,
    image_model: ImageModelOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Apply the corrections inside handwriting, and print the corrected text.

    --output writes a copy of the ink in which gaps close, insertions take their place and long
    lines wrap. The original is not changed.
    """
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.tidy import tidy as run

    tidied = run(
        WorkspaceStore(workspace),
        file,
        corrections=corrections or (),
        output=outputs or (),
        about=about,
        image_model=image_model,
        warn=console.warn,
    )
    if as_json:
        found = [*map(edits.edit_json, tidied.edits)]
        unresolved = edits.unresolved_json(tidied.unresolved)
        console.print_json({"edits": found, "unresolved": unresolved, "text": tidied.text})
        return
    console.say(tidied.text)
    for edit in tidied.edits:
        words = " -> ".join(f'"{text}"' for text in dict.fromkeys((edit.old, edit.new)) if text)
        console.inform(f"page {edit.page}: {edit.action} {words}")
    edits.warn_of(tidied.unresolved)
