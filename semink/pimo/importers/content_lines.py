"""What must be done to vCard and iCalendar bytes before they can be decoded as one text."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

# Writers fold a line after 75 bytes, even between the bytes of one character.
_FOLD_IN_CHARACTER = re.compile(rb"(?<=[\x80-\xff])((?:\r*\n|\r)[ \t])([\x80-\xbf]{1,3})")
_WITH_CHARSET = re.compile(
    rb'^([^:\r\n]{1,200}?;CHARSET="?([\w.-]+)[^:\r\n]*:)(.*(?:\n[ \t].*)*)',
    re.IGNORECASE | re.MULTILINE,
)
_FOLD = re.compile(rb"\r*\n[ \t]")


def mend_bytes(data: bytes) -> bytes:
    """Each character whole, and each value with a CHARSET of its own in UTF-8. No line moves."""
    if data.isascii() or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data
    if b"\0" in data[:100]:  # UTF-16 without a mark
        return data
    return _WITH_CHARSET.sub(_in_utf8, _FOLD_IN_CHARACTER.sub(rb"\2\1", data))


def _in_utf8(line: re.Match[bytes]) -> bytes:
    value, folds = _FOLD.subn(b"", line[3])
    with suppress(UnicodeError):
        value.decode()  # an editor has saved the file as UTF-8 since, or nothing needs doing
        return line[0]
    with suppress(UnicodeError, LookupError):
        return line[1] + b"\n " * folds + value.decode(line[2].decode()).encode()
    return line[0]
