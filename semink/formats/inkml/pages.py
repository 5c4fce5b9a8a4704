"""InkML has no pages. semink keeps them as annotations, which other readers pass over."""

from __future__ import annotations

from pathlib import Path
from xml.etree.ElementTree import Element

from semink.formats.document import Page
from semink.formats.limits import MOST_PAGES, refuse_past
from semink.formats.paper import page_size
from semink.formats.values import parse_number

# On the root:
TITLE = "title"
PDF = "pdf"  # the path of the print, from the file's own folder
# On a group of traces:
PAGE = "page"
PAGE_WIDTH = "pageWidth"  # points
PAGE_HEIGHT = "pageHeight"
PDF_PAGE = "pdfPage"


def annotation(element: Element, kind: str) -> str | None:
    return (element.findtext(f"annotation[@type='{kind}']") or "").strip() or None


def declared_page(group: Element, path: Path) -> Page | None:
    """The empty page that a group of traces stands for, if it stands for one."""
    number = int(parse_number(annotation(group, PAGE), 0))
    if number < 1:
        return None
    refuse_past(MOST_PAGES, number, "pages", path)
    size = page_size(annotation(group, PAGE_WIDTH), annotation(group, PAGE_HEIGHT))
    return Page(number, *size, pdf_page=int(parse_number(annotation(group, PDF_PAGE), 0)) or None)
