"""Pen strokes that are no writing: underlines, frames, arrows, rings and doodles."""

from __future__ import annotations

import json
import lzma

import numpy as np

from semink.ink.trace import Points, Trace
from training.data import DATA
from training.pictures.backgrounds import SIDE, Random

STROKE_POINTS = 16


def doodles() -> list[Trace]:
    """Each within the unit square."""
    with lzma.open(DATA / "training" / "quickdraw.jsonl.xz", "rt") as file:
        rows = [json.loads(line)["strokes"] for line in file]
    traces = [Trace.of([np.array(stroke, dtype=np.float64) for stroke in row]) for row in rows]
    moved = [trace.points - trace.points.min(axis=0) for trace in traces]
    return [t.moved_to(p / (p.max() or 1)) for t, p in zip(traces, moved, strict=True)]


def freehand(start: Points, end: Points, rng: Random) -> Points:
    """A line that was meant to be straight."""
    along = np.linspace(0, 1, STROKE_POINTS)[:, None]
    length = float(np.hypot(*(end - start)))
    bow = np.sin(along * rng.uniform(2, 7) + rng.uniform(0, 6)) * rng.normal(0, 0.013, 2) * length
    tremor = rng.normal(0, rng.uniform(0.1, 0.4), (STROKE_POINTS, 2)).cumsum(axis=0)
    return start + along * (end - start) + bow + tremor


def around(start: Points, end: Points, height: float, rng: Random) -> list[Points]:
    """A mark for the text that stands on the line from `start` to `end`."""
    down = np.array([0, height])
    match rng.choice(["under", "through", "frame", "ring"], p=[0.55, 0.15, 0.14, 0.16]):
        case "under":
            below = down * rng.uniform(0.1, 0.5)
            return [freehand(start + below, end + below, rng)]
        case "through":
            return [freehand(start - down / 2, end - down / 2, rng)]
        case "frame":
            side = down[::-1] * 0.7
            low, high = down * 0.7, -down * 1.9
            corners = [start - side + low, end + side + low, end + side + high, start - side + high]
            return [freehand(corners[i - 1], corners[i], rng) for i in range(4)]
        case _:
            turn = np.linspace(0, rng.uniform(5.8, 7.2), 30) + rng.uniform(0, 6)
            radii = np.array([(end - start)[0] * 0.55 + height, height * rng.uniform(1.3, 2)])
            drift = 1 + rng.normal(0, 0.02, (30, 1)).cumsum(axis=0)
            ring = np.column_stack([np.cos(turn), np.sin(turn)]) * radii * drift
            return [(start + end - down) / 2 + ring]


def loose(drawings: list[Trace], rng: Random) -> list[Points]:
    """A doodle, or a line with or without an arrow's head."""
    start = rng.uniform(0, SIDE, 2)
    if rng.random() < 0.35:
        drawing = drawings[rng.integers(len(drawings))]
        return drawing.moved_to((drawing.points - 0.5) * rng.uniform(60, 260) + start).strokes()
    shaft = freehand(start, start + rng.normal(0, 70, 2), rng)
    shaft += np.sin(np.linspace(0, np.pi, STROKE_POINTS))[:, None] * rng.normal(0, 8, 2)
    if rng.random() < 0.4:
        return [shaft]
    back = complex(*(shaft[-3] - shaft[-1]))
    barbs = back / (abs(back) or 1) * rng.uniform(6, 16) * np.exp(1j * np.array([0.55, -0.55]))
    left, right = np.column_stack([barbs.real, barbs.imag]) + shaft[-1]
    return [shaft, np.array([left, shaft[-1], right])]
