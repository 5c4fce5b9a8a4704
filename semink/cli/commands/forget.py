from __future__ import annotations

from typing import Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted
from semink.cli.options import WorkspaceOption
from semink.errors import UsageError

app = typer.Typer()


@app.command()
def forget(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="SOURCE...", help="A path, a folder, or a document's IRI or title."),
    ],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Drop corrections unasked.")] = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Remove documents or imports from the workspace, with all that follows from them.

    Your files are left alone. If corrections would go too, you are asked first. The IRI of an
    erased note forgets the correction that is kept for it.
    """
    from semink.workspace.forget import CorrectionsAtStakeError
    from semink.workspace.forget import forget as run
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    try:
        gone = run(store, sources, drop_corrections=yes)
    except CorrectionsAtStakeError as refusal:
        for each in refusal.corrections:
            console.inform(f'  page {each.page}: "{each.text}"')
        if not _agrees(f"Drop {counted(len(refusal.corrections), 'correction')} too? [y/N]"):
            raise UsageError(f"{refusal}. --yes drops them") from None
        gone = run(store, sources, drop_corrections=True)
    for source in (*gone.imports, *gone.documents):
        console.say(f"Forgot {source}")
    if gone.corrections:
        console.say(f"Dropped {counted(gone.corrections, 'correction')}")


def _agrees(question: str) -> bool:
    console.inform(question)
    try:
        return input().strip().lower() in ("y", "yes")
    except EOFError:
        return False
