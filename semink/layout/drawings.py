"""What a cluster of lines and marks is: a table, a chart, a photograph, or a frame around text."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from semink.ink.box import Box
from semink.layout.blocks import BlockType
from semink.layout.boxes import Boxes, Values, areas, spans, within
from semink.layout.parts import Parts
from semink.layout.photos import filled_share, is_photo
from semink.layout.pixels import window
from semink.layout.tables import LATTICE_SHARE, is_prose, is_tabular, lattice_share

SMALLEST_DRAWING_LINES = 2.5
TALLEST_FORMULA_LINES = 4.0
FORMULA_ASPECT = 5.0  # width over height, at least
RIM_LINES = 1.0  # lines this near to a cluster's edge are its frame
DIVIDING_SHARE = 0.6  # of a cluster's width or height: a line this long divides it
MEETING_LINES = 0.6  # a line's end this near to another line meets it

# Shares of a cluster's area that is print.
SPARSE_COVER = 0.06
PROSE_COVER = 0.12
DENSE_COVER = 0.25

# Pixels of curves, for each pixel of a cluster's width and height and of a line's height.
FORM_CURVES = 0.01
STRAY_CURVES = 0.05
TABLE_CURVES = 0.1  # ticks and the like; a table may have more, the more print it has
BARS_SHARE = 0.12  # of a cluster's area in strong colour, with little print: these are bars
LEAST_CHART_LINES = 3
LEAST_TABLE_PHRASES = 4
EVIDENT_LATTICE_SHARE = 0.8
OCCUPIED_SHARE = 0.6  # the gaps between a chart's bars are empty


@dataclass(frozen=True)
class _Survey:
    phrases: Boxes
    cover: float
    filled: float  # the share of its area in strong colour
    lattice: float
    curves: float
    floors: int  # level dividers
    walls: int  # upright dividers
    occupied: float  # the share of the rows, or of the columns, between dividers that hold print
    stubs: int  # lines that end at no divider, as the ends of a chart's bars do

    @property
    def is_straight(self) -> bool:
        return self.curves < TABLE_CURVES + self.cover

    @property
    def is_ruled_only(self) -> bool:
        allowed = (self.floors + self.walls) * (1 if self.cover > PROSE_COVER else 0.4)
        return self.is_straight and self.stubs <= max(allowed, 2)


def judge(box: Box, parts: Parts) -> BlockType | None:
    """None if the cluster only decorates the page, as a frame or a tinted panel does."""
    if min(box.width, box.height) < SMALLEST_DRAWING_LINES * parts.line:
        return None
    seen = _survey(box, parts)
    if _is_table(seen, parts.line):
        return BlockType.TABLE
    if seen.cover > DENSE_COVER and seen.is_straight:
        return None
    if seen.cover > PROSE_COVER and is_prose(seen.phrases, parts.line):
        return None
    if is_photo(parts.pixels, box):
        return BlockType.IMAGE
    if not seen.is_straight and is_line_shaped(box, parts.line):
        return BlockType.TEXT
    if seen.curves > STRAY_CURVES or seen.stubs + seen.floors + seen.walls >= LEAST_CHART_LINES:
        return BlockType.GRAPHIC
    return None


def is_line_shaped(box: Box, line: float) -> bool:
    """Formulas and headings are often stored as pictures or outlines, but are seen as text."""
    return box.height <= min(TALLEST_FORMULA_LINES * line, box.width / FORMULA_ASPECT)


def _is_table(seen: _Survey, line: float) -> bool:
    if seen.cover < SPARSE_COVER and seen.filled > BARS_SHARE:
        return False
    grid = seen.is_ruled_only and seen.floors > 0 and seen.walls > 0
    if grid and seen.floors > 1 and not seen.stubs and seen.curves < FORM_CURVES:
        return True  # even with empty cells, as in a form
    if len(seen.phrases) < LEAST_TABLE_PHRASES or seen.cover < SPARSE_COVER / 2:
        return False
    if seen.occupied <= OCCUPIED_SHARE and seen.cover < PROSE_COVER:
        return False
    if grid and seen.cover > SPARSE_COVER:
        return True
    plain = seen.is_ruled_only or (seen.curves < TABLE_CURVES and seen.cover > DENSE_COVER)
    if plain and seen.floors and seen.lattice >= EVIDENT_LATTICE_SHARE:
        return not is_prose(seen.phrases, line) or is_tabular(seen.phrases, line)
    needed = LATTICE_SHARE if seen.floors or seen.walls else EVIDENT_LATTICE_SHARE
    return plain and seen.lattice >= needed and is_tabular(seen.phrases, line)


def _survey(box: Box, parts: Parts) -> _Survey:
    line, inner = parts.line, box.grown(-RIM_LINES * parts.line)
    phrases = parts.phrases[within(parts.phrases, box)]
    # Level lines are mirrored in the diagonal, so that both kinds are upright here.
    level = parts.art.hlines[within(parts.art.hlines, box)][:, [1, 0, 3, 2]]
    upright = parts.art.vlines[within(parts.art.vlines, box)]
    level = level[(level[:, 0] > inner.y0) & (level[:, 2] < inner.y1)]
    upright = upright[(upright[:, 0] > inner.x0) & (upright[:, 2] < inner.x1)]
    floors, walls = _dividers(level, box.width, line), _dividers(upright, box.height, line)
    stubs = _stubs(level, floors, np.r_[walls, box.x0, box.x1], line)
    stubs += _stubs(upright, walls, np.r_[floors, box.y0, box.y1], line)
    return _Survey(
        phrases=phrases,
        cover=float(areas(phrases).sum() / box.area),
        filled=filled_share(parts.pixels, box),
        lattice=lattice_share(phrases, line),
        curves=float(parts.art.curved[window(inner)].sum() / line / (box.width + box.height)),
        floors=len(floors),
        walls=len(walls),
        occupied=min(
            _occupied(np.r_[box.x0, walls, box.x1], phrases[:, ::2], line),
            _occupied(np.r_[box.y0, floors, box.y1], phrases[:, 1::2], line),
        ),
        stubs=stubs,
    )


def _dividers(lines: Boxes, length: float, line: float) -> Values:
    """Where upright lines run through most of `length`, in one piece or several."""
    places = []
    for left, right in spans(lines[:, 0], lines[:, 2], MEETING_LINES * line):
        pieces = lines[(lines[:, 0] >= left) & (lines[:, 2] <= right)]
        if np.diff(spans(pieces[:, 1], pieces[:, 3])).sum() >= DIVIDING_SHARE * length:
            places.append((left + right) / 2)
    return np.array(places)


def _occupied(dividers: Values, phrases: Values, line: float) -> float:
    held = np.histogram(phrases.mean(axis=1), dividers)[0] > 0
    return float(held[np.diff(dividers) > line].mean()) if np.diff(dividers).max() > line else 0.0


def _stubs(lines: Boxes, dividers: Values, crossing: Values, line: float) -> int:
    def lines_from(places: Values, others: Values) -> Values:
        apart: Values = np.abs(np.subtract.outer(places, others)).min(axis=1, initial=np.inf)
        return apart / line

    loose = (
        np.maximum(lines_from(lines[:, 1], crossing), lines_from(lines[:, 3], crossing))
        > MEETING_LINES
    )
    stubs = lines[loose & (lines_from(lines[:, 0], dividers) > MEETING_LINES)]
    return len(spans(stubs[:, 0], stubs[:, 2], MEETING_LINES * line))
