"""Which lines of a selection belong in its quote, and in what order."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise

from semink.ink.box import Box
from semink.page.printed import Line, PrintedPage

NARROWEST_PROSE = 11.0  # line heights; a narrower paragraph beside another is a table's cell
MOST_TABLE_LINES = 400


def reading_places(printed: PrintedPage, selected: Collection[int]) -> dict[int, int]:
    """Each line's place. The page's order runs down columns, but a table is read row by row."""
    body = sorted(set(selected) - printed.running) or sorted(selected)
    if 1 < len(body) <= MOST_TABLE_LINES:
        rows = _rows(printed, body)
        if _is_table(printed, rows):
            body = _by_cells(printed, rows)
    return {line: place for place, line in enumerate(body)}


def are_level(first: Line, second: Line) -> bool:
    a, b = _upright(first), _upright(second)
    return first.turns == second.turns and a.y_overlap(b) > min(a.height, b.height) / 2


def _upright(line: Line) -> Box:
    box = line.box
    for _ in range(-line.turns % 4):
        box = Box(-box.y1, box.x0, -box.y0, box.x1)
    return box


def _rows(printed: PrintedPage, selected: Sequence[int]) -> list[list[int]]:
    lines = printed.lines
    rows: list[list[int]] = []
    for index in sorted(selected, key=lambda index: _upright(lines[index]).centre[1]):
        if not rows or not are_level(lines[rows[-1][0]], lines[index]):
            rows.append([])
        rows[-1].append(index)
    return [sorted(row, key=lambda index: _upright(lines[index]).x0) for row in rows]


def _is_table(printed: PrintedPage, rows: list[list[int]]) -> bool:
    """Most rows have several lines, which are not just the page's columns of prose."""
    shared = [row for row in rows if len(row) > 1]
    if not shared:
        return False
    prose = {
        line.paragraph
        for line in printed.lines
        if (box := _upright(line)).width > NARROWEST_PROSE * box.height
    }
    cells = [row for row in shared if any(printed.lines[i].paragraph not in prose for i in row)]
    return 2 * len(cells) > len(shared) and 4 * len(cells) >= len(rows)


def _by_cells(printed: PrintedPage, rows: list[list[int]]) -> list[int]:
    """A row with nothing in the first column continues the cells above it."""
    boxes = {index: _upright(printed.lines[index]) for row in rows for index in row}
    table = [[[index] for index in rows[0]]]
    for last, row in pairwise(rows):
        cells = table[-1]
        above = [
            next((cell for cell in cells if boxes[cell[-1]].x_overlap(boxes[index]) > 0), None)
            for index in row
        ]
        is_close = -boxes[last[0]].y_overlap(boxes[row[0]]) < boxes[row[0]].height / 2
        if is_close and all(above) and len(row) < len(cells) and above[0] is not cells[0]:
            for cell, index in zip(filter(None, above), row, strict=True):
                cell.append(index)
        else:
            table.append([[index] for index in row])
    return [index for cells in table for cell in cells for index in cell]
