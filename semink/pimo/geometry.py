"""Boxes and strokes as the text of literals."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from datetime import datetime

import numpy as np

from semink.ink.box import Box
from semink.ink.stroke import Stroke

DECIMALS = 2  # of a point, which is far finer than any pen
FINE_PEN = 0.5  # points; a broader pen's line is as good with one decimal


def boxes_text(boxes: Iterable[Box]) -> str:
    return ", ".join(" ".join(f"{edge:.{DECIMALS}f}" for edge in box) for box in boxes)


def boxes_from(text: str | None) -> tuple[Box, ...]:
    return tuple(Box(*map(float, box.split())) for box in text.split(",")) if text else ()


def strokes_text(strokes: Sequence[Stroke]) -> str | None:
    rows = [
        {
            "points": stroke.points.round(_decimals_for(stroke)).ravel().tolist(),
            "width": round(float(stroke.width), DECIMALS),
            "color": stroke.color,
            "highlighter": bool(stroke.highlighter),
            "author": stroke.author,
            "created": stroke.created.isoformat() if stroke.created else None,
        }
        for stroke in strokes
    ]
    return json.dumps(rows, separators=(",", ":")) if rows else None


def _decimals_for(stroke: Stroke) -> int:
    return DECIMALS if stroke.width < FINE_PEN else 1


def strokes_from(text: str | None) -> tuple[Stroke, ...]:
    return tuple(
        Stroke(
            points=np.array(row["points"], dtype=np.float64).reshape(-1, 2),
            width=row["width"],
            color=row["color"],
            highlighter=row["highlighter"],
            author=row["author"],
            created=time_from(row["created"]),
        )
        for row in json.loads(text or "[]")
    )


def time_from(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None
