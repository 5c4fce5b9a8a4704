"""Xournal and Xournal++: XML in points, which is plain, gzipped or in a zip file."""

from __future__ import annotations

import html
import re
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from semink.errors import InputError
from semink.files import LARGEST_FILE_BYTES, read_bytes
from semink.formats import limits
from semink.formats.document import Document, Markup, Page
from semink.formats.erasing import Eraser, apply_erasers
from semink.formats.packing import ZIP_MAGIC, Archive, unpacked
from semink.formats.paper import Paper, find_background, first_file, page_size
from semink.formats.source import FileHead, Source
from semink.formats.values import parse_color, parse_number, parse_numbers
from semink.formats.xmltree import parse_xml
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.text.decoding import decode

SIZE_TOLERANCE = 2.0  # points
USUAL_WIDTH = 1.41  # points
USUAL_FONT_SIZE = 12.0  # points
LETTER_WIDTH = 0.55  # font sizes; the file stores no extent for typed text
LINE_HEIGHT = 1.2  # font sizes

_CONTENT = "content.xml"
_NAMED_COLORS = {
    "blue": "#3333cc",
    "red": "#ff0000",
    "green": "#008000",
    "gray": "#808080",
    "lightblue": "#00c0ff",
    "lightgreen": "#00ff00",
    "magenta": "#ff00ff",
    "orange": "#ff8000",
    "yellow": "#ffff00",
    "white": "#ffffff",
}
_BACKGROUND = re.compile(r"<background\b[^<>]{0,5000}>")
_ATTRIBUTE = re.compile(r"""\b(\w+)\s*=\s*(["'])(.*?)\2""")


def recognizes(head: FileHead) -> bool:
    if _CONTENT in head.members:  # OpenDocument files have one too
        return "META-INF/manifest.xml" not in head.members
    return head.xml_root in ("xournal", "MrWriter")


def parts(path: Path) -> list[Path]:
    """The background PDF. A search of the text finds its name sooner than a parser would."""
    content, _ = _open(path, read_bytes(path))
    for tag in _BACKGROUND.finditer(decode(unpacked(content, path), path)):
        background = {key: html.unescape(value) for key, _, value in _ATTRIBUTE.findall(tag[0])}
        if _names_pdf(background):
            found = _locate(path, background)
            return [found] if found else []
    return []


def read(source: Source) -> Document:
    content, archive = _open(source.path, source.data)
    root = parse_xml(content, source.path)
    sheets = root.findall("page")
    if not sheets:
        raise InputError(source.path, "it holds no Xournal page")
    limits.refuse_past(limits.MOST_PAGES, len(sheets), "pages", source.path)
    limits.check_stroke_texts(
        [each.text or "" for each in root.iter("stroke")], " ", 2, source.path
    )
    warnings: list[str] = []
    paper = Paper.load(source.pdf) if source.pdf else _paper(root, source.path, archive, warnings)
    pdf_pages = [_pdf_page(sheet) for sheet in sheets]
    if source.pdf and not any(pdf_pages):
        pdf_pages = list(range(1, len(sheets) + 1))
    pages = []
    for number, (sheet, pdf_page) in enumerate(zip(sheets, pdf_pages, strict=True), start=1):
        size = page_size(sheet.get("width"), sheet.get("height"))
        page = paper.page(number, pdf_page, size, warnings)
        # A page may be enlarged for margin notes, but it is never smaller than its PDF's.
        if max(page.width - size[0], page.height - size[1]) > SIZE_TOLERANCE:
            warnings.append("a page of its PDF has another size; is it the right PDF?")
        _draw(sheet, page, warnings)
        pages.append(page)
    return Document(source.path, "xournal", pages, pdf=paper.pdf, warnings=warnings)


def _open(path: Path, data: bytes) -> tuple[bytes, Archive | None]:
    if not data.startswith(ZIP_MAGIC):
        return data, None
    archive = Archive(path, data)
    return archive.read(_CONTENT) or b"", archive


def _names_pdf(background: dict[str, str]) -> bool:
    return background.get("type") == "pdf" and bool(background.get("filename"))


def _locate(path: Path, background: dict[str, str]) -> Path | None:
    name = background["filename"]
    if background.get("domain") == "attach":
        return first_file([path.parent / f"{path.name}.{name}"])
    # Both apps name a new document after its PDF, as paper.xopp or paper.pdf.xoj.
    namesake = path.stem if path.stem.lower().endswith(".pdf") else f"{path.stem}.pdf"
    return find_background(path, name) or first_file([path.parent / namesake])


def _paper(root: Element, path: Path, archive: Archive | None, warnings: list[str]) -> Paper:
    """Only the first page with a PDF under it names the file."""
    background = next((e.attrib for e in root.iter("background") if _names_pdf(e.attrib)), None)
    if background is None:
        return Paper()
    name = background["filename"]
    if archive and (member := archive.read(name, LARGEST_FILE_BYTES)):
        return Paper.load_background(path, member, warnings)
    return Paper.beside(_locate(path, background), name, warnings)


def _pdf_page(sheet: Element) -> int | None:
    background = sheet.find("background[@type='pdf']")
    if background is None:
        return None
    digits = re.match(r"\s*\d{1,9}", background.get("pageno", ""))  # some versions wrote "1ll"
    return int(digits[0]) if digits else None


def _draw(sheet: Element, page: Page, warnings: list[str]) -> None:
    strokes = []
    for element in sheet.iterfind("layer/*"):
        if element.tag == "stroke":
            try:
                stroke = _stroke(element)
            except ValueError as error:
                warnings.append(f"page {page.number}: a stroke is left out: {error}")
                continue
            if _is_filled_band(element, stroke):
                page.markups.append(Markup("highlight", (stroke.box,), color=stroke.color))
            else:
                strokes.append(stroke)
        elif element.tag in ("text", "link", "teximage"):
            page.markups += _typed(element)
        elif element.tag not in ("image", "timestamp"):
            warnings.append(f"page {page.number}: an unknown <{element.tag}> is left out")
    page.strokes = apply_erasers(strokes)


def _color(element: Element) -> str:
    name = element.get("color", "")
    return _NAMED_COLORS.get(name) or parse_color(name)


def _stroke(element: Element) -> Stroke:
    numbers = parse_numbers(element.text)
    if len(numbers) == 0 or len(numbers) % 2:
        raise ValueError("its numbers are not pairs of x and y")
    tool = element.get("tool")
    kind = Eraser if tool == "eraser" else Stroke
    width = abs(parse_number(element.get("width"), USUAL_WIDTH))  # pressures may follow it
    return kind(numbers.reshape(-1, 2), width, _color(element), tool == "highlighter")


def _is_filled_band(element: Element, stroke: Stroke) -> bool:
    """A filled rectangle of highlighter marks all that it covers, not only its outline."""
    is_rectangle = len(stroke.points) == 5 and np.array_equal(*stroke.points[[0, -1]])
    return stroke.highlighter and "fill" in element.attrib and is_rectangle


def _typed(element: Element) -> list[Markup]:
    """Typed text, or the LaTeX source of a formula."""
    is_formula = element.tag == "teximage"
    text = ((element.get("text") if is_formula else element.text) or "").strip()
    if not text:
        return []
    if is_formula:
        box = Box(*(parse_number(element.get(s), 0) for s in ("left", "top", "right", "bottom")))
    else:
        x, y = parse_number(element.get("x"), 0), parse_number(element.get("y"), 0)
        size = abs(parse_number(element.get("size"), USUAL_FONT_SIZE))
        lines = text.split("\n")
        width, height = max(map(len, lines)) * LETTER_WIDTH, len(lines) * LINE_HEIGHT
        box = Box(x, y, x + width * size, y + height * size)
    return [Markup("text", (box,), comment=text, color=_color(element))]
