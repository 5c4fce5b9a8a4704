"""Unified diffs that `patch` and `git apply` accept."""

from __future__ import annotations

import difflib
import re

_LINE = re.compile(r"[^\n]*\n|[^\n]+")  # str.splitlines also splits at form feeds
_SENTENCE_END = re.compile(r"(?<=[.!?]) ")


def unified_diff(old: str, new: str, name: str) -> str:
    # A tab ends a name that has spaces in it.
    first, second = (f"{side}/{name}" + "\t" * (" " in name) for side in "ab")
    lines = difflib.unified_diff(_LINE.findall(old), _LINE.findall(new), first, second)
    return "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )


def sentence_diff(old: str, new: str, name: str) -> str:
    """A sentence to a line, so that an edit does not show as a change of its whole paragraph."""
    before, after = (_SENTENCE_END.sub("\n", text) + "\n" for text in (old, new))
    return unified_diff(before, after, name)
