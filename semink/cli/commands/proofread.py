from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console, edits
from semink.cli.listing import counted
from semink.cli.options import (
    AboutOption,
    ImageModelOption,
    JsonOption,
    OriginalOption,
    PdfOption,
    WorkspaceOption,
)

if TYPE_CHECKING:
    from semink.proofread.outputs.source import Patch
    from semink.proofread.printed.proof import Proof, TextEdit

app = typer.Typer()


class Shown(StrEnum):
    EDITS = "edits"
    TEXT = "text"
    DIFF = "diff"


@app.command()
def proofread(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A draft with marks on its print.")],
    shown: Annotated[
        Shown, typer.Option("--format", help="Print the edits, the corrected text, or a diff.")
    ] = Shown.EDITS,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Also write a .txt, .diff, .pdf or .docx."
        ),
    ] = None,
    source: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Print a patch against this LaTeX, Markdown or text."),
    ] = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Change the source, after making a backup.")
    ] = False,
    review: Annotated[
        bool, typer.Option("--review", help="First accept, fix or reject each doubtful edit.")
    ] = False,
    about: AboutOption = None,
    image_model: ImageModelOption = None,
    pdf: PdfOption = None,
    original: OriginalOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Turn proofreading marks on print into edits, and file them in the graph.

    A doubtful edit is not made until you accept it with --review. The .pdf is the corrected text
    set anew, and the .docx has tracked changes and comments. Only --apply changes a file of yours.
    """
    from semink.cli.edit_review import EditReview
    from semink.workspace.proofread import proofread as run
    from semink.workspace.store import WorkspaceStore

    done = run(
        WorkspaceStore(workspace),
        file,
        output=outputs or (),
        source=source,
        apply=apply,
        about=about,
        pdf=pdf,
        original=original,
        image_model=image_model,
        warn=console.warn,
        review=EditReview() if review else None,
    )
    proof, patch, backup = done.proof, done.patch, done.backup
    if apply:
        console.inform(f"Changed {source}; it is kept as {backup}." if backup else "No change.")
    if as_json:
        console.print_json(_as_json(proof, patch))
    else:
        _show(proof, patch, shown)


def _as_json(proof: Proof, patch: Patch | None) -> object:
    result = {
        "edits": [*map(_edit_json, proof.edits)],
        "unresolved": edits.unresolved_json(proof.unresolved),
        "text": proof.text,
        "offered": [{**_edit_json(edit), "reason": edit.doubt} for edit in proof.offered],
        "comments": [*map(edits.comment_json, proof.comments)],
    }
    if patch is None:
        return result
    unplaced = [{**_edit_json(each.edit), "reason": each.reason} for each in patch.unplaced]
    return {**result, "patch": patch.diff, "unplaced": unplaced}


def _edit_json(edit: TextEdit) -> dict[str, object]:
    confidence = None if edit.confidence is None else round(edit.confidence, 3)
    return {**edits.edit_json(edit), "after": edit.after, "confidence": confidence}


def _show(proof: Proof, patch: Patch | None, shown: Shown) -> None:
    from semink.proofread.outputs.export import export

    if patch and sys.stdout.isatty():
        console.say(patch.diff.replace("\r\n", "\n").rstrip("\n"))
    elif patch:
        sys.stdout.buffer.write(patch.diff_bytes)  # `patch` needs the source's own line ends
    elif shown is Shown.EDITS and proof.edits:
        rows = ((e.page, e.action, e.after, e.old, e.new, _sure(e)) for e in proof.edits)
        console.print_table(("page", "action", "after", "old", "new", "sure"), rows)
    elif shown is not Shown.EDITS:
        console.say(export(proof, "txt" if shown is Shown.TEXT else "diff").decode().rstrip("\n"))
    if not proof.edits:
        console.inform("Found no edits.")
    for comment in proof.comments:
        console.inform(f'Comment on page {comment.page}, at "{comment.passage}": {comment.text}')
    edits.warn_of(proof.unresolved)
    if proof.offered:
        console.inform(f"Use --review to decide on {counted(len(proof.offered), 'doubtful edit')}.")
    for each in patch.unplaced if patch else ():
        edit = each.edit
        what = f'{edit.action} "{edit.old or edit.new}" after "{edit.after}"'
        console.warn(f"page {edit.page}, {what}: not in the patch: {each.reason}")


def _sure(edit: TextEdit) -> str | None:
    return None if edit.confidence is None else f"{edit.confidence:.0%}"
