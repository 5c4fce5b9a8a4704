"""A quick look at a PDF: its bare text and its title, without any search for ink."""

from __future__ import annotations

from contextlib import closing
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.formats.document import Document, Page
from semink.formats.pdf.title import stated_title
from semink.page.characters import read_characters
from semink.page.glyphs import glyphs_of, text_of
from semink.page.hyphens import BREAK, Hyphenation
from semink.page.pdfium import Frame, open_page, open_pdf, string_from
from semink.page.typeset import printed_page

CAREFUL_PAGES = 2  # at the front, where type sizes and footnote marks tell the title and authors
MOST_PAGES = 150  # a longer document is no paper, and is not worth opening twice


def skim_pdf(path: Path, data: bytes) -> Document | None:
    with open_pdf(path, data) as pdf:
        if len(pdf) > MOST_PAGES:
            return None
        title = stated_title(string_from(partial(raw.FPDF_GetMetaText, pdf, b"Title")))
        texts: list[str] = []
        hyphenation = Hyphenation(texts)
        pages = [_page(pdf, number, hyphenation) for number in range(1, len(pdf) + 1)]
    texts += [page.text for page in pages]
    for page in pages:
        page.text = hyphenation.rejoined(page.text)
    return Document(path, "pdf", pages, title, data)


def _page(pdf: pdfium.PdfDocument, number: int, hyphenation: Hyphenation) -> Page:
    with open_page(pdf, number) as source:
        width, height = source.get_size()
        page = Page(number, width, height, pdf_page=number)
        if number <= CAREFUL_PAGES:
            characters, frame = read_characters(source), Frame.of(source)
            page.text = text_of(characters)
            page.load_print = lambda: printed_page(glyphs_of(characters, frame), hyphenation)
        else:
            with closing(source.get_textpage()) as text:
                page.text = text.get_text_range().replace("\r\n", "\n").replace("\ufffe", BREAK)
    return page
