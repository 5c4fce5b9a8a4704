"""What the stroke network sees: each stroke's form, and how it lies among its neighbours.

Lengths are measured against the size of the writing nearby, so the page's scale does not matter.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from semink.analysis.networks.graph import Floats, Graph
from semink.analysis.networks.print_features import PrintedLines, print_features
from semink.ink.colors import pen_numbers
from semink.ink.shapes import LEAST_SIZE_POINTS, Shape
from semink.ink.trace import Indices

CANDIDATES = 36  # strokes with the nearest centres, from which the neighbours are picked
NEAREST_SLOTS = 6
IN_TIME = np.array([-2, -1, 1, 2])
HAND_NEIGHBOURS = 12  # whose sizes give the size of the writing
DIRECTIONS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])


def stroke_graph(shapes: Sequence[Shape], printed: PrintedLines) -> Graph:
    """`shapes` are in the file's order, which may or may not be the order of writing."""
    paths = np.array([shape.path for shape in shapes])
    measures = np.array([(s.size, s.span, s.length, s.breadth, s.stroke.width) for s in shapes])
    low, high = paths.min(axis=1), paths.max(axis=1)
    centres = (low + high) / 2
    _, candidates = KDTree(centres).query(centres, range(1, min(CANDIDATES, len(shapes)) + 1))
    hand = np.quantile(measures[candidates[:, :HAND_NEIGHBOURS], 0], 0.65, axis=1)
    lengths = np.column_stack([measures, high - low, hand])
    extent = np.maximum((high - low).max(axis=1), LEAST_SIZE_POINTS)
    steps = np.diff(paths[:, ::2], axis=1)
    forms = np.array([(s.bend, s.waves, s.sway, s.axis, s.stroke.highlighter) for s in shapes])
    nodes = [
        (2 * (paths[:, ::4] - centres[:, None]) / extent[:, None, None]).reshape(len(shapes), -1),
        (steps / (np.linalg.norm(steps, axis=2, keepdims=True) + 1e-9)).reshape(len(shapes), -1),
        np.log(lengths[:, :-1] / hand[:, None] + 1e-2) / 2,
        np.log1p(forms[:, :3]),
        np.log1p(measures[:, 2] / extent),
        np.cos(2 * forms[:, 3]),
        np.sin(2 * forms[:, 3]),
        2 * forms[:, 4],
        print_features(paths[:, ::8], lengths, printed),
    ]
    neighbours = _neighbours(paths, low, high, candidates, hand)
    pens = pen_numbers([shape.stroke for shape in shapes])
    rank = neighbours - np.arange(len(shapes))[:, None]
    edges = [
        *(np.arcsinh(way / hand[:, None]) for way in _ways(paths, low, high, neighbours)),
        *(np.log(v[neighbours] / v[:, None]) for v in (lengths[:, [0, 4, 7]] + 1e-3).T),
        pens[neighbours] != pens[:, None],
        np.arcsinh(rank) / 3,
        rank == 1,
        rank == -1,
    ]
    return Graph.of(nodes, neighbours, edges)


def _neighbours(
    paths: Floats, low: Floats, high: Floats, candidates: Indices, hand: Floats
) -> Indices:
    """Those just before and after in time, at each end, nearest, and next in each direction."""
    own = np.arange(len(paths))[:, None]
    in_time = np.where((own + IN_TIME >= 0) & (own + IN_TIME < len(paths)), own + IN_TIME, own)

    points = paths[:, ::8]
    _, found = KDTree(points.reshape(-1, 2)).query(paths[:, [0, -1]], min(10, points.size // 2))
    found //= points.shape[1]
    at_ends = np.take_along_axis(found, (found != own[..., None]).argmax(2)[..., None], 2)[..., 0]

    gaps = np.maximum(low[candidates] - high[:, None], low[:, None] - high[candidates])
    offsets = (low + high)[candidates] / 2 - (low + high)[:, None] / 2
    far = np.linalg.norm(np.maximum(gaps, 0), axis=2) + 0.2 * np.linalg.norm(offsets, axis=2)
    far[candidates == own] = np.inf

    def nearest(allowed: Floats, count: int) -> Indices:
        order = np.argsort(allowed, axis=1, kind="stable")[:, :count]
        is_found = np.isfinite(np.take_along_axis(allowed, order, 1))
        chosen = np.where(is_found, np.take_along_axis(candidates, order, 1), own)
        return np.hstack([chosen, np.tile(own, count - chosen.shape[1])])

    slots = [in_time, at_ends, nearest(far, NEAREST_SLOTS)]
    for direction in DIRECTIONS:
        along, across = offsets @ direction, np.abs(offsets @ direction[::-1])
        is_there = (along > across) & (along > hand[:, None])
        slots.append(nearest(np.where(is_there, far + across, np.inf), 1))
    return np.hstack(slots)


def _ways(paths: Floats, low: Floats, high: Floats, neighbours: Indices) -> list[Floats]:
    """Offsets and distances from each stroke to each of its neighbours, in points."""
    mine, theirs = paths[:, None, ::8], paths[:, ::8][neighbours]
    x, y = (mine[:, :, :, None, axis] - theirs[:, :, None, :, axis] for axis in (0, 1))
    squares = x * x + y * y
    offsets = [
        (low + high)[neighbours] / 2 - (low + high)[:, None] / 2,
        low[neighbours] - low[:, None],
        high[neighbours] - high[:, None],
        np.maximum(low[neighbours] - high[:, None], low[:, None] - high[neighbours]),
        theirs[:, :, 0] - mine[:, :, -1],
        theirs[:, :, -1] - mine[:, :, 0],
    ]
    ends = [squares[:, :, 0], squares[:, :, -1], squares[..., 0], squares[..., -1]]
    return [
        *(offset[..., axis] for offset in offsets for axis in (0, 1)),
        *(np.sqrt(end.min(axis=2)) for end in ends),
        np.sqrt(squares.min(axis=(2, 3))),
    ]
