"""JSON objects from a file, each with the line that it starts on."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from semink.errors import InputError, LimitError
from semink.files import MEGABYTE, read_bytes
from semink.formats.limits import LARGEST_JSON_BYTES, MOST_ROWS, refuse_past
from semink.formats.packing import unpacked
from semink.text.decoding import decode

_NEXT_VALUE = re.compile(r"[^\s\ufeff]")  # joined files keep their byte order marks
_WINDOWS = (30_000, 500_000, LARGEST_JSON_BYTES)  # characters
_LONGEST_TOKEN = 20  # characters that an error may lie before a cut
_DECODER = json.JSONDecoder()


class Row(NamedTuple):
    line: int  # from 1
    fields: dict[str, Any]


def read_rows(path: Path) -> Iterator[Row]:
    """The rows of a JSON Lines file, plain, gzip or xz.

    An object may also span lines, and an array of objects gives each of them.
    """
    return parse_rows(read_bytes(path), path)


def parse_rows(data: bytes, path: Path) -> Iterator[Row]:
    text = decode(unpacked(data, path), path)
    line, counted, end, rows = 1, 0, 0, 0
    while found := _NEXT_VALUE.search(text, end):
        line += text.count("\n", counted, found.start())
        counted = found.start()
        value, end = _value_at(text, found.start(), path, line)
        for fields in value if isinstance(value, list) else [value]:
            if not isinstance(fields, dict):
                raise InputError(path, "a JSON object is needed here", line)
            rows += 1
            refuse_past(MOST_ROWS, rows, "rows", path)
            yield Row(line, fields)


def _value_at(text: str, start: int, path: Path, line: int) -> tuple[object, int]:
    """The value and its end. The parser sees a window of the text, which bounds its memory."""
    for size in _WINDOWS:
        try:
            value, length = _DECODER.raw_decode(text[start : start + size])
            return value, start + length
        except json.JSONDecodeError as error:
            at_edge = error.pos > size - _LONGEST_TOKEN or error.msg.startswith("Unterminated")
            if not (at_edge and start + size < len(text)):
                raise InputError(path, f"not valid JSON: {error.msg}", line) from error
        except (RecursionError, ValueError) as error:
            raise LimitError(path, "nested too deeply, or a number is too long", line) from error
    cause = f"one JSON value is larger than the limit of {LARGEST_JSON_BYTES // MEGABYTE} MB"
    raise LimitError(path, cause, line)
