"""Printed passages as text."""

from __future__ import annotations

from dataclasses import dataclass

from semink.ink.box import Box


@dataclass(frozen=True)
class Quote:
    exact: str
    prefix: str = ""  # a few words before and after, to tell equal passages apart
    suffix: str = ""
    boxes: tuple[Box, ...] = ()  # one for each line
