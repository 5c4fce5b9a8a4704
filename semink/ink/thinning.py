"""Fewer points for the same line. Traced ink has many, and they are most of a workspace."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from semink.ink.stroke import Stroke
from semink.ink.trace import ranks_within

PASSES = 5  # each may drop every second point
TOLERANCE = 0.03  # pen widths by which one pass may move the line
WIDEST_PEN = 1.0  # points; a broader pen's letters are no coarser, unless it is a highlighter


def thinned(strokes: Sequence[Stroke]) -> tuple[Stroke, ...]:
    """Each keeps its ends and its box, by which a later sync knows it again."""
    if not strokes:
        return ()
    counts = np.array([len(stroke.points) for stroke in strokes])
    points = np.concatenate([stroke.points for stroke in strokes])
    owners = np.repeat(np.arange(len(strokes)), counts)
    widths = [s.width if s.highlighter else min(s.width, WIDEST_PEN) for s in strokes]
    tolerances = TOLERANCE * np.array(widths)[owners]
    places = points[:, 0] + 1j * points[:, 1]
    for start, end in pairwise([0, *np.cumsum(counts).tolist()]):
        x, y = points[start:end].T
        tolerances[start:end][[0, -1, x.argmin(), x.argmax(), y.argmin(), y.argmax()]] = -1
    kept = np.arange(len(points))
    for turn in range(PASSES):
        # Counted within each stroke, so that the other strokes make no difference to it.
        ranks = ranks_within(np.bincount(owners[kept]))
        tried = np.flatnonzero((ranks % 2 != turn % 2) & (tolerances[kept] >= 0))
        before, middle, after = (places[kept[tried + step]] for step in (-1, 0, 1))
        chord = after - before
        along = ((middle - before) * chord.conj()).real / (np.abs(chord) ** 2 + 1e-12)
        away = np.abs(middle - before - along.clip(0, 1) * chord)
        kept = np.delete(kept, tried[away <= tolerances[kept[tried]]])
    parts = np.split(points[kept], np.flatnonzero(np.diff(owners[kept])) + 1)
    return tuple(replace(stroke, points=part) for stroke, part in zip(strokes, parts, strict=True))
