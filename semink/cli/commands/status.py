from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted, print_record
from semink.cli.options import JsonOption, WorkspaceOption

if TYPE_CHECKING:
    from semink.workspace.status import DocumentStatus, WorkspaceStatus

app = typer.Typer()

MOST_LISTED = 20  # documents or imports


@app.command()
def status(
    show_all: Annotated[bool, typer.Option("--all", help="List every source and warning.")] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Show what the workspace holds, and what waits for you."""
    from semink.workspace.status import status as run
    from semink.workspace.store import WorkspaceStore

    held = run(WorkspaceStore(workspace))
    if as_json:
        print_record(held)
        return
    console.say(f"Workspace: {held.folder}")
    if not held.documents and not held.imports:
        console.say("It is empty. Start with `semink sync PATH` or `semink import PATH`.")
        return
    _list("Documents", [*map(_line, held.documents)], show_all)
    _list("Imports", [each.origin for each in held.imports], show_all)
    marks = sum(each.annotations for each in held.documents)
    console.say(f"Annotations: {marks:,}")
    for heading, counts in [("Notes", held.notes), ("Things", held.things)]:
        if counts:
            console.say(f"{heading}: {', '.join(f'{k} {n:,}' for k, n in counts.items())}")
    _show_warnings(held, show_all)
    _show_waiting(held)


def _list(heading: str, lines: list[str], show_all: bool) -> None:
    is_listed = show_all or len(lines) <= MOST_LISTED
    console.say(f"{heading}: {len(lines):,}" + ("" if is_listed else " (--all lists them)"))
    for line in lines if is_listed else ():
        console.say(f"  {line}")


def _line(document: DocumentStatus) -> str:
    holds = counted(document.annotations, "annotation") if document.synced else "text only"
    return f"{document.path} ({holds}{', file is missing' * document.missing})"


def _show_warnings(held: WorkspaceStatus, show_all: bool) -> None:
    lines = [f"{each.path}: {warning}" for each in held.documents for warning in each.warnings]
    if lines:
        is_cut = not show_all and len(lines) > MOST_LISTED
        console.say(f"Warnings: {len(lines):,}" + " (--all lists the rest)" * is_cut)
        for line in lines[:MOST_LISTED] if is_cut else lines:
            console.say(f"  {line}")


def _show_waiting(held: WorkspaceStatus) -> None:
    if outdated := sum(each.outdated and not each.missing for each in held.documents):
        console.say(
            f"Read by an earlier version: {counted(outdated, 'document')}. "
            "Sync them again to find more of their ink."
        )
    if held.hidden:
        console.say(
            f"Hidden: {counted(held.hidden, 'annotation')}. `semink notes --hidden` lists them."
        )
    if held.to_review:
        console.say(
            f"In doubt: {counted(held.to_review, 'note')}. `semink review` asks about them."
        )
    if held.worth_learning:
        console.say("There are enough new notes for `semink learn` to adapt to your hand.")
    if missing := sum(each.missing for each in held.documents):
        console.say(f"Missing: {counted(missing, 'file')}. Sync the new place, or `semink forget`.")
    paths = {each.iri: each.path for each in held.documents}
    for each in held.erased_corrections:
        place = f"{paths.get(each.document, each.document)}, page {each.page}"
        console.say(
            f'Erased, but its correction is kept: "{each.text}", {place} ({each.annotation})'
        )
    for fault in held.label_faults:
        console.warn(fault)
