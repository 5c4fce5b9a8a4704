"""Which things lie near which, without comparing each with every other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from semink.ink.box import Box

MOST_NEIGHBOURS = 24  # for each box; keeps a heap of scribbles from costing its square
BLOCK_BOXES = 128  # compared with their surroundings in one step

Item = TypeVar("Item")


def neighbours(
    boxes: Sequence[Box], others: Sequence[Box], reach: ArrayLike, most: int = MOST_NEIGHBOURS
) -> list[list[int]]:
    """For each box, the indices of the `others` within its `reach`, nearest first."""
    found: list[list[int]] = [[] for _ in boxes]
    if not boxes or not others:
        return found
    mine, theirs = np.array(boxes), np.array(others)
    reaches = np.broadcast_to(np.asarray(reach, dtype=np.float64), len(mine))
    for rows in _blocks(mine):
        low, high, limit = mine[rows, :2], mine[rows, 2:], reaches[rows, None]
        around = np.flatnonzero(
            (theirs[:, 2:] >= (low - limit).min(axis=0)).all(axis=1)
            & (theirs[:, :2] <= (high + limit).max(axis=0)).all(axis=1)
        )
        x0, y0, x1, y1 = theirs[around].T
        across = np.maximum(np.maximum(x0 - high[:, :1], low[:, :1] - x1), 0)
        down = np.maximum(np.maximum(y0 - high[:, 1:], low[:, 1:] - y1), 0)
        squares = across * across + down * down
        nearest = np.argsort(squares, axis=1, kind="stable")[:, :most]
        counts = (squares <= limit * limit).sum(axis=1).tolist()
        for row, indices, count in zip(rows, around[nearest].tolist(), counts, strict=True):
            found[row] = indices[:count]
    return found


def _blocks(boxes: np.ndarray) -> list[list[int]]:
    """The boxes' indices in compact tiles: strips from top to bottom, each cut left to right."""
    strips = int(np.ceil(np.sqrt(len(boxes) / BLOCK_BOXES)))
    return [
        block.tolist()
        for strip in np.array_split(np.argsort(boxes[:, 1], kind="stable"), strips)
        for block in np.array_split(strip[np.argsort(boxes[strip, 0], kind="stable")], strips)
    ]


class Partition:
    """Numbered things that are joined into groups. A group goes by its lowest number."""

    def __init__(self, count: int):
        self._parents = list(range(count))

    def leader(self, member: int) -> int:
        parents = self._parents
        while parents[member] != member:
            parents[member] = parents[parents[member]]
            member = parents[member]
        return member

    def join(self, one: int, other: int) -> int:
        first, second = sorted((self.leader(one), self.leader(other)))
        self._parents[second] = first
        return first

    def groups(self, items: Sequence[Item]) -> list[list[Item]]:
        members: dict[int, list[Item]] = {}
        for index, item in enumerate(items):
            members.setdefault(self.leader(index), []).append(item)
        return list(members.values())


def connected(items: Sequence[Item], links: Iterable[tuple[int, int]]) -> list[list[Item]]:
    """The items in groups that `links`, pairs of indices, hold together. Order is kept."""
    partition = Partition(len(items))
    for one, other in links:
        partition.join(one, other)
    return partition.groups(items)
