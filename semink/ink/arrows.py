"""Arrows: a plain shaft with a head at one end, drawn in the same stroke or in up to three more.

Many letters are a stem with something at its end. So a short arrow must have a neat head and
stand clear of the writing, while a long one may be sloppy.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from semink.ink.arrowheads import MOST_HEAD_STROKES, SMALLEST_HEAD_SHAFTS, Head
from semink.ink.box import Box
from semink.ink.scene import Scene
from semink.ink.shapes import (
    Shape,
    as_complex,
    box_around,
    corners_of,
    turns_along,
)
from semink.ink.trace import Points, Trace

LONG_LETTERS = 2.5  # a longer shaft is no part of a letter
SHORTEST_LETTERS = 0.6
SHAFT_TURNS = 0.6
JOINT_SPANS = 0.17
HOOK_SPANS = 0.1
MOST_INK_SPANS = 3.2  # of a shaft with its own head
CLEARANCE_LETTERS = 0.2  # beside a short arrow that lies down
UPRIGHT_CLEARANCE_LETTERS = 1.2  # beside one that stands up
UPRIGHT_ASPECT = 1.25
LYING_ASPECT = 1.4  # a less wide one, straight after a letter, is the next letter
LETTER_GAP_LETTERS = 0.45
LETTER_GAP_HEIGHTS = 0.6
SLENDER_ASPECT, SLENDER_LETTERS = 2.2, 1.5
FINE_POINTS = 200
BARB_POINTS = 5  # a turn is measured over this many of them on either side
BARB_TURNS = 0.27  # the pen turns back at least this sharply at the tip
SMALL_HEAD_SHAFTS = 0.45
LARGEST_HEAD_SHAFTS = 1.6  # if it is a neat V in a stroke of its own
LARGEST_OWN_HEAD_SHAFTS = 0.9
HEAD_INK_SPANS = 5.5
HEAD_OFFSET_SPANS = 0.8  # from the tip to the middle of a stroke of the head


@dataclass(frozen=True, eq=False)
class Arrow:
    shapes: tuple[Shape, ...]
    shaft: Points  # from tail to tip


def take_arrows(scene: Scene) -> list[Arrow]:
    shafts = [shape for shape in scene.free if _may_be_shaft(scene, shape)]
    shafts.sort(key=lambda shape: -shape.span)
    tips = [Box(*tip, *tip) for shape in shafts for tip in shape.path[[0, -1]].tolist()]
    at_tips = scene.within(tips, [shape.span / 2 for shape in shafts for _ in range(2)])
    arrows = []
    for i, shape in enumerate(shafts):
        near = [s for s in dict.fromkeys(at_tips[2 * i] + at_tips[2 * i + 1]) if s in scene]
        if shape in scene and (arrow := _arrow_on(scene, shape, near)):
            scene.take(arrow.shapes)
            arrow = _lengthened(scene, _with_second_head(arrow, [s for s in near if s in scene]))
            scene.take(arrow.shapes)
            arrows.append(arrow)
    return arrows


def _may_be_shaft(scene: Scene, shape: Shape) -> bool:
    if not 0 < shape.length < MOST_INK_SPANS * shape.span:
        return False
    size = scene.letter_size(shape)
    if shape.span > LONG_LETTERS * size:
        return True
    crowd = _crowding(scene, [shape], size)
    both_sides = len({other.box.centre[0] < shape.box.centre[0] for other in crowd}) == 2
    return shape.span > SHORTEST_LETTERS * size and not both_sides


def _arrow_on(scene: Scene, shape: Shape, near: list[Shape]) -> Arrow | None:
    for shaft, own_head in _readings_of(shape):
        parts = [part for part in near if _may_be_head(part, shaft[-1], shape)]
        parts.sort(key=lambda part: (abs(part.order - shape.order - 1), part.order))
        for count in range(0 if len(own_head) else 1, MOST_HEAD_STROKES + 1):
            for strokes in combinations(parts[:MOST_HEAD_STROKES], count):
                points = np.concatenate([own_head, *(part.path for part in strokes)])
                head = Head(points, shaft)
                if head.straddles():
                    added = [p for p in near if p not in strokes and head.is_retouched(p, shape)]
                    arrow = Arrow((shape, *strokes, *added), shaft)
                    if _is_arrow(scene, arrow, strokes, head):
                        return arrow
    return None


def _is_arrow(scene: Scene, arrow: Arrow, strokes: Sequence[Shape], head: Head) -> bool:
    shape = arrow.shapes[0]
    size = scene.letter_size(shape, without=arrow.shapes)
    box = box_around(arrow.shapes)
    is_compact = box.width < LYING_ASPECT * box.height
    if is_compact and scene.continues_word(arrow.shapes, LETTER_GAP_HEIGHTS):
        return False
    follows = [part.order - shape.order for part in strokes] in ([1], [1, 2], [1, 2, 3])
    is_apart = len(strokes) == 1 and len(head.points) == len(strokes[0].path)
    is_entered = follows and head.is_entered(in_one_stroke=is_apart)
    if head.span < SMALL_HEAD_SHAFTS * head.reach and head.reach > LONG_LETTERS * size:
        return is_entered or (head.is_swept() and not _ends_in_word(scene, arrow, head))
    largest = LARGEST_HEAD_SHAFTS if is_apart else LARGEST_OWN_HEAD_SHAFTS
    is_neat = head.span < largest * head.reach and head.is_swept() and head.is_neat()
    is_capped = is_entered and head.span < LARGEST_OWN_HEAD_SHAFTS * head.reach
    crowd = _crowding(scene, arrow.shapes, size)
    if box.width > max(SLENDER_ASPECT * box.height, SLENDER_LETTERS * size):
        # No letter has this form, so the words that it points at may start right at its tip.
        crowd = [other for other in crowd if other.order < shape.order or other.centre[0] < box.x1]
    touches_last_letter = any(
        other.order == shape.order - 1
        and shape.distance_to(other.path[::4]) < LETTER_GAP_LETTERS * size
        for other in scene.letters_by(shape)
        if other not in arrow.shapes and other.size < LONG_LETTERS * size
    )  # in whatever direction the writing runs
    return (is_neat or is_capped) and not crowd and not touches_last_letter


def _ends_in_word(scene: Scene, arrow: Arrow, head: Head) -> bool:
    """Whether the head is only a letter of a word that the line strikes out."""
    shaft = arrow.shapes[0]
    is_older = any(abs(part.order - shaft.order) > MOST_HEAD_STROKES for part in arrow.shapes)
    return is_older and any(
        other not in arrow.shapes and other.box.distance_to(head.box) < head.span / 2
        for other in scene.letters_by(shaft)
    )


def _readings_of(shape: Shape) -> Iterator[tuple[Points, Points]]:
    """Ways to see the stroke as a shaft, tail to tip, and the part of a head that it draws."""
    if shape.length > (1 + 2 * SMALLEST_HEAD_SHAFTS) * shape.span:
        fine = Trace.of([shape.stroke.points]).resampled(shape.length / FINE_POINTS).points
        for way in fine, fine[::-1]:
            tip = _first_reversal(way)
            if tip and _is_plain(way[: tip + 1]):
                yield way[: tip + 1], way[tip:]
    if shape.bend < SHAFT_TURNS or _is_plain(shape.path):
        yield shape.path, shape.path[:0]
        yield shape.path[::-1], shape.path[:0]


def _first_reversal(path: Points) -> int | None:
    """Where the pen first turns back, once it has gone far enough to have drawn a shaft."""
    start = len(path) // 3
    steps = as_complex(path[start + BARB_POINTS :] - path[start:-BARB_POINTS])
    turns = np.abs(np.angle(steps[BARB_POINTS:] * steps[:-BARB_POINTS].conj())) / (2 * np.pi)
    sharp = np.flatnonzero(turns > BARB_TURNS)
    if not len(sharp):
        return None
    return int(start + BARB_POINTS + sharp[0] + turns[sharp[0] : sharp[0] + BARB_POINTS].argmax())


def _is_plain(path: Points) -> bool:
    """A line, an arc or a crook, whatever small hooks it has at its ends."""
    span = float(np.ptp(path, axis=0).max())
    corners = path[corners_of(path, HOOK_SPANS * span)]
    steps = np.hypot(*np.diff(corners, axis=0).T)
    long = np.flatnonzero(steps > 2 * HOOK_SPANS * span)
    course = corners[long[0] : long[-1] + 2] if len(long) else corners
    return bool(np.abs(turns_along(course)).sum() < SHAFT_TURNS)


def _may_be_head(part: Shape, tip: Points, shaft: Shape) -> bool:
    return (
        part is not shaft
        and part.span < LARGEST_HEAD_SHAFTS * shaft.span
        and part.length < HEAD_INK_SPANS * part.span
        and abs(complex(*(part.centre - tip))) < HEAD_OFFSET_SPANS * part.span
    )


def _crowding(scene: Scene, shapes: Sequence[Shape], size: float) -> list[Shape]:
    """The strokes so close beside these that all would be letters of one word."""
    box = box_around(shapes)
    is_upright = box.height > UPRIGHT_ASPECT * box.width
    clearance = (UPRIGHT_CLEARANCE_LETTERS if is_upright else CLEARANCE_LETTERS) * size
    return [
        other
        for other in scene.near(shapes[0])
        if other not in shapes
        and not 0 < LONG_LETTERS * size < other.size
        and -box.x_overlap(other.box) < clearance
        and box.y_overlap(other.box) >= min(other.box.height, box.height) / 2
    ]


def _with_second_head(arrow: Arrow, near: Sequence[Shape]) -> Arrow:
    shape = arrow.shapes[0]
    for part in near:
        if abs(part.order - shape.order) <= MOST_HEAD_STROKES and _may_be_head(
            part, arrow.shaft[0], shape
        ):
            head = Head(part.path, arrow.shaft[::-1])
            if head.straddles() and head.is_swept() and head.is_neat():
                return Arrow((*arrow.shapes, part), arrow.shaft)
    return arrow


def _lengthened(scene: Scene, arrow: Arrow) -> Arrow:
    """With the stroke that its shaft continues, if the pen was lifted on the way."""
    shaft = arrow.shapes[0]
    for other in scene.near(shaft):
        if abs(other.order - shaft.order) > MOST_HEAD_STROKES or not _is_plain(other.path):
            continue
        path = min(other.path, other.path[::-1], key=lambda p: np.hypot(*(p[-1] - arrow.shaft[0])))
        joint = np.hypot(*(path[-1] - arrow.shaft[0]))
        overlap = min(other.distance_to(arrow.shaft[0]), shaft.distance_to(path[-1]))
        shorter = min(shaft.span, other.span)
        is_redrawn = other.order == shaft.order - 1 and joint < shaft.span < other.span
        is_no_letter = other.span > LONG_LETTERS * scene.letter_size(other)
        if (joint < JOINT_SPANS * shorter and is_no_letter) or (
            is_redrawn and overlap < JOINT_SPANS * shorter
        ):
            return Arrow((other, *arrow.shapes), np.concatenate([path, arrow.shaft]))
    return arrow
