"""Results go to stdout; progress and warnings go to stderr. Users' text is never markup."""

from __future__ import annotations

import json
import re
import shutil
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
    from semink.cli.tables import table_lines

    on_terminal = sys.stdout.isatty()
    width = shutil.get_terminal_size().columns if on_terminal else PIPED_TABLE_WIDTH
    cells = [["" if c is None else harmless(str(c)) for c in row] for row in (columns, *rows)]
    if title:
        print(f"\x1b[1m{harmless(title)}\x1b[0m" if on_terminal else harmless(title))
    is_unicode = (sys.stdout.encoding or "utf").lower().startswith("utf")
    print("\n".join(table_lines(cells, width, "─" if is_unicode else "-")))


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
