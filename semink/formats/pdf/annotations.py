"""A page's annotation objects, as markups and strokes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.formats.document import Markup, MarkupKind
from semink.formats.pdf.appearances import (
    appearance,
    displacement,
    is_blank,
    placed_appearance,
    seen_color,
)
from semink.formats.pdf.dictionaries import Dictionaries
from semink.formats.pdf.entries import Entries
from semink.formats.pdf.ink import strokes_of
from semink.formats.pdf.threads import threaded
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.pdfium import Frame, scale_of, transformed

_KINDS: dict[int, MarkupKind] = {
    raw.FPDF_ANNOT_HIGHLIGHT: "highlight",
    raw.FPDF_ANNOT_UNDERLINE: "underline",
    raw.FPDF_ANNOT_SQUIGGLY: "squiggly",
    raw.FPDF_ANNOT_STRIKEOUT: "strike",
    raw.FPDF_ANNOT_CARET: "caret",
    raw.FPDF_ANNOT_FREETEXT: "text",
    raw.FPDF_ANNOT_SQUARE: "shape",
    raw.FPDF_ANNOT_CIRCLE: "shape",
    raw.FPDF_ANNOT_POLYGON: "shape",
    raw.FPDF_ANNOT_LINE: "line",
    raw.FPDF_ANNOT_POLYLINE: "line",
    raw.FPDF_ANNOT_TEXT: "comment",
    raw.FPDF_ANNOT_INK: "comment",
    raw.FPDF_ANNOT_STAMP: "comment",
    raw.FPDF_ANNOT_FILEATTACHMENT: "comment",
}
_SELECTIONS = {"highlight", "underline", "squiggly", "strike"}
_FREEHAND = {raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP}


class PageAnnotations(NamedTuple):
    strokes: list[Stroke]
    markups: list[Markup]
    pictures: int  # drawings that were saved as pixels


def read_annotations(
    page: pdfium.PdfPage, number: int, frame: Frame, dictionaries: Dictionaries
) -> PageAnnotations:
    markups: dict[int, Markup] = {}
    parents: dict[int, int] = {}
    grouped, hidden, pictures = set(), set(), 0
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _opened(raw.FPDFPage_GetAnnot(page, index)) as handle:
            entries = Entries(handle, index, number, frame, dictionaries)
            if markup := _markup(entries):
                markups[index] = markup
                if entries.has("IRT") and (parent := _parent(page, entries)) is not None:
                    parents[index] = parent
                if entries.text("RT") == "Group":
                    grouped.add(index)
                if entries.is_hidden():
                    hidden.add(index)
                else:
                    pictures += _is_pencil_picture(markup, entries)
    # A reply shows in its thread whatever its own flags, and is hidden with it.
    threads = threaded(markups, parents, grouped)
    shown = _each_once([markup for index, markup in threads.items() if index not in hidden])
    strokes = [stroke for markup in shown for stroke in markup.strokes]
    return PageAnnotations(strokes, list(filter(_says_something, shown)), pictures)


def _parent(page: pdfium.PdfPage, entries: Entries) -> int | None:
    with _opened(raw.FPDFAnnot_GetLinkedAnnot(entries.handle, b"IRT")) as parent:
        if parent:
            return int(raw.FPDFPage_GetAnnotIndex(page, parent))
    # PDFium wants the parent to state its /Type, which is optional.
    return entries.dictionaries.replied_to(entries.page, entries.index)


def _each_once(markups: list[Markup]) -> list[Markup]:
    """A reference manager writes a mark again at each export. Other words make another mark."""
    kept: dict[object, Markup] = {}
    for markup in markups:
        place = tuple(round(edge, 1) for box in markup.boxes for edge in box)
        ink = tuple(stroke.points.round(1).tobytes() for stroke in markup.strokes)
        key = markup.kind, place, ink, markup.ends, markup.color, markup.comment, markup.author
        first = kept.setdefault(key, markup)
        if new := tuple(reply for reply in markup.replies if reply not in first.replies):
            kept[key] = replace(first, replies=first.replies + new)
    return list(kept.values())


@contextmanager
def _opened(handle: Any) -> Iterator[Any]:
    try:
        yield handle
    finally:
        raw.FPDFPage_CloseAnnot(handle)


def _markup(entries: Entries) -> Markup | None:
    subtype = raw.FPDFAnnot_GetSubtype(entries.handle)
    kind = _KINDS.get(subtype)
    if not kind or entries.has("State"):  # "Accepted" and the like are a review's bookkeeping
        return None
    rectangle = entries.rectangle()
    markup = Markup(
        kind,
        (rectangle,) if rectangle else (),
        comment=entries.comment(),
        author=entries.author(),
        created=entries.created(),
    )
    blank = is_blank(entries)
    if blank and not markup.comment:  # a comment can still be read in a viewer's list
        markup = replace(markup, kind="comment")
    if markup.kind in _SELECTIONS:
        markup = replace(markup, boxes=_selected(entries, markup))
    elif markup.kind in ("line", "shape"):
        markup = _figure(markup, entries)
    elif kind == "text" and entries.has("CL"):
        markup = _callout(markup, entries)
    elif subtype in _FREEHAND and not blank and (strokes := strokes_of(entries)):
        box = Box.union(stroke.box for stroke in strokes)
        return replace(markup, boxes=(box,), strokes=tuple(strokes), color=strokes[0].color)
    return replace(markup, color=seen_color(entries))


def _selected(entries: Entries, markup: Markup) -> tuple[Box, ...]:
    if quads := entries.quads():
        moved = displacement(entries, Box.union(quads))
        return tuple(Box.around(transformed(quad, moved)) for quad in quads)
    if not entries.has("QuadPoints"):
        return markup.boxes
    # Some apps delete a mark by emptying its quads. Then only an appearance can still show it.
    paths = (drawn for drawn in placed_appearance(entries) if drawn.is_path)
    return tuple(Box.around(part) for drawn in paths for part in drawn.subpaths)


def _figure(markup: Markup, entries: Entries) -> Markup:
    vertices = entries.vertices()
    if len(vertices) < 2:
        if markup.kind == "line" or _is_carrier(entries):
            return replace(markup, kind="comment")
        return markup
    vertices = transformed(vertices, displacement(entries, Box.around(vertices)))
    markup = replace(markup, boxes=(Box.around(vertices),))
    if markup.kind == "shape":
        return markup
    tail, head = ((x, y) for x, y in vertices[[0, -1]].tolist())
    arrows = ["Arrow" in ending for ending in entries.line_endings()]
    ends = (head, tail) if arrows == [True, False] else (tail, head)
    return replace(markup, ends=ends, arrowhead=any(arrows))


def _is_carrier(entries: Entries) -> bool:
    """Apple's viewers keep pencil drawings in a square without a colour: a picture, or nothing."""
    if entries.has("C") or entries.has("IC") or not entries.has("AP"):
        return False
    return not any(drawn.is_path for drawn in appearance(entries))


def _is_pencil_picture(markup: Markup, entries: Entries) -> bool:
    if markup.kind != "comment" or markup.strokes or not entries.has("AAPL:AKExtras"):
        return False
    return any(drawn.kind == raw.FPDF_PAGEOBJ_IMAGE for drawn in appearance(entries))


def _callout(markup: Markup, entries: Entries) -> Markup:
    """The rectangle of a callout takes in its line; /RD gives the margins around the text."""
    line, margins = entries.numbers("/CL"), entries.numbers("/RD")
    if len(line) not in (4, 6) or not markup.boxes:
        return markup
    head, tail = ((x, y) for x, y in entries.frame.points(line)[[0, -1]].tolist())
    box = markup.boxes[0]
    if len(margins) == 4:
        scale = scale_of(entries.frame.matrix)
        # Acrobat writes left, bottom, right, top, though the standard says otherwise.
        clockwise = [margins[side] * scale for side in (0, 3, 2, 1)]
        left, top, right, bottom = (clockwise[(i - entries.frame.turns) % 4] for i in range(4))
        inner = Box(box.x0 + left, box.y0 + top, box.x1 - right, box.y1 - bottom)
        box = inner if inner.width > 0 and inner.height > 0 else box
    return replace(markup, boxes=(box,), ends=(tail, head), arrowhead=True)


def _says_something(markup: Markup) -> bool:
    needs_words = markup.kind in ("comment", "text")
    return bool(markup.boxes and (markup.comment or markup.replies or not needs_words))
