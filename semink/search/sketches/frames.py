"""Rectangles, drawn in one stroke or several. Lengths are shares of the page's side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from semink.ink.box import Box
from semink.ink.neighbours import connected
from semink.ink.trace import Points

SMALLEST_SIDE = 0.025
MOST_STROKES = 5
STROKE_COST = 0.01  # of fit: between equal frames, the one of fewer strokes wins
JOINT_SHARES = (0.05, 0.1, 0.2)  # of the shorter of two strokes: ends this near make a corner

# In a square of side 1, to which each candidate is stretched.
SIDE_REACH = 0.11
CORNER_CUT = 0.12  # corners may be round or open
SIDE_POINTS = 12
LEAST_SIDE_COVER = 0.55
LEAST_COVER = 0.8
LEAST_AREA = 0.62  # a circle's corners hold 0.5
OUTLINE_REACH = 0.16

_CORNER_WAYS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


@dataclass(frozen=True)
class Frame:
    strokes: frozenset[int]
    corners: Points  # clockwise from the top left
    fit: float  # the share of its sides that is inked, times the share of its ink that lies on them

    @property
    def box(self) -> Box:
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = self.corners.tolist()
        return Box((x0 + x3) / 2, (y0 + y1) / 2, (x1 + x2) / 2, (y2 + y3) / 2)

    def squared(self, points: Points) -> Points:
        """The points, stretched along with the frame so that it becomes the unit square."""
        box = self.box
        return (points - box[:2]) / (box.width, box.height)

    def off_outline(self, points: Points) -> NDArray[np.bool_]:
        outline = _outline(self.squared(self.corners), 0)
        inside = (np.abs(self.squared(points) - 0.5) < 0.5).all(axis=1)
        away: NDArray[np.bool_] = cdist(self.squared(points), outline).min(axis=1) > OUTLINE_REACH
        return inside & away


def find_frames(paths: Sequence[Points]) -> list[Frame]:
    """No stroke serves in two frames."""
    fits = filter(None, (_fitted(strokes, paths) for strokes in set(_candidates(paths))))
    frames: list[Frame] = []
    for frame in sorted(
        fits, key=lambda f: (STROKE_COST * len(f.strokes) - f.fit, sorted(f.strokes))
    ):
        if not any(frame.strokes & other.strokes for other in frames):
            frames.append(frame)
    return frames


def _candidates(paths: Sequence[Points]) -> Iterator[frozenset[int]]:
    """Strokes that were drawn one after another, and those whose ends meet, in any order."""
    for start in range(len(paths)):
        for end in range(start + 1, min(start + MOST_STROKES, len(paths)) + 1):
            yield frozenset(range(start, end))
    ends = [path[[0, -1]] for path in paths]
    spans = [float(np.ptp(path, axis=0).max()) for path in paths]
    gaps = {
        (i, j): cdist(ends[i], ends[j]).min() / min(spans[i], spans[j])
        for i, j in combinations(range(len(paths)), 2)
    }
    for share in JOINT_SHARES:
        joints = [pair for pair, gap in gaps.items() if gap <= share]
        yield from map(frozenset, connected(range(len(paths)), joints))


def _fitted(strokes: frozenset[int], paths: Sequence[Points]) -> Frame | None:
    ink = np.concatenate([paths[stroke] for stroke in sorted(strokes)])
    low, size = ink.min(axis=0), np.ptp(ink, axis=0)
    if size.min() < SMALLEST_SIDE:
        return None
    square = (ink - low) / size
    corners = square[(square @ _CORNER_WAYS.T).argmax(axis=0)]
    (ax, ay), (bx, by) = corners[2] - corners[0], corners[3] - corners[1]
    if (ax * by - ay * bx) / 2 < LEAST_AREA:
        return None
    inked = cdist(_outline(corners, CORNER_CUT), square).min(axis=1) <= SIDE_REACH
    if inked.mean() < LEAST_COVER or inked.reshape(4, -1).mean(axis=1).min() < LEAST_SIDE_COVER:
        return None
    on_sides = cdist(square, _outline(corners, 0)).min(axis=1) <= OUTLINE_REACH
    return Frame(strokes, corners * size + low, float(inked.mean() * on_sides.mean()))


def _outline(corners: Points, cut: float) -> Points:
    shares = np.linspace(cut, 1 - cut, SIDE_POINTS)[:, None]
    sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    return np.concatenate([start + shares * (end - start) for start, end in sides])
