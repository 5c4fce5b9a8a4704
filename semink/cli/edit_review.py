"""Ask in the terminal about each doubtful edit."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence

import typer

from semink.cli import console
from semink.cli.braille import picture_of
from semink.ink.stroke import Stroke
from semink.proofread.printed.decisions import Decision, place_of
from semink.proofread.printed.proof import Proof, TextEdit

_KEYS = "y accepts, n rejects, e lets you type the new text, s skips, q quits"


class EditReview:
    def __init__(self) -> None:
        self.has_quit = False

    def __call__(self, edit: TextEdit, proof: Proof, ink: Sequence[Stroke]) -> Decision | None:
        if self.has_quit:
            return None
        _show(edit, proof, ink)
        while (key := _key()) not in ("y", "n", "e", "s", "q"):
            console.inform(_KEYS)
        self.has_quit = key == "q"
        if key == "e":
            console.inform("Type the new text, or nothing to delete the old:")
            line = sys.stdin.readline()
            return Decision(place_of(edit, proof), " ".join(line.split())) if line else None
        answers = {"y": edit.new, "n": None}
        return Decision(place_of(edit, proof), answers[key]) if key in answers else None


def _show(edit: TextEdit, proof: Proof, ink: Sequence[Stroke]) -> None:
    quote = proof.quote(edit)
    console.inform(f"\nPage {edit.page}: {edit.doubt}")
    if ink and sys.stderr.isatty() and sys.stderr.encoding.lower().startswith("utf"):
        for row in picture_of(ink, max(shutil.get_terminal_size().columns - 3, 1)):
            console.inform(f"  {row}")
    change = f"{quote.prefix} [{edit.old} -> {edit.new}] {quote.suffix}"
    console.inform(f"  {' '.join(change.split())}\n  {_KEYS}")


def _key() -> str:
    """One key press at a terminal, and one line from a pipe."""
    try:
        return (typer.getchar() if sys.stdin.isatty() else input()).strip().lower()
    except EOFError:
        return "q"
