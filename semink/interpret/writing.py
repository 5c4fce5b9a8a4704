"""The ink that is left once marks are taken out: notes, with their flourishes, and drawings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.ink.box import Box
from semink.ink.lines import TextLine, lines_of
from semink.ink.neighbours import connected, neighbours
from semink.ink.outlines import is_rule
from semink.ink.paragraphs import find_blocks, split_block
from semink.ink.shapes import Shape, box_around, turned
from semink.interpret.annotation import Annotation
from semink.interpret.findings import Note

UNDERLINE_HEIGHTS = 1.0  # the least length of a line under handwriting
UNDER_INK_SHARE = 0.8  # of the ink over an underline's stretch lies above it
FLOURISH_REACH_HEIGHTS = 1.5
SPECK_POINTS = 2.0  # a lone stroke this small is a slip of the pen
DRAWING_GAP_LINES = 1.0


def find_notes(
    shapes: Sequence[Shape], flourishes: Sequence[Shape], page: int, split: bool
) -> tuple[list[Note], list[Shape]]:
    """The notes, and the strokes that belong to none.

    `flourishes` are not read, but go to the writing that they adjoin, as its underlines do.
    With `split`, each paragraph and list item is a note of its own.
    """
    lines, loose = writing_lines(shapes)
    blocks = find_blocks(lines)
    if split:
        blocks = [part for block in blocks for part in split_block(block)]
    owners = [(i, line) for i, block in enumerate(blocks) for line in block]
    loose = [*flourishes, *loose]
    reach = FLOURISH_REACH_HEIGHTS * max((line.height for line in lines), default=0)
    near = neighbours([shape.box for shape in loose], [line.box for _, line in owners], reach)
    extras: list[list[Shape]] = [[] for _ in blocks]
    strays = []
    for shape, indices in zip(loose, near, strict=True):
        owner = next((owners[k][0] for k in indices if _adorns(shape, owners[k][1])), None)
        (strays if owner is None else extras[owner]).append(shape)
    return [note_of(b, extra, page) for b, extra in zip(blocks, extras, strict=True)], strays


def writing_lines(shapes: Sequence[Shape]) -> tuple[list[TextLine], list[Shape]]:
    """Lines to read, and the underlines, lone dashes and specks that were among them."""
    lines, loose = [], []
    for line in lines_of(shapes):
        rules = [shape for shape in line.shapes if shape.is_straight and is_rule(shape, line.angle)]
        rest = [shape for shape in line.shapes if shape not in rules]
        if all(shape.span < SPECK_POINTS for shape in rest) and (rules or len(rest) < 3):
            loose += line.shapes
            continue
        under = _underlines(rules, replace(line, shapes=tuple(rest))) if rules else []
        loose += under
        lines.append(replace(line, shapes=tuple(s for s in line.shapes if s not in under)))
    return lines, loose


def _underlines(rules: Sequence[Shape], line: TextLine) -> list[Shape]:
    x, y = turned(line.ink, line.angle).T
    found = []
    for rule in rules:
        along, down = turned(rule.path, line.angle).T
        over = (x > along.min()) & (x < along.max())
        if rule.span > UNDERLINE_HEIGHTS * line.height and over.any():
            order = along.argsort()
            is_above = y[over] < np.interp(x[over], along[order], down[order])
            if is_above.mean() > UNDER_INK_SHARE and np.ptp(x[over]) > rule.span / 2:
                found.append(rule)
    return found


def _adorns(shape: Shape, line: TextLine) -> bool:
    mine, theirs = Box.around(turned(shape.path, line.angle)), line.frame(line.angle)
    is_near = mine.distance_to(theirs) < FLOURISH_REACH_HEIGHTS * line.height
    is_small = shape.span < 2 * line.height
    is_around = mine.contains(*theirs.centre)
    return is_near and (is_small or is_around or mine.x_overlap(theirs) > mine.width / 3)


def note_of(lines: Sequence[TextLine], extras: Sequence[Shape], page: int) -> Note:
    written = [shape for line in lines for shape in line.shapes]
    shapes = sorted([*written, *extras], key=lambda shape: shape.order)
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


def find_drawings(shapes: Sequence[Shape], page: int, line_height: float) -> list[Note]:
    boxes = [shape.box for shape in shapes]
    near = neighbours(boxes, boxes, DRAWING_GAP_LINES * line_height)
    groups = connected(shapes, ((i, j) for i, js in enumerate(near) for j in js))
    return [
        note_of([], group, page)
        for group in groups
        if len(group) > 2 or any(shape.span > SPECK_POINTS for shape in group)
    ]
