"""The likeliest way of a pen through a skeleton: smoothly, rightward, and seldom twice.

The costs were fitted on UNIPEN words.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import atan2, inf, pi, remainder, sin
from typing import NamedTuple

import numpy as np

from semink.extraction.outlines.contour import cross, lengths_of
from semink.extraction.outlines.skeleton import Branch
from semink.ink.trace import Points

# In pen widths.
HEADING_REACH = 0.8  # over which a branch's direction is taken
FORK_REACH = 0.4  # within which a fork bends its branches
LONGEST_STUB = 1.0

STEEP = 0.3  # the sine of a heading
MOST_BRANCHES = 150  # more make a scribble, in which no order can be found
BEAM = 40

# Costs in radians of turning, fitted to words of UNIPEN.
TURNING_BACK_AT_TIP = 0.12
PEAK = 1.2  # at most, for going up and coming down again
STARTING_AT_FORK = 0.5
CLOCKWISE = 0.25  # a full loop
UNDRAWN_BRANCH = 1.0  # when comparing unfinished walks
# And for each pen width:
RETRACING = 0.02
RETRACING_ACROSS = 0.2  # stems are retraced, bars are not
RETRACING_BEND = 0.4  # by which a retraced branch is longer than straight
BACKTRACKING = 0.1
LEFT_BEHIND = 1.2  # from an unfinished walk back to its leftmost undrawn branch
LATE_START = (0.25, 0.15)  # to the right and below; an early end costs the same


@dataclass(frozen=True, eq=False)
class _Leg:
    """A branch, taken in one direction."""

    branch: int
    start: int
    end: int
    points: Points
    tail: tuple[float, float]  # in pen widths
    head: tuple[float, float]
    first_heading: float
    last_heading: float
    cost: float
    retracing: float  # the cost of drawing it when it is already there


class _Walk(NamedTuple):
    cost: float
    legs: tuple[_Leg, ...]
    once: int  # sets of branches, as bits
    twice: int


def routes(branches: Sequence[Branch], width: float) -> list[Points]:
    """One line for each connected part."""
    lines = []
    for part in _connected(_crossings_joined(branches, width)):
        if len(part) == 1 and part[0].start == part[0].end:
            ring = part[0].points[:-1]
            ring = np.roll(ring, -int(ring[:, 1].argmin()), axis=0)  # an "o" begins at its top
            part = [Branch(0, 0, np.concatenate([ring, ring[:1]]))]
        walk = _best_walk(part, width) if len(part) <= MOST_BRANCHES else None
        if walk:
            lines.append(np.concatenate([leg.points for leg in walk.legs]))
        else:
            lines += [branch.points for branch in part]
    return lines


def _crossings_joined(branches: Sequence[Branch], width: float) -> list[Branch]:
    """A skeleton shows a crossing as two forks and a stub between them, which has no direction."""
    degrees = Counter(node for branch in branches for node in (branch.start, branch.end))
    names = {node: node for node in degrees}
    kept = []
    for branch in branches:
        start, end = names[branch.start], names[branch.end]
        stub = lengths_of(np.diff(branch.points, axis=0)).sum() < LONGEST_STUB * width
        if stub and start != end and min(degrees[branch.start], degrees[branch.end]) > 1:
            names = {node: start if name == end else name for node, name in names.items()}
        else:
            kept.append(branch)
    return [Branch(names[branch.start], names[branch.end], branch.points) for branch in kept]


def _connected(branches: Sequence[Branch]) -> Iterator[list[Branch]]:
    at: dict[int, list[Branch]] = {}
    for branch in branches:
        at.setdefault(branch.start, []).append(branch)
        at.setdefault(branch.end, []).append(branch)
    while at:
        part: dict[Branch, None] = {}
        nodes = [next(iter(at))]
        while nodes:
            for branch in at.pop(nodes.pop(), []):
                part[branch] = None
                nodes += branch.start, branch.end
        yield list(part)


def _legs(index: int, branch: Branch, width: float) -> Iterator[_Leg]:
    ways = (
        (branch.start, branch.end, branch.points),
        (branch.end, branch.start, branch.points[::-1]),
    )
    for start, end, points in ways:
        travelled = np.concatenate([[0], np.cumsum(lengths_of(np.diff(points, axis=0)))]) / width
        length = float(travelled[-1])
        near = min(FORK_REACH, length / 4)
        marks = [near, near + HEADING_REACH, length - near - HEADING_REACH, length - near]
        xs, ys = (np.interp(marks, travelled, axis) for axis in points.T)
        (x0, _, x1), (y0, _, y1) = np.diff(xs), np.diff(ys)
        dx, dy = (points[-1] - points[0]) / width
        offsets = (points - points[0]) / width
        roundness = 2 * pi * cross(offsets[:-1], offsets[1:]).sum() / max(length, 1) ** 2
        cost = CLOCKWISE * roundness + BACKTRACKING * max(-dx, 0)
        bend = length - abs(complex(dx, dy))
        retracing = RETRACING * length + RETRACING_ACROSS * abs(dx) + RETRACING_BEND * bend
        tail, head = map(tuple, (points[[0, -1]] / width).tolist())
        headings = atan2(y0, x0), atan2(y1, x1)
        yield _Leg(index, start, end, points, tail, head, *headings, float(cost), float(retracing))


def _best_walk(branches: list[Branch], width: float) -> _Walk | None:
    """A beam search. The branches are numbered from the left, so the first undrawn is leftmost."""
    branches = sorted(branches, key=lambda branch: branch.points[[0, -1], 0].max())
    reaches = [float(branch.points[[0, -1], 0].max()) / width for branch in branches]
    everything = (1 << len(branches)) - 1
    leaving: dict[int, list[_Leg]] = {}
    for index, branch in enumerate(branches):
        for leg in _legs(index, branch, width):
            leaving.setdefault(leg.start, []).append(leg)

    def outlook(walk: _Walk) -> float:
        undrawn = everything ^ walk.once
        behind = walk.legs[-1].head[0] - reaches[(undrawn & -undrawn).bit_length() - 1]
        return walk.cost + LEFT_BEHIND * max(behind, 0) + UNDRAWN_BRANCH * undrawn.bit_count()

    walks = [
        _Walk(
            leg.cost + _lateness(leg.tail) + STARTING_AT_FORK * (len(legs) > 1),
            (leg,),
            1 << leg.branch,
            0,
        )
        for legs in leaving.values()
        for leg in legs
    ]
    latest = max(_lateness(walk.legs[0].head) for walk in walks)
    finished: list[_Walk] = []
    while walks:
        finished += [walk for walk in walks if walk.once == everything]
        # Going on only adds to the cost, but for what a later end can give back.
        bound = min(map(_total, finished), default=inf) + latest
        hopeful = [walk for walk in walks if walk.once != everything and walk.cost < bound]
        distinct: dict[tuple[_Leg, int], _Walk] = {}
        for walk in sorted(hopeful, key=outlook):
            state = walk.legs[-1], walk.once
            if state not in distinct and _can_finish(walk, leaving, everything):
                distinct[state] = walk
            if len(distinct) == BEAM:
                break
        walks = [
            _extended(walk, leg, at_tip=len(leaving[leg.start]) == 1)
            for walk in distinct.values()
            for leg in leaving[walk.legs[-1].end]
            if not walk.twice >> leg.branch & 1
        ]
    return min(finished, key=_total, default=None)


def _total(walk: _Walk) -> float:
    return walk.cost - _lateness(walk.legs[-1].head)


def _lateness(point: tuple[float, float]) -> float:
    return point[0] * LATE_START[0] + point[1] * LATE_START[1]


def _extended(walk: _Walk, leg: _Leg, at_tip: bool) -> _Walk:
    heading = walk.legs[-1].last_heading
    angle = remainder(leg.first_heading - heading, 2 * pi)
    turn = abs(angle)
    if sin(heading) < -STEEP and sin(leg.first_heading) > STEEP:
        turn = min(turn, PEAK)
    cost = walk.cost + leg.cost + (TURNING_BACK_AT_TIP if at_tip else turn)
    legs, bit = (*walk.legs, leg), 1 << leg.branch
    if walk.once & bit:
        return _Walk(cost + leg.retracing, legs, walk.once, walk.twice | bit)
    return _Walk(cost, legs, walk.once | bit, walk.twice)


def _can_finish(walk: _Walk, leaving: dict[int, list[_Leg]], everything: int) -> bool:
    """Whether all that is left can be reached without drawing a branch a third time."""
    if not walk.twice >> walk.legs[-1].branch & 1:
        return True
    seen, nodes = walk.twice, [walk.legs[-1].end]
    while nodes:
        for leg in leaving[nodes.pop()]:
            if not seen >> leg.branch & 1:
                seen |= 1 << leg.branch
                nodes.append(leg.end)
    return seen | walk.once == everything
