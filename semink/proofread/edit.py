"""What a mark asks for, on print or in handwriting."""

from __future__ import annotations

from dataclasses import dataclass

from semink.analysis.corrections.actions import Action
from semink.ink.box import Box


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
