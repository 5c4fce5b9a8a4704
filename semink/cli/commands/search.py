from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import print_record, short_id
from semink.cli.options import AboutOption, JsonOption, WorkspaceOption

if TYPE_CHECKING:
    from semink.workspace.search import Hit

app = typer.Typer()


@app.command(context_settings={"ignore_unknown_options": True})
def search(
    text: Annotated[list[str], typer.Argument(metavar="TEXT", help="What to look for.")],
    about: AboutOption = None,
    limit: Annotated[int, typer.Option("--limit", min=1, metavar="N", help="The most hits.")] = 25,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Find notes, marked passages and documents by their words.

    Every word must match; case, accents and endings do not count. TEXT may hold "a phrase", OR,
    NOT, brackets, a prefix*, and the fields note:, quote:, tag:, text: and title:. A misread note
    is found through its other readings, below the notes that match as they were read.
    """
    from semink.workspace.search import search as run
    from semink.workspace.store import WorkspaceStore

    with console.progress("Indexing") as progress:
        found = run(
            WorkspaceStore(workspace), " ".join(text), about=about, limit=limit, progress=progress
        )
    if as_json:
        print_record(found)
        return
    for hit in found.results:
        _show(hit)
    if found.total > len(found.results):
        console.inform(f"{len(found.results)} of {found.total:,} hits; --limit shows more.")
    elif not found.results:
        console.inform("Nothing matches.")


def _show(hit: Hit) -> None:
    is_note = hit.iri != hit.document
    place = f"{hit.path or hit.title}, page {hit.page}"
    console.say(f"{place}, {hit.field} {short_id(hit.iri)}" if is_note else place)
    snippet = console.harmless(hit.snippet)
    for start, end in reversed(hit.highlights):
        word = snippet[start:end]
        shown = typer.style(word, bold=True, fg="red") if sys.stdout.isatty() else f"[{word}]"
        snippet = snippet[:start] + shown + snippet[end:]
    print(f"    {snippet}")
    if hit.text and hit.field != "note":
        console.say(f"    note: {' '.join(hit.text.split())}")
