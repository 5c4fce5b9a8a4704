"""All that a pen has left in the picture of a page."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from PIL import Image
from scipy import ndimage

from semink.extraction.pixels import marks
from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from semink.extraction.pixels.lines import FoundLine, lines_on
from semink.extraction.pixels.paper import shows_paper
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet
from semink.ink.pixel_lines import PixelLine
from semink.ink.stroke import Stroke
from semink.page.picture_files import PagePicture

SHORT_SIDE_PIXELS = 1050  # of a page as the finder sees it: about 125 dots an inch
MOST_PIXELS = 6_000_000
MOST_ENLARGEMENT = 1.6
USUAL_SPREAD_PIXELS, LARGEST_SPREAD_PIXELS = 4.5, 6.5  # larger writing is looked at again, shrunk
FEWEST_TEXT_CELLS = 150  # of the map: a word or two
FEWEST_PRINT_CELLS = 1500  # a line or two
FIRM_CORE_CHANCE = 0.3
LINE_CHANCE = 0.3  # that a line is handwriting, on a page that surely has some
SURE_CHANCE, NEAT_CHANCE = 0.4, 0.5
# A line's chance of being writing, over that of being print.
SURE_ODDS, LIKELY_ODDS = 5.7, 2.5
# In spreads.
SURE_LENGTH = 12.0
LENGTH_AMONG_PRINT = 40.0  # of the sure lines together, as a symbol or a logo may pass for one
MOST_PRINT_IN_LAYER = 0.25  # of its ink; with more it is a figure, or a scan without its paper


@dataclass(frozen=True)
class PictureInk:
    lines: list[PixelLine] = field(default_factory=list)  # they may all be upside down
    marks: list[Stroke] = field(default_factory=list)
    has_print: bool = False
    doubtful: bool = False  # something like handwriting was left out


def find_ink(picture: PagePicture) -> PictureInk:
    if not picture.is_layer and not shows_paper(picture.image):
        return PictureInk()
    sheet = Sheet(picture.image, picture.unit, _scale_for(picture.image))
    if not sheet.ink.any():
        return PictureInk(marks=marks.bands_alone(sheet) if picture.is_overlay else [])
    printed = _cells_of(Kind.PRINT, sheet)
    is_layer = picture.is_layer and printed <= MOST_PRINT_IN_LAYER * _inked_cells(sheet).sum()
    has_print = printed >= FEWEST_PRINT_CELLS and not is_layer and not _is_mostly_written(sheet)
    if not has_print:
        sheet = _levelled(picture, sheet)
    found = lines_on(sheet)
    sure = _sure_among(found, _is_mostly_written(sheet))
    if sum(line.length_spreads for line in sure) < (
        LENGTH_AMONG_PRINT if has_print else SURE_LENGTH
    ):
        lines = []
    else:
        found = _at_best_size(picture, sheet, sure) or found
        least_odds = LIKELY_ODDS if has_print else 1.0
        lines = [line for line in found if line.sureness > LINE_CHANCE and line.odds > least_odds]
    if is_layer and (lines or picture.is_overlay):
        strokes = marks.all_marks(sheet, _free(sheet, lines)) + marks.bands_alone(sheet)
    else:
        strokes = marks.bands_over_text(sheet) if lines else []
    doubtful = bool(sure) and not lines
    return PictureInk([line.cut_out() for line in lines], strokes, has_print, doubtful)


def _scale_for(image: Image.Image) -> float:
    fitting = (MOST_PIXELS / (image.width * image.height)) ** 0.5
    return float(min(SHORT_SIDE_PIXELS / min(image.size), fitting, MOST_ENLARGEMENT))


def _inked_cells(sheet: Sheet) -> Mask:
    return sheet.ink[::MAP_STEP_PIXELS, ::MAP_STEP_PIXELS]


def _cells_of(kind: Kind, sheet: Sheet) -> int:
    return int((_inked_cells(sheet) & (sheet.maps.kinds[kind] > SURE_CHANCE)).sum())


def _core_cells(sheet: Sheet) -> int:
    return int((sheet.maps.cores > FIRM_CORE_CHANCE).sum())


def _levelled(picture: PagePicture, sheet: Sheet) -> Sheet:
    """Only level lines have cores, so writing that has few may lie on its side."""
    writing = _cells_of(Kind.WRITING, sheet)
    if writing < FEWEST_TEXT_CELLS or _core_cells(sheet) > writing:
        return sheet
    turned = Sheet(picture.image, picture.unit, sheet.scale, turns=1)
    return turned if _core_cells(turned) > 2 * _core_cells(sheet) else sheet


def _at_best_size(picture: PagePicture, sheet: Sheet, sure: list[FoundLine]) -> list[FoundLine]:
    """The lines of a second look, if the writing is large."""
    spread = float(np.median([line.spread for line in sure]))
    if spread <= LARGEST_SPREAD_PIXELS:
        return []
    scale = sheet.scale * USUAL_SPREAD_PIXELS / spread
    return lines_on(Sheet(picture.image, picture.unit, scale, sheet.turns))


def _is_mostly_written(sheet: Sheet) -> bool:
    return _cells_of(Kind.WRITING, sheet) > 2 * _cells_of(Kind.PRINT, sheet)


def _sure_among(lines: list[FoundLine], is_mostly_written: bool) -> list[FoundLine]:
    """A neat hand in black looks much like print, so the rest of its page speaks for it."""
    return [
        line
        for line in lines
        if line.length_spreads > SURE_LENGTH
        and (
            (line.sureness > SURE_CHANCE and line.odds > SURE_ODDS)
            or (is_mostly_written and line.sureness > NEAT_CHANCE and line.odds > LIKELY_ODDS)
        )
    ]


def _free(sheet: Sheet, lines: list[FoundLine]) -> Mask:
    """The ink outside the lines, which may have been found at another size."""
    taken = np.zeros_like(sheet.ink)
    for line in lines:
        points = np.c_[line.places.real, line.places.imag] * line.sheet.unit / sheet.unit
        columns, rows = np.clip(points, 0, np.array(sheet.picture.size) - 1).astype(int).T
        taken[rows, columns] = True
    reach = max((round(line.sheet.unit / sheet.unit) for line in lines), default=1)
    free: Mask = sheet.ink & ~ndimage.binary_dilation(taken, EIGHT_NEIGHBOURS, reach)
    return free
