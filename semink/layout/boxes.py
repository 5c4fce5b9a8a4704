"""Many boxes as one array, with a row (x0, y0, x1, y1) for each."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from semink.ink.box import Box

Boxes = NDArray[np.float64]
Values = NDArray[np.float64]
Mask = NDArray[np.bool_]


def stacked(boxes: Iterable[Iterable[float]]) -> Boxes:
    return np.array([tuple(box) for box in boxes], dtype=np.float64).reshape(-1, 4)


def widths(boxes: Boxes) -> Values:
    return boxes[:, 2] - boxes[:, 0]


def heights(boxes: Boxes) -> Values:
    return boxes[:, 3] - boxes[:, 1]


def areas(boxes: Boxes) -> Values:
    return widths(boxes) * heights(boxes)


def around(boxes: Boxes) -> Box:
    return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())


def within(boxes: Boxes, *regions: Box) -> Mask:
    """Which boxes have the greater part of their area in one of the regions."""
    inside = np.zeros(len(boxes), dtype=np.bool_)
    for region in regions:
        shared = np.minimum(boxes[:, 2:], region[2:]) - np.maximum(boxes[:, :2], region[:2])
        inside |= np.maximum(shared, 0).prod(axis=1) > areas(boxes) / 2
    return inside


def touching(boxes: Boxes, region: Box) -> Mask:
    shared = np.minimum(boxes[:, 2:], region[2:]) - np.maximum(boxes[:, :2], region[:2])
    overlapping: Mask = shared.min(axis=1) > 0
    return overlapping


def gaps(boxes: Boxes) -> tuple[Values, Values]:
    """The clear space across, and down, between each two boxes: negative where they overlap."""
    across = np.maximum.outer(boxes[:, 0], boxes[:, 0]) - np.minimum.outer(boxes[:, 2], boxes[:, 2])
    down = np.maximum.outer(boxes[:, 1], boxes[:, 1]) - np.minimum.outer(boxes[:, 3], boxes[:, 3])
    return across, down


def linked_groups(boxes: Boxes, linked: Mask) -> list[Boxes]:
    """The boxes, parted so that each two that are linked stay together."""
    if not len(boxes):
        return []
    count, labels = connected_components(linked, directed=False)
    return [boxes[labels == label] for label in range(count)]


def near_groups(boxes: Boxes, reach: float) -> list[Boxes]:
    across, down = gaps(boxes)
    return linked_groups(boxes, (across <= reach) & (down <= reach))


def spans(starts: Values, ends: Values, least_gap: float = 0) -> Values:
    """The stretches of one axis that the intervals cover, in order, as rows (start, end)."""
    if not len(starts):
        return np.empty((0, 2))
    order = np.argsort(starts)
    starts, reached = starts[order], np.maximum.accumulate(ends[order])
    breaks = starts[1:] - reached[:-1] > least_gap
    return np.stack([starts[np.r_[True, breaks]], reached[np.r_[breaks, True]]], axis=1)


def rows_of(boxes: Boxes) -> list[Boxes]:
    """The boxes by the line of text that they stand on, top to bottom."""
    middles, quarter = (boxes[:, 1] + boxes[:, 3]) / 2, heights(boxes) / 4
    return [
        boxes[(middles >= top) & (middles <= bottom)]
        for top, bottom in spans(middles - quarter, middles + quarter)
    ]


def weighted_median(values: Values, weights: Values) -> float:
    order = np.argsort(values)
    totals = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(totals, totals[-1] / 2)])
