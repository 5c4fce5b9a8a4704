"""Stars: five or six points in crossing lines, an outline, or an asterisk."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np

from semink.ink.scene import Scene
from semink.ink.shapes import (
    PATH_POINTS,
    Shape,
    as_complex,
    box_around,
    corners_of,
    distances_to_path,
)

PART_OFFSET_SPANS = 0.36  # between the middles of two strokes of one star
PART_SPAN_RATIO = 2.2
LEAST_INK_SPANS, MOST_INK_SPANS = 2.0, 8.0
LEAST_DRAWN_INK_SPANS = 2.7  # of any star but an asterisk
ROUNDNESS = 0.5  # least breadth over span
CORNER_SPANS = 0.12
RAY_SPANS = 0.4  # a shorter piece of line is a hook
RAY_SHARE = 0.78  # of the ink
MOST_ALIGNMENT = 0.5  # 0: the rays point every way; 1: they are parallel
HUB_SPANS = 0.13  # an asterisk's strokes all pass this near one point
HUB_POINTS = slice(PATH_POINTS // 4, -PATH_POINTS // 4)  # with their middle halves
CLEARANCE_SPANS = 0.3
LEAST_FAN_RADIANS = 0.3
NOTCH_DEPTH = 0.72  # of the distance of the points on either side


def take_stars(scene: Scene) -> list[list[Shape]]:
    stars = []
    for shape in scene.free:
        if shape not in scene:
            continue
        parts = [shape, *(other for other in scene.near(shape) if _share_middle(shape, other))]
        if is_star(parts) and not _is_inside_word(scene, parts):
            scene.take(parts)
            stars.append(parts)
    return stars


def _share_middle(one: Shape, other: Shape) -> bool:
    small, large = sorted((one.span, other.span))
    offset = abs(complex(*one.box.centre) - complex(*other.box.centre))
    return large < PART_SPAN_RATIO * small and offset < PART_OFFSET_SPANS * large


def _is_inside_word(scene: Scene, parts: Sequence[Shape]) -> bool:
    box = box_around(parts)
    sides = {
        other.box.centre[0] < box.centre[0]
        for other in scene.near(parts[0])
        if other not in parts
        and box.y_overlap(other.box) > other.box.height / 2
        and -box.x_overlap(other.box) < CLEARANCE_SPANS * box.height
    }
    return len(sides) == 2 or scene.continues_word(parts, CLEARANCE_SPANS / 2)


def is_star(parts: Sequence[Shape]) -> bool:
    span = max(part.span for part in parts)
    ink = sum(part.length for part in parts)
    if not LEAST_INK_SPANS < ink / span < MOST_INK_SPANS:
        return False
    if len(parts) == 1 and parts[0].breadth < ROUNDNESS * span:
        return False
    if len(parts) >= 3 and all(part.is_straight for part in parts) and _is_asterisk(parts, span):
        return True
    if ink < LEAST_DRAWN_INK_SPANS * span:
        return False
    return (len(parts) == 1 and _is_outline(parts[0])) or _has_crossing_rays(parts, span, ink)


def _is_asterisk(parts: Sequence[Shape], span: float) -> bool:
    chords = [complex(*(part.path[-1] - part.path[0])) for part in parts]
    fans = all(
        abs((one * other.conjugate()).imag) > LEAST_FAN_RADIANS * abs(one * other)
        for one, other in combinations(chords, 2)
    )
    middles = np.concatenate([part.path[HUB_POINTS] for part in parts])
    misses = np.max([distances_to_path(middles, part.path[HUB_POINTS]) for part in parts], axis=0)
    return fans and bool(misses.min() < HUB_SPANS * span)


def _has_crossing_rays(parts: Sequence[Shape], span: float, ink: float) -> bool:
    rays = [
        (complex(*start), complex(*end))
        for part in parts
        for start, end in pairwise(part.path[corners_of(part.path, CORNER_SPANS * span)])
        if np.hypot(*(end - start)) > RAY_SPANS * span
    ]
    chords = np.array([end - start for start, end in rays])
    if not 5 <= len(rays) <= 7 or np.abs(chords).sum() < RAY_SHARE * ink:
        return False
    if abs((chords**2 / np.abs(chords)).sum()) > MOST_ALIGNMENT * np.abs(chords).sum():
        return False
    crossings = sum(_splits(a, b) and _splits(b, a) for a, b in combinations(rays, 2))
    return crossings >= (4 if len(parts) == 1 else 5)  # a hasty one ends before its last crossing


def _splits(ray: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    """Whether the other's ends lie on the two sides of the ray's line."""
    one, two = (((end - ray[0]) * (ray[1] - ray[0]).conjugate()).imag for end in other)
    return one * two < 0


def _is_outline(shape: Shape) -> bool:
    """Once round its middle, with five or six points and a notch between each two."""
    around = as_complex(shape.path - shape.centre)
    steps = np.angle(around[1:] * around[:-1].conj()) / (2 * np.pi)
    if not 0.85 < abs(steps.sum()) <= np.abs(steps).sum() < 1.3:
        return False
    radii = np.roll(np.abs(around), -int(np.abs(around).argmin()))
    points, extreme, rising = 0, radii[0], True
    for radius in [*radii, radii[0]]:
        if rising and radius < NOTCH_DEPTH * extreme:
            points, rising = points + 1, False
        elif not rising and extreme < NOTCH_DEPTH * radius:
            rising = True
        extreme = max(extreme, radius) if rising else min(extreme, radius)
    return points in (5, 6)
