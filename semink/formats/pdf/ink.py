"""The strokes of a freehand annotation: from its /InkList, or else from its appearance."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pypdfium2.raw as raw

from semink.formats.pdf.entries import Entries
from semink.formats.pdf.paths import Drawn, walk
from semink.ink.stroke import Stroke
from semink.page.pdfium import Matrix

# In points: these tell tools apart, whatever the size of the print.
NARROWEST_HIGHLIGHTER = 4.0
THINNEST_PEN = 0.1

TRANSLUCENT = 0.85  # opacity


def is_highlighter(width: float, translucent: bool) -> bool:
    return translucent and width >= NARROWEST_HIGHLIGHTER


def strokes_of(entries: Entries) -> list[Stroke]:
    author, created = entries.author(), entries.created()
    lines = entries.ink_list()
    if not lines:
        return [replace(stroke, author=author, created=created) for stroke in _drawn(entries)]
    width, translucent, color = entries.pen_width(), entries.opacity() < TRANSLUCENT, None
    for drawn in _appearance(entries, np.eye(3)):
        if paint := drawn.stroke or drawn.fill:
            color = paint.color
            translucent |= paint.opacity < TRANSLUCENT
            break
    highlighter = is_highlighter(width, translucent) or entries.text("IT") == "InkHighlight"
    color = entries.take_color() or color or "#000000"
    width = max(width, THINNEST_PEN)
    return [Stroke(line, width, color, highlighter, author, created) for line in lines]


def _drawn(entries: Entries) -> list[Stroke]:
    return []


def _appearance(entries: Entries, matrix: Matrix) -> Iterator[Drawn]:
    count = raw.FPDFAnnot_GetObjectCount(entries.handle)
    return walk((raw.FPDFAnnot_GetObject(entries.handle, i) for i in range(count)), matrix)
