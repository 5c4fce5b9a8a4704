"""Set corrected rows anew: for the eye, and for the recogniser."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.proofread.written.chunks import Chunk
from semink.proofread.written.galley import Galley
from semink.proofread.written.profile import SPACE_SHARE

# In x-heights.
USUAL_PITCH = 4.0  # between rows, where a sheet has only one
OVERRUN = 2.0  # beyond the longest row, before a row wraps


def set_for_reading(chunks: Sequence[Chunk]) -> list[Points]:
    """The chunks on one straight line, with small additions enlarged."""
    strokes, x = [], 0.0
    for chunk in chunks:
        x += chunk.gap
        origin = np.array([chunk.left, chunk.axis])
        strokes += [(piece.points - origin) * chunk.enlargement + (x, 0) for piece in chunk.pieces]
        x += chunk.width * chunk.enlargement
    return strokes


def reflow(galley: Galley, page_width: float) -> list[Stroke]:
    """Ink is only cut and moved. A row that grows too long wraps, and the rows below make way."""
    sheet = galley.sheet
    levels = [row.level for row in galley.rows]
    pitches = [below - above for above, below in pairwise(levels)]
    pitch = max(float(np.median(pitches)), USUAL_PITCH / 2) if pitches else USUAL_PITCH
    longest = max(row.box.x1 for row in galley.rows)
    edge = max(min(longest + OVERRUN, page_width / sheet.x_height), longest)
    strokes, drop = [], 0.0
    for row, chunks in galley.rows.items():
        shifts = [(0.0, drop)] * len(chunks)
        if row in galley.changed:
            shifts, x = [], galley.margins[row]
            for word in _words(chunks, SPACE_SHARE * galley.profiles[row].space):
                x += word[0].gap if shifts else 0
                if shifts and x - word[0].gap + sum(c.gap + c.width for c in word) > edge:
                    x, drop = galley.margins[row], drop + pitch
                for chunk in word:
                    x += chunk.gap if chunk is not word[0] else 0
                    is_own = abs(x - chunk.left) < 1e-9 and chunk.pieces[0].stroke in row.strokes
                    rise = row.axis(x + chunk.width / 2) - chunk.axis
                    shifts.append(
                        (x - chunk.left, drop + (0 if is_own and abs(rise) < 0.5 else rise))
                    )
                    x += chunk.width
            drop -= pitch * (not chunks)
        strokes += [
            replace(sheet.strokes[piece.stroke], points=sheet.on_page(piece.points + shift))
            for chunk, shift in zip(chunks, shifts, strict=True)
            for piece in chunk.pieces + chunk.marks
        ]
    return strokes


def _words(chunks: Sequence[Chunk], least_space: float) -> list[list[Chunk]]:
    words: list[list[Chunk]] = []
    for chunk in chunks:
        if words and chunk.gap < least_space:
            words[-1].append(chunk)
        else:
            words.append([chunk])
    return words
