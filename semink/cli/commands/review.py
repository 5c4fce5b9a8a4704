from __future__ import annotations

import shutil
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted, print_record, shortened
from semink.cli.options import WorkspaceOption

if TYPE_CHECKING:
    from semink.workspace.notes import Note
    from semink.workspace.store import WorkspaceStore

app = typer.Typer()

MOST_CHOICES = 9
_KEYS = (
    "Enter accepts 1; a number picks; or type the text. "
    "s skips, x says it is no text, h that it is no note, q quits."
)


@app.command()
def review(
    document: Annotated[
        str | None,
        typer.Option("--document", metavar="DOCUMENT", help="Only this one: path, IRI or title."),
    ] = None,
    below: Annotated[
        float, typer.Option("--below", metavar="X", help="Ask below this confidence; 1 is all.")
    ] = 0.9,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the doubtful notes as JSON, and ask nothing.")
    ] = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Go through doubtful readings, first those where an answer is worth most.

    Each is shown with its ink and its alternatives, and each answer is saved at once. To type a
    text that looks like a key, start it with "=", as in =2.
    """
    from semink.workspace.notes import correct, hide
    from semink.workspace.notes import review as doubtful
    from semink.workspace.store import WorkspaceStore

    store = WorkspaceStore(workspace)
    notes = doubtful(store, document=document, below=below)
    if as_json:
        print_record({"notes": notes})
        return
    console.inform(_KEYS if notes else "No note is in doubt.")
    settled = 0
    for number, note in enumerate(notes, 1):
        choices = [*dict.fromkeys([note.text or "", *note.alternatives])][:MOST_CHOICES]
        console.say(f"\n[{number}/{len(notes)}] {note.path}, page {note.page}")
        _show(store, note, choices)
        answer = _ask(len(choices))
        if answer.lower() == "q":
            break
        if answer.lower() == "h":
            hide(store, note.iri)
        elif answer.lower() != "s":
            correct(store, note.iri, _text_of(answer, choices))
        settled += answer.lower() != "s"
    if notes:
        console.inform(f"Settled {counted(settled, 'note')}; {len(notes) - settled} left.")


def _show(store: WorkspaceStore, note: Note, choices: list[str]) -> None:
    from semink.cli.braille import picture_of
    from semink.workspace.notes import writing_of

    if sys.stdout.isatty() and sys.stdout.encoding.lower().startswith("utf"):
        columns = max(shutil.get_terminal_size().columns - 3, 1)
        for row in picture_of(writing_of(store, note.iri), columns):
            console.say(f"  {row}")
    if note.quote:
        console.say(f"  beside: {shortened(note.quote)}")
    for number, choice in enumerate(choices, 1):
        console.say(f"  {number}  {choice}" + (f"  ({note.confidence:.0%} sure)" * (number == 1)))


def _ask(choices: int) -> str:
    while True:
        try:
            answer = input("> ").strip()
        except EOFError:
            console.say()
            return "q"
        if not (len(answer) == 1 and answer in "0123456789") or 1 <= int(answer) <= choices:
            return answer
        console.inform(f"There is no reading {answer}. If the note says {answer}, type ={answer}.")


def _text_of(answer: str, choices: list[str]) -> str:
    keys = {"": choices[0], "x": ""} | {str(n): text for n, text in enumerate(choices, 1)}
    return keys.get(answer.lower(), answer.removeprefix("="))
