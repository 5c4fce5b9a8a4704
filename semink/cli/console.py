"""Results go to stdout; progress and warnings go to stderr. Users' text is never markup."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

PIPED_TABLE_WIDTH = 160  # columns

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def harmless(text: str) -> str:
    """Text that cannot steer a terminal."""
    return _CONTROL_CHARACTERS.sub("\ufffd", text)


def say(text: str = "") -> None:
    print(harmless(text))


def inform(message: str) -> None:
    print(harmless(message), file=sys.stderr)


def warn(message: str) -> None:
    inform(f"warning: {message}")


def complain(message: str) -> None:
    inform(f"error: {message}")


def print_json(value: object) -> None:
    """One line of JSON, in ASCII so that it survives any terminal's encoding."""
    print(json.dumps(value, allow_nan=False))


def print_table(
    columns: Sequence[str], rows: Iterable[Sequence[object]], title: str | None = None
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        table.add_column(Text(harmless(column)), overflow="fold")
    for row in rows:
        table.add_row(*(Text("" if cell is None else harmless(str(cell))) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else PIPED_TABLE_WIDTH)
    if title:
        console.print(Text(harmless(title), style="bold"), soft_wrap=True)
    console.print(table)


@contextmanager
def progress(activity: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function to call with (done, total). The bar is drawn on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(activity, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
