"""A PDF into a `Document`, opening each page once."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.errors import InputError, LimitError
from semink.extraction.paths.marks import hide_marks, lift_marks
from semink.extraction.pixels.pdf_pages import Holder, holder_on, page_picture
from semink.formats.document import Document, Markup, Page, TranscriptWord
from semink.formats.pdf.annotations import read_annotations
from semink.formats.pdf.dictionaries import Dictionaries
from semink.formats.pdf.original import OriginalPage, counterpart, read_original
from semink.formats.pdf.title import printed_title, stated_title
from semink.formats.zotero.annotations import ZoteroAnnotations
from semink.page.characters import read_characters
from semink.page.glyphs import glyphs_of, read_glyphs, read_text, text_of
from semink.page.hyphens import Hyphenation
from semink.page.pdfium import Frame, open_page, open_pdf, string_from
from semink.page.printed import PrintedPage
from semink.page.quotes import quote_boxes
from semink.page.typeset import printed_page
from semink.text.words import words_of

LIMITS = {"annotations": 200_000, "points of ink": 20_000_000, "characters": 100_000_000}
LETTER_SIZE = 612.0, 792.0  # points, for a page that cannot be read


def read_pdf(
    path: Path, data: bytes, original: Path | None = None, zotero: str | None = None
) -> Document:
    """The print and the marks. `original` is the same PDF without marks, if it is at hand."""
    originals = read_original(original) if original else []
    reader = _Reader(path, data, with_marks=True, originals=originals, zotero=zotero)
    document = reader.read()
    if original and len(reader.unmatched) == len(document.pages):
        raise InputError(original, f"not the original of {path}: none of their pages coincide")
    if original and reader.unmatched:
        pages = ", ".join(map(str, reader.unmatched))
        document.warnings.append(f"marks found without the original, which lacks page {pages}")
    first = document.pages[0]
    document.title = document.title or printed_title(first.printed, first.height)
    return document


def printed_pages(path: Path, data: bytes) -> list[Page]:
    """The print alone, as a background for other ink or as text for the graph."""
    return _Reader(path, data, with_marks=False).read().pages


def bare_pages(path: Path, data: bytes) -> Document:
    """The pages with their sizes alone, which is enough to draw them. No page is parsed."""
    dictionaries, pages = Dictionaries(data), []
    with open_pdf(path, data) as pdf:
        for number in range(1, len(pdf) + 1):
            try:
                (width, height), unit = (
                    pdf.get_page_size(number - 1),
                    dictionaries.user_unit(number),
                )
                pages.append(Page(number, width * unit, height * unit, pdf_page=number))
            except pdfium.PdfiumError:
                pages.append(Page(number, *LETTER_SIZE))
    return Document(path, "pdf", pages, pdf=data)


class _Reader:
    def __init__(
        self,
        path: Path,
        data: bytes,
        with_marks: bool,
        originals: Sequence[OriginalPage] = (),
        zotero: str | None = None,
    ):
        self._path, self._data = path, data
        self._with_marks, self._originals = with_marks, originals
        self._document = Document(path, "pdf", [], pdf=data)
        self._dictionaries = Dictionaries(data)
        self._zotero = ZoteroAnnotations(zotero)
        self._texts: list[str] = []
        self._hyphenation = Hyphenation(self._texts)
        self._counts: Counter[str] = Counter()
        self.unmatched: list[int] = []  # pages for which the original was of no use

    def read(self) -> Document:
        document = self._document
        with open_pdf(self._path, self._data) as pdf:
            document.title = stated_title(string_from(partial(raw.FPDF_GetMetaText, pdf, b"Title")))
            for number in range(1, len(pdf) + 1):
                page = self._page_or_blank(pdf, number)
                self._count("points of ink", sum(len(stroke.points) for stroke in page.strokes))
                self._count("characters", len(page.text))
                document.pages.append(page)
        if not any(page.pdf_page for page in document.pages):
            raise InputError(self._path, "damaged PDF: none of its pages can be read")
        document.warnings += self._zotero.warnings()
        self._texts += [page.text for page in document.pages]
        for page in document.pages:
            page.markups = [_without_echo(markup, page) for markup in page.markups]
            page.text = self._hyphenation.rejoined(page.text)
        return document

    def _count(self, what: str, amount: int) -> None:
        self._counts[what] += amount
        if self._counts[what] > LIMITS[what]:
            raise LimitError(self._path, f"more than the limit of {LIMITS[what]:,} {what}")

    def _page_or_blank(self, pdf: pdfium.PdfDocument, number: int) -> Page:
        try:
            with open_page(pdf, number) as source:
                page = self._page(source, number)
        except pdfium.PdfiumError:
            self._document.warnings.append(f"page {number} is damaged and cannot be read")
            return Page(number, *LETTER_SIZE)
        page.label = string_from(partial(raw.FPDF_GetPageLabel, pdf, number - 1)) or None
        return page

    def _page(self, source: pdfium.PdfPage, number: int) -> Page:
        unit = self._dictionaries.user_unit(number)
        frame = Frame.of(source, unit)
        page = Page(number, frame.width, frame.height, pdf_page=number)
        if self._with_marks:
            self._add_marks(page, source, frame)
        else:
            hide_marks(source, frame)
        characters = read_characters(source)
        page.text = text_of(characters)
        needs_title = self._with_marks and number == 1 and not self._document.title
        if page.strokes or page.markups or needs_title:  # spares opening the page again
            page.load_print = partial(printed_page, glyphs_of(characters, frame), self._hyphenation)
        else:
            page.load_print = partial(
                _load_print, self._path, self._data, number, unit, self._hyphenation
            )
        return page

    def _add_marks(self, page: Page, source: pdfium.PdfPage, frame: Frame) -> None:
        original = None
        if self._originals:
            original = counterpart(self._originals, page.number, read_text(source))
        self._count("annotations", raw.FPDFPage_GetAnnotCount(source))
        strokes, markups, pictures = read_annotations(
            source, page.number, frame, self._dictionaries
        )
        flattened = lift_marks(source, frame, original.content if original else None, strokes)
        page.transcript = [TranscriptWord(*word) for word in flattened.transcript]
        if flattened.warning:
            self._document.warnings.append(f"page {page.number}: {flattened.warning}")
        if holder := Holder.ANNOTATIONS if pictures else holder_on(source, frame):
            unit = self._dictionaries.user_unit(page.number)
            place = self._path, self._data, page.number, unit
            page.load_picture = partial(page_picture, *place, holder)
        if original and flattened.exact:
            strokes = [stroke for stroke in strokes if not original.has(stroke)]
            markups = [markup for markup in markups if not original.has(markup)]
        else:
            self.unmatched.append(page.number)
        baked = [Markup(m.kind, m.boxes, m.text, color=m.color) for m in flattened.tool_marks]
        page.strokes, page.markups = flattened.strokes + strokes, baked + markups
        self._zotero.add_to(page, frame)


def _without_echo(markup: Markup, page: Page) -> Markup:
    """Several apps copy the selected text into the comment, where it would pass for a note."""
    if markup.comment and markup.kind in ("highlight", "underline", "squiggly", "strike"):
        quote = quote_boxes(page.printed, markup.boxes)
        if quote and _letters(quote.exact) == _letters(markup.comment) != "":
            return replace(markup, comment=None)
    return markup


def _letters(text: str) -> str:
    return "".join(words_of(unicodedata.normalize("NFKC", text))).replace("-", "")


def _load_print(
    path: Path, data: bytes, number: int, unit: float, hyphenation: Hyphenation
) -> PrintedPage:
    with open_pdf(path, data) as pdf, open_page(pdf, number) as page:
        frame = Frame.of(page, unit)
        hide_marks(page, frame)
        glyphs = read_glyphs(page, frame)
    return printed_page(glyphs, hyphenation)
