from __future__ import annotations

import typer

from semink.cli import console
from semink.cli.listing import counted
from semink.cli.options import JsonOption, WorkspaceOption
from semink.errors import WorkspaceError

app = typer.Typer()


@app.command()
def check(as_json: JsonOption = False, workspace: WorkspaceOption = None) -> None:
    """Verify the workspace against its files and the SHACL shapes, and say how to mend it.

    A fault is damage to the workspace, and gives exit code 4. A notice, such as a document that
    has changed or moved, does not.
    """
    from semink.workspace.check import check as run
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    with console.progress("Checking") as progress:
        findings = run(store, progress=progress)
    faults = sum(finding.is_fault for finding in findings)
    if as_json:
        console.print_json({"sound": not faults, "findings": [vars(each) for each in findings]})
    else:
        for each in findings:
            kind = "fault" if each.is_fault else "notice"
            console.say(f"{kind}: {each.subject}: {each.problem}\n  {each.remedy}")
        verdict = f"has {counted(faults, 'fault')}" if faults else "is sound"
        console.say(f"The workspace {store.folder} {verdict}.")
    if faults:
        raise typer.Exit(WorkspaceError.exit_code)
