"""The forms of plain marks: loops, rules and bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.ink.neighbours import connected, neighbours
from semink.ink.shapes import LEAST_SIZE_POINTS, Shape, as_complex, turned
from semink.ink.trace import Points

LEAST_WINDING = 0.76  # turns about its middle
LEAST_UPRIGHT_WINDING = 0.85  # a square bracket makes three quarters
LEAST_INK_SPANS = 1.7
MOST_UNWINDING = 0.3  # turns made the other way
MOST_INK_PERIMETERS = 1.3  # for each turn, against its box
JOINT_SPANS = 0.25  # the gap between two sides of a box, against the shorter
WIDEST_OPENING = 0.5  # of its longest side
SIDE_TURNS = 1.5
MOST_SIDES = 5
RULE_ASPECT = 4.0
RULE_TRAVEL = 2.5  # along it, against across
WAVE_ASPECT = 7.0
WAVE_BACKTRACK = 1.04  # travel along it, against its span: letters loop back, waves do not
BAR_ASPECT = 1.25
BAR_BACKTRACK = 1.45  # travel up and down, against its height


@dataclass(frozen=True, eq=False)
class Loop:
    shapes: tuple[Shape, ...]
    path: Points

    @property
    def box(self) -> Box:
        return Box.around(self.path)

    def holds(self, points: Points) -> NDArray[np.bool_]:
        closed = np.concatenate([self.path, self.path[:1]])
        return np.asarray(np.abs(_sweeps(closed, points).sum(axis=1)) > 0.5)


def _sweeps(path: Points, centres: Points) -> NDArray[np.float64]:
    """For each centre, the turn about it that each step of the path makes."""
    around = as_complex(path) - as_complex(centres)[:, None]
    return np.asarray(np.angle(around[:, 1:] * around[:, :-1].conj()) / (2 * np.pi))


def find_loops(shapes: Sequence[Shape], widest_joint: float) -> list[Loop]:
    """Circles and boxes, drawn in one stroke, in two halves or side by side."""
    loops = [
        Loop((s,), s.path)
        for s in shapes
        if s.length > LEAST_INK_SPANS * s.span and _is_loop(s.path)
    ]
    for grouping in _halves, _sides:
        used = {shape for loop in loops for shape in loop.shapes}
        parts = [shape for shape in shapes if shape not in used and shape.bend < SIDE_TURNS]
        for group in grouping(parts, widest_joint):
            path = _end_to_end(group)
            jumps = np.abs(np.diff(as_complex(path), append=complex(*path[0])))
            if jumps.max() < WIDEST_OPENING * max(part.span for part in group) and _is_loop(path):
                loops.append(Loop(tuple(group), path))
    return loops


def _halves(parts: Sequence[Shape], widest_joint: float) -> Iterator[Sequence[Shape]]:
    """Strokes in sequence, of which the second closes the first, and may run on along it."""
    for one, other in pairwise(parts):
        reach = min(JOINT_SPANS * min(one.span, other.span), widest_joint)
        is_next = other.order == one.order + 1 and one.box.distance_to(other.box) < reach
        if (
            is_next
            and not one.is_straight
            and all(one.distance_to(end) < reach for end in other.path[[0, -1]])
        ):
            yield one, other


def _sides(parts: Sequence[Shape], widest_joint: float) -> Iterator[Sequence[Shape]]:
    ends = [Box(*end, *end) for part in parts for end in part.path[[0, -1]].tolist()]
    reach = [min(JOINT_SPANS * part.span, widest_joint) for part in parts for _ in range(2)]
    joints = [(i // 2, j // 2) for i, js in enumerate(neighbours(ends, ends, reach)) for j in js]
    for group in connected(parts, joints):
        is_frame = len(group) > 2 or not all(side.is_straight for side in group)
        if 1 < len(group) <= MOST_SIDES and is_frame:
            yield group


def _end_to_end(sides: Sequence[Shape]) -> Points:
    path, rest = sides[0].path, list(sides[1:])
    while rest:
        ways = [(side, way) for side in rest for way in (side.path, side.path[::-1])]
        side, way = ways[np.argmin([np.hypot(*(way[0] - path[-1])) for _, way in ways])]
        path = np.concatenate([path, way])
        rest.remove(side)
    return path


def _is_loop(path: Points) -> bool:
    box = Box.around(path)
    rounded = (path - box.centre) / np.maximum((box.width, box.height), LEAST_SIZE_POINTS)
    sweeps = _sweeps(rounded, np.zeros((1, 2)))[0]
    winding = abs(sweeps.sum())
    ink = np.hypot(*np.diff(path, axis=0).T).sum()
    return bool(
        winding > (LEAST_WINDING if box.width > box.height else LEAST_UPRIGHT_WINDING)
        and np.abs(sweeps).sum() - winding < 2 * MOST_UNWINDING
        and ink < MOST_INK_PERIMETERS * 2 * (box.width + box.height) * max(winding, 1)
    )


def is_rule(shape: Shape, angle: float = 0.0) -> bool:
    """Whether it runs along the direction `angle`: once, or back and forth."""
    if shape.span < RULE_ASPECT * shape.breadth:
        return False
    along, across = np.abs(np.diff(turned(shape.path[::2], angle), axis=0)).sum(axis=0)
    return bool(along > RULE_TRAVEL * across)


def is_wave(shape: Shape) -> bool:
    """A level wavy line."""
    along = np.abs(np.diff(shape.stroke.points[:, 0])).sum()
    box = shape.box
    return bool(box.width > WAVE_ASPECT * box.height and along < WAVE_BACKTRACK * box.width)


def is_bar(shape: Shape) -> bool:
    """An upright line, bracket or brace: it goes from one end to the other and no way else."""
    box = shape.box
    if box.height < BAR_ASPECT * box.width:
        return False
    if is_rule(shape, np.pi / 2):
        return True
    travel = np.abs(np.diff(shape.path[::2, 1])).sum()
    ends_apart = abs(shape.path[-1, 1] - shape.path[0, 1])
    return bool(travel < BAR_BACKTRACK * box.height and ends_apart > 0.8 * box.height)
