"""The shapes that correction marks have. What a shape means depends on where it stands.

Every function takes a curve of evenly spaced points, with the text running left to right.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

import numpy as np

from semink.ink.curves import (
    area_of,
    bulge_of,
    crossings,
    length_of,
    rightwards,
    self_crossings,
    span_of,
    swings,
)
from semink.ink.trace import Points

# All thresholds here are ratios of a curve's own measures.
LINE_BULGE = 0.13  # of its span
LINE_DETOUR = 1.3  # length over span; allows for the hooks where a pen lands and lifts
BEND_DETOUR = 1.25  # length over that of the two straight legs, for a caret
CARET_FILL = 0.7  # of the box on its chord: a triangle fills 0.5, half an ellipse 0.79
CARET_DEPTH = 0.2  # of its span
SHORT_LEG_RISE = 0.18  # of the caret's height
JOINING_LEG = 1.5  # a leg this much longer than the other points at the word that letters join
ARC_FILL = 0.56
ARC_DEPTHS = (0.09, 1.3)  # of its span
ARC_TILT = 0.55  # the sine of its chord's slope
RING_OPENING = 0.22  # of its length
RING_FILL = 0.55  # of its box
SCRIBBLE_SWING = 0.4  # of its extent
SCRIBBLE_PASSES = 3  # from side to side
SCRIBBLE_ZIGZAGS = 5  # up and down
SWAP_BACKTRACK = 1.7  # travel in x over width
HOOK_RETURN = 0.22  # of the curve's height

Side = Literal["left", "right"]


def is_line(curve: Points) -> bool:
    span = span_of(curve)
    if not 0 < length_of(curve) <= LINE_DETOUR * span:
        return False
    return bool(np.ptp(bulge_of(curve)) <= LINE_BULGE * span)


def slope_of(curve: Points) -> float:
    """Degrees from level, from -90 to 90: positive if it falls to the right."""
    x, y = (curve - curve.mean(axis=0)).T
    return float(np.degrees(np.arctan2(2 * x @ y, x @ x - y @ y) / 2))


@dataclass(frozen=True)
class Caret:
    x: float  # of its tip
    y: float
    upward: bool
    joins: Side | None  # the side of the longer leg


def as_caret(curve: Points) -> Caret | None:
    curve = rightwards(curve)
    bulge = bulge_of(curve)
    corner = int(np.abs(bulge).argmax())
    depth, span = abs(float(bulge[corner])), span_of(curve)
    if not 0 < CARET_DEPTH * span < depth or area_of(curve) > CARET_FILL * depth * span:
        return None
    upward = bool(bulge[corner] < 0)
    drops = (curve[[0, -1], 1] - curve[corner, 1]) * (1 if upward else -1)
    left, right = span_of(curve[: corner + 1]), span_of(curve[corner:])
    if drops.min() < SHORT_LEG_RISE * np.ptp(curve[:, 1]):
        return None
    if length_of(curve) > BEND_DETOUR * (left + right):
        return None
    joins: Side | None = None
    if max(left, right) > JOINING_LEG * min(left, right):
        joins = "left" if left > right else "right"
    x, y = curve[curve[:, 1].argmin() if upward else curve[:, 1].argmax()].tolist()
    return Caret(x, y, upward, joins)


def as_arc(curve: Points, shallowest: float = ARC_DEPTHS[0]) -> Literal["cup", "cap"] | None:
    """A round or square bow that opens upward, a cup, or downward, a cap."""
    curve = rightwards(curve)
    bulge, span = bulge_of(curve), span_of(curve)
    deepest = float(bulge[np.abs(bulge).argmax()])
    depth = abs(deepest)
    if not shallowest * span < depth < ARC_DEPTHS[1] * span:
        return None
    if (
        abs(curve[-1, 1] - curve[0, 1]) > ARC_TILT * span
        or area_of(curve) < ARC_FILL * depth * span
    ):
        return None
    if length_of(curve) > BEND_DETOUR * (span + 2 * depth) or len(swings(bulge, depth / 2)) != 2:
        return None
    return "cup" if deepest > 0 else "cap"


def is_ring(curve: Points) -> bool:
    """A circle, an oval or a box, nearly closed or overshot."""
    width, height = np.ptp(curve, axis=0).tolist()
    length = length_of(curve)
    return (
        span_of(curve) < RING_OPENING * length
        and area_of(curve) > RING_FILL * width * height
        and length < BEND_DETOUR * 2 * (width + height)
    )


def is_cross(first: Points, second: Points) -> bool:
    """Two lines that lean against each other and meet away from their ends."""
    if not (is_line(first) and is_line(second)) or slope_of(first) * slope_of(second) >= 0:
        return False
    middles = [curve[len(curve) // 8 : -len(curve) // 8] for curve in (first, second)]
    return bool(crossings(*middles).any())


def as_scribble(curve: Points) -> Literal["passes", "zigzag"] | None:
    """To and fro along the line, or up and down across it. Joined-up writing also zigzags."""
    width, height = np.ptp(curve, axis=0).tolist()
    if len(swings(curve[:, 0], SCRIBBLE_SWING * width)) >= SCRIBBLE_PASSES:
        return "passes"
    if len(swings(curve[:, 1], SCRIBBLE_SWING * height)) >= SCRIBBLE_ZIGZAGS:
        return "zigzag"
    return None


@dataclass(frozen=True)
class Wave:
    """A curve that passes over one stretch of a line and under another."""

    first: tuple[float, float]  # the stretch on the left, in x
    last: tuple[float, float]
    starts_over: bool
    returns: bool  # it has a third lobe, so that it passes the first and last stretch on one side
    hooked: bool  # both ends turn back towards the line

    @property
    def middle(self) -> float:
        return (self.first[1] + self.last[0]) / 2


def as_wave(curve: Points, axis: float, clearance: float) -> Wave | None:
    """`axis` is the line's height, and a lobe keeps `clearance` from it for at least as far."""
    curve = rightwards(curve)
    x, y = curve.T
    if np.abs(np.diff(x)).sum() > SWAP_BACKTRACK * np.ptp(x):
        return None
    sides = (np.sign(y - axis) * (np.abs(y - axis) > clearance)).tolist()
    runs = [list(run) for side, run in groupby(range(len(x)), sides.__getitem__) if side]
    lobes = [run for run in runs if np.ptp(x[run]) > clearance]
    pattern = [sides[lobe[0]] for lobe in lobes]
    if pattern not in ([1, -1], [-1, 1], [1, -1, 1], [-1, 1, -1]):
        return None
    if len(swings(y, 2 * clearance)) > len(lobes) + 1 or self_crossings(curve):
        return None
    head, tail = curve[: lobes[0][-1] + 1], curve[lobes[-1][0] :]
    hooks = [
        (end[:, 1] * side).max() - end[0, 1] * side
        for end, side in [(head, pattern[0]), (tail[::-1], pattern[-1])]
    ]
    return Wave(
        first=(float(head[:, 0].min()), float(head[-1, 0])),
        last=(float(tail[0, 0]), float(tail[:, 0].max())),
        starts_over=pattern[0] < 0,
        returns=len(lobes) == 3,
        hooked=bool(min(hooks) > HOOK_RETURN * np.ptp(y)),
    )


def as_step(curve: Points) -> float | None:
    """The x of the upright part, if the curve runs across, down and across again."""
    moves = np.abs(curve[2:] - curve[:-2])
    upright = (moves[:, 1] > moves[:, 0]).tolist()
    runs = [list(run) for _, run in groupby(range(len(upright)), upright.__getitem__)]
    runs = [run for run in runs if len(run) > len(curve) / 20]
    kinds = [kind for kind, _ in groupby(upright[run[0]] for run in runs)]
    if kinds != [False, True, False]:
        return None
    if np.abs(np.diff(curve[:, 1])).sum() > LINE_DETOUR * np.ptp(curve[:, 1]):
        return None
    return float(np.mean([curve[at + 1, 0] for run in runs if upright[run[0]] for at in run]))
