"""A PDF page's characters as PDFium lists them, with their boxes and directions."""

from __future__ import annotations

import ctypes
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import repeat
from math import pi

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from semink.page.baselines import mended
from semink.page.calls import address_of, get_character_box
from semink.page.pdfium import FARTHEST, Boxes

SAMPLED_CHARACTERS = 25  # to find which way most of a page's text runs
LEAST_SHIFT = 0.15  # font heights; tall letters and brackets stick out by less
LARGEST_SHEET = 14_400.0  # points, as in the PDF standard


@dataclass(frozen=True, eq=False)
class Characters:
    """In the order of the file, and in the page's own space. It outlasts its page."""

    text: str  # a NUL stands for a character that was left out
    boxes: Boxes  # left, top, right, bottom; as tall as the font
    angles: NDArray[np.float64]  # radians, clockwise


def read_characters(page: pdfium.PdfPage) -> Characters:
    with _text_page(page) as source:
        count = max(source.count_chars(), 0)
        if not count:
            return Characters("", np.empty((0, 4)), np.empty(0))
        codes, boxes = _codes(source, count), _boxes(source, count)
        text = codes.tobytes().decode("utf-32-le", "surrogatepass")
        shifts = _shifts(boxes, np.flatnonzero(codes > ord(" ")))
        angles = [max(raw.FPDFText_GetCharAngle(source.raw, index), 0) for index in shifts]
        return Characters(
            mended(source, text, boxes, shifts),
            boxes,
            np.repeat([0.0, *angles], np.diff([0, *shifts, count])),
        )


def _shifts(boxes: Boxes, visible: NDArray[np.intp]) -> list[int]:
    """Where a new line, size or baseline begins: neither top and bottom nor both sides stay."""
    left, top, right, bottom = boxes[visible].T
    across = np.maximum(abs(np.diff(top)), abs(np.diff(bottom)))
    along = np.maximum(abs(np.diff(left)), abs(np.diff(right)))
    sizes = np.maximum(right - left, top - bottom)[1:]
    shifted = np.minimum(across, along) > LEAST_SHIFT * sizes
    return [*visible[:1].tolist(), *visible[1:][shifted].tolist()]


@contextmanager
def _text_page(page: pdfium.PdfPage) -> Iterator[pdfium.PdfTextPage]:
    """PDFium puts spaces in the right places only if the text is shown upright and uncropped."""
    turns = raw.FPDFPage_GetRotation(page) % 4
    with closing(_load_turned(page, turns)) as source:
        upright = -_usual_turns(source) % 4
        if upright == turns:
            yield source
            return
    with closing(_load_turned(page, upright)) as source:
        yield source


def _load_turned(page: pdfium.PdfPage, turns: int) -> pdfium.PdfTextPage:
    shown, shown_turns = page.get_bbox(), raw.FPDFPage_GetRotation(page)
    if not (turns or shown_turns or page.get_cropbox(False) or any(shown[:2])):
        return page.get_textpage()
    page.set_cropbox(-FARTHEST, -FARTHEST, FARTHEST, FARTHEST)
    sheet = page.get_bbox()  # the media box, which the page may inherit
    side = min(max(*sheet, 1), LARGEST_SHEET)
    page.set_mediabox(0, 0, side, side)
    raw.FPDFPage_SetRotation(page, turns)
    try:
        return page.get_textpage()
    finally:
        page.set_mediabox(*sheet)
        page.set_cropbox(*shown)
        raw.FPDFPage_SetRotation(page, shown_turns)


def _usual_turns(source: pdfium.PdfTextPage) -> int:
    count = source.count_chars()
    turns = Counter(
        round(max(raw.FPDFText_GetCharAngle(source.raw, index), 0) / (pi / 2)) % 4
        for index in range(0, count, max(count // SAMPLED_CHARACTERS, 1))
        if not raw.FPDFText_IsGenerated(source.raw, index)
    )
    return max(turns, key=turns.__getitem__, default=0)


def _codes(source: pdfium.PdfTextPage, count: int) -> NDArray[np.uint32]:
    units = (ctypes.c_ushort * (2 * count + 1))()
    if raw.FPDFText_GetText(source.raw, 0, count, units) == count + 1:
        codes: NDArray[np.uint32] = np.ctypeslib.as_array(units)[:count].astype("<u4")
        for index in np.flatnonzero(codes == 0xFFFE).tolist():  # a hyphen, or no known letter
            codes[index] = raw.FPDFText_GetUnicode(source.raw, index)
    else:  # it has skipped some, so the places in its text are not those of the characters
        codes = np.array([raw.FPDFText_GetUnicode(source.raw, i) for i in range(count)], "<u4")
        codes[codes >= 0x110000] = 0
    return codes


def _boxes(source: pdfium.PdfTextPage, count: int) -> Boxes:
    boxes = np.zeros((count, 4), np.float32)
    start, size = boxes.ctypes.data, boxes.strides[0]
    handle = address_of(source.raw)
    deque(
        map(
            get_character_box,
            repeat(handle),
            range(count),
            range(start, start + count * size, size),
        ),
        0,
    )
    return np.where(np.isfinite(boxes), boxes, 0).astype(np.float64)
