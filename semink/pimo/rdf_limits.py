"""Refusing RDF that would exhaust a parser's stack or memory, before it is parsed."""

from __future__ import annotations

import re
from pathlib import Path

from pyoxigraph import RdfFormat

from semink.errors import LimitError
from semink.files import MEGABYTE

DEEPEST_NESTING = 100  # levels of JSON, or of triples quoted in triples
LARGEST_EXPANSION = 100 * MEGABYTE  # characters that XML entities stand for

_STRING = r'"(?:[^"\\\n]++|\\.)*+"'
_JSON_TOKEN = re.compile(rf"{_STRING}|([\[{{])|([\]}}])")
_TURTLE_TOKEN = re.compile(rf"{_STRING}|(<<|\{{\|)|(>>|\|\}})")
_ENTITY = re.compile(r"""<!ENTITY\s+(?:%\s+)?(\S+)\s+("[^"]*"|'[^']*')""")
_REFERENCE = re.compile(r"&([^\s&;]+);")


def check_limits(text: str, format: RdfFormat, path: Path) -> None:
    if format == RdfFormat.RDF_XML:
        if "<!ENTITY" in text and _expansion(text) > LARGEST_EXPANSION:
            limit = LARGEST_EXPANSION // MEGABYTE
            raise LimitError(path, f"its XML entities expand past the limit of {limit} MB")
        return
    is_json = format == RdfFormat.JSON_LD
    if is_json or "<<" in text or "{|" in text:
        at = too_deep(text, _JSON_TOKEN if is_json else _TURTLE_TOKEN)
        if at is not None:
            cause = f"nested deeper than the limit of {DEEPEST_NESTING} levels"
            raise LimitError(path, cause, text.count("\n", 0, at) + 1)


def too_deep(text: str, tokens: re.Pattern[str]) -> int | None:
    """Where nesting passes the limit. The pattern's first group opens, and its second closes."""
    depth = 0
    for token in tokens.finditer(text):
        depth = max(depth + bool(token[1]) - bool(token[2]), 0)
        if depth > DEEPEST_NESTING:
            return token.start()
    return None


def _expansion(text: str) -> int:
    sizes: dict[str, int] = {}

    def expanded(part: str) -> int:
        return sum(sizes.get(name[1], 0) for name in _REFERENCE.finditer(part))

    for name, value in _ENTITY.findall(text):
        sizes[name] = min(len(value) + expanded(value), LARGEST_EXPANSION + 1)
    return expanded(text)
