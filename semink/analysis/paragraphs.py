"""The line network has learned from short notes, and cuts a long paragraph into pieces."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

from semink.ink.lines import TextLine
from semink.ink.neighbours import connected

FEWEST_LINES = 6  # of like width, for them to be a paragraph and not a list
LIKE_WIDTH = 0.8
WIDEST_GAP_HEIGHTS = 0.8


def with_long_paragraphs(notes: Sequence[list[TextLine]]) -> list[list[TextLine]]:
    """Joins the notes that share a block of full lines, written one after another."""
    owners = {line: number for number, note in enumerate(notes) for line in note}
    in_time = sorted(owners, key=lambda line: line.shapes[len(line.shapes) // 2].order)
    blocks = (list(run) for runs_on, run in groupby(pairwise(in_time), _runs_on) if runs_on)
    links = [
        (owners[upper], owners[lower])
        for block in blocks
        if len(block) + 1 >= FEWEST_LINES
        for upper, lower in block
    ]
    return [
        [line for note in sorted(group, key=lambda note: note[0].box.y0) for line in note]
        for group in connected(notes, links)
    ]


def _runs_on(pair: tuple[TextLine, TextLine]) -> bool:
    upper, lower = pair
    gap = (lower.box.y0 - upper.box.y1) / upper.room
    return (
        not lower.bullet
        and upper.pen.color == lower.pen.color
        and upper.box.centre[1] < lower.box.centre[1]
        and gap < WIDEST_GAP_HEIGHTS
        and upper.box.x_overlap(lower.box) > LIKE_WIDTH * max(upper.box.width, lower.box.width)
    )
