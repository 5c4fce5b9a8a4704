"""Set corrected rows anew: for the eye, and for the recogniser."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from semink.analysis.corrections.chunks import Chunk
from semink.analysis.corrections.line_editor import LineEditor
from semink.analysis.corrections.profile import Profile
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

# In x-heights.
USUAL_PITCH = 4.0  # between rows, where a sheet has only one
STANDING = 1e-6  # a shift that is only rounding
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


def reflow(editor: LineEditor, page_width: float) -> list[Stroke]:
    """Ink is only cut and moved. A row that grows too long wraps, and the rows below make way."""
    ink = editor.ink
    pitches = [below.level - above.level for above, below in pairwise(editor.rows)]
    pitch = max(float(np.median(pitches)), USUAL_PITCH / 2) if pitches else USUAL_PITCH
    longest = max(row.box.x1 for row in editor.rows)
    edge = max(min(longest + OVERRUN, page_width / ink.x_height), longest)
    strokes, drop = [], 0.0
    for row, chunks in editor.rows.items():
        places = [(chunk.left, 0) for chunk in chunks]
        if row in editor.changed:
            places = list(_places(_words(chunks, editor.profiles[row]), editor.margins[row], edge))
        for chunk, (x, wraps) in zip(chunks, places, strict=True):
            has_moved = chunk.place is None or abs(x - chunk.left) > STANDING
            rise = row.axis(x + chunk.width / 2) - chunk.axis if has_moved else 0.0
            shift = x - chunk.left, rise + drop + wraps * pitch
            strokes += [
                replace(ink.strokes[piece.stroke], points=ink.on_page(piece.points + shift))
                for piece in chunk.pieces + chunk.marks
            ]
        drop += pitch * (places[-1][1] if places else -(row in editor.changed))
    return strokes


def _words(chunks: Sequence[Chunk], profile: Profile) -> list[list[Chunk]]:
    words: list[list[Chunk]] = []
    for chunk in chunks:
        if words and not profile.is_space(chunk.gap):
            words[-1].append(chunk)
        else:
            words.append([chunk])
    return words


def _places(words: list[list[Chunk]], margin: float, edge: float) -> Iterator[tuple[float, int]]:
    """For each chunk, its x and how often the row has wrapped before it."""
    x, wraps = margin, 0
    for word in words:
        is_first = word is words[0]
        if is_first or x + sum(chunk.gap + chunk.width for chunk in word) > edge:
            x, wraps = margin - word[0].gap, wraps + (not is_first)
        for chunk in word:
            yield x + chunk.gap, wraps
            x += chunk.gap + chunk.width
