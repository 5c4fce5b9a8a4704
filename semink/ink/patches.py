"""Patches of writing that run in one direction.

The pen's progress from stroke to stroke tells the rough direction, where the order is known.
The exact one is that along which the ink stacks up most sharply.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from semink.ink.neighbours import Partition, neighbours
from semink.ink.shapes import Shape, hand_sizes, turned
from semink.ink.trace import Points

PATCH_GAP_HANDS = 3.0
RUN_GAP_HANDS = 5.0  # between strokes that were written one after the other
NEXT_STROKE_HANDS = 1.2  # a pen mostly comes down again this near
LEAST_ORDERED_SHARE = 0.55
LEAST_TELLING_STROKES = 8
SIZE_RATIO = 3.0  # writing this much larger is another patch
SPECK_HANDS = 0.4
WIDE_STROKE_SIZES = 1.6  # its own ends show the direction
LONGEST_STEP_HANDS = 2.0  # a longer step counts as this, so that a new line's return is weak
CONE_COSINE = 0.7  # steps within 45 degrees agree
SURE_PROGRESS_HANDS = 4.0
TURNED_PROGRESS_HANDS = 2.0
LEAST_AGREEMENT = 0.4  # of all steps
TURNED_MAJORITY = 2.0  # how many times the progress to the right it takes to believe a turn
OTHER_DIRECTION_RADIANS = np.radians(22)
SLOPES_RADIANS = np.radians(np.arange(-30, 31, 2.5))
SLOPE_DOUBT = 0.5  # sharpness lost for each square radian away from the rough direction
LEAST_SLOPED_HANDS = 3.0  # a shorter word's slope cannot be told from its ascenders
PROFILE_BINS_A_HAND = 8
MOST_PROFILE_POINTS = 3000

_HEADINGS = np.exp(1j * np.radians(np.arange(0, 360, 15)))


@dataclass(frozen=True)
class Patch:
    shapes: list[Shape]  # in writing order
    hands: list[float]  # the size of the writing around each
    angle: float
    is_ordered: bool  # whether the file's order is one in which a pen could have gone


def find_patches(shapes: Sequence[Shape]) -> list[Patch]:
    hands = hand_sizes(shapes)
    partition = Partition(len(shapes))
    gaps = [one.box.distance_to(other.box) for one, other in pairwise(shapes)]
    near = sum(gap < NEXT_STROKE_HANDS * hand for gap, hand in zip(gaps, hands, strict=False))
    is_ordered = len(gaps) < LEAST_TELLING_STROKES or near > LEAST_ORDERED_SHARE * len(gaps)
    for i, gap in enumerate(gaps):
        if is_ordered and _alike(hands[i], hands[i + 1], gap, RUN_GAP_HANDS):
            partition.join(i, i + 1)
    runs = partition.groups(range(len(shapes)))
    steps = {run[0]: _steps([shapes[i] for i in run], [hands[i] for i in run]) for run in runs}
    _join_runs(shapes, hands, partition, {first: _sure_progress(s) for first, s in steps.items()})
    patches = []
    for members in partition.groups(range(len(shapes))):
        inside, sizes = [shapes[i] for i in members], [hands[i] for i in members]
        rough = _rough_angle(inside, np.concatenate([steps[i] for i in members if i in steps]))
        patches.append(Patch(inside, sizes, _sharpest_angle(inside, sizes, rough), is_ordered))
    return patches


def _alike(hand: float, other: float, gap: float, reach: float) -> bool:
    small, large = sorted((hand, other))
    return gap <= reach * small and large <= SIZE_RATIO * small


def _join_runs(
    shapes: Sequence[Shape], hands: list[float], partition: Partition, progress: dict[int, complex]
) -> None:
    """Join runs that lie close, nearest first, unless they plainly go different ways."""
    boxes = [shape.box for shape in shapes]
    links = sorted(
        (boxes[i].distance_to(boxes[j]), i, j)
        for i, near in enumerate(neighbours(boxes, boxes, PATCH_GAP_HANDS * np.array(hands)))
        for j in near
        if partition.leader(i) != partition.leader(j)
    )
    for gap, i, j in links:
        one, other = partition.leader(i), partition.leader(j)
        if one == other or not _alike(hands[i], hands[j], gap, PATCH_GAP_HANDS):
            continue
        mine, theirs = progress[one], progress[other]
        if not (mine and theirs) or abs(np.angle(mine / theirs)) < OTHER_DIRECTION_RADIANS:
            progress[partition.join(one, other)] = mine + theirs


def _steps(run: Sequence[Shape], hands: Sequence[float]) -> np.ndarray:
    """The pen's way through a run, as complex numbers, in hands."""
    hand = median(hands)
    steps: list[complex] = []
    last = None
    for shape in run:
        if shape.span < SPECK_HANDS * hand:
            continue
        is_wide = shape.span > WIDE_STROKE_SIZES * shape.size and not shape.is_straight
        ends = shape.path[[0, -1]] if is_wide else [shape.centre, shape.centre]
        start, end = (complex(*point) / hand for point in ends)
        if last is not None and start != last:
            steps.append((start - last) * min(1, LONGEST_STEP_HANDS / abs(start - last)))
        steps.append(end - start)
        last = end
    return np.array(steps, dtype=np.complex128)


def _progress(steps: np.ndarray) -> np.ndarray:
    """For each heading, the sum of the steps that agree with it."""
    agree = (steps[None] * _HEADINGS.conj()[:, None]).real > CONE_COSINE * np.abs(steps)
    return np.asarray(agree @ steps)


def _sure_progress(steps: np.ndarray) -> complex:
    best = complex(max(_progress(steps), key=abs))
    return best if abs(best) > max(SURE_PROGRESS_HANDS, np.abs(steps).sum() / 2) else 0j


def _rough_angle(shapes: Sequence[Shape], steps: np.ndarray) -> float:
    progress = _progress(steps)
    best = complex(max(progress, key=abs))
    if abs(best) < max(TURNED_PROGRESS_HANDS, LEAST_AGREEMENT * np.abs(steps).sum()):
        return 0.0
    angle = float(np.angle(best))
    if abs(angle) > np.pi / 4:
        # Whatever their order, strokes tend to end below and to the right of their start.
        drift = sum(complex(*(shape.path[-1] - shape.path[0])) for shape in shapes)
        drifts_along = (drift / (best * (1 + 1j))).real > 0
        if not drifts_along or abs(best) < TURNED_MAJORITY * abs(progress[0]):
            return 0.0
    square = round(angle / (np.pi / 2)) * np.pi / 2
    is_sure = abs(best) > SURE_PROGRESS_HANDS and abs(angle - square) > OTHER_DIRECTION_RADIANS
    return angle if is_sure else square


def _sharpest_angle(shapes: Sequence[Shape], hands: Sequence[float], rough: float) -> float:
    hand = median(hands)
    points = np.concatenate([ink_sample(shape, hand) for shape in shapes])
    points = turned(points[:: len(points) // MOST_PROFILE_POINTS + 1] / hand, rough)
    if np.ptp(points[:, 0]) < LEAST_SLOPED_HANDS:
        return rough
    window = np.ones(PROFILE_BINS_A_HAND // 2)
    sharpness = []
    for slope in SLOPES_RADIANS:
        heights = turned(points, slope)[:, 1] * PROFILE_BINS_A_HAND
        profile = np.convolve(np.bincount((heights - heights.min()).astype(np.intp)), window)
        sharpness.append(profile @ profile * (1 - SLOPE_DOUBT * slope**2))
    return rough + float(SLOPES_RADIANS[np.argmax(sharpness)])


def ink_sample(shape: Shape, hand: float) -> Points:
    """Some of the stroke's points, as many as its share of the ink deserves."""
    step = int(np.clip(len(shape.path) * hand / (PROFILE_BINS_A_HAND * shape.length + hand), 1, 32))
    return shape.path[step // 2 :: step]
