"""The ink that is left once marks are taken out: notes, with their flourishes, and drawings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.ink.box import Box
from semink.ink.lines import TextLine, lines_of
from semink.ink.neighbours import neighbours
from semink.ink.outlines import is_rule
from semink.ink.paragraphs import find_blocks, split_block
from semink.ink.shapes import Shape, box_around, turned
from semink.interpret.annotation import Annotation
from semink.interpret.findings import Note

UNDERLINE_HEIGHTS = 1.0  # the least length of a line under handwriting
UNDER_INK_SHARE = 0.8  # of the ink over an underline's stretch lies above it
FLOURISH_REACH_HEIGHTS = 1.5
HATCHING_INK_HEIGHTS = 6.0
HATCHING_ALIGNMENT = 0.88  # 1 if all of it is parallel
FRAME_HEIGHTS = 10.0  # a taller loop is a drawing that has writing in it
SPECK_POINTS = 2.0  # a lone stroke this small is a slip of the pen


def find_notes(
    shapes: Sequence[Shape], flourishes: Sequence[Shape], page: int, split: bool
) -> tuple[list[Note], list[Shape]]:
    """The notes, and the strokes that belong to none.

    `flourishes` are not read, but go to the writing that they adjoin, as its underlines do.
    With `split`, each paragraph and list item is a note of its own.
    """
    lines, loose = writing_lines(shapes)
    lines, loose = _hand_out_underlines(lines, [*flourishes, *loose])
    blocks = find_blocks(lines)
    if split:
        blocks = [part for block in blocks for part in split_block(block)]
    owners = [(i, line) for i, block in enumerate(blocks) for line in block]
    reach = FLOURISH_REACH_HEIGHTS * max((line.height for line in lines), default=0)
    near = neighbours([shape.box for shape in loose], [line.box for _, line in owners], reach)
    extras: list[list[Shape]] = [[] for _ in blocks]
    strays = []
    for shape, indices in zip(loose, near, strict=True):
        owner = next((owners[k][0] for k in indices if _adorns(shape, owners[k][1])), None)
        (strays if owner is None else extras[owner]).append(shape)
    return [note_of(b, extra, page) for b, extra in zip(blocks, extras, strict=True)], strays


def writing_lines(shapes: Sequence[Shape]) -> tuple[list[TextLine], list[Shape]]:
    """Lines to read, and the lone dashes, specks and hatching that were among them."""
    lines, loose = [], []
    for line in lines_of(shapes):
        rules = [shape for shape in line.shapes if shape.is_straight and is_rule(shape, line.angle)]
        rest = [shape for shape in line.shapes if shape not in rules]
        if (
            (all(shape.span < SPECK_POINTS for shape in rest)
            and (rules or len(rest) < 3))
            or _is_hatching(line)
        ):
            loose += line.shapes
            continue
        under = _underlines(rules, replace(line, shapes=tuple(rest))) if rules else []
        letters = tuple(shape for shape in line.shapes if shape not in under)
        lines.append(TextLine(letters, line.angle, tuple(under)))
    return lines, loose


def _underlines(rules: Sequence[Shape], line: TextLine) -> list[Shape]:
    x, y = turned(line.ink, line.angle).T
    found = []
    for rule in rules:
        along, down = turned(rule.path, line.angle).T
        over = (x > along.min()) & (x < along.max())
        is_close = down.mean() - np.median(y) < FLOURISH_REACH_HEIGHTS * line.height
        if rule.span > UNDERLINE_HEIGHTS * line.height and is_close and over.any():
            order = along.argsort()
            is_above = y[over] < np.interp(x[over], along[order], down[order])
            if is_above.mean() > UNDER_INK_SHARE and np.ptp(x[over]) > rule.span / 2:
                found.append(rule)
    return found


def _hand_out_underlines(
    lines: Sequence[TextLine], loose: Sequence[Shape]
) -> tuple[list[TextLine], list[Shape]]:
    """The lines with the loose rules that run under them, and what is still loose."""
    boxes = [line.box for line in lines]
    near = neighbours(boxes, [shape.box for shape in loose], [line.height for line in lines])
    free = dict.fromkeys(loose)
    underlined = []
    for line, indices in zip(lines, near, strict=True):
        rules = [loose[i] for i in indices if loose[i] in free and is_rule(loose[i], line.angle)]
        under = _underlines(rules, line) if rules else []
        for rule in under:
            del free[rule]
        underlined.append(replace(line, underlines=(*line.underlines, *under)) if under else line)
    return underlined, list(free)


def _is_hatching(line: TextLine) -> bool:
    """Whether it is much ink that nearly all runs one way."""
    if sum(shape.length for shape in line.shapes) < HATCHING_INK_HEIGHTS * line.height:
        return False
    steps = np.diff([shape.path[::2] for shape in line.shapes], axis=1).reshape(-1, 2) @ [1, 1j]
    steps = steps[steps != 0]
    return bool(abs((steps**2 / np.abs(steps)).sum()) > HATCHING_ALIGNMENT * np.abs(steps).sum())


def _adorns(shape: Shape, line: TextLine) -> bool:
    mine, theirs = Box.around(turned(shape.path, line.angle)), line.frame(line.angle)
    is_near = mine.distance_to(theirs) < FLOURISH_REACH_HEIGHTS * line.height
    is_around = mine.contains(*theirs.centre) and mine.height < FRAME_HEIGHTS * line.height
    is_along = mine.height < line.height and mine.x_overlap(theirs) > mine.width / 3
    return is_near and (shape.span < line.height or is_around or is_along)


def note_of(lines: Sequence[TextLine], extras: Sequence[Shape], page: int) -> Note:
    written = [shape for line in lines for shape in line.shapes]
    under = [shape for line in lines for shape in line.underlines]
    shapes = sorted([*written, *under, *extras], key=lambda shape: shape.order)
    first = (written or shapes)[0].stroke
    annotation = Annotation(
        page,
        box_around(written or shapes),
        writing=tuple(shape.stroke for shape in shapes),
        color=first.color,
        author=first.author,
        created=first.created,
    )
    return Note(annotation, tuple(lines))
