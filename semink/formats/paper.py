"""What lies under the ink of a device's file: the pages of a PDF, or blank paper."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath

import numpy as np

from semink.errors import InputError
from semink.files import read_bytes
from semink.formats.document import Document, Page
from semink.formats.source import Source
from semink.formats.values import parse_number
from semink.ink.box import Box
from semink.ink.stroke import Stroke

A4 = (595.28, 841.89)  # points
MARGIN = 36.0  # points, kept around ink that sets the size of its page
FARTHEST_START = 2_000.0  # points; ink that starts farther off is not measured from a page
USUAL_STROKE = 14.0  # points: the longer side of a stroke of handwriting
LIKELY_STROKES = (4.0, 40.0)  # points: what that may be if a guessed unit is right
POSSIBLE_STROKES = (0.5, 1_000.0)  # points: what it may be if a declared unit is right


@dataclass(frozen=True)
class Paper:
    """A PDF to lay ink on. With no PDF, every page is blank."""

    pdf: bytes | None = None
    pages: Sequence[Page] = field(default_factory=list)

    @classmethod
    def load(cls, path: Path, data: bytes | None = None) -> Paper:
        from semink.formats.pdf import printed_pages  # slow to import, and notebooks need none

        data = read_bytes(path) if data is None else data
        return cls(data, printed_pages(path, data))

    @classmethod
    def load_background(cls, path: Path, data: bytes | None, warnings: list[str]) -> Paper:
        """For a PDF that the user did not name: the ink is worth reading even without it."""
        try:
            return cls.load(path, data)
        except InputError as error:
            warnings.append(f"its PDF is left out: {error.cause}")
            return cls()

    @classmethod
    def beside(cls, found: Path | None, name: str, warnings: list[str]) -> Paper:
        """The background that a document calls `name`, if it was found."""
        if found is not None:
            return cls.load_background(found, None, warnings)
        warnings.append(f"its PDF {name} is missing: put it beside the file, or name it with --pdf")
        return cls()

    def page(
        self, number: int, pdf_page: int | None, size: tuple[float, float], warnings: list[str]
    ) -> Page:
        """A page with no ink yet: the PDF's `pdf_page`, or else a blank one of `size`."""
        if pdf_page is None or self.pdf is None:
            return Page(number, *size)
        if not 1 <= pdf_page <= len(self.pages):
            warnings.append(f"page {number}: the PDF has no page {pdf_page}; is it the right one?")
            return Page(number, *size)
        printed = self.pages[pdf_page - 1]
        return replace(printed, number=number, pdf_page=pdf_page, strokes=[], markups=[])


def page_size(width: str | None, height: str | None) -> tuple[float, float]:
    """The size that a file states, or A4 if that is no size."""
    size = parse_number(width, 0), parse_number(height, 0)
    return size if min(size) >= 1 else A4


def find_background(document: Path, name: str) -> Path | None:
    """The PDF that `document` names: where it says, or else beside it, as files get moved."""
    folder, bare_name = document.parent, PureWindowsPath(name).name
    places = [folder / name, folder / name.replace("\\", "/"), folder / bare_name]
    return first_file(places)


def first_file(places: Sequence[Path]) -> Path | None:
    for place in places:
        try:
            if place.is_file():
                return place
        except OSError:  # such as a name too long for this system
            continue
    return None


def grow_to_hold_ink(page: Page) -> None:
    """Endless pages have no size of their own. The top left corner stays where it is."""
    for box in [s.box for s in page.strokes] + [b for m in page.markups for b in m.boxes]:
        if math.isfinite(box.x1) and box.x1 > page.width:
            page.width = box.x1 + MARGIN
        if math.isfinite(box.y1) and box.y1 > page.height:
            page.height = box.y1 + MARGIN


def document_of_sheets(
    source: Source, format: str, sheets: list[Page], warnings: list[str], unit_known: bool = False
) -> Document:
    """For ink that brings no paper: it lies over the PDF that the user names, or on blank pages."""
    if source.pdf is None:
        pages = [_loose_page(sheet.number, sheet.strokes, unit_known) for sheet in sheets]
        return Document(source.path, format, pages, warnings=warnings)
    paper = Paper.load(source.pdf)
    pages = overlay(sheets, paper, warnings)
    return Document(source.path, format, pages, pdf=paper.pdf, warnings=warnings)


def _loose_page(number: int, strokes: Sequence[Stroke], unit_known: bool) -> Page:
    """A blank page for ink that came with none, at about the size of handwriting.

    Scale and shift go in coarse steps, so that adding ink seldom moves the ink that was there.
    """
    page = Page(number, *A4, list(strokes), made_up=True)
    boxes = [stroke.box for stroke in strokes if np.isfinite(stroke.box).all()]
    if not boxes:
        return page
    scale = _scale(boxes, POSSIBLE_STROKES if unit_known else LIKELY_STROKES)
    shift = [_shift(start * scale) for start in Box.union(boxes)[:2]]
    if scale != 1 or any(shift):
        page.strokes = [replace(s, points=s.points * scale + shift) for s in strokes]
        page.placement = (scale, shift[0], shift[1])
    grow_to_hold_ink(page)
    return page


def _scale(boxes: Sequence[Box], plausible: tuple[float, float]) -> float:
    sides = [side for box in boxes if 1e-12 < (side := max(box.width, box.height)) < math.inf]
    usual = float(np.median(sides)) if sides else USUAL_STROKE
    if plausible[0] <= usual <= plausible[1] or math.isinf(usual):
        return 1.0
    return 2.0 ** round(math.log2(USUAL_STROKE / usual))


def _shift(start: float) -> float:
    if 0 <= start <= FARTHEST_START or not math.isfinite(start):
        return 0.0
    return MARGIN - start // MARGIN * MARGIN


def overlay(sheets: Sequence[Page], paper: Paper, warnings: list[str]) -> list[Page]:
    """The ink of `sheets` over the PDF, with pages numbered from 1 and none missing.

    Where no sheet says which page of the PDF it lies on, each lies on that of its own number.
    """
    by_number = {sheet.number: sheet for sheet in sheets}
    in_step = all(s.pdf_page is None for s in sheets) or all(s.pdf_page == s.number for s in sheets)
    count = max([*by_number, len(paper.pages) if in_step else 0])
    pages = []
    for number in range(1, count + 1):
        sheet = by_number.get(number) or Page(number, *A4)
        pdf_page = number if in_step else sheet.pdf_page
        page = paper.page(number, pdf_page, (sheet.width, sheet.height), warnings)
        page.strokes = sheet.strokes
        bounds = Box(0, 0, page.width, page.height)
        astray = sum(not bounds.contains(*stroke.box.centre) for stroke in page.strokes)
        if page.pdf_page and 2 * astray > len(page.strokes):
            warnings.append(f"page {number}: most ink is off the PDF's page; is it the right one?")
        pages.append(page)
    return pages
