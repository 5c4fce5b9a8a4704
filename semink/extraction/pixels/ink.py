"""All that the picture of a page holds: lines of handwriting, pen marks and lines of print."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from semink.extraction.pixels import marks
from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from semink.extraction.pixels.lines import FoundLine, printed_lines, written_lines
from semink.extraction.pixels.paper import shows_paper
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet
from semink.ink.pixel_lines import LinePicture, PixelLine
from semink.ink.stroke import Stroke
from semink.page.picture_files import PagePicture

SHORT_SIDE_PIXELS = 1050  # of a page as the finder sees it: about 125 dots an inch
MOST_PIXELS = 6_000_000
MOST_ENLARGEMENT = 1.6
USUAL_SPREAD_PIXELS, LARGEST_SPREAD_PIXELS = 4.8, 6.8  # larger writing is looked at again, shrunk
WIDEST_STROKE_PIXELS = 4.0  # of writing at a usual size
CLOSER_LOOK = 2.3  # times the size
SMALL_HAND_SHARE, DOUBTFUL_SHARE = 0.4, 0.13  # of what is then seen as writing
SAMPLE_PIXELS = 240
FEWEST_PRINT_CELLS = 1500  # of the finder's map: a line or two
MOST_PRINT_IN_LAYER = 0.25  # of its ink; with more it is a figure, or a scan without its paper
LINE_CHANCE = 0.45  # that a line is handwriting, on a page that surely has some
SURE_CHANCE = 0.8
# In spreads.
SHORTEST_SURE = 8.0
SURE_LENGTH = 12.0  # of the sure lines together
LENGTH_AMONG_PRINT = 25.0  # a symbol or a logo may pass for a short line


@dataclass(frozen=True)
class PictureInk:
    lines: list[PixelLine] = field(default_factory=list)
    marks: list[Stroke] = field(default_factory=list)
    printed: list[FoundLine] = field(default_factory=list)
    doubtful: bool = False  # something like handwriting was left out


def find_ink(
    picture: PagePicture,
    wants_print: bool = False,
    detector: Path | None = None,
    is_upside_down: Callable[[list[LinePicture]], bool] | None = None,
) -> PictureInk:
    """`detector` is the file of a second line finder. `is_upside_down` judges written lines."""
    if not picture.is_layer and not shows_paper(picture.image):
        return PictureInk()
    sheet = Sheet(picture.image, picture.unit, _scale_for(picture.image))
    if not sheet.ink.any():
        return PictureInk(marks=marks.bands_alone(sheet) if picture.is_overlay else [])
    sheet = _upright(picture, _from_afar_if_large(picture, sheet))
    ink = _ink_on(picture, sheet, wants_print, detector)
    lines = [line.picture for line in ink.lines]
    is_written = not picture.is_overlay and sheet.cells_of(Kind.WRITING) > sheet.cells_of(
        Kind.PRINT
    )
    if is_written and lines and is_upside_down and is_upside_down(lines):
        turned = Sheet(picture.image, picture.unit, sheet.scale, (sheet.turns + 2) % 4)
        return _ink_on(picture, turned, wants_print, detector)
    return ink


def _ink_on(
    picture: PagePicture, sheet: Sheet, wants_print: bool, detector: Path | None
) -> PictureInk:
    if (written_share := _written_share_of_print(sheet)) > SMALL_HAND_SHARE:
        scale = min(sheet.scale * CLOSER_LOOK, _largest_scale(picture.image))
        sheet = Sheet(picture.image, picture.unit, scale, sheet.turns)
    printed, inked = sheet.cells_of(Kind.PRINT), sum(map(sheet.cells_of, Kind))
    is_layer = picture.is_layer and printed <= MOST_PRINT_IN_LAYER * inked
    is_written = sheet.cells_of(Kind.WRITING) > 2 * printed
    has_print = printed >= FEWEST_PRINT_CELLS and not is_layer and not is_written
    found = written_lines(sheet, has_print)
    sure = [
        line
        for line in found
        if line.sureness > SURE_CHANCE and line.length_spreads > SHORTEST_SURE
    ]
    least = LENGTH_AMONG_PRINT if has_print else SURE_LENGTH
    lines = []
    if sum(line.length_spreads for line in sure) >= least:
        best = _at_best_size(picture, sheet, sure)
        if best is not sheet or detector:
            found = written_lines(best, has_print, detector)
        lines = [line for line in found if line.sureness > LINE_CHANCE]
    if is_layer and (lines or picture.is_overlay):
        strokes = marks.all_marks(sheet, _free(sheet, lines)) + marks.bands_alone(sheet)
    elif picture.is_layer and not lines:
        strokes = []  # a figure's lines are no marks
    else:
        strokes = _marks_on_scan(sheet, lines, has_print)
    is_suspect = written_share > DOUBTFUL_SHARE or any(s.length_spreads > SURE_LENGTH for s in sure)
    return PictureInk(
        [line.cut_out() for line in lines],
        strokes,
        printed_lines(sheet, detector) if has_print and wants_print else [],
        doubtful=is_suspect and not lines,
    )


def _marks_on_scan(sheet: Sheet, lines: list[FoundLine], has_print: bool) -> list[Stroke]:
    """Without print, other strokes are mostly the paper's own lines or the table beneath it."""
    if not has_print:
        return marks.bands_over_text(sheet, surely_marked=False) if lines else []
    drawn = marks.pen_marks(sheet, _free(sheet, lines), surely_marked=bool(lines))
    return drawn + marks.bands_over_text(sheet, surely_marked=bool(lines))


def _scale_for(image: Image.Image) -> float:
    return min(SHORT_SIDE_PIXELS / min(image.size), _largest_scale(image), MOST_ENLARGEMENT)


def _largest_scale(image: Image.Image) -> float:
    return float((MOST_PIXELS / (image.width * image.height)) ** 0.5)


def _from_afar_if_large(picture: PagePicture, sheet: Sheet) -> Sheet:
    """Very large writing, as on a whiteboard or in a close-up, passes for anything else."""
    written, printed = sheet.cells_of(Kind.WRITING), sheet.cells_of(Kind.PRINT)
    is_marked = sheet.cells_of(Kind.MARK) >= written + printed
    is_bold = written < FEWEST_PRINT_CELLS and _stroke_width(sheet.ink) > WIDEST_STROKE_PIXELS
    if picture.is_overlay or not (is_marked or is_bold):
        return sheet
    far = Sheet(picture.image, picture.unit, sheet.scale / CLOSER_LOOK)
    rivals = (Kind.MARK, Kind.PRINT) if is_marked else (Kind.MARK, Kind.PRINT, Kind.CLUTTER)
    return far if far.cells_of(Kind.WRITING) > sum(map(far.cells_of, rivals)) else sheet


def _stroke_width(ink: Mask) -> float:
    edges = sum(int(np.count_nonzero(np.diff(ink, axis=axis))) for axis in (0, 1))
    return 2 * int(np.count_nonzero(ink)) / max(edges, 1)


def _upright(picture: PagePicture, sheet: Sheet) -> Sheet:
    """The finder tells which way up text is only once it is level."""
    for turns in (1, 2):
        if sheet.text_turns == turns:
            sheet = Sheet(picture.image, picture.unit, sheet.scale, sheet.turns + turns)
    return sheet


def _written_share_of_print(sheet: Sheet) -> float:
    """A small, neat hand passes for print, so the thickest of the print gets a closer look."""
    if sheet.cells_of(Kind.PRINT) < max(sheet.cells_of(Kind.WRITING), FEWEST_PRINT_CELLS / 5):
        return 0.0
    printed = sheet.maps.kinds[Kind.PRINT] * sheet.inked_cells
    density = ndimage.uniform_filter(printed, SAMPLE_PIXELS // MAP_STEP_PIXELS, mode="constant")
    middle = np.array(np.unravel_index(density.argmax(), density.shape)) * MAP_STEP_PIXELS
    top, left = np.maximum(middle - SAMPLE_PIXELS // 2, 0).tolist()
    window = slice(top, top + SAMPLE_PIXELS), slice(left, left + SAMPLE_PIXELS)
    part = sheet.enlarged_part(window, CLOSER_LOOK)
    written, printed = (
        part.maps.kinds[k][part.inked_cells].sum() for k in (Kind.WRITING, Kind.PRINT)
    )
    return float(written / (written + printed + 1))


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
