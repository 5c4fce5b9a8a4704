"""Lays text out in columns. Rich's tables take seconds over the notes of a library."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest

from rich.cells import cell_len, chop_cells

GAP = "   "
NARROWEST_COLUMN = 4  # cells of the terminal


def table_lines(rows: Sequence[Sequence[str]], width: int, rule: str = "─") -> Iterator[str]:
    """The first row is the heading. The widest columns are wrapped until the table fits."""
    cells = [[text.expandtabs().split("\n") for text in row] for row in rows]
    wanted = [max(map(_width, chain(*column))) for column in zip(*cells, strict=True)]
    widths = _fitted(wanted, width - len(GAP) * (len(wanted) - 1))
    for number, row in enumerate(cells):
        for parts in zip_longest(*map(_wrapped_cell, row, widths), fillvalue=""):
            yield GAP.join(map(_padded, parts, widths)).rstrip()
        if number == 0:
            yield rule * (sum(widths) + len(GAP) * (len(widths) - 1))


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def _padded(text: str, room: int) -> str:
    return text.ljust(room) if text.isascii() else text + " " * (room - cell_len(text))


def _wrapped_cell(lines: list[str], room: int) -> list[str]:
    return [part for line in lines for part in _wrapped(line, room)]


def _fitted(wanted: Sequence[int], room: int) -> list[int]:
    most = max(min(max(wanted, default=0), room), NARROWEST_COLUMN)
    while most > NARROWEST_COLUMN and sum(min(each, most) for each in wanted) > room:
        most -= 1
    return [min(each, most) for each in wanted]


def _wrapped(line: str, room: int) -> list[str]:
    if _width(line) <= room:
        return [line]
    lines: list[str] = []
    used = room
    for word in line.split():
        used += 1 + (size := _width(word))
        if used <= room:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, room) if size > room else [word]
            used = _width(lines[-1])
    return lines
