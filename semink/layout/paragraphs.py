"""Phrases gathered into paragraphs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from semink.ink.box import Box
from semink.layout.boxes import (
    Boxes,
    Mask,
    around,
    gaps,
    heights,
    linked_groups,
    near_groups,
    rows_of,
    stacked,
    weighted_median,
    widths,
)

PROSE_WIDTH_LINES = 10.0  # a phrase this long is part of a sentence, not a label or a number
THINNEST_PHRASE_LINES = 0.35
USUAL_LEADING_LINES = 0.4  # the clear space between two lines of a paragraph
WIDEST_LEADING_LINES = 1.8  # double spacing
BREAK_LINES = 0.45  # this much more than the page's leading parts two paragraphs
SPACE_HEIGHTS = 0.9  # the widest space within a line, in heights of that line
BULLET_WIDTH_LINES = 1.8
LONE_GAP_LINES = 3.0  # a bullet or a number belongs to text this near on its right
NUMBER_WIDTH_LINES = 2.5
LEAST_CONTENTS_ENTRIES = 5
LEAST_COLUMN_ROWS = 6
CROSSING_SHARE = 0.25  # of a group's rows may cross the gutter between two columns
LARGEST_TYPE_LINES = 4.0
STRAY_GAP_LINES = 2.0
INDENT_LINES = (0.7, 5.0)
PADDING_LINES = 0.2  # a line of type is a little taller than its ink


def find_paragraphs(phrases: Boxes, line: float) -> list[Box]:
    phrases = _with_leaders(phrases[heights(phrases) >= THINNEST_PHRASE_LINES * line], line)
    across, down = gaps(phrases)
    size = np.clip(
        np.minimum.outer(heights(phrases), heights(phrases)) / line, 1, LARGEST_TYPE_LINES
    )
    reach = (_leading(phrases, line) + BREAK_LINES * line) * size
    stacking = (across < 0) & (down <= reach)
    beside = (down < -THINNEST_PHRASE_LINES * line) & (across <= SPACE_HEIGHTS * size * line)
    bullet = (widths(phrases) <= BULLET_WIDTH_LINES * line) & ~_end_lines(phrases, line)
    leads = bullet[:, None] & np.less.outer(phrases[:, 0], phrases[:, 0])
    beside |= leads & (down < 0) & (across <= LONE_GAP_LINES * line)
    found = [
        around(piece)
        for group in linked_groups(phrases, stacking | beside)
        for column in _columns(group, line)
        for piece in _split_at_indents(column, line)
    ]
    return [box.grown(PADDING_LINES * line) for box in _outermost(found)]


def _end_lines(phrases: Boxes, line: float) -> Mask:
    """Which phrases are flush with the right edge of a column, as an equation's number is."""
    edges = phrases[widths(phrases) >= PROSE_WIDTH_LINES * line, 2]
    flush = np.abs(np.subtract.outer(phrases[:, 2], edges)) < line / 2
    ending: Mask = flush.sum(axis=1) >= LEAST_COLUMN_ROWS
    return ending


def _with_leaders(phrases: Boxes, line: float) -> Boxes:
    """The entries of a table of contents, each stretched to its page number."""
    across, down = gaps(phrases)
    on_left = (down < -THINNEST_PHRASE_LINES * line) & np.greater.outer(
        phrases[:, 0], phrases[:, 0]
    )
    followed = (on_left & (across <= LONE_GAP_LINES * line)).any(axis=0)
    ends = (widths(phrases) <= NUMBER_WIDTH_LINES * line) & on_left.any(axis=1) & ~followed
    flush = np.abs(np.subtract.outer(phrases[:, 2], phrases[:, 2])) < line
    stretched = phrases.copy()
    for number in np.flatnonzero(ends & ((flush & ends).sum(axis=1) >= LEAST_CONTENTS_ENTRIES)):
        entry = np.where(on_left[number], across[number], np.inf).argmin()
        stretched[entry, 2] = phrases[number, 2]
    return stretched


def _leading(phrases: Boxes, line: float) -> float:
    """The usual clear space between two lines of this page's running text."""
    prose = phrases[widths(phrases) >= PROSE_WIDTH_LINES * line]
    across, down = gaps(prose)
    below = (across < 0) & np.less.outer(prose[:, 1], prose[:, 1]) & (down >= 0)
    nearest = np.where(below, down, np.inf).min(axis=1, initial=np.inf)
    close = nearest <= WIDEST_LEADING_LINES * line
    if close.sum() < 3:
        return USUAL_LEADING_LINES * line
    return weighted_median(nearest[close], widths(prose)[close])


def _columns(group: Boxes, line: float) -> Iterator[Boxes]:
    """Parts two columns that a heading or a caption ties together."""
    rows = rows_of(group)
    if len(rows) < LEAST_COLUMN_ROWS:
        yield group
        return
    frame = around(group)
    xs = np.arange(frame.x0 + PROSE_WIDTH_LINES * line, frame.x1 - PROSE_WIDTH_LINES * line)
    crossing = (group[:, 0, None] <= xs + line / 3) & (group[:, 2, None] >= xs - line / 3)
    if not len(xs) or crossing.sum(axis=0).min() > CROSSING_SHARE * len(rows):
        yield group
        return
    best = int(crossing.sum(axis=0).argmin())
    spanning, left = crossing[:, best], group[:, 2] < xs[best]
    for side in (spanning, left & ~spanning, ~left & ~spanning):
        yield from near_groups(group[side], STRAY_GAP_LINES * line)


def _split_at_indents(group: Boxes, line: float) -> Iterator[Boxes]:
    rows = rows_of(group)
    spans = stacked(map(around, rows))
    indents = (spans[:, 0] - spans[:, 0].min()) / line
    shortfalls = (spans[:, 2].max() - spans[:, 2]) / line
    least, most = INDENT_LINES
    start = 0
    for row in range(1, len(rows) - 1):
        hanging = indents[row + 1] > indents[row] - least
        if (
            least <= indents[row] <= most
            and not hanging
            and shortfalls[row - 1] > shortfalls[row] + least
        ):
            yield np.concatenate(rows[start:row])
            start = row
    yield np.concatenate(rows[start:])


def _outermost(boxes: list[Box]) -> list[Box]:
    """Boxes that mostly lie in a larger one are taken into it."""
    kept: list[Box] = []
    for box in sorted(boxes, key=lambda box: -box.area):
        for index, larger in enumerate(kept):
            if larger.shared_area(box) > box.area / 2:
                kept[index] = Box.union([larger, box])
                break
        else:
            kept.append(box)
    return kept
