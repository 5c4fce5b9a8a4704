"""Bytes to text, however the file was saved."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from pathlib import Path

from semink.errors import InputError
from semink.files import MEGABYTE, read_bytes

LARGEST_TEXT_BYTES = 500 * MEGABYTE
MOST_STRAYS_PER_WIDE_CHARACTER = 10

_MARKS = [  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_WIDE_CHARACTER = re.compile(r"[^\x00-\x7f\udc80-\udcff]")
_WINDOWS = [bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256)]
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")


def read_text(path: Path, limit: int = LARGEST_TEXT_BYTES) -> str:
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, path: Path) -> str:
    """The text, with no byte order mark and with "\\n" line ends. `path` is for messages.

    Unmarked text is UTF-8 if it can be, else what an XML declaration says, else Windows-1252,
    which may be mixed with UTF-8.
    """
    data = data.removeprefix(codecs.BOM_UTF8)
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
    text = data.decode("utf-8", "surrogateescape")
    if text.isascii() or not (strays := len(_STRAY_BYTE.findall(text))):
        return text
    if declared := _XML_ENCODING.match(data):
        with suppress(UnicodeError, LookupError):
            if not (encoding := declared[1].decode().lower()).startswith("utf"):
                return data.decode(encoding)
    # Text pasted from elsewhere leaves stray bytes in UTF-8. In Windows-1252, a run of bytes
    # that happens to be valid UTF-8 is rare.
    if len(_WIDE_CHARACTER.findall(text)) * MOST_STRAYS_PER_WIDE_CHARACTER >= strays:
        return _STRAY_BYTE.sub(lambda stray: _WINDOWS[ord(stray[0]) - 0xDC00], text)
    return data.decode("latin-1").translate(_WINDOWS)
