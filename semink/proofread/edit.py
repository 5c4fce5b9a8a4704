"""What a mark asks for, on print or in handwriting."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.trace import Points

Action = Literal[
    "replace", "delete", "insert", "swap", "broken_swap", "merge", "separate", "indent", "move"
]


@dataclass(frozen=True, kw_only=True)
class Edit:
    page: int
    action: Action
    old: str  # whole words on print; in handwriting, what the marked ink reads as
    new: str
    boxes: tuple[Box, ...]  # the place in the text, then the margin's note or the added writing


@dataclass(frozen=True)
class Unresolved:
    """A mark whose meaning is in doubt. It is never applied."""

    page: int
    box: Box
    reason: str
    near: str = ""  # the print under it


class Reader(Protocol):
    """The part of the recogniser that proofreading needs."""

    def read(
        self, lines: Sequence[Sequence[Points]], *, passage: str = "", page: str = ""
    ) -> Reading: ...
