"""What a BibTeX value says: abbreviations, "#", and each program's way of naming a file."""

from __future__ import annotations

import base64
import plistlib
import re
from collections.abc import Iterator, Mapping
from urllib.parse import unquote

from semink.pimo.importers.latex import plain_text, verbatim

LONGEST_JOINED_VALUE = 100_000  # characters; abbreviations that double each other grow without end
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)

_DELIMITER = re.compile(r'(?<!\\)[{}"]')
_END_OF_WORD = re.compile(r'[#{}"=%]')
_JOINT = re.compile(r"\s*(?:%.*\s*)*(#\s*|\Z)?")
_DRIVE = re.compile(r"[A-Za-z]:[\\/]")


def evaluate(value: str, strings: Mapping[str, str]) -> str:
    """The LaTeX that a value stands for. Raises ValueError if it is malformed."""
    parts: list[str] = []
    start = 0
    while start < len(value):
        if value[start] in '{"':
            end = _end_of_group(value, start)
            parts.append(value[start + 1 : end - 1])
        else:
            stop = _END_OF_WORD.search(value, start)
            end = stop.start() if stop else len(value)
            word = value[start:end].strip()
            parts.append(strings.get(word.lower(), word))
        joint = _JOINT.match(value, end)
        if not joint or joint[1] is None:
            raise ValueError(f"a comma is missing before {value[end : end + 30].strip()!r}")
        start = joint.end()
    if len(parts) > 1 and sum(map(len, parts)) > LONGEST_JOINED_VALUE:
        raise ValueError(f"a joined value is longer than {LONGEST_JOINED_VALUE} characters")
    return "".join(parts)


def is_one_group(latex: str) -> bool:
    try:
        return latex.startswith("{") and _end_of_group(latex, 0) == len(latex)
    except ValueError:
        return False


def attachments(fields: Mapping[str, str]) -> list[str]:
    paths = [path for name in ("file", "pdf", "local-url") for path in _paths(fields.get(name, ""))]
    for name, value in fields.items():
        if name.startswith("bdsk-file-"):
            paths += _bibdesk_paths(value)
    return paths


def _end_of_group(value: str, start: int) -> int:
    depth = 0
    for mark in _DELIMITER.finditer(value, start + 1):
        if depth == 0 and mark[0] == ("}" if value[start] == "{" else '"'):
            return mark.end()
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
    raise ValueError("a brace or a quotation mark is not closed")


def _paths(field: str) -> Iterator[str]:
    """Each link is a bare path, a file URL, or "description:path:type"."""
    for link in filter(None, re.split(r"(?<!\\);", field.replace("$\\backslash$", "\\"))):
        link = verbatim(" ".join(line.strip() for line in link.split("\n")))
        if link.startswith("file://"):
            yield unquote(link.removeprefix("file://").removeprefix("localhost"))
            continue
        parts = re.split(r"(?<!\\):", link)
        if len(parts) >= 3 and not _DRIVE.match(link):
            link = ":".join(parts[1:-1]) if not parts[1].lower().endswith(".pdf") else parts[1]
        if "{\\" in link and "/" in link:  # Mendeley writes accents as LaTeX even here
            link = re.sub(r"\{\\[^/]*?\}+", lambda accent: plain_text(accent[0]), link)
        yield re.sub(r"\\([\\:;])", r"\1", link)


def _bibdesk_paths(value: str) -> list[str]:
    """A property list, which holds the relative path by name or among archived objects."""
    try:
        alias = plistlib.loads(base64.b64decode(value), fmt=plistlib.FMT_BINARY)
        found = [alias.get("relativePath"), *alias.get("$objects", [])]
    except (ValueError, AttributeError, TypeError, RecursionError):
        return []
    return [path for path in found if isinstance(path, str)]
