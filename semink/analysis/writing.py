"""The ink that is left once marks are taken out: notes, with their flourishes, and drawings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.analysis.annotation import Annotation
from semink.analysis.findings import Note
from semink.ink.box import Box
from semink.ink.lines import TextLine, lines_of
from semink.ink.neighbours import neighbours
from semink.ink.outlines import is_rule
from semink.ink.paragraphs import find_blocks, split_block
from semink.ink.shapes import Shape, as_complex, box_around, turned
from semink.ink.stroke import Stroke

MOST_LINES = 40  # in one note, so that the work on a page stays linear
UNDERLINE_HEIGHTS = 1.0  # the least length of a line under handwriting
UNDER_INK_SHARE = 0.8  # of the ink over an underline's stretch lies above it
UNDERLINED_SHARE = 0.35  # of an underline has writing over it
LONGEST_BAR_HEIGHTS = 1.5  # of a T
CLEAR_HEIGHTS = 0.25
FLOURISH_REACH_HEIGHTS = 1.5
HATCHING_INK_HEIGHTS = 6.0
SHADING_INK_SIDES = 8.0  # against width and height together; writing has about 3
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
    blocks = [b[i : i + MOST_LINES] for b in blocks for i in range(0, len(b), MOST_LINES)]
    owners = {line: i for i, block in enumerate(blocks) for line in block}
    extras: list[list[Shape]] = [[] for _ in blocks]
    strays: list[Shape] = []
    for shape, near in zip(loose, _lines_near(loose, lines), strict=True):
        owner = next((owners[line] for line in near if _adorns(shape, line)), None)
        (strays if owner is None else extras[owner]).append(shape)
    return [note_of(b, extra, page) for b, extra in zip(blocks, extras, strict=True)], strays


def writing_lines(shapes: Sequence[Shape]) -> tuple[list[TextLine], list[Shape]]:
    """Lines to read, and the rules, specks and hatching that were among them."""
    lines: list[TextLine] = []
    loose: list[Shape] = []
    for line in lines_of(shapes):
        rules = [shape for shape in line.shapes if shape.is_straight and is_rule(shape, line.angle)]
        rest = tuple(shape for shape in line.shapes if shape not in rules)
        is_specks = all(shape.span < SPECK_POINTS for shape in rest) and (rules or len(rest) < 3)
        if is_specks or _is_hatching(line):
            loose += line.shapes
            continue
        letters = TextLine(rest, line.angle)
        clear = [rule for rule in rules if _runs_under(rule, letters) or _runs_over(rule, letters)]
        loose += clear
        lines.append(TextLine(tuple(s for s in line.shapes if s not in clear), line.angle))
    return lines, loose


def _rises(rule: Shape, line: TextLine, least_share: float) -> np.ndarray:
    """How far above a long rule the line's ink is, in heights, if that share of it has ink by."""
    x, y = turned(line.ink, line.angle).T
    along, down = turned(rule.path, line.angle).T
    over = (x > along.min()) & (x < along.max())
    is_long = rule.span > UNDERLINE_HEIGHTS * line.height
    if not is_long or not over.any() or np.ptp(x[over]) < least_share * rule.span:
        return np.empty(0)
    order = along.argsort()
    return np.asarray((np.interp(x[over], along[order], down[order]) - y[over]) / line.height)


def _runs_under(rule: Shape, line: TextLine) -> bool:
    rises = _rises(rule, line, UNDERLINED_SHARE)
    return bool(len(rises) and (rises > 0).mean() > UNDER_INK_SHARE)


def _runs_over(rule: Shape, line: TextLine) -> bool:
    """Whether it is clear above the ink, so no bar of a T: the underline of the line above."""
    rises = _rises(rule, line, 0)
    is_long = rule.span > LONGEST_BAR_HEIGHTS * line.height
    steps = {shape.order - rule.order for shape in line.shapes}
    if -1 in steps or (1 in steps and not is_long):
        return False
    return bool(len(rises) and rises.max() < 0 and (is_long or rises.max() < -CLEAR_HEIGHTS))


def _hand_out_underlines(
    lines: Sequence[TextLine], loose: Sequence[Shape]
) -> tuple[list[TextLine], list[Shape]]:
    """The lines with the rules that run under them, and what is still loose."""
    under: dict[TextLine, list[Shape]] = {line: [] for line in lines}
    rest: list[Shape] = []
    for shape, near in zip(loose, _lines_near(loose, lines), strict=True):
        above = (line for line in near if is_rule(shape, line.angle) and _runs_under(shape, line))
        line = next(above, None)
        (under[line] if line and _adorns(shape, line) else rest).append(shape)
    return [TextLine(line.shapes, line.angle, tuple(under[line])) for line in lines], rest


def _lines_near(shapes: Sequence[Shape], lines: Sequence[TextLine]) -> list[list[TextLine]]:
    reach = FLOURISH_REACH_HEIGHTS * max((line.height for line in lines), default=0)
    near = neighbours([shape.box for shape in shapes], [line.box for line in lines], reach, 6)
    return [[lines[i] for i in indices] for indices in near]


def _is_hatching(line: TextLine) -> bool:
    """Whether it is much ink that fills a small area, or nearly all runs one way."""
    if line.length < HATCHING_INK_HEIGHTS * line.height:
        return False
    frame = line.frame(line.angle)
    if line.length > SHADING_INK_SIDES * (frame.width + frame.height):
        return True
    steps = np.concatenate([np.diff(as_complex(shape.path[::2])) for shape in line.shapes])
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


def parted(note: Note, groups: Sequence[Sequence[TextLine]]) -> list[Note]:
    """A note for each group of the note's lines. Its flourishes go to the nearest."""
    parts = [note_of(lines, [], note.annotation.page) for lines in groups]
    boxes = [part.annotation.box for part in parts]
    owners = {stroke: i for i, part in enumerate(parts) for stroke in part.annotation.writing}
    ink: list[list[Stroke]] = [[] for _ in parts]
    for stroke in note.annotation.writing:
        if stroke not in owners:
            owners[stroke] = int(np.argmin([stroke.box.distance_to(box) for box in boxes]))
        ink[owners[stroke]].append(stroke)
    return [
        Note(replace(part.annotation, writing=tuple(strokes)), part.lines)
        for part, strokes in zip(parts, ink, strict=True)
    ]
