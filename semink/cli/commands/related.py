from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted, print_record, shortened
from semink.cli.options import JsonOption, WorkspaceOption

if TYPE_CHECKING:
    from semink.workspace.related import RelatedWork

app = typer.Typer()

SHOWN_NOTES = 3  # of each work
_WORDING = {
    "cites": "this paper cites it",
    "cited by": "it cites this paper",
    "author": "also by",
    "topic": "also about",
}


@app.command()
def related(
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="By path, IRI or title.")],
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """List what a document cites, what cites it, and what shares its authors or topics.

    Each work comes with the reasons and with your notes on it. The closest come first.
    """
    from semink.workspace.related import related as run
    from semink.workspace.store import WorkspaceStore

    works = run(WorkspaceStore(workspace), document)
    if as_json:
        print_record({"related": works})
        return
    for work in works:
        console.say(f"{work.title}\n  {work.path or 'in a bibliography'}\n  {_reasons(work)}")
        for note in sorted(work.notes, key=lambda n: -(n.confidence or 0))[:SHOWN_NOTES]:
            console.say(f"    p. {note.page}: {shortened(' '.join((note.text or '').split()))}")
        if (rest := len(work.notes) - SHOWN_NOTES) > 0:
            console.say(f"    and {counted(rest, 'more note')}")
        console.say()
    if not works:
        console.inform("Nothing in the workspace is related to it by citation, author or topic.")


def _reasons(work: RelatedWork) -> str:
    parts = []
    for relation, wording in _WORDING.items():
        if names := [each.name or "" for each in work.reasons if each.relation == relation]:
            parts.append(f"{wording} {', '.join(names)}".strip())
    return "; ".join(parts)
