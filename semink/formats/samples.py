"""Ink samples as JSON Lines: `{"id", "strokes": [[[x, y], ...], ...]}`, y downward, any unit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from semink.errors import InputError
from semink.formats.document import Document, Page
from semink.formats.jsonlines import Row, parse_rows, read_rows
from semink.formats.limits import FARTHEST_RAW_UNITS, MOST_PAGES, refuse_past
from semink.formats.paper import A4, document_of_sheets
from semink.formats.source import FileHead, Source
from semink.ink.stroke import Stroke
from semink.ink.trace import Points


@dataclass(frozen=True, eq=False)
class InkSample:
    id: str | int  # as the file has it; the row's number from 1 where it has none
    strokes: tuple[Points, ...]  # in writing order; none of them is empty
    text: str | None = None  # what was written, where that is known
    about: str | None = None  # a thing in the graph
    names: tuple[str, ...] = ()  # the rare names in `text`
    line: int = 1  # where the row starts, for messages


def read_samples(path: Path) -> list[InkSample]:
    return _samples(read_rows(path), path)


def recognizes(head: FileHead) -> bool:
    has_strokes = head.text.startswith(("{", "[")) and '"strokes"' in head.text
    return has_strokes or (bool(head.start) and ".jsonl" in head.path.name.lower())


def read(source: Source) -> Document:
    """A page for each row. Over a PDF, positions are taken as points."""
    samples = _samples(parse_rows(source.data, source.path), source.path)
    refuse_past(MOST_PAGES, len(samples), "pages", source.path)
    sheets = [Page(n, *A4, list(map(Stroke, each.strokes))) for n, each in enumerate(samples, 1)]
    return document_of_sheets(source, "samples", sheets, [])


def _samples(rows: Iterable[Row], path: Path) -> list[InkSample]:
    return [_sample(row, number, path) for number, row in enumerate(rows, start=1)]


def _sample(row: Row, number: int, path: Path) -> InkSample:
    try:
        name = row.fields.get("id")
        names = row.fields.get("names") or []
        if not isinstance(names, list) or not all(isinstance(each, str) for each in names):
            raise ValueError('"names" must be a list of strings')
        if isinstance(name, float) and name.is_integer():
            name = int(name)
        if not isinstance(name, str | int | None):
            raise ValueError('"id" must be a string or a whole number')
        return InkSample(
            number if name is None else name,
            _strokes(row.fields.get("strokes")),
            _optional_text(row, "text"),
            _optional_text(row, "about") or None,
            tuple(names),
            row.line,
        )
    except ValueError as error:
        raise InputError(path, str(error), row.line) from error


def _optional_text(row: Row, key: str) -> str | None:
    value = row.fields.get(key)
    if not isinstance(value, str | None):
        raise ValueError(f'"{key}" must be a string')
    return value


def _strokes(value: object) -> tuple[Points, ...]:
    if not isinstance(value, list):
        raise ValueError('"strokes" is needed: a list of strokes, each a list of [x, y] points')
    return tuple(_points(each, number) for number, each in enumerate(value, 1) if each != [])


def _points(stroke: object, number: int) -> Points:
    """Time or pressure may follow x and y."""
    try:
        points = np.array(stroke, dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] < 2:
        raise ValueError(f"stroke {number} is not a list of [x, y] points")
    points = np.ascontiguousarray(points[:, :2])
    if not np.abs(points).max() <= FARTHEST_RAW_UNITS:
        raise ValueError(f"stroke {number} has a point that is no finite number, or is too large")
    return points
