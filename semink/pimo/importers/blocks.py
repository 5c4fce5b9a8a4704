"""Cuts vCard and iCalendar text into its entries, so that a bad one spoils no other."""

from __future__ import annotations

import re
from collections.abc import Iterator

from semink.pimo.importers.draft import Draft

# Before a folded line's continuation, a space is part of the value.
_TRAILING_SPACE = re.compile(r"(?<=\S)[ \t]+(?=\n(?![ \t]))")


def blocks(text: str, names: str, draft: Draft) -> Iterator[tuple[int, str]]:
    """The first line's number and the text of each BEGIN...END whose name fits the pattern."""
    edges = re.compile(rf"^\ufeff?(BEGIN|END):({names})[ \t]*$", re.IGNORECASE | re.MULTILINE)
    line, counted = 1, 0
    opened: tuple[int, re.Match[str]] | None = None
    for edge in edges.finditer(text):
        line += text.count("\n", counted, edge.start())
        counted = edge.start()
        if edge[1].upper() == "BEGIN":
            if opened:
                _report_unclosed(draft, *opened)
            opened = line, edge
        elif opened:
            first, begin = opened
            body = _TRAILING_SPACE.sub("", text[begin.end() : edge.start()])
            yield first, f"BEGIN:{begin[2]}{body}END:{begin[2]}\n"
            opened = None
        else:
            draft.report(f"END:{edge[2]} has no BEGIN, so what it ends is left out", line)
    if opened:
        _report_unclosed(draft, *opened)


def _report_unclosed(draft: Draft, line: int, begin: re.Match[str]) -> None:
    draft.report(f"this entry has no END:{begin[2]}, and is left out", line)
