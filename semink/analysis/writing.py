"""Notes: lines of handwriting, with the flourishes that go with them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from semink.analysis.annotation import Annotation
from semink.analysis.findings import Note
from semink.analysis.networks.roles import Role
from semink.analysis.sorted_ink import InkGroup
from semink.ink.lines import TextLine
from semink.ink.neighbours import neighbours
from semink.ink.shapes import Shape, box_around
from semink.ink.stroke import Stroke

MOST_LINES = 40  # in one note, so that the work on a page stays linear
FLOURISH_REACH_HEIGHTS = 1.5
LARGEST_FLOURISH_HEIGHTS = 10.0  # a taller frame or brace is a drawing that has writing by it
SPECK_POINTS = 2.0  # a lone stroke this small is a slip of the pen


def notes_of(
    blocks: Sequence[Sequence[TextLine]],
    loose: Sequence[InkGroup],
    elsewhere: Collection[Stroke],
    page: int,
) -> tuple[list[Note], list[Shape]]:
    """The notes, and those of the `loose` strokes that belong to none.

    Strokes that are `elsewhere` stand before a line like a bullet, but are marks of their own.
    """
    specks = [block for block in blocks if _is_speck(block)]
    strays = [shape for block in specks for line in block for shape in line.shapes]
    blocks = [
        block[start : start + MOST_LINES]
        for block in blocks
        if block not in specks
        for start in range(0, len(block), MOST_LINES)
    ]
    owners = [(line, number) for number, block in enumerate(blocks) for line in block]
    extras = [[s for n in block for s in n.bullet if s.stroke not in elsewhere] for block in blocks]
    reach = FLOURISH_REACH_HEIGHTS * max((line.room for line, _ in owners), default=0)
    near = neighbours([group.box for group in loose], [line.box for line, _ in owners], reach, 6)
    bullets = {shape for line, _ in owners for shape in line.bullet}
    for group, indices in zip(loose, near, strict=True):
        owner = next((owners[i][1] for i in indices if _adorns(group, owners[i][0])), None)
        (strays if owner is None else extras[owner]).extend(
            s for s in group.shapes if s not in bullets
        )
    return [note_of(b, extra, page) for b, extra in zip(blocks, extras, strict=True)], strays


def _is_speck(lines: Sequence[TextLine]) -> bool:
    shapes = [shape for line in lines for shape in line.shapes]
    return len(shapes) < 3 and all(shape.span < SPECK_POINTS for shape in shapes)


def _adorns(group: InkGroup, line: TextLine) -> bool:
    box = group.box
    is_drawn = group.role in (Role.DRAWING, Role.ARROW)
    largest = line.room * (FLOURISH_REACH_HEIGHTS if is_drawn else LARGEST_FLOURISH_HEIGHTS)
    is_small = max(box.height, box.width * is_drawn) < largest
    return is_small and box.distance_to(line.box) < FLOURISH_REACH_HEIGHTS * line.room


def note_of(lines: Sequence[TextLine], extras: Sequence[Shape], page: int) -> Note:
    written = [shape for line in lines for shape in line.shapes]
    under = [shape for line in lines for shape in (*line.underlines, *line.corrections)]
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
        Note(replace(part.annotation, writing=tuple(strokes)), part.lines, note.transcript)
        for part, strokes in zip(parts, ink, strict=True)
    ]
