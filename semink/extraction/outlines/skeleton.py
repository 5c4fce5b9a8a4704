"""Outlines whose overlaps were merged, so that only the picture of the stroke is left.

The triangles between the points of the outline form strips, and the strips run along the pen's way.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import Delaunay, QhullError

from semink.extraction.outlines.contour import Contour, cross, inward_normals, lengths_of
from semink.ink.trace import Points

SPACING = 0.3  # pen widths between points of the outline
MOST_POINTS = 6000
SHORTEST_SPUR = 0.15  # pen widths that a branch must reach beyond the ink at its root


@dataclass(frozen=True, eq=False)
class Branch:
    """A stretch of centre line between two nodes, which are forks or tips."""

    start: int
    end: int
    points: Points


def branches_of(contours: Sequence[Contour], width: float) -> tuple[list[Branch], float]:
    """Also how much the thickness varies, in pen widths. Only holes may have a negative area."""
    spacing = max(SPACING * width, sum(c.perimeter for c in contours) / MOST_POINTS)
    rings = [contour.resampled(spacing) for contour in contours]
    points = np.concatenate(rings)
    normals = np.concatenate([inward_normals(ring) for ring in rings])
    try:
        mesh = Delaunay(points - points[0])
    except QhullError:
        return [], 0
    corners = points[mesh.simplices]
    centres, radii = _circumcircles(corners)
    inward = ((centres[:, None] - corners) * normals[mesh.simplices]).sum(axis=2)
    inside = ((inward > 0).sum(axis=1) >= 2) & (radii < 2 * max(width, spacing))
    links = {
        triangle: {other for other in others if other >= 0 and inside[other]}
        for triangle, others in enumerate(mesh.neighbors.tolist())
        if inside[triangle]
    }
    _prune(links, centres, radii, width)
    chains = list(_chains(links))
    if not chains:
        return [], 0
    thickness = 2 * radii[np.concatenate(chains)] / width
    branches = [Branch(chain[0], chain[-1], centres[chain]) for chain in chains]
    return branches, float(abs(thickness - np.median(thickness)).mean())


def _circumcircles(corners: Points) -> tuple[Points, Points]:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    twice = 2 * cross(a, b)
    twice[abs(twice) < 1e-12] = 1e-12
    weighted = (a**2).sum(axis=1)[:, None] * b - (b**2).sum(axis=1)[:, None] * a
    offsets = weighted[:, ::-1] * (1, -1) / twice[:, None]
    return corners[:, 0] + offsets, lengths_of(offsets)


def _prune(links: dict[int, set[int]], centres: Points, radii: Points, width: float) -> None:
    """Removes the spurs that every corner of the outline grows, the least of them first."""
    while True:
        spurs = []
        for chain in _chains(links):
            chain = chain if len(links[chain[0]]) == 1 else chain[::-1]
            root = chain[-1]
            if len(links[chain[0]]) == 1 and len(links[root]) > 2:
                reach = (lengths_of(centres[chain] - centres[root]) + radii[chain]).max()
                if reach - radii[root] < SHORTEST_SPUR * width:
                    spurs.append((reach, chain))
        if not spurs:
            return
        for _, chain in sorted(spurs):
            if len(links[chain[-1]]) > 2:
                links[chain[-1]].remove(chain[-2])
                for triangle in chain[:-1]:
                    del links[triangle]


def _chains(links: dict[int, set[int]]) -> Iterator[list[int]]:
    """From node to node. A ring has no node, and starts anywhere."""
    walked: set[tuple[int, int]] = set()
    for start in sorted(links, key=lambda triangle: len(links[triangle]) == 2):
        for second in links[start]:
            if (start, second) not in walked:
                chain = [start, second]
                while len(links[chain[-1]]) == 2 and chain[-1] != start:
                    chain += links[chain[-1]] - {chain[-2]}
                walked.update(pairwise(chain))
                walked.update(pairwise(chain[::-1]))
                yield chain
