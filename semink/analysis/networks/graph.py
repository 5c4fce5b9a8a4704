"""A network's input, and its answer as groups."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from semink.ink.neighbours import Partition
from semink.ink.trace import Indices

Floats = NDArray[np.float64]
LARGEST_FEATURE = 8.0  # absurd coordinates must not give the network what it has never seen


class Graph(NamedTuple):
    nodes: NDArray[np.float32]  # (count, node features)
    neighbours: Indices  # (count, slots); a node fills an empty slot with itself
    edges: NDArray[np.float32]  # (count, slots, edge features)

    @classmethod
    def of(
        cls, nodes: Sequence[ArrayLike], neighbours: Indices, edges: Sequence[ArrayLike]
    ) -> Graph:
        """From columns of features. The edges of empty slots are all zero."""
        filled = neighbours != np.arange(len(neighbours))[:, None]
        stacked = np.stack([*edges, filled], axis=-1) * filled[..., None]
        return cls(_bounded(np.column_stack(nodes)), neighbours, _bounded(stacked))


def _bounded(features: Floats) -> NDArray[np.float32]:
    return np.clip(features, -LARGEST_FEATURE, LARGEST_FEATURE).astype(np.float32)


def clusters(neighbours: Indices, log_odds: Floats, kinds: ArrayLike) -> list[list[int]]:
    """Groups of nodes of one kind, from the odds that each edge lies within a group.

    The two groups with the best summed odds are joined until no sum is in favour. So one wrong
    edge between two lines is outvoted by the others.
    """
    kinds = np.asarray(kinds)
    ones, slots = np.nonzero(kinds[neighbours] == kinds[:, None])
    between: list[dict[int, float]] = [defaultdict(float) for _ in neighbours]
    edges = ones.tolist(), neighbours[ones, slots].tolist(), log_odds[ones, slots].tolist()
    for one, other, odds in zip(*edges, strict=True):
        if one != other:
            between[one][other] += odds
            between[other][one] += odds
    queue = [(-v, i, j) for i, row in enumerate(between) for j, v in row.items() if i < j and v > 0]
    heapq.heapify(queue)
    partition = Partition(len(neighbours))
    while queue:
        loss, one, other = heapq.heappop(queue)
        if between[one].get(other) != -loss:  # one of them has grown since
            continue
        if len(between[one]) < len(between[other]):
            one, other = other, one
        partition.join(one, other)
        del between[one][other], between[other][one]
        for third, odds in between[other].items():
            del between[third][other]
            total = between[third][one] = between[one][third] = between[one][third] + odds
            if total > 0:
                heapq.heappush(queue, (-total, one, third))
        between[other] = {}
    return partition.groups(range(len(neighbours)))
