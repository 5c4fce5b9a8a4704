"""JSON objects from a file, each with the line that it starts on."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from semink.errors import InputError, LimitError
from semink.files import read_bytes
from semink.formats.packing import unpacked
from semink.text.decoding import decode

_NEXT_VALUE = re.compile(r"[^\s\ufeff]")  # joined files keep their byte order marks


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
    decoder = json.JSONDecoder()
    line, counted, end = 1, 0, 0
    while found := _NEXT_VALUE.search(text, end):
        line += text.count("\n", counted, found.start())
        counted = found.start()
        try:
            value, end = decoder.raw_decode(text, found.start())
        except json.JSONDecodeError as error:
            # A row that was cut short is only noticed on the next line.
            spot = "" if error.lineno == line else f" at line {error.lineno}"
            raise InputError(path, f"not valid JSON: {error.msg}{spot}", line) from error
        except (RecursionError, ValueError) as error:
            raise LimitError(path, "nested too deeply, or a number is too long", line) from error
        for fields in value if isinstance(value, list) else [value]:
            if not isinstance(fields, dict):
                raise InputError(path, "a JSON object is needed here", line)
            yield Row(line, fields)
