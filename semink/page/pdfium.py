"""The one way into PDFium, which is not thread-safe, and the geometry of its pages."""

from __future__ import annotations

import ctypes
import io
import re
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import ArrayLike, NDArray

from semink.errors import InputError, LimitError
from semink.ink.trace import Points
from semink.page.expansion import excess_in
from semink.page.layers import hide_layers, with_layers_applied

MOST_PAGES = 20_000
FARTHEST = 1e7  # points from the page; what lies beyond is damage
SMALLEST_PAGE = 1.0  # points
HEADER_WITHIN_BYTES = 1024  # viewers accept this much before "%PDF-"

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufeff\ufffe\uffff]")

PDFIUM = threading.RLock()
"""Held for every call into PDFium, closing included."""

# By the hash of their bytes, since files are opened again for each page that is needed.
_plain: deque[int] = deque(maxlen=256)
_copies: dict[int, bytes] = {}

Boxes = NDArray[np.float64]
"""An array of shape (n, 4): x0, y0, x1, y1."""

Matrix = NDArray[np.float64]
"""An array of shape (3, 3) that acts on rows, as in the PDF standard: [x y 1] @ matrix."""


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[: HEADER_WITHIN_BYTES + len(b"%PDF-")]


class _Layered(pdfium.PdfDocument):  # type: ignore[misc]
    """A document in which some layers are off."""


@contextmanager
def open_pdf(path: Path, data: bytes) -> Iterator[pdfium.PdfDocument]:
    """The document as a viewer shows it, for this thread alone until the block ends.

    `path` is for messages.
    """
    if not data:
        raise InputError(path, "the file is empty")
    if not is_pdf(data):
        raise InputError(path, "not a PDF file")
    with PDFIUM, ExitStack() as opened:
        if not (handle := raw.FPDF_LoadMemDocument64(data, len(data), None)):
            raise InputError(path, _cause(raw.FPDF_GetLastError(), data))
        pdf = opened.enter_context(closing(pdfium.PdfDocument(handle)))
        if len(pdf) < 1:
            raise InputError(path, "the PDF has no pages")
        if len(pdf) > MOST_PAGES:
            raise LimitError(path, f"more than the limit of {MOST_PAGES:,} pages")
        try:
            if copy := _checked_copy(path, data):
                pdf = opened.enter_context(closing(_Layered(copy)))
            yield pdf
        except pdfium.PdfiumError as error:
            raise InputError(path, "damaged PDF: a page cannot be read") from error


def _checked_copy(path: Path, data: bytes) -> bytes | None:
    """Refuses a file that is past a limit. Only one with layers that are off needs a copy."""
    key = hash(data)
    if key not in _plain and key not in _copies:
        readable = decrypted(data)
        if excess := excess_in(readable):
            raise LimitError(path, excess)
        if copy := with_layers_applied(readable):
            _copies.clear()
            _copies[key] = copy
        else:
            _plain.append(key)
    return _copies.get(key)


def decrypted(data: bytes) -> bytes:
    """Many files are encrypted, and yet open without a password. pypdf alone cannot read them."""
    return rewritten(data) if b"/Encrypt" in data else data


def rewritten(data: bytes) -> bytes:
    """The same objects without encryption, and with the faults mended that viewers mend."""
    output = io.BytesIO()
    with PDFIUM, closing(pdfium.PdfDocument(data)) as pdf:
        pdf.save(output, flags=raw.FPDF_REMOVE_SECURITY)
    return output.getvalue()


def _cause(code: int, data: bytes) -> str:
    if code == raw.FPDF_ERR_PASSWORD:
        return "encrypted: it needs a password; save a copy without one"
    if code == raw.FPDF_ERR_SECURITY:
        return "encrypted with a scheme that only its publisher's viewer opens"
    if b"%%EOF" not in data[-HEADER_WITHIN_BYTES:]:
        return "damaged PDF: it is cut short, as by an unfinished download"
    return "damaged PDF: its structure cannot be read"


@contextmanager
def open_page(pdf: pdfium.PdfDocument, number: int) -> Iterator[pdfium.PdfPage]:
    """Page `number`, from 1. It is closed here, since the collector might run in any thread."""
    with closing(pdf[number - 1]) as page:
        if not min(page.get_size()) >= SMALLEST_PAGE:  # viewers ignore a crop that leaves nothing
            page.set_cropbox(-FARTHEST, -FARTHEST, FARTHEST, FARTHEST)
        if not all(SMALLEST_PAGE <= side < FARTHEST for side in page.get_size()):
            raise pdfium.PdfiumError("the page has an impossible size")
        if isinstance(pdf, _Layered):
            hide_layers(page)
        yield page


def string_from(fill: Callable[[Any, int], int]) -> str:
    """PDFium's way with text: ask for the size, then have a UTF-16 buffer filled."""
    size = fill(None, 0)
    if size <= 2:
        return ""
    buffer = (ctypes.c_ushort * (size // 2))()
    fill(buffer, size)
    return plain_text(bytes(buffer).decode("utf-16-le", "ignore"))


def plain_text(text: str) -> str:
    return _CONTROL.sub("", re.sub(r"\r\n?", "\n", text)).strip()


def matrix_of(a: float, b: float, c: float, d: float, e: float, f: float) -> Matrix:
    return np.array([[a, b, 0], [c, d, 0], [e, f, 1]], dtype=np.float64)


def transformed(points: ArrayLike, matrix: Matrix) -> Points:
    rows = np.asarray(points, dtype=np.float64).reshape(-1, 2)
    return rows @ matrix[:2, :2] + matrix[2, :2]


def scale_of(matrix: Matrix) -> float:
    """How much it enlarges, as the mean over all directions."""
    return float(abs(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]) ** 0.5)


@dataclass(frozen=True, eq=False)
class Frame:
    """From a PDF page's own space to the page as displayed: cropped, turned, y downward."""

    width: float
    height: float
    matrix: Matrix
    turns: int  # quarter turns, clockwise

    @classmethod
    def of(cls, page: pdfium.PdfPage, unit: float = 1.0) -> Frame:
        """`unit` is the page's /UserUnit, of which PDFium knows nothing."""
        left, bottom, right, top = page.get_bbox()
        turns = raw.FPDFPage_GetRotation(page) % 4
        matrix = [
            matrix_of(1, 0, 0, -1, -left, top),
            matrix_of(0, 1, 1, 0, -bottom, -left),
            matrix_of(-1, 0, 0, 1, right, -bottom),
            matrix_of(0, -1, -1, 0, top, right),
        ][turns] @ matrix_of(unit, 0, 0, unit, 0, 0)
        width, height = page.get_size()
        return cls(width * unit, height * unit, matrix, turns)

    def points(self, points: ArrayLike) -> Points:
        return transformed(points, self.matrix)

    def boxes(self, corners: ArrayLike) -> Boxes:
        """Upright boxes from rows that each hold two opposite corners."""
        pairs = self.points(corners).reshape(-1, 2, 2)
        one, other = pairs[:, 0], pairs[:, 1]
        return np.hstack([np.minimum(one, other), np.maximum(one, other)])
