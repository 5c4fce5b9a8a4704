"""Lays text out in columns. Rich's tables take seconds over the notes of a library."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

GAP = "   "
NARROWEST_COLUMN = 4  # cells of the terminal


def table_lines(rows: Sequence[Sequence[str]], width: int, rule: str = "─") -> Iterator[str]:
    """The first row is the heading. The widest columns are wrapped until the table fits."""
    cells = [[text.expandtabs().split("\n") for text in row] for row in rows]
    wanted = [
        max(cell_len(line) for cell in column for line in cell)
        for column in zip(*cells, strict=True)
    ]
    widths = _fitted(wanted, width - len(GAP) * (len(wanted) - 1))
    for number, row in enumerate(cells):
        wrapped = (
            [part for line in cell for part in _wrapped(line, room)]
            for cell, room in zip(row, widths, strict=True)
        )
        for parts in zip_longest(*wrapped, fillvalue=""):
            padded = (p + " " * (room - cell_len(p)) for p, room in zip(parts, widths, strict=True))
            yield GAP.join(padded).rstrip()
        if number == 0:
            yield rule * (sum(widths) + len(GAP) * (len(widths) - 1))


def _fitted(wanted: Sequence[int], room: int) -> list[int]:
    most = max(min(max(wanted, default=0), room), NARROWEST_COLUMN)
    while most > NARROWEST_COLUMN and sum(min(each, most) for each in wanted) > room:
        most -= 1
    return [min(each, most) for each in wanted]


def _wrapped(line: str, room: int) -> list[str]:
    if cell_len(line) <= room:
        return [line]
    lines: list[str] = []
    used = room
    for word in line.split():
        used += 1 + (size := cell_len(word))
        if used <= room:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, room) if size > room else [word]
            used = cell_len(lines[-1])
    return lines
