"""Lines of handwriting that belong together: a margin note, a paragraph, an item of a list."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from semink.ink.box import Box
from semink.ink.lines import TextLine, top_down
from semink.ink.neighbours import connected, neighbours
from semink.ink.shapes import is_same_pen, turned
from semink.ink.stroke import Stroke

PITCH_HEIGHTS = 1.7  # from the middle of a line to that of the next
RUN_PITCH_HEIGHTS = 2.5  # if the one was written straight after the other
SIDEWAYS_HEIGHTS = 0.0  # the gap between lines that are not under one another
RUN_SIDEWAYS_HEIGHTS = 2.5
HEIGHT_RATIO = 2.2
RUN_HEIGHT_RATIO = 3.0
LUMP_ASPECT = 1.6
LUMP_RATIO = 1.9
MOST_TILT_RADIANS = np.radians(25)
SHORT_LINE_HEIGHTS = 2.5  # a shorter line says little about its height or direction
RUN_STROKES = 3  # an underline or two may come between lines that follow each other
ALIGNED_HEIGHTS = 1.5  # an underline ends a note, unless the next line starts this near its margin
OUTDENT_HEIGHTS = 5.0  # a line that starts this far before the margin starts another note
BULLET_HEIGHTS = 0.45
BULLET_GAP_HEIGHTS = 0.25
BREAK_PITCHES = 1.5  # a step this many times the block's usual one starts a paragraph


def find_blocks(lines: Sequence[TextLine]) -> list[list[TextLine]]:
    """The lines in blocks, each top to bottom."""
    in_sequence = _sequences(lines)
    boxes = [line.box for line in lines]
    near = neighbours(boxes, boxes, [RUN_SIDEWAYS_HEIGHTS * line.height for line in lines])
    pairs = {(min(i, j), max(i, j)) for i, js in enumerate(near) for j in js if i != j}
    links = [
        (i, j)
        for i, j in sorted(pairs)
        if _belong_together(lines[i], lines[j], (i, j) in in_sequence)
    ]
    return [
        part for block in connected(lines, links) for part in _split_at_margins(top_down(block))
    ]


def _sequences(lines: Sequence[TextLine]) -> set[tuple[int, int]]:
    """Pairs of lines of which one was written straight after the other."""
    strokes = sorted((shape.order, i) for i, line in enumerate(lines) for shape in line.shapes)
    return {
        (min(i, j), max(i, j))
        for (first, i), (second, j) in pairwise(strokes)
        if second - first <= RUN_STROKES
    }


def _split_at_margins(block: Sequence[TextLine]) -> list[list[TextLine]]:
    """Notes that crowd each other differ in where their lines start."""
    angle = max(block, key=lambda line: len(line.shapes)).angle
    height = float(np.median([line.height for line in block]))
    parts, margin = [[block[0]]], block[0].frame(angle).x0
    for above, line in pairwise(block):
        start = line.frame(angle).x0
        indent = min(abs(start - margin), abs(start - above.frame(angle).x0))
        is_below = _pitch(line, above) > height / 2
        middle = line.frame(angle).centre[1]
        is_ruled_off = any(turned(rule.centre, angle)[1] < middle for rule in above.underlines)
        is_closed = is_ruled_off and indent > ALIGNED_HEIGHTS * height
        if is_below and (is_closed or start < margin - OUTDENT_HEIGHTS * height):
            parts.append([])
            margin = start
        parts[-1].append(line)
        margin = min(margin, start)
    return parts


def _belong_together(one: TextLine, other: TextLine, in_sequence: bool) -> bool:
    if not is_same_pen(_pen(one), _pen(other)) or _dwarfs(one, other) or _dwarfs(other, one):
        return False
    short, long = sorted((one, other), key=lambda line: line.frame(line.angle).width)
    mine, theirs = short.frame(long.angle), long.frame(long.angle)
    low, high = sorted((one.room, other.room))
    if mine.width < SHORT_LINE_HEIGHTS * long.height < theirs.width and short.height < long.height:
        height = long.room
    elif (
        high > (RUN_HEIGHT_RATIO if in_sequence else HEIGHT_RATIO) * low
        or abs(np.angle(np.exp(1j * (one.angle - other.angle)))) > MOST_TILT_RADIANS
    ):
        return False
    else:
        height = (low + high) / 2
    sideways = RUN_SIDEWAYS_HEIGHTS if in_sequence else SIDEWAYS_HEIGHTS
    pitch = RUN_PITCH_HEIGHTS if in_sequence else PITCH_HEIGHTS
    return -mine.x_overlap(theirs) <= sideways * height and _pitch(short, long) < pitch * height


def _dwarfs(one: TextLine, other: TextLine) -> bool:
    """Whether the first is a tall lump beside the other's writing: a drawing, most likely."""
    is_squat = one.frame(one.angle).width < LUMP_ASPECT * one.height
    is_long = other.frame(other.angle).width > SHORT_LINE_HEIGHTS * other.height
    return is_squat and is_long and one.height > LUMP_RATIO * other.height


def _pen(line: TextLine) -> Stroke:
    return line.strokes[len(line.strokes) // 2]


def _pitch(one: TextLine, other: TextLine) -> float:
    """The distance between their middles, where the first lies."""
    mine, theirs = turned(one.ink, other.angle), turned(other.ink, other.angle)
    away = np.abs(theirs[:, 0] - mine[:, 0].mean())
    near = away <= max(np.ptp(mine[:, 0]) / 2, away.min() + 3 * other.height)
    return float(abs(np.median(mine[:, 1]) - np.median(theirs[near, 1])))


def split_block(block: Sequence[TextLine]) -> list[list[TextLine]]:
    """A block's paragraphs and list items."""
    pitches = [_pitch(line, above) for above, line in pairwise(block)]
    steps = [
        pitch for pitch, line in zip(pitches, block[1:], strict=True) if pitch > line.height / 2
    ]
    widest = BREAK_PITCHES * float(np.median(steps)) if len(steps) > 1 else np.inf
    parts = [[block[0]]]
    for line, pitch in zip(block[1:], pitches, strict=True):
        if pitch > widest or bullet_of(line):
            parts.append([])
        parts[-1].append(line)
    return parts


def bullet_of(line: TextLine) -> list[int]:
    """Which of the line's strokes make a dash or a dot before its words."""
    boxes = [Box.around(turned(shape.path, line.angle)) for shape in line.shapes]
    order = sorted(range(len(boxes)), key=lambda i: boxes[i].x0)
    for count in range(1, min(len(order), 3)):
        bullet = Box.union(boxes[i] for i in order[:count])
        gap = boxes[order[count]].x0 - bullet.x1
        if bullet.height < BULLET_HEIGHTS * line.height and gap > BULLET_GAP_HEIGHTS * line.height:
            is_plain = (
                count > 1 or line.shapes[order[0]].is_straight or bullet.width < 1.5 * bullet.height
            )
            return order[:count] if is_plain else []
    return []
