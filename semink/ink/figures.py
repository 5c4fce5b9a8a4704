"""Ink that is plainly no writing: frames around words, outsize strokes, shading and hatching."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median

from semink.ink.neighbours import connected
from semink.ink.outlines import Loop, is_rule
from semink.ink.scene import CURLY_TURNS, Scene
from semink.ink.shapes import Shape, box_around

FRAME_LETTERS = 1.6  # a loop this much larger than the writing inside it is a frame
FRAMED_SHARE = 0.8  # of a stroke
FIGURE_LETTERS = 4.0  # a plain stroke this much larger than the writing around it is none of it
FIGURE_TURNS = 1.5
SHADING_SPANS = 11.0  # the ink of a stroke that fills an area
BLOB_LETTERS = 0.7  # a smaller one is a dot or a bullet
PLAIN_WAVES = 2.0
PART_LETTERS = 1.2
JOINT_LETTERS = 0.3
FEWEST_PARTS = 5  # a capital has four at most
CONSTRUCTION_LETTERS = 2.0  # both ways
HATCH_NEIGHBOURS = 4
HATCH_GAP_SPANS = 0.35
HATCH_TILT_SINE = 0.25


def take_frames(scene: Scene, loops: Sequence[Loop]) -> list[Shape]:
    """Circles and boxes around handwriting."""
    frames: list[Shape] = []
    insides = scene.within([loop.box for loop in loops], [0.0] * len(loops))
    for loop, near in zip(loops, insides, strict=True):
        if all(shape in scene for shape in loop.shapes) and _is_frame(scene, loop, near):
            frames += loop.shapes
            scene.take(loop.shapes)
    return frames


def _is_frame(scene: Scene, loop: Loop, near: Sequence[Shape]) -> bool:
    box = loop.box
    span = max(box.width, box.height)
    if span < FRAME_LETTERS * scene.letter_size(loop.shapes[0], without=loop.shapes):
        return False
    held = [
        shape
        for shape in near
        if shape not in loop.shapes
        and box.contains(*shape.centre)
        and loop.holds(shape.path[::8]).mean() > FRAMED_SHARE
    ]
    is_filled = sum(shape.length for shape in held) > span / 2
    return is_filled and span > FRAME_LETTERS * median(shape.size for shape in held)


def take_figures(scene: Scene, largest_lone_letter: float) -> list[Shape]:
    """Strokes too large or too dense to be letters, but for those that cross handwriting out."""
    hatching = {shape for shape in scene.free if _is_hatch(scene, shape)}
    joined = _constructions(scene)
    figures = []
    for shape in scene.free:
        size = scene.letter_size(shape, without=hatching)
        is_plain = shape.bend < FIGURE_TURNS or shape.is_straight
        is_large = is_plain and shape.size > (FIGURE_LETTERS * size or largest_lone_letter)
        is_shading = shape.length > SHADING_SPANS * shape.span and shape.span > BLOB_LETTERS * size
        may_correct = is_shading or (is_large and is_rule(shape))
        if may_correct and shape not in hatching and _crosses_out(scene, shape, hatching):
            continue
        if (
            is_large
            or is_shading
            or shape in hatching
            or shape in joined
            or _is_amid(scene, shape, hatching)
        ):
            figures.append(shape)
    scene.take(figures)
    return figures


def _constructions(scene: Scene) -> set[Shape]:
    """Strokes of figures built from lines: many, plain, longer than letters, and meeting."""
    curly = [shape for shape in scene.free if shape.bend > CURLY_TURNS and not shape.is_straight]
    if not curly:
        return set()
    size = median(shape.size for shape in curly)
    parts = [
        s
        for s in scene.free
        if s.span > PART_LETTERS * size and (s.waves < PLAIN_WAVES or s.is_straight)
    ]
    places = {part: i for i, part in enumerate(parts)}
    joints = [
        (places[part], places[other])
        for part in parts
        for other in scene.near(part)
        if other in places
        and part.box.distance_to(other.box) < size
        and other.distance_to(part.path[[0, -1]]) < JOINT_LETTERS * size
    ]
    return {
        part
        for group in connected(parts, joints)
        if len(group) >= FEWEST_PARTS
        and min((box := box_around(group)).width, box.height) > CONSTRUCTION_LETTERS * size
        for part in group
    }


def _is_hatch(scene: Scene, shape: Shape) -> bool:
    """Whether it is one of many straight strokes that lie close and parallel."""
    if not shape.is_straight:
        return False
    x, y = shape.box.centre
    cos, sin = math.cos(shape.axis), math.sin(shape.axis)
    beside = sum(
        other.is_straight
        and other.span > shape.span / 4
        and abs(math.sin(other.axis - shape.axis)) < HATCH_TILT_SINE
        and abs((other.box.centre[1] - y) * cos - (other.box.centre[0] - x) * sin)
        < HATCH_GAP_SPANS * shape.span
        and abs((other.box.centre[0] - x) * cos + (other.box.centre[1] - y) * sin)
        < max(shape.span, other.span) / 2
        for other in scene.near(shape)
    )
    return beside >= HATCH_NEIGHBOURS


def _is_amid(scene: Scene, shape: Shape, hatching: set[Shape]) -> bool:
    near = [other for other in scene.near(shape) if other in hatching]
    touched = sum(shape.box.distance_to(other.box) < other.span / 10 for other in near)
    return touched >= 2 and (
        shape.is_straight or (shape.waves < PLAIN_WAVES and shape.bend < FIGURE_TURNS)
    )


def _crosses_out(scene: Scene, shape: Shape, hatching: set[Shape]) -> bool:
    y = shape.centre[1]
    letters = [
        letter.box
        for letter in scene.letters_by(shape)
        if letter.length < SHADING_SPANS * letter.span
        and letter.size > shape.breadth / 3
        and letter not in hatching
    ]
    crossed = [box for box in letters if box.y0 < y < box.y1 - box.height / 5]
    return sum(max(box.x_overlap(shape.box), 0) for box in crossed) > shape.box.width / 3
