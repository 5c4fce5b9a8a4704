"""Ink as the page sends it."""

from __future__ import annotations

from typing import Annotated

import numpy as np
from pydantic import AfterValidator, BaseModel, Field

from semink.formats.limits import FARTHEST_POINTS
from semink.ink.stroke import Stroke

MOST_STROKES = 10_000  # on one page
MOST_POINTS = 20_000  # of one stroke
WIDEST_PEN = 1_000  # points

Coordinate = Annotated[float, Field(ge=-FARTHEST_POINTS, le=FARTHEST_POINTS, allow_inf_nan=False)]
# JSON can spell half of a character, which no file or graph can hold.
Text = Annotated[str, AfterValidator(lambda text: text.encode(errors="replace").decode())]


class SentStroke(BaseModel):
    points: list[tuple[Coordinate, Coordinate]] = Field(min_length=1, max_length=MOST_POINTS)
    width: float = Field(default=1.0, gt=0, le=WIDEST_PEN)
    color: str = Field(default="#000000", pattern="^#[0-9a-fA-F]{6}$")
    highlighter: bool = False


class Ink(BaseModel):
    strokes: list[SentStroke] = Field(max_length=MOST_STROKES)

    def as_strokes(self) -> list[Stroke]:
        return [
            Stroke(np.array(each.points), each.width, each.color.lower(), each.highlighter)
            for each in self.strokes
        ]
