"""The strokes of a freehand annotation: its /InkList, unless its appearance shows other ink."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pypdfium2.raw as raw

from semink.extraction.paths.looks import Look, classify_path
from semink.extraction.paths.marks import pen_shapes
from semink.extraction.paths.shapes import THINNEST_PEN, TRANSLUCENT, is_highlighter, strokes_from
from semink.formats.pdf.appearances import appearance, displacement, placed_appearance, seen_color
from semink.formats.pdf.entries import Entries
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.objects import Drawn
from semink.page.pdfium import transformed

INK_SLACK = 6.0  # points by which an appearance may reach beyond its ink, besides the width
UNSCALED = 0.1  # share by which an appearance may differ in size from its ink


def strokes_of(entries: Entries) -> list[Stroke]:
    author, created = entries.author(), entries.created()
    lines = entries.ink_list()
    paths = [drawn for drawn in appearance(entries) if drawn.is_path]
    if not lines or (paths and not _shows(entries, paths, lines)):
        drawn = [replace(stroke, author=author, created=created) for stroke in _drawn(entries)]
        if drawn or not lines:
            return drawn
    moved = displacement(entries, Box.around(np.concatenate(lines)))
    lines = [transformed(line, moved) for line in lines]
    first = paths[0] if paths else None
    translucent = entries.opacity() < TRANSLUCENT or bool(first and first.blended)
    width = (first and _drawn_width(first, lines)) or entries.pen_width()
    highlighter = is_highlighter(width, translucent) or entries.text("IT") == "InkHighlight"
    color = seen_color(entries) or "#000000"
    width = max(width, THINNEST_PEN)
    return [Stroke(line, width, color, highlighter, author, created) for line in lines]


def _shows(entries: Entries, paths: list[Drawn], lines: list[Points]) -> bool:
    """Whether the appearance draws the listed ink. An app may move or erase in it alone."""
    if len(paths) < len(lines) and all(drawn.stroke and not drawn.fill for drawn in paths):
        drawn_lines = sum(len(drawn.subpaths) for drawn in paths)
        if drawn_lines < sum(len(line) > 1 for line in lines):
            return False
    listed, rectangle = Box.around(np.concatenate(lines)), entries.rectangle()
    own = Box.union(drawn.box for drawn in paths)
    widest = max(drawn.line_width for drawn in (paths[0], paths[-1]))
    slack = INK_SLACK + 2 * widest
    # Sharp corners enlarge an object's box, so only one that is too small tells anything.
    fills = own.width + own.height > listed.width + listed.height - slack
    if rectangle and fills and np.allclose(rectangle, listed, 0, slack):
        return True  # as nearly always, and this spares parsing the dictionaries
    placed = (drawn for drawn in placed_appearance(entries) if drawn.is_path)
    shown = [Box.around(part) for drawn in placed for part in drawn.subpaths]
    return np.allclose(Box.union(shown or [listed]), listed, 0, slack + entries.pen_width())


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
    objects = placed_appearance(entries)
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
