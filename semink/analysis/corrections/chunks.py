"""Rows cut into chunks of ink, which can be moved like pieces of type."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from semink.analysis.corrections.normalized_ink import MOST_POINTS_A_STROKE, SPACING, NormalizedInk
from semink.analysis.corrections.profile import BODY_REACH, Profile, upright
from semink.analysis.corrections.rows import Row
from semink.ink.curves import evenly, length_of
from semink.ink.trace import Points

# In x-heights.
LETTER_TRAVEL = 0.9  # up and down; a stroke is cut only if it keeps this much on both sides
LETTER_WIDTH = 0.35  # and reaches this far to both sides

MOST_ENLARGEMENT = 1.8


@dataclass(frozen=True)
class Piece:
    """A stroke, or the part of a joined-up one that lies between two cuts."""

    stroke: int
    points: Points


@dataclass(eq=False)
class Chunk:
    """Ink that moves as one. Its extent is measured with the slant taken out."""

    pieces: list[Piece]
    left: float
    right: float
    axis: float  # the y of its own row's axis
    place: float | None = None  # an x between its two cuts, until it is moved elsewhere
    gap: float = 0.0  # before it
    joint: bool | None = None  # a correction says that the gap is a space, or that it is none
    enlargement: float = 1.0  # that would bring an addition to the size of the text
    marks: list[Piece] = field(default_factory=list)  # not applied, so they stay with their words

    @classmethod
    def of(cls, ink: NormalizedInk, row: Row, pieces: list[Piece]) -> Chunk:
        paths = [
            evenly(p.points, min(int(length_of(p.points) / SPACING) + 2, MOST_POINTS_A_STROKE))
            for p in pieces
        ]
        x, y = upright(ink, row, np.concatenate(paths)).T
        body = np.abs(y) < BODY_REACH
        x = x[body] if body.any() else x
        return cls(pieces, float(x.min()), float(x.max()), row.axis(float(x.mean())))

    @classmethod
    def added(cls, ink: NormalizedInk, host: Row, strokes: Collection[int]) -> Chunk:
        pieces = [Piece(stroke, ink.levelled(stroke)) for stroke in strokes]
        own = Row.of(ink, strokes)
        chunk = cls.of(ink, own, pieces)
        sizes = [
            np.subtract(*np.percentile(row.offsets(ink.uprights(row.strokes))[:, 1], (75, 25)))
            for row in (host, own)
        ]
        chunk.enlargement = float(np.clip(sizes[0] / max(sizes[1], SPACING), 1, MOST_ENLARGEMENT))
        return chunk

    @property
    def width(self) -> float:
        return self.right - self.left


def cut_row(profile: Profile, cuts: Iterable[float]) -> list[Chunk]:
    """The row's chunks from left to right."""
    ink, row, edges = profile.ink, profile.row, sorted(set(cuts))
    parts: dict[int, list[tuple[float, Piece]]] = {}
    for stroke in profile.strokes:
        for points in _severed(profile, ink.levelled(stroke), edges):
            x = float(upright(ink, row, evenly(points))[:, 0].mean())
            parts.setdefault(bisect(edges, x), []).append((x, Piece(stroke, points)))
    chunks: list[Chunk] = []
    for _, placed in sorted(parts.items()):
        chunk = Chunk.of(ink, row, [piece for _, piece in placed])
        chunk.place = placed[0][0]
        chunk.gap = chunk.left - chunks[-1].right if chunks else profile.space
        chunks.append(chunk)
    return chunks


def _severed(profile: Profile, points: Points, cuts: list[float]) -> list[Points]:
    """The stroke, parted wherever a cut has letters on both sides of it."""
    x, y = upright(profile.ink, profile.row, points).T
    travel = np.concatenate([[0], np.cumsum(np.abs(np.diff(y)))])
    for cut in cuts:
        if not x.min() + LETTER_WIDTH < cut < x.max() - LETTER_WIDTH:
            continue
        # The one place along the stroke that leaves the least ink on the wrong side.
        strays = np.cumsum(np.where(x > cut, 1, -1) * np.diff(travel, prepend=0) + (x - cut) * 1e-6)
        at = int(strays.argmin())
        if LETTER_TRAVEL < travel[at] < travel[-1] - LETTER_TRAVEL:
            later = [other for other in cuts if other > cut]
            return [points[: at + 1], *_severed(profile, points[at:], later)]
    return [points]
