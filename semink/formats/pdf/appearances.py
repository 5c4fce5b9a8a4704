"""An annotation's appearance stream, which decides what a viewer shows (PDF 32000-1, 12.5.5)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pypdfium2.raw as raw

from semink.formats.pdf.entries import Entries
from semink.ink.box import Box
from semink.page.layers import is_in_hidden_layer
from semink.page.objects import Drawn, walk
from semink.page.pdfium import Matrix, matrix_of, transformed

UNMOVED = matrix_of(1, 0, 0, 1, 0, 0)
THINNEST_BOX = 0.001  # points
OVERHANG = 4.0  # points by which a mark's own coordinates may leave its rectangle
SAME_COLOUR = 64  # of 255, in each channel; colour profiles shift a colour by less

_ONE_COLOUR = {
    *(raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_UNDERLINE, raw.FPDF_ANNOT_SQUIGGLY),
    *(raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE),
}


def appearance(entries: Entries, matrix: Matrix = UNMOVED) -> Iterator[Drawn]:
    count = raw.FPDFAnnot_GetObjectCount(entries.handle)
    handles = (raw.FPDFAnnot_GetObject(entries.handle, index) for index in range(count))
    return walk((handle for handle in handles if not is_in_hidden_layer(handle)), matrix)


def placed_appearance(entries: Entries) -> list[Drawn]:
    """On the page as displayed. This is slow, as it needs the dictionaries."""
    if not any(appearance(entries)):
        return []
    return list(appearance(entries, _placement(entries) @ entries.frame.matrix))


def is_blank(entries: Entries) -> bool:
    """Whether it draws nothing. Without an appearance, a viewer makes one."""
    if any(appearance(entries)):
        return False
    return entries.opacity() == 0 or (
        entries.has("AP") and bool(entries.numbers("/AP", "/N", "/BBox"))
    )


def displacement(entries: Entries, listed: Box) -> Matrix:
    """From where the entries put a mark to where it shows, if an app moved its rectangle alone."""
    rectangle = entries.rectangle()
    if not rectangle or Box.union([rectangle.grown(OVERHANG), listed]) == rectangle.grown(OVERHANG):
        return UNMOVED
    if not (shown := [drawn.box for drawn in placed_appearance(entries)]):
        return UNMOVED
    seen = Box.union(shown)
    if listed.grown(OVERHANG).contains(*seen.centre) and seen.grown(listed.height / 2).contains(
        *listed.centre
    ):
        return UNMOVED
    shift = np.subtract(rectangle.centre, listed.centre).tolist()
    return matrix_of(1, 0, 0, 1, *shift)


def seen_color(entries: Entries) -> str | None:
    """Call it last, as it drops the appearance."""
    painted = None
    if raw.FPDFAnnot_GetSubtype(entries.handle) in _ONE_COLOUR:
        first = next((drawn for drawn in appearance(entries) if drawn.is_path), None)
        paint = first and (first.stroke or first.fill)
        painted = paint.color if paint and not paint.invisible else None
    stated = entries.take_color()
    if painted and stated:
        channels = zip(bytes.fromhex(painted[1:]), bytes.fromhex(stated[1:]), strict=True)
        return stated if all(abs(a - b) < SAME_COLOUR for a, b in channels) else painted
    return stated or painted


def _placement(entries: Entries) -> Matrix:
    """From the appearance to the page: its box, once transformed, fills the rectangle."""
    keys = ["/AP", "/N"]
    if entries.has("AS") and not entries.numbers(*keys, "/BBox"):  # one for each of its states
        keys.append(f"/{entries.text('AS')}")
    bounds, rectangle = entries.numbers(*keys, "/BBox"), entries.numbers("/Rect")
    stated = entries.numbers(*keys, "/Matrix")
    matrix = matrix_of(*stated) if len(stated) == 6 else UNMOVED
    if len(bounds) != 4 or len(rectangle) != 4:
        return matrix
    x0, y0, x1, y1 = bounds
    source = Box.around(transformed([x0, y0, x1, y0, x1, y1, x0, y1], matrix))
    target = Box.around(np.reshape(rectangle, (2, 2)))
    if min(source.width, source.height) < THINNEST_BOX:
        return matrix
    wide, tall = target.width / source.width, target.height / source.height
    left, bottom = target.x0 - wide * source.x0, target.y0 - tall * source.y0
    return matrix @ matrix_of(wide, 0, 0, tall, left, bottom)
