"""The strokes of a freehand annotation: from its /InkList, or else from its appearance."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pypdfium2.raw as raw

from semink.extraction.paths.looks import Look, classify_path
from semink.extraction.paths.marks import pen_shapes
from semink.extraction.paths.shapes import THINNEST_PEN, TRANSLUCENT, is_highlighter, strokes_from
from semink.formats.pdf.entries import Entries
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.objects import Drawn, walk
from semink.page.pdfium import Matrix, matrix_of, transformed

UNMOVED = matrix_of(1, 0, 0, 1, 0, 0)
UNSCALED = 0.1  # share by which an appearance may differ in size from its ink


def strokes_of(entries: Entries) -> list[Stroke]:
    author, created = entries.author(), entries.created()
    lines = entries.ink_list()
    if not lines:
        return [replace(stroke, author=author, created=created) for stroke in _drawn(entries)]
    first = next((drawn for drawn in appearance(entries) if drawn.is_path), None)
    paint = first and (first.stroke or first.fill)
    translucent = entries.opacity() < TRANSLUCENT or bool(first and first.blended)
    width = (first and _drawn_width(first, lines)) or entries.pen_width()
    color = paint.color if paint else None
    highlighter = is_highlighter(width, translucent) or entries.text("IT") == "InkHighlight"
    color = entries.take_color() or color or "#000000"
    width = max(width, THINNEST_PEN)
    return [Stroke(line, width, color, highlighter, author, created) for line in lines]


def _drawn_width(first: Drawn, lines: list[Points]) -> float | None:
    """From the appearance, if it draws the ink unscaled: asking the dictionary is slower."""
    if not first.stroke or first.fill or not first.subpaths:
        return None
    drawn, listed = (np.hypot(*np.ptp(points, axis=0)) for points in (first.subpaths[0], lines[0]))
    return first.line_width if abs(drawn - listed) <= UNSCALED * listed + first.line_width else None


def _drawn(entries: Entries) -> list[Stroke]:
    """Tablets save ink as a stamp too; but a stamp that holds more than ink is a picture."""
    if not any(drawn.is_path for drawn in appearance(entries)):
        return []
    objects = list(appearance(entries, _placement(entries) @ entries.frame.matrix))
    shapes = pen_shapes(objects, entries.frame)
    if raw.FPDFAnnot_GetSubtype(entries.handle) == raw.FPDF_ANNOT_STAMP:
        side = min(entries.frame.width, entries.frame.height)
        freehand = sum(classify_path(shape, side) == Look.FREEHAND for shape in shapes)
        whole = sum(len(shape.objects) for shape in shapes) == len(objects)
        if not whole or 2 * freehand < len(shapes):
            return []
    strokes = strokes_from(shapes)
    faded = entries.opacity() < TRANSLUCENT
    return [
        replace(s, highlighter=s.highlighter or is_highlighter(s.width, faded)) for s in strokes
    ]


def _placement(entries: Entries) -> Matrix:
    """From the appearance to the page: its box, once transformed, fills the rectangle."""
    bounds, rectangle = entries.numbers("/AP", "/N", "/BBox"), entries.numbers("/Rect")
    stated = entries.numbers("/AP", "/N", "/Matrix")
    matrix = matrix_of(*stated) if len(stated) == 6 else UNMOVED
    if len(bounds) != 4 or len(rectangle) != 4:
        return matrix
    x0, y0, x1, y1 = bounds
    source = Box.around(transformed([x0, y0, x1, y0, x1, y1, x0, y1], matrix))
    target = Box.around(np.reshape(rectangle, (2, 2)))
    if min(source.width, source.height) < THINNEST_PEN / 100:
        return matrix
    wide, tall = target.width / source.width, target.height / source.height
    left, bottom = target.x0 - wide * source.x0, target.y0 - tall * source.y0
    return matrix @ matrix_of(wide, 0, 0, tall, left, bottom)


def appearance(entries: Entries, matrix: Matrix = UNMOVED) -> Iterator[Drawn]:
    count = raw.FPDFAnnot_GetObjectCount(entries.handle)
    return walk((raw.FPDFAnnot_GetObject(entries.handle, i) for i in range(count)), matrix)
