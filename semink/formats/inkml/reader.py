"""Walks an InkML document and draws each trace once. Transcriptions in it are not read."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from semink.errors import InputError
from semink.files import read_bytes
from semink.formats import limits
from semink.formats.document import Document, Page
from semink.formats.inkml.contexts import Context, Definitions
from semink.formats.inkml.pages import PDF, TITLE, annotation, declared_page
from semink.formats.paper import A4, Paper, document_of_sheets, find_background, overlay
from semink.formats.source import FileHead, Source
from semink.formats.values import parse_number
from semink.formats.xmltree import parse_xml
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

_INK = ("trace", "traceGroup", "traceView")


def recognizes(head: FileHead) -> bool:
    # OneNote wraps its pages in <paper>.
    return head.xml_root == "ink" or (head.xml_root == "paper" and "InkML" in head.text)


def parts(path: Path) -> list[Path]:
    if PDF not in FileHead(path).text:
        return []
    name = annotation(parse_xml(read_bytes(path), path), PDF)
    found = find_background(path, name) if name else None
    return [found] if found else []


def read(source: Source) -> Document:
    root = parse_xml(source.data, source.path)
    limits.check_stroke_texts([each.text or "" for each in root.iter("trace")], ",", 1, source.path)
    canvas = _Canvas(root, source.path)
    for ink in [root] if root.tag == "ink" else root.iterfind("ink"):
        canvas.draw_children(ink, Context(), _View())
    sheets, warnings = canvas.sheets(), canvas.warnings
    if canvas.fault and not any(sheet.strokes for sheet in sheets):
        raise InputError(source.path, f"no trace can be read: {canvas.fault}")
    name = annotation(root, PDF)
    if canvas.has_pages or name:
        paper = Paper.load(source.pdf) if source.pdf else _paper(source.path, name, warnings)
        pages = overlay(sheets, paper, warnings)
        document = Document(source.path, "inkml", pages, pdf=paper.pdf, warnings=warnings)
    else:
        document = document_of_sheets(source, "inkml", sheets, warnings, canvas.unit_known)
    document.title = annotation(root, TITLE)
    return document


def _paper(path: Path, name: str | None, warnings: list[str]) -> Paper:
    return Paper() if name is None else Paper.beside(find_background(path, name), name, warnings)


@dataclass(frozen=True)
class _View:
    """Where the walk is: on which page, how deep, and within which range of a `<traceView>`.

    The ends of a range are paths of positions from 1: "2:5" is point 5 of the second trace.
    """

    page: int = 1
    depth: int = 0
    first: tuple[int, ...] = ()
    last: tuple[int, ...] = ()

    def selection(self) -> slice:
        return slice(self.first[0] - 1 if self.first else 0, self.last[0] if self.last else None)

    def within(self, position: int) -> _View:
        first, last = (end[1:] if end[:1] == (position,) else () for end in (self.first, self.last))
        return _View(self.page, self.depth + 1, first, last)


class _Canvas:
    def __init__(self, root: Element, path: Path):
        self.warnings: list[str] = []
        self.fault: str | None = None
        self.unit_known = True
        self._path = path
        self._definitions = Definitions(root, path, self.warnings)
        # Ink among the definitions shows only where a view refers to it.
        blocks = root.findall("definitions") + root.findall("ink/definitions")
        self._defined = {each for block in blocks for each in block.iter()}
        self._viewed: set[tuple[Element, tuple[int, ...], tuple[int, ...]]] = set()
        self._pages: dict[int, Page] = {}
        self._pieces: dict[Element, list[Points]] = {}  # a stroke may go on in a later trace
        self._strokes: list[tuple[int, Stroke, list[Points]]] = []
        self._drawn: set[Element] = set()
        self._elements = self._again = 0

    @property
    def has_pages(self) -> bool:
        return bool(self._pages)

    def sheets(self) -> list[Page]:
        sheets = dict(self._pages)
        for number, stroke, pieces in self._strokes:
            sheet = sheets.setdefault(number, Page(number, *A4))
            sheet.strokes.append(replace(stroke, points=np.concatenate(pieces)))
        return list(sheets.values()) or [Page(1, *A4)]

    def draw_children(self, parent: Element, context: Context, view: _View) -> None:
        self._elements += len(parent)
        limits.refuse_past(limits.MOST_XML_ELEMENTS, self._elements, "XML elements", self._path)
        wanted = range(len(parent))[view.selection()]
        position = 0
        for child in parent:
            if child.tag in _INK:
                position += 1
                if position - 1 in wanted:
                    self._draw(child, context, view.within(position))
            elif child.tag == "context":
                context = self._definitions.context(child, context)
            elif child.tag == "traceFormat":
                context = replace(context, pen=self._definitions.channels(child))
            elif child.tag == "brush":
                context = replace(context, brush=self._definitions.brush(child))

    def _draw(self, element: Element, context: Context, view: _View) -> None:
        limits.refuse_past(limits.MOST_DEPTH, view.depth, "levels of nesting", self._path)
        context = self._definitions.context_of(element, context)
        if element.tag == "trace":
            self._draw_trace(element, context, view)
            return
        if page := declared_page(element, self._path):
            view = replace(view, page=self._pages.setdefault(page.number, page).number)
        target = self._definitions.referred(element, "traceDataRef")
        if target is not None and target in self._defined:
            first, last = _positions(element.get("from")), _positions(element.get("to"))
            if (target, first, last) not in self._viewed:
                self._viewed.add((target, first, last))
                self._draw(target, context, _View(view.page, view.depth + 1, first, last))
        self.draw_children(element, context, view)

    def _draw_trace(self, trace: Element, context: Context, view: _View) -> None:
        if trace.get("type") == "penUp":
            return
        text = trace.text or ""
        if trace in self._drawn:
            self._again += len(text)
            things = "characters of ink that views draw again"
            limits.refuse_past(limits.MOST_REDRAWN_CHARACTERS, self._again, things, self._path)
        self._drawn.add(trace)
        try:
            points = context.points(text)[view.selection()]
        except ValueError as error:
            self.fault = self.fault or str(error)
            self.warnings.append(f"a trace is left out: {error}")
            return
        if not len(points):
            return
        prior = self._definitions.referred(trace, "priorRef")
        if prior is not None and prior in self._pieces:
            self._pieces[trace] = self._pieces[prior]
            self._pieces[trace].append(points)
            return
        self.unit_known &= context.unit_known
        brush, created = context.brush, _created(trace, context)
        stroke = Stroke(points, brush.stroke_width, brush.color, brush.highlights, created=created)
        self._pieces[trace] = [points]
        self._strokes.append((view.page, stroke, self._pieces[trace]))


def _positions(text: str | None) -> tuple[int, ...]:
    return (
        tuple(max(int(parse_number(each, 1)), 1) for each in text.split(":"))[: limits.MOST_DEPTH]
        if text
        else ()
    )


def _created(trace: Element, context: Context) -> datetime | None:
    try:
        offset = timedelta(milliseconds=parse_number(trace.get("timeOffset"), 0))
        return context.start and context.start + offset
    except OverflowError:
        return None
