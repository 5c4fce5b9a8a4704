"""Files whose pages have a look: PDFs, ink that lies on a PDF, and pictures."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageOps

from semink.files import read_bytes
from semink.formats.document import Document, Page
from semink.formats.drawing import render_page
from semink.formats.reading import format_of, read_document
from semink.layout.blocks import Block
from semink.layout.objects import pdf_parts
from semink.layout.scans import scan_parts
from semink.layout.segment import find_blocks
from semink.page.pdfium import open_page, open_pdf
from semink.page.picture_files import check_page, is_picture, open_picture


@dataclass(frozen=True)
class PictureSource:
    path: Path

    def blocks(self, number: int) -> list[Block]:
        return find_blocks(scan_parts(open_picture(self.path, number)))

    def picture(self, number: int, side: int) -> Image.Image:
        return ImageOps.contain(open_picture(self.path, number), (side, side))


@dataclass(frozen=True)
class PdfSource:
    """Opens only the page that is asked for, since reading a whole book takes seconds."""

    path: Path
    data: bytes

    def blocks(self, number: int) -> list[Block]:
        with open_pdf(self.path, self.data) as pdf:
            check_page(self.path, number, len(pdf))
            with open_page(pdf, number) as page:
                parts = pdf_parts(page)
        return find_blocks(parts)

    def picture(self, number: int, side: int) -> Image.Image:
        with open_pdf(self.path, self.data) as pdf:
            check_page(self.path, number, len(pdf))
            width, height = pdf.get_page_size(number - 1)
        page = Page(1, width, height, pdf_page=number)
        return InkSource(Document(self.path, "pdf", [page], pdf=self.data)).picture(1, side)


@dataclass(frozen=True)
class InkSource:
    """A device's file. Ink is not layout, so a page of a notebook has no blocks."""

    document: Document

    def blocks(self, number: int) -> list[Block]:
        under, pdf = self.page(number).pdf_page, self.document.pdf
        return PdfSource(self.document.path, pdf).blocks(under) if pdf and under else []

    def picture(self, number: int, side: int) -> Image.Image:
        page = self.page(number)
        return render_page(self.document, page.number, side / max(page.width, page.height))

    def page(self, number: int) -> Page:
        check_page(self.document.path, number, len(self.document.pages))
        return self.document.pages[number - 1]


def open_source(path: Path, pdf: Path | None = None) -> PictureSource | PdfSource | InkSource:
    if format_of(path) == "pdf":
        return PdfSource(path, read_bytes(path))
    return PictureSource(path) if is_picture(path) else InkSource(read_document(path, pdf=pdf))
