"""Lines of handwriting, from the strokes that the network has put together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from semink.ink.lines import TextLine
from semink.ink.neighbours import neighbours
from semink.ink.shapes import Shape, turned
from semink.ink.trace import Points

BULLET_REACH_HEIGHTS = 2.0  # from a bullet to its line's first letter
WIDEST_BULLET_HEIGHTS = 3.0
BULLET_DROP_HEIGHTS = 0.7
UNDERLINE_DROP_HEIGHTS = 1.3
LEVEL_RADIANS = 0.2  # a short line that leans less is taken as level
LONG_LINE_ASPECT = 5.0  # a longer line shows its own direction better than its strokes do
BACKWARD_SHARE = 0.25  # of strokes that jump back, for the file's order to be none of writing
CROSSED_SHARE = 0.6  # of a stroke's width


def line_of(shapes: Sequence[Shape], directions: Points) -> TextLine:
    """`directions` are those in which the network takes each stroke to be written."""
    x, y = np.array([shape.length + 1e-9 for shape in shapes]) @ directions
    line = TextLine(tuple(shapes), float(np.arctan2(y, x)))
    along, down = (turned(line.ink, line.angle) - turned(line.ink, line.angle).mean(axis=0)).T
    if np.ptp(along) > LONG_LINE_ASPECT * line.height:
        line = replace(line, angle=line.angle + float(np.arctan(along @ down / (along @ along))))
    elif abs(line.angle) < LEVEL_RADIANS:
        line = replace(line, angle=0.0)
    xs = turned(np.array([shape.path for shape in shapes]), line.angle)[..., 0]
    left, right = xs.min(axis=1), xs.max(axis=1)
    if (right[1:] < left[:-1] - line.height / 2).sum() > BACKWARD_SHARE * len(shapes):
        return replace(line, shapes=tuple(shapes[i] for i in np.argsort(left, kind="stable")))
    return line


def with_bullets_and_underlines(
    lines: Sequence[TextLine], strokes: Sequence[tuple[Role, Shape]]
) -> list[TextLine]:
    """Each line with the strokes that stand just before it, and those that run under it."""
    wanted = (Role.BULLET, Role.ARROW, Role.STAR, Role.FLOURISH)
    strokes = [(role, shape) for role, shape in strokes if role in wanted]
    reach = BULLET_REACH_HEIGHTS * max((line.room for line in lines), default=0)
    near = neighbours([shape.box for _, shape in strokes], [line.box for line in lines], reach, 4)
    bullets: list[list[Shape]] = [[] for _ in lines]
    underlines: list[list[Shape]] = [[] for _ in lines]
    for (role, shape), indices in zip(strokes, near, strict=True):
        found, fits = (underlines, _runs_under) if role == Role.FLOURISH else (bullets, _leads)
        if (index := next((i for i in indices if fits(shape, lines[i])), None)) is not None:
            found[index].append(shape)
    return [
        replace(line, bullet=tuple(bullet), underlines=tuple(under)) if bullet or under else line
        for line, bullet, under in zip(lines, bullets, underlines, strict=True)
    ]


def _leads(shape: Shape, line: TextLine) -> bool:
    """Whether it ends just before the line. An arrow may come from far above."""
    box, frame = Box.around(turned(shape.path, line.angle)), line.frame(line.angle)
    return (
        box.width < WIDEST_BULLET_HEIGHTS * line.room
        and -line.room / 2 < frame.x0 - box.x1 < BULLET_REACH_HEIGHTS * line.room
        and box.centre[0] < frame.x0
        and abs(box.y1 - line.middle) < BULLET_DROP_HEIGHTS * line.room
    )


def _runs_under(shape: Shape, line: TextLine) -> bool:
    box, frame = Box.around(turned(shape.path, line.angle)), line.frame(line.angle)
    drop = box.centre[1] - line.middle
    return (
        box.height < line.room
        and 0 < drop < UNDERLINE_DROP_HEIGHTS * line.room
        and box.x_overlap(frame) > box.width / 2
    )


def without_crossed_out(
    lines: Sequence[TextLine], strokes: Sequence[tuple[Role, Shape]]
) -> list[TextLine]:
    """Carets, crossings-out and the letters under those become each line's `corrections`."""
    marks = [(role, s) for role, s in strokes if role in (Role.CROSSING_OUT, Role.CARET)]
    near = neighbours([shape.box for _, shape in marks], [line.box for line in lines], 0, 4)
    found: list[set[Shape]] = [set() for _ in lines]
    for (role, mark), indices in zip(marks, near, strict=True):
        if indices:
            index = min(indices, key=lambda i: lines[i].drop_to(mark.box.centre))
            crossed = _under(mark, lines[index]) if role == Role.CROSSING_OUT else []
            found[index].update([mark, *crossed])
    return [_corrected(line, own) if own else line for line, own in zip(lines, found, strict=True)]


def _under(mark: Shape, line: TextLine) -> list[Shape]:
    over, *boxes = (Box.around(turned(s.path, line.angle)) for s in (mark, *line.shapes))
    return [
        shape
        for shape, box in zip(line.shapes, boxes, strict=True)
        if box.x_overlap(over) >= CROSSED_SHARE * box.width
    ]


def _corrected(line: TextLine, corrections: set[Shape]) -> TextLine:
    kept = tuple(shape for shape in line.shapes if shape not in corrections)
    ordered = sorted(corrections - set(() if kept else line.shapes), key=lambda s: s.order)
    return replace(line, shapes=kept or line.shapes, corrections=tuple(ordered), is_void=not kept)
