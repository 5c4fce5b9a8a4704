"""Writes commands.md from the commands' own help: `make docs`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

from semink.cli.main import build_app

PAGE = Path(__file__).with_name("commands.md")
WIDTH = 100
INTRODUCTION = """\
# Commands

This page is the output of `--help`; `make docs` writes it. Results go to stdout, progress and
warnings to stderr. THING is an IRI or a label. Pages count from 1. A box is `[x0, y0, x1, y1]` in
points from the top left of the page as displayed.

| Exit code | Meaning |
| --- | --- |
| 0 | Done. |
| 1 | Another failure, named in the message. |
| 2 | The request is wrong: an unknown option or thing, a malformed query. |
| 3 | A file cannot be used. Other files named with it were still handled. |
| 4 | The workspace cannot be opened or written. |
| 5 | A server that you named did not answer as it should. |
| 130 | Stopped with Ctrl-C. |
"""


def contexts(command: Any = None, name: str = "semink", parent: Any = None) -> Iterator[Any]:
    """Every command that does something, ready to describe itself."""
    command = command or typer.main.get_command(build_app())
    context = command.context_class(command, parent, name, terminal_width=WIDTH)
    if not hasattr(command, "commands"):
        yield context
    for child_name, child in sorted(getattr(command, "commands", {}).items()):
        yield from contexts(child, child_name, context)


def reference() -> str:
    sections = (f"\n## {c.command_path}\n\n```text\n{c.get_help()}\n```\n" for c in contexts())
    return INTRODUCTION + "".join(sections)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
