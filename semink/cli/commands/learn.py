from typing import Annotated

import typer

from semink.cli.console import inform, print_json, progress, say
from semink.cli.options import JsonOption, WorkspaceOption

app = typer.Typer()


@app.command()
def learn(
    reset: Annotated[bool, typer.Option("--reset", help="Go back to the stock reader.")] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Adapt the reader to your hand, from the notes that you confirmed or corrected.

    Where those are few, it also learns from the notes that it read surely. About a quarter serve
    as a test, and the new reader is kept only if it does better.
    """
    from semink.workspace import learn as use_case
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    if reset:
        was_there = use_case.unlearn(store)
        inform("Back to the stock reader." if was_there else "Nothing had been learned.")
        return
    with progress("Learning") as advance:
        result = use_case.learn(store, progress=advance)
    assert result is not None
    if as_json:
        print_json({**vars(result), "kept": result.kept})
        return
    own = f", {result.own_readings} of them by its own reading" * bool(result.own_readings)
    say(f"Learned from {result.taught_notes} notes{own}; tested on {result.tested_notes} others.")
    counts = f"{result.errors_before} before, {result.errors_after} after"
    if result.tested_on_own:
        say(f"Of their {result.tested_words} words, those unclear without a dictionary: {counts}.")
        say("That is measured against its own readings. Confirmed notes make a surer test.")
    else:
        say(f"Errors in their {result.tested_words} words: {counts}.")
    if result.kept:
        say("The new reader is kept. To read your earlier notes again: semink sync --reread PATH")
    else:
        say("That is no better, so the reader stays as it was.")
