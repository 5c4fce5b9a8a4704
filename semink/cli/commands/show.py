from pathlib import Path
from typing import Annotated

import typer

from semink.cli.console import inform, say, warn
from semink.cli.options import AboutOption, OriginalOption, PdfOption, WorkspaceOption

app = typer.Typer()


@app.command()
def show(
    file: Annotated[Path, typer.Argument(help="A marked document in any format.")],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The PNG to write.")],
    page: Annotated[
        int | None, typer.Option("--page", min=1, metavar="N", help="Draw only this page.")
    ] = None,
    about: AboutOption = None,
    pdf: PdfOption = None,
    original: OriginalOption = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Draw a document's marks, notes and ties onto its pages, and store nothing.

    Each annotation has a colour of its own; ink that is not read is grey. With several marked
    pages, each picture's name ends in its page number.
    """
    from semink.workspace import show as use_case
    from semink.workspace.store import WorkspaceStore

    written = use_case.show(
        WorkspaceStore(workspace),
        file,
        out=out,
        page=page,
        about=about,
        pdf=pdf,
        original=original,
        warn=warn,
    )
    if not written:
        inform(f"{file} has no marks or notes.")
    for path in written:
        say(str(path))
