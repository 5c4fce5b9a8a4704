"""Bytes to text, however the file was saved."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from semink.errors import InputError
from semink.files import MEGABYTE, read_bytes

LARGEST_TEXT_BYTES = 500 * MEGABYTE

_MARKS = [  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")


def read_text(path: Path, limit: int = LARGEST_TEXT_BYTES) -> str:
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, path: Path) -> str:
    """The text, with no byte order mark and with "\\n" line ends. `path` is for messages.

    Unmarked text is UTF-8 if it can be, else what an XML declaration says, else Windows-1252.
    """
    marked = _marked_encoding(data)
    try:
        text = data.decode(marked) if marked else _decode_unmarked(data)
    except UnicodeError as error:
        raise InputError(path, f"damaged: it starts as {marked} text but is not") from error
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(path, "not a text file")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    # Latin text in UTF-16 has a zero in every other byte.
    for zeros, others, encoding in [(1, 0, "utf-16-le"), (0, 1, "utf-16-be")]:
        if head[zeros::2].count(0) > len(head) / 4 > 8 * head[others::2].count(0):
            return encoding
    return None


def _decode_unmarked(data: bytes) -> str:
    declared = _XML_ENCODING.match(data)
    for encoding in ["utf-8", *([declared[1].decode()] if declared else []), "cp1252"]:
        try:
            if not encoding.lower().startswith(("utf-16", "utf-32")):
                return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return data.decode("latin-1")  # Windows-1252 leaves five bytes undefined
