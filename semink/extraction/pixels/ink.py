"""All that the picture of a page holds: lines of handwriting, pen marks and lines of print."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from semink.extraction.pixels import marks
from semink.extraction.pixels.finder import Kind
from semink.extraction.pixels.lines import FoundLine, printed_lines, written_lines
from semink.extraction.pixels.paper import shows_paper
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet
from semink.ink.pixel_lines import PixelLine
from semink.ink.stroke import Stroke
from semink.page.picture_files import PagePicture

SHORT_SIDE_PIXELS = 1050  # of a page as the finder sees it: about 125 dots an inch
MOST_PIXELS = 6_000_000
MOST_ENLARGEMENT = 1.6
USUAL_SPREAD_PIXELS, LARGEST_SPREAD_PIXELS = 4.8, 6.8  # larger writing is looked at again, shrunk
FEWEST_PRINT_CELLS = 1500  # of the finder's map: a line or two
MOST_PRINT_IN_LAYER = 0.25  # of its ink; with more it is a figure, or a scan without its paper
LINE_CHANCE = 0.45  # that a line is handwriting, on a page that surely has some
SURE_CHANCE = 0.8
# In spreads, of the sure lines together.
SURE_LENGTH = 12.0
LENGTH_AMONG_PRINT = 25.0  # a symbol or a logo may pass for a short line


@dataclass(frozen=True)
class PictureInk:
    lines: list[PixelLine] = field(default_factory=list)
    marks: list[Stroke] = field(default_factory=list)
    printed: list[FoundLine] = field(default_factory=list)
    doubtful: bool = False  # something like handwriting was left out


def find_ink(
    picture: PagePicture, wants_print: bool = False, detector: Path | None = None
) -> PictureInk:
    """`detector` is the file of a second line finder."""
    if not picture.is_layer and not shows_paper(picture.image):
        return PictureInk()
    sheet = Sheet(picture.image, picture.unit, _scale_for(picture.image))
    if not sheet.ink.any():
        return PictureInk(marks=marks.bands_alone(sheet) if picture.is_overlay else [])
    if turns := sheet.text_turns:
        sheet = Sheet(picture.image, picture.unit, sheet.scale, turns)
    printed, inked = sheet.cells_of(Kind.PRINT), sum(map(sheet.cells_of, Kind))
    is_layer = picture.is_layer and printed <= MOST_PRINT_IN_LAYER * inked
    is_written = sheet.cells_of(Kind.WRITING) > 2 * printed
    has_print = printed >= FEWEST_PRINT_CELLS and not is_layer and not is_written
    found = written_lines(sheet, has_print)
    sure = [line for line in found if line.sureness > SURE_CHANCE and line.length_spreads > 8]
    least = LENGTH_AMONG_PRINT if has_print else SURE_LENGTH
    lines = []
    if sum(line.length_spreads for line in sure) >= least:
        best = _at_best_size(picture, sheet, sure)
        if best is not sheet or detector:
            found = written_lines(best, has_print, detector)
        lines = [line for line in found if line.sureness > LINE_CHANCE]
    strokes: list[Stroke] = []
    if is_layer and (lines or picture.is_overlay):
        strokes = marks.all_marks(sheet, _free(sheet, lines)) + marks.bands_alone(sheet)
    elif lines or has_print:
        strokes = marks.pen_marks(sheet, _free(sheet, lines), surely_marked=bool(lines))
        strokes += marks.bands_over_text(sheet, surely_marked=bool(lines))
    return PictureInk(
        [line.cut_out() for line in lines],
        strokes,
        printed_lines(sheet, detector) if has_print and wants_print else [],
        doubtful=not lines and any(line.length_spreads > SURE_LENGTH for line in sure),
    )


def _scale_for(image: Image.Image) -> float:
    fitting = (MOST_PIXELS / (image.width * image.height)) ** 0.5
    return float(min(SHORT_SIDE_PIXELS / min(image.size), fitting, MOST_ENLARGEMENT))


def _at_best_size(picture: PagePicture, sheet: Sheet, sure: list[FoundLine]) -> Sheet:
    spread = float(np.median([line.spread for line in sure]))
    if spread <= LARGEST_SPREAD_PIXELS:
        return sheet
    return Sheet(
        picture.image, picture.unit, sheet.scale * USUAL_SPREAD_PIXELS / spread, sheet.turns
    )


def _free(sheet: Sheet, lines: list[FoundLine]) -> Mask:
    """The ink outside the lines, which may have been found at another size."""
    if not lines:
        return sheet.ink
    taken = np.zeros_like(sheet.ink)
    for line in lines:
        points = np.c_[line.places.real, line.places.imag] * line.sheet.unit / sheet.unit
        columns, rows = np.clip(points, 0, np.array(sheet.picture.size) - 1).astype(int).T
        taken[rows, columns] = True
    reach = round(lines[0].sheet.unit / sheet.unit)
    free: Mask = sheet.ink & ~ndimage.binary_dilation(taken, EIGHT_NEIGHBOURS, reach)
    return free
