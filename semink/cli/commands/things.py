from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import print_notes, print_record, shortened
from semink.cli.options import JsonOption, WorkspaceOption

if TYPE_CHECKING:
    from semink.workspace.things import ThingDetails

app = typer.Typer()


@app.command()
def things(
    thing: Annotated[
        str | None, typer.Argument(metavar="[THING]", help="Describe this one: IRI or label.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help="List only this kind.")
    ] = None,
    containing: Annotated[
        str, typer.Option("--containing", metavar="TEXT", help="List only names that hold this.")
    ] = "",
    limit: Annotated[int, typer.Option("--limit", min=1, metavar="N", help="The most rows.")] = 100,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """List the things in the graph, or describe one with its neighbours and notes.

    A kind is person, organization, project, tag, topic, place, event, task, note or document.
    The things that most notes link to come first.
    """
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.things import describe
    from semink.workspace.things import things as listed

    store = WorkspaceStore(workspace)
    if thing is not None:
        (print_record if as_json else _show)(describe(store, thing))
        return
    found = listed(store, kind=kind, containing=containing, limit=limit)
    if as_json:
        print_record({"things": found})
    elif found:
        rows = ((each.label, each.kind, each.mentions or None, each.iri) for each in found)
        console.print_table(("name", "kind", "notes", "IRI"), rows)
        if len(found) == limit:
            console.inform(f"These are the first {limit}; --limit shows more.")
    else:
        console.inform("No such things. `semink import` brings them in, and so do labelled notes.")


def _show(details: ThingDetails) -> None:
    console.say(f"{details.thing.label} ({details.thing.kind})\n{details.thing.iri}")
    for name, value in details.properties:
        console.say(f"  {name}: {shortened(' '.join(value.split()))}")
    for each in details.neighbours:
        tie = f"{each.relation} ->" if each.outgoing else f"<- {each.relation}"
        console.say(f"  {tie} {each.thing.label} ({each.thing.kind})")
    if details.notes:
        console.say()
        print_notes(details.notes)
