from __future__ import annotations

from typing import Annotated

import typer

from semink.cli import console
from semink.cli.listing import print_record, short_id, shortened
from semink.cli.options import JsonOption, WorkspaceOption

app = typer.Typer()


@app.command()
def facts(
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="By path, IRI or title.")],
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """List what was read from a paper's print, and where it stands.

    These are its title, authors, year and identifiers, the works that it cites and the names that
    it coins. What a bibliography or a label of yours states is left to that, and is not listed.
    """
    from semink.workspace.facts import facts as run
    from semink.workspace.store import WorkspaceStore

    found = run(WorkspaceStore(workspace), document)
    if as_json:
        print_record({"facts": found})
    elif found:
        rows = (
            (
                short_id(fact.iri),
                fact.kind + " (rejected)" * fact.rejected,
                fact.value,
                fact.page or "metadata",
                shortened(fact.evidence or "") if fact.evidence != fact.value else None,
            )
            for fact in found
        )
        console.print_table(("id", "fact", "value", "page", "print"), rows)
        console.inform("`semink reject ID` takes out one that is wrong.")
    else:
        console.inform("No fact was read from its print.")


@app.command()
def reject(
    iris: Annotated[
        list[str],
        typer.Argument(metavar="IRI...", help="The fact's IRI, or its id in `semink facts`."),
    ],
    undo: Annotated[bool, typer.Option("--undo", help="Accept the fact again.")] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Take a wrong author, citation or other fact of a paper out of the graph for good."""
    from semink.workspace.facts import reject as run
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    changed = [run(store, iri, undo=undo) for iri in iris]
    if as_json:
        print_record({"facts": changed})
        return
    for fact in changed:
        console.say(f"{'Accepted again' if undo else 'Rejected'}: {fact.kind} {fact.value}")
