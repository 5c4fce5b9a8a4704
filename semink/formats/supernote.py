"""Supernote: notebooks (.note), and the ink that a PDF was marked with (.pdf.mark).

A file is a heap of blocks, each a length and its content. Its last four bytes give the address of
the footer, whose `<KEY:value>` fields give those of the header and the pages. Numbers are
little-endian, and lengths are hundredths of a millimetre.
"""

from __future__ import annotations

import base64
import json
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from semink.errors import InputError
from semink.formats import limits
from semink.formats.document import Document, Page, TranscriptWord
from semink.formats.erasing import Eraser, apply_erasers
from semink.formats.paper import Paper, first_file
from semink.formats.source import FileHead, Source
from semink.ink.box import Box
from semink.ink.stroke import Stroke

POINTS_PER_MILLIMETRE = 72 / 25.4
USUAL_SCREEN = (445.7, 594.3)  # points; only strokes tell the size, so a blank page takes this one
SCREEN_SIDES_MILLIMETRES = (50, 1000)

HEAD_BYTES = 208
ARRAY_ELEMENT_BYTES = (24, 8, 2, 4, 1, 8, 4)  # the second array holds the points
HEADING_FRAME, LASSO = 0, 4  # among the pens
MARKERS = (5, 11)
THINNEST_MARKER = 1000  # micrometres; the five-pointed star is a thin line of a marker
WHITE, ERASER = 254, 255  # among the colours, which are shades of grey

_SIGNATURE = re.compile(rb"(note|mark)SN_FILE_VER_")
_FIELD = re.compile(r"<([^:<>]{1,200}):([^<>]*)>")
_PAGE_KEY = re.compile(r"PAGE([1-9][0-9]{0,8})")


@dataclass(frozen=True)
class _Record:
    stroke: Stroke
    screen: tuple[float, float]  # points


class _Bytes:
    """Reads on from a place, and raises ValueError where the file ends too soon."""

    def __init__(self, data: bytes | memoryview, place: int = 0):
        self._data, self._place = memoryview(data), place

    def take(self, count: int) -> memoryview:
        self._place += count
        if self._place > len(self._data):
            raise ValueError("it is cut short")
        return self._data[self._place - count : self._place]

    def number(self) -> int:
        return int.from_bytes(self.take(4), "little")

    def counted(self, element_bytes: int = 1) -> memoryview:
        return self.take(self.number() * element_bytes)


class _Blocks:
    def __init__(self, data: bytes):
        self._data, self._bytes_left = data, 2 * len(data)

    def at(self, address: str | int | None) -> memoryview:
        """Empty for the address 0, which stands for none."""
        if not re.fullmatch(r"[0-9]{1,10}", str(address or 0)):
            raise ValueError("an address is no number")
        start = int(address or 0)
        block = _Bytes(self._data, start).counted() if start else memoryview(b"")
        self._bytes_left -= len(block)  # a small file could name one block for every page
        if self._bytes_left < 0:
            raise ValueError("its parts overlap")
        return block

    def fields_at(self, address: str | int | None) -> dict[str, str]:
        return dict(_FIELD.findall(str(self.at(address), "utf-8", "replace")))


def recognizes(head: FileHead) -> bool:
    return bool(_SIGNATURE.match(head.start))


def parts(path: Path) -> list[Path]:
    """The device keeps the marks of paper.pdf in paper.pdf.mark."""
    found = first_file([path.with_suffix("")]) if path.name.lower().endswith(".pdf.mark") else None
    return [found] if found else []


def read(source: Source) -> Document:
    blocks, warnings = _Blocks(source.data), list[str]()
    try:
        footer = blocks.fields_at(int.from_bytes(source.data[-4:], "little"))
        header = blocks.fields_at(footer.get("FILE_FEATURE"))
    except ValueError as error:
        raise InputError(source.path, f"a damaged Supernote file: {error}") from None
    addresses = {int(key[1]): footer[key[0]] for key in map(_PAGE_KEY.fullmatch, footer) if key}
    if not header:
        raise InputError(source.path, "a damaged Supernote file: it has no header")
    limits.refuse_past(limits.MOST_PAGES, max(addresses, default=0), "pages", source.path)
    paper = _paper(source, warnings)
    pages = []
    for number in range(1, max([*addresses, len(paper.pages), 1]) + 1):
        screen = _screen(blocks, number, addresses.get(number), warnings)
        page = paper.page(number, number, (screen.width, screen.height), warnings)
        pages.append(_fitted(screen, page) if page.pdf_page else screen)
    native_id = header.get("FILE_ID") or None
    return Document(source.path, "supernote", pages, None, paper.pdf, native_id, warnings)


def _paper(source: Source, warnings: list[str]) -> Paper:
    if source.pdf:
        return Paper.load(source.pdf)
    if not source.data.startswith(b"mark"):
        return Paper()
    return Paper.beside(next(iter(parts(source.path)), None), source.path.stem, warnings)


def _screen(blocks: _Blocks, number: int, address: str | None, warnings: list[str]) -> Page:
    """The page as the device shows it, with as much of its ink as can be read."""
    records: list[_Record] = []
    fields: dict[str, str] = {}
    try:
        fields = blocks.fields_at(address)
        if block := blocks.at(fields.get("TOTALPATH")):
            ink = _Bytes(block)
            for _ in range(ink.number()):
                records += filter(None, [_record(_Bytes(ink.counted()))])
    except ValueError as error:
        warnings.append(f"page {number}: damaged ink is left out: {error}")
    page = Page(number, *(records[0].screen if records else USUAL_SCREEN))
    page.strokes = apply_erasers([record.stroke for record in records])
    try:
        page.transcript = _transcript(blocks.at(fields.get("RECOGNTEXT")))
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        warnings.append(f"page {number}: the device's own reading is damaged, and is not used")
    return page


def _record(data: _Bytes) -> _Record | None:
    """None for what leaves no ink. The device has marked what its eraser touched."""
    head = np.frombuffer(data.take(HEAD_BYTES), "<u4").tolist()
    (pen, shade, micrometres), (height, width) = head[:3], head[32:34]
    _, points, *_ = [data.counted(size) for size in ARRAY_ELEMENT_BYTES]
    is_erased = data.number() != 0
    if is_erased or not points or shade >= ERASER or pen in (HEADING_FRAME, LASSO):
        return None
    smallest, largest = SCREEN_SIDES_MILLIMETRES
    if not smallest <= min(width, height) / 100 <= max(width, height) / 100 <= largest:
        raise ValueError("a stroke states a screen of no possible size")
    unit = POINTS_PER_MILLIMETRE / 100
    down, leftward = np.frombuffer(points, "<i4").reshape(-1, 2).T.astype(np.float64)
    stroke = (Eraser if shade == WHITE else Stroke)(
        np.column_stack([width - leftward, down]) * unit,
        micrometres / 10 * unit,
        "#" + f"{shade:02x}" * 3,
        highlighter=pen in MARKERS and micrometres >= THINNEST_MARKER,
    )
    return _Record(stroke, (width * unit, height * unit))


def _transcript(block: memoryview) -> list[TranscriptWord]:
    """The device lists punctuation and spaces as words, and gives boxes in millimetres."""
    words: list[TranscriptWord] = []
    for element in json.loads(base64.b64decode(block))["elements"] if block else ():
        goes_on = False
        for word in element.get("words", ()) if element["type"] == "Text" else ():
            text, place = word["label"].strip(), word.get("bounding-box")
            if text and place:
                x, y, width, height = (
                    float(place[key]) * POINTS_PER_MILLIMETRE
                    for key in ("x", "y", "width", "height")
                )
                box = Box(x, y, x + width, y + height)
                if goes_on:
                    before = words.pop()
                    text, box = before.text + text, Box.union([before.box, box])
                words.append(TranscriptWord(text, box))
            goes_on = bool(text and place)
    return words


def _fitted(screen: Page, page: Page) -> Page:
    """The screen's ink on the PDF's page, which the device shows whole and centred."""
    scale = max(page.width / screen.width, page.height / screen.height)
    shift = (
        np.array([page.width, page.height]) - np.array([screen.width, screen.height]) * scale
    ) / 2
    page.strokes = [
        replace(stroke, points=stroke.points * scale + shift, width=stroke.width * scale)
        for stroke in screen.strokes
    ]
    page.transcript = [
        replace(word, box=Box.around(np.reshape(word.box, (2, 2)) * scale + shift))
        for word in screen.transcript
    ]
    return page
