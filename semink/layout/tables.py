"""Tables: print that is set in rows and columns, with rules or without."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from semink.ink.box import Box
from semink.layout.boxes import (
    Boxes,
    Values,
    areas,
    around,
    gaps,
    heights,
    linked_groups,
    rows_of,
    spans,
    touching,
    widths,
    within,
)
from semink.layout.paragraphs import (
    BULLET_WIDTH_LINES,
    LONE_GAP_LINES,
    PROSE_WIDTH_LINES,
    THINNEST_PHRASE_LINES,
)
from semink.layout.parts import Parts

GUTTER_LINES = 0.8
ALIGNED_LINES = 0.5
LATTICE_SHARE = 0.5  # of a table's phrases have a neighbour in their row and one in their column
SAME_EXTENT_LINES = 1.0  # rules whose ends are this near belong to one table or chart
SHORTEST_TABLE_RULE_LINES = 6.0
TALLEST_EMPTY_BAND_LINES = 9.0  # between two of a chart's gridlines
PROSE_SHARE = 0.7  # of the print in a column of running text is in long phrases
COLUMN_WIDTH_LINES = 15.0  # the narrowest column of running text
MOST_PAGE_COLUMNS = 3
CROSSING_ROWS_SHARE = 0.15
CAPTION_GAP_LINES = 3.5  # so much clear space, and a sentence, lie between two tables
ONE_ROW_LINES = 2.8
OVERHANG_LINES = 4.0  # text that sticks out further has nothing to do with the rules
SPANNING_SHARE = 0.8  # of a band's width: such a phrase is a caption or running text
UNRULED_LATTICE_SHARE = 0.75
WIDEST_ROW_GAP_LINES = 2.5
USUAL_CELL_LINES = 7.0  # at most; the addresses of authors also line up, but are wider
LEAST_UNRULED_ROWS = 4
LEAST_UNRULED_COLUMNS = 3


def lattice_share(phrases: Boxes, line: float) -> float:
    """High in a table. A chart's labels form a row or a column, but each belongs to just one."""
    if not len(phrases):
        return 0.0
    across, down = gaps(phrases)
    in_row = ((down < 0) & (across > 0)).any(axis=1)
    aligned = np.zeros(across.shape, dtype=np.bool_)
    for xs in (phrases[:, 0], phrases[:, 2], (phrases[:, 0] + phrases[:, 2]) / 2):
        aligned |= np.abs(np.subtract.outer(xs, xs)) <= ALIGNED_LINES * line
    return float((in_row & (aligned & (down > 0)).any(axis=1)).mean())


def is_prose(phrases: Boxes, line: float) -> bool:
    """Running text, in one column or several, with its bullets and page numbers."""
    long = widths(phrases) >= PROSE_WIDTH_LINES * line
    return bool(long.any() and widths(phrases)[long].sum() >= PROSE_SHARE * widths(phrases).sum())


def is_tabular(phrases: Boxes, line: float) -> bool:
    """Whether the print is in columns, other than those of a page or of a list."""
    if len(phrases) < 2:
        return False
    wide = _column_widths(phrases, line)
    running = int((wide >= COLUMN_WIDTH_LINES).sum())
    if running and is_prose(phrases, line):
        return running < len(wide) or running > MOST_PAGE_COLUMNS
    return len(wide) >= 2


def _column_widths(phrases: Boxes, line: float) -> Values:
    """In lines. A few headings may cross a gutter, and a column of bullets is not counted."""
    frame = around(phrases)
    xs = np.arange(frame.x0, frame.x1) + 0.5
    depth = ((phrases[:, 0, None] <= xs) & (phrases[:, 2, None] >= xs)).sum(axis=0)
    filled = xs[depth > int(CROSSING_ROWS_SHARE * len(rows_of(phrases)))]
    columns = spans(filled - 0.5, filled + 0.5, GUTTER_LINES * line) / line
    wide = columns[:, 1] - columns[:, 0]
    gutters = np.append(columns[1:, 0] - columns[:-1, 1], np.inf)[: len(wide)]
    return wide[(wide > BULLET_WIDTH_LINES) | (gutters > LONE_GAP_LINES)]


def ruled_bands(parts: Parts) -> Iterator[Box]:
    """The spaces between rules of one length, unless running text parts the rules."""
    line, rules = parts.line, parts.art.hlines
    rules = rules[widths(rules) >= SHORTEST_TABLE_RULE_LINES * line]
    rules = rules[np.argsort(rules[:, 1])]
    for index, rule in enumerate(rules):
        below = rules[index + 1 :]
        alike = np.abs(below[:, ::2] - rule[::2]).max(axis=1) <= SAME_EXTENT_LINES * line
        if alike.any():
            band = around(np.stack([rule, below[alike][0]]))
            if _joins_its_rules(band, parts):
                yield band


def _joins_its_rules(band: Box, parts: Parts) -> bool:
    line, phrases = parts.line, parts.phrases[touching(parts.phrases, band)]
    if any(band.shared_area(picture.box) > band.area / 4 for picture in parts.pictures):
        return False
    rows = spans(np.r_[phrases[:, 1], band.y0, band.y1], np.r_[phrases[:, 3], band.y0, band.y1])
    gap = (rows[1:, 0] - rows[:-1, 1]).max(initial=0) / line
    worded = (widths(phrases) >= COLUMN_WIDTH_LINES * line).any()
    if gap > (CAPTION_GAP_LINES if worded else TALLEST_EMPTY_BAND_LINES):
        return False
    if not len(phrases):
        return True
    prose = is_prose(phrases, line)
    if prose and around(phrases).width > band.width + OVERHANG_LINES * line:
        return False
    if band.height <= ONE_ROW_LINES * line:
        return True
    if widths(phrases).max() > SPANNING_SHARE * band.width:
        return False
    short = band.height <= TALLEST_EMPTY_BAND_LINES * line
    return (short and widths(phrases).max() < PROSE_WIDTH_LINES * line) or is_tabular(phrases, line)


def unruled_tables(phrases: Boxes, line: float) -> Iterator[Box]:
    """Rows of short phrases that line up in three columns or more."""
    running = widths(phrases) >= COLUMN_WIDTH_LINES * line
    cells = phrases[~running & (heights(phrases) > THINNEST_PHRASE_LINES * line)]
    across, down = gaps(cells)
    cells = cells[((down < 0) & (across > GUTTER_LINES * line)).any(axis=1)]
    across, down = gaps(cells)
    linked = (down < 0) | ((across < 0) & (down <= WIDEST_ROW_GAP_LINES * line))
    for group in linked_groups(cells, linked):
        box, counts = around(group), [len(row) for row in rows_of(group)]
        inside = within(phrases, box)
        if (
            len(counts) >= LEAST_UNRULED_ROWS
            and sum(count >= LEAST_UNRULED_COLUMNS for count in counts) >= LEAST_UNRULED_ROWS - 1
            and areas(phrases[inside & running]).sum() <= areas(group).sum()
            and len(_column_widths(phrases[inside], line)) >= LEAST_UNRULED_COLUMNS
            and np.median(widths(group)) <= USUAL_CELL_LINES * line
            and lattice_share(group, line) >= UNRULED_LATTICE_SHARE
        ):
            yield box
