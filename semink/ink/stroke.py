"""One movement of the pen, from touching the page to leaving it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from semink.ink.box import Box
from semink.ink.curves import length_of
from semink.ink.trace import Points


@dataclass(frozen=True, eq=False)
class Stroke:
    points: Points  # the centre line, in page points; one point at least, all finite
    width: float = 1.0
    color: str = "#000000"
    highlighter: bool = False  # the tool that made it; people also write words with one
    author: str | None = None
    created: datetime | None = None

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @cached_property
    def length(self) -> float:
        return length_of(self.points)
