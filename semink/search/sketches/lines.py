"""Wavy lines, which stand for text, and straight ones. Lengths are shares of the page's side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from semink.ink.box import Box
from semink.ink.curves import length_of, span_of, swings
from semink.ink.neighbours import connected
from semink.ink.trace import Points

LEAST_SWINGS = 5  # rises and falls
LEAST_SWING = 0.0045  # from a crest to a trough; less is a shaky hand
SHAKY_DETOUR = 1.12  # the way along a line, against the way from end to end
FLATTEST_WAVE = 0.1  # all its rises and falls, against its length; a long line may sway slowly
STEEPEST_WAVE = 0.4  # rise over run, from end to end
SMALLEST_ZIGZAG = 0.025
SWING_SHARE = 0.3  # of a wave's height
SLACK_SHARE = 0.25  # of a scribble's extent: how far it may fall back on its way
STRAIGHT_BREADTH = 0.06  # a line's spread across itself, against its spread along itself
STEEPEST_RULE_DEGREES = 15.0
LINE_GAP = 0.05  # wavy lines this near, one over the other, are one block of text
PIECE_GAP = 0.015  # between two pieces of one line


def is_wavy(path: Points) -> bool:
    """A wave or a row of loops along the page, or a zigzag of long lines down it."""
    (xs, ys), box = path.T, Box.around(path)
    if _undulates(xs, ys):
        return abs(float(ys[-1] - ys[0])) < STEEPEST_WAVE * box.width
    if _undulates(ys, xs):
        return min(box.width, box.height) > SMALLEST_ZIGZAG
    rows = len(swings(xs, box.width / 2))  # several wavy lines, made without lifting the pen
    return rows > 1 and len(swings(ys, 2 * LEAST_SWING)) >= 2 * LEAST_SWINGS * rows


def may_be_shaky(wave: Points) -> bool:
    """Whether it is so gentle that it could be a straight line by an unsteady hand."""
    return length_of(wave) < SHAKY_DETOUR * span_of(wave)


def _undulates(along: NDArray[np.float64], across: NDArray[np.float64]) -> bool:
    onward = along - along[0] if along[-1] > along[0] else along[0] - along
    extent = float(np.ptp(along))
    if (
        extent <= LEAST_SWING
        or (np.maximum.accumulate(onward) - onward).max() >= SLACK_SHARE * extent
    ):
        return False
    sway = across - np.polyval(np.polyfit(onward, across, 1), onward)
    least = max(LEAST_SWING, SWING_SHARE * float(np.ptp(sway)))
    found = swings(sway, least)
    return len(found) >= LEAST_SWINGS and sum(found) >= FLATTEST_WAVE * extent


def slope_if_straight(points: Points, breadth: float = STRAIGHT_BREADTH) -> float | None:
    """The angle of the line that the points form: from 0, level, to 90 degrees, upright."""
    _, spreads, axes = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    if spreads[1] >= breadth * spreads[0]:
        return None
    return float(np.degrees(np.arctan2(abs(axes[0, 1]), abs(axes[0, 0]))))


def text_boxes(waves: Sequence[Box], walls: Sequence[Box]) -> list[Box]:
    """Wavy lines gathered into blocks. None reaches across a wall, or across two columns."""
    lines = _joined(waves, _continues)

    def stacks(first: Box, second: Box) -> bool:
        both = Box.union([first, second])
        narrow, wide = sorted([first, second], key=lambda box: box.width)
        return (
            first.x_overlap(second) > narrow.width / 2
            and first.y_overlap(second) >= -LINE_GAP
            and not any(both.contains(*wall.centre) for wall in walls)
            and not any(_is_beside(narrow, other, wide) for other in [*lines, *walls])
        )

    return _joined(lines, stacks)


def _is_beside(narrow: Box, other: Box, wide: Box) -> bool:
    level = narrow.y_overlap(other) > -narrow.height / 2 and narrow.x_overlap(other) < 0
    return level and wide.x_overlap(other) > other.width / 2


def _continues(first: Box, second: Box) -> bool:
    return first.x_overlap(second) >= -PIECE_GAP and first.y_overlap(second) > 0


def rule_boxes(pieces: Sequence[Box]) -> list[Box]:
    """Lines of one direction, with those that were drawn in pieces or twice over made whole."""
    return _joined(pieces, lambda first, second: first.distance_to(second) <= PIECE_GAP)


def _joined(boxes: Sequence[Box], belong: Callable[[Box, Box], bool]) -> list[Box]:
    links = [(i, j) for i, j in combinations(range(len(boxes)), 2) if belong(boxes[i], boxes[j])]
    return [Box.union(group) for group in connected(boxes, links)]
