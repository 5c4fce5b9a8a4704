"""A PDF into a `Document`, opening each page once."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import pypdfium2.raw as raw

from semink.formats.document import Document, Page
from semink.formats.pdf.annotations import read_annotations
from semink.formats.pdf.dictionaries import Dictionaries
from semink.formats.pdf.entries import string_from
from semink.page.glyphs import read_glyphs, read_text
from semink.page.hyphens import Hyphenation
from semink.page.pdfium import Frame, open_page, open_pdf
from semink.page.printed import PrintedPage
from semink.page.typeset import printed_page


def read_pdf(path: Path, data: bytes, original: Path | None = None) -> Document:
    """The print and the marks. `original` is the same PDF without marks, if it is at hand."""
    return _read(path, data, marks=True)


def printed_pages(path: Path, data: bytes) -> list[Page]:
    """The print alone, as a background for other ink or as text for the graph."""
    return _read(path, data, marks=False).pages


def _read(path: Path, data: bytes, marks: bool) -> Document:
    document = Document(path, "pdf", [], pdf=data)
    dictionaries = Dictionaries(data)
    texts: list[str] = []
    hyphenation = Hyphenation(texts)
    with open_pdf(path, data) as pdf:
        for number in range(1, len(pdf) + 1):
            unit = dictionaries.user_unit(number)
            with open_page(pdf, number) as source:
                frame = Frame.of(source, unit)
                page = Page(number, frame.width, frame.height, pdf_page=number)
                page.label = string_from(partial(raw.FPDF_GetPageLabel, pdf, number - 1)) or None
                texts.append(read_text(source))
                if marks:
                    page.strokes, page.markups = read_annotations(
                        source, number, frame, dictionaries
                    )
                page.load_print = partial(_load_print, path, data, number, unit, hyphenation)
                if page.strokes or page.markups:
                    page.load_print = partial(printed_page, read_glyphs(source, frame), hyphenation)
            document.pages.append(page)
        document.title = string_from(partial(raw.FPDF_GetMetaText, pdf, b"Title")) or None
    for page, text in zip(document.pages, texts, strict=True):
        page.text = hyphenation.rejoined(text)
    return document


def _load_print(
    path: Path, data: bytes, number: int, unit: float, hyphenation: Hyphenation
) -> PrintedPage:
    with open_pdf(path, data) as pdf, open_page(pdf, number) as page:
        glyphs = read_glyphs(page, Frame.of(page, unit))
    return printed_page(glyphs, hyphenation)
