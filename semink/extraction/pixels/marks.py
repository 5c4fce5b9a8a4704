"""Pen marks and highlighter bands in a picture, as strokes."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from semink.extraction.pixels.paper import PAPER_CELL_PIXELS
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet, Window
from semink.extraction.pixels.tracing import strokes_of
from semink.ink.stroke import Stroke

SHORTEST_MARK_PIXELS = 6
SHORTEST_SCANNED_MARK_PIXELS = 22
CROSSING_PIXELS = 9
STRAIGHTEST_HAND_PIXELS = 0.28  # by which the middle of a line strays from straight
LEAST_PEN_COLOUR = 0.12
AROUND_CELLS = 4
LEAST_PRINT_AROUND, MOST_CLUTTER_AROUND = 0.4, 0.3
MOST_MARKS = 400
LEAST_TINT = 0.16  # between the colour channels, as a share of the paper's brightness
LEAST_BRIGHTNESS = 0.78  # of a highlighter's brightest channel, likewise
BAND_CELLS = (2.5, 11.0)  # the thickness of a band over one line of a scan
WORD_GAP_CELLS = 5
LEAST_BAND_ASPECT = 1.3
PRINTED_FILL = 0.96  # a tint that fills so much of its box was printed


def all_marks(sheet: Sheet, free: Mask) -> list[Stroke]:
    """For a picture that holds nothing but ink."""
    blots = _blots(free, SHORTEST_MARK_PIXELS)
    return [stroke for window, mask in blots for stroke in strokes_of(sheet, mask, window)]


def pen_marks(sheet: Sheet, free: Mask, surely_marked: bool) -> list[Stroke]:
    """Underlines, rings and arrows on a scan.

    Figures have such lines too. So on a page without handwriting, a mark must be coloured and
    lie along the print.
    """
    drawn = free & (sheet.chance(Kind.MARK) > 0.5)
    # The finder gives the places where a line crosses letters to the letters.
    drawn |= free & ndimage.binary_closing(drawn, np.ones((1, CROSSING_PIXELS), np.bool_))
    strokes = []
    for window, mask in _blots(drawn, SHORTEST_SCANNED_MARK_PIXELS):
        around = _shares_around(sheet, window, mask)
        is_coloured = float(sheet.colour[window][mask].mean()) > LEAST_PEN_COLOUR
        is_plain = surely_marked or (is_coloured and around[Kind.PRINT] > LEAST_PRINT_AROUND)
        if is_plain and around[Kind.CLUTTER] < MOST_CLUTTER_AROUND and not _is_ruled(mask):
            strokes += strokes_of(sheet, mask, window)
    return [s for s in strokes if s.length > SHORTEST_MARK_PIXELS * sheet.unit]


def _shares_around(sheet: Sheet, window: Window, mask: Mask) -> list[float]:
    """For each kind, how much of such ink lies close to the mark, against the mark's own."""
    reach = AROUND_CELLS
    rows, columns = (
        (places + part.start) // MAP_STEP_PIXELS
        for places, part in zip(np.nonzero(mask), window, strict=True)
    )
    top, left = max(rows.min() - reach, 0), max(columns.min() - reach, 0)
    part = slice(top, rows.max() + reach + 1), slice(left, columns.max() + reach + 1)
    near = np.zeros_like(sheet.inked_cells[part])
    near[rows - top, columns - left] = True
    near = ndimage.maximum_filter(near, 2 * reach + 1) & sheet.inked_cells[part]
    own = mask.sum() / MAP_STEP_PIXELS**2
    return [float((kind[part][near] > 0.5).sum() / own) for kind in sheet.maps.kinds]


def _is_ruled(mask: Mask) -> bool:
    """Straighter than any hand draws."""
    upright = mask.shape[0] > mask.shape[1]
    rows, columns = np.nonzero(mask.T if upright else mask)
    middles = np.bincount(columns, rows) / np.bincount(columns).clip(1)
    sag = middles - np.polyval(np.polyfit(np.arange(len(middles)), middles, 1), range(len(middles)))
    return bool(np.median(np.abs(sag)) < STRAIGHTEST_HAND_PIXELS and len(middles) > 60)


def _blots(mask: Mask, shortest: int) -> list[tuple[Window, Mask]]:
    labels, _ = ndimage.label(mask, EIGHT_NEIGHBOURS)
    blots = [
        (window, labels[window] == number)
        for number, window in enumerate(ndimage.find_objects(labels), 1)
        if max(labels[window].shape) >= shortest
    ]
    return sorted(blots, key=lambda blot: -max(blot[1].shape))[:MOST_MARKS]


def bands_over_text(sheet: Sheet, surely_marked: bool) -> list[Stroke]:
    """A band is too broad to be ink, so it shows in the paper. A stroke for each line under it."""
    patches = [
        (window, patch)
        for window, patch in _blots(_tinted(sheet), 3)
        if (surely_marked and len(patch) <= BAND_CELLS[1]) or _is_uneven(patch)
    ]
    if not patches or sheet.is_negative:
        return []
    text = sheet.ink & (sheet.chance(Kind.PRINT) + sheet.chance(Kind.WRITING) > 0.5)
    bands = []
    for (rows, columns), patch in patches:
        cell = PAPER_CELL_PIXELS
        window = (
            slice(rows.start * cell, rows.stop * cell),
            slice(columns.start * cell, columns.stop * cell),
        )
        under = text[window]
        tint = patch.repeat(cell, 0).repeat(cell, 1)[: under.shape[0], : under.shape[1]]
        # Where letters are dense along a row is a line's middle; tall letters would join lines.
        density = ndimage.uniform_filter(
            (under & tint).astype(np.float32), (3, WORD_GAP_CELLS * 2 * cell)
        )
        lines = _blots(tint & (density > 0.3 * density.max()), 3 * cell) if under.any() else []
        thickness = float(np.median(patch.sum(axis=0))) * cell
        covered = sum(line.any(axis=0).sum() for _, line in lines) / tint.shape[1]
        thickness /= max(round(covered), 1)
        if BAND_CELLS[0] <= thickness / cell <= BAND_CELLS[1]:
            corner = np.array([window[1].start, window[0].start])
            colour = _colour(sheet, (rows, columns), patch)
            for (top, left), line in lines:
                ends = _ends(line) + corner + [left.start, top.start]
                if line.shape[1] > LEAST_BAND_ASPECT * thickness:
                    bands.append(Stroke(sheet.on_page(ends), thickness * sheet.unit, colour, True))
    return bands


def _is_uneven(patch: Mask) -> bool:
    """Unlike a tint that was printed, whose upper and lower edges are straight."""
    if patch.mean() >= PRINTED_FILL:
        return False
    inner = patch[:, 2:-2] if patch.shape[1] > 8 else patch
    edges = np.array([inner.argmax(axis=0), inner[::-1].argmax(axis=0)])
    return bool((np.abs(np.diff(edges)) == 1).any(axis=1).all())


def bands_alone(sheet: Sheet) -> list[Stroke]:
    """For a layer of ink, where the print that a band lies on is not in the picture."""
    bands = []
    for (rows, columns), patch in _blots(_tinted(sheet), 3):
        thickness = float(np.median(patch.sum(axis=0))) * PAPER_CELL_PIXELS
        ends = np.add(_ends(patch), (columns.start, rows.start)) * PAPER_CELL_PIXELS
        colour = _colour(sheet, (rows, columns), patch)
        bands.append(Stroke(sheet.on_page(ends), thickness * sheet.unit, colour, True))
    return bands


def _tinted(sheet: Sheet) -> Mask:
    """Of the paper's cells. The light's own colour is that of the paper as a whole."""
    paper = np.asarray(sheet.paper, np.float32)
    red, green, blue = (paper / (np.median(paper[::4, ::4], axis=(0, 1)) + 1)).transpose(2, 0, 1)
    most, least = np.maximum(np.maximum(red, green), blue), np.minimum(np.minimum(red, green), blue)
    tinted: Mask = (most - least > LEAST_TINT * most) & (most > LEAST_BRIGHTNESS)
    return tinted


def _ends(patch: Mask) -> np.ndarray:
    """Of the straight line along a patch that is wider than tall."""
    rows, columns = np.nonzero(patch)
    x, ends = columns - columns.mean(), np.array([0, patch.shape[1]])
    slope = x @ rows / (x @ x + patch.shape[0] ** 2 * len(x))
    return np.column_stack([ends, rows.mean() + 0.5 + slope * (ends - columns.mean())])


def _colour(sheet: Sheet, cells: Window, patch: Mask) -> str:
    return "#" + bytes(np.median(np.asarray(sheet.paper)[cells][patch], axis=0).astype("u1")).hex()
