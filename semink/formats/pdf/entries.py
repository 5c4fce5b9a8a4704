"""One annotation object's entries, as plain values in the page's displayed space."""

from __future__ import annotations

import ctypes
import html
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from semink.formats.pdf.dictionaries import Dictionaries
from semink.ink.box import Box
from semink.ink.trace import Points
from semink.page.pdfium import FARTHEST, Frame, plain_text, scale_of, string_from

PLAUSIBLE_YEARS = range(1971, 3000)  # an app that knows no date writes year 1, or 1970

_DATE = re.compile(r"(?:D:)?(\d{4})" + r"(\d\d)?" * 5 + r"(?:([+-])(\d\d?)'?(\d\d)?)?")
_RICH_BREAK = re.compile(r"</p\s*>|<br\s*/?>")
_RICH_TAG = re.compile(r"<[^<>]*>")


def parse_date(text: str) -> datetime | None:
    """A PDF date. One without a zone is taken as UTC."""
    if not (match := _DATE.match(text)):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    if year not in PLAUSIBLE_YEARS:
        return None
    offset = timedelta(hours=int(match[8] or 0), minutes=int(match[9] or 0))
    try:
        zone = timezone(-offset if match[7] == "-" else offset) if offset else UTC
        return datetime(year, month or 1, day or 1, hour, minute, second, tzinfo=zone)
    except ValueError:
        return None


@dataclass(frozen=True)
class Entries:
    handle: Any
    index: int
    page: int
    frame: Frame
    dictionaries: Dictionaries

    def has(self, key: str) -> bool:
        return bool(raw.FPDFAnnot_HasKey(self.handle, key.encode()))

    def text(self, key: str) -> str:
        """A string or a name."""
        name = key.encode()
        return string_from(lambda *into: raw.FPDFAnnot_GetStringValue(self.handle, name, *into))

    def numbers(self, *keys: str) -> list[float]:
        return self.dictionaries.numbers(self.page, self.index, *keys)

    def line_endings(self) -> list[str]:
        return self.dictionaries.names(self.page, self.index, "/LE") if self.has("LE") else []

    def comment(self) -> str | None:
        if plain := self.text("Contents"):
            return plain
        rich = _RICH_TAG.sub("", _RICH_BREAK.sub("\n", self.text("RC")))
        return plain_text(html.unescape(rich)) or None

    def author(self) -> str | None:
        return self.text("T") or None

    def created(self) -> datetime | None:
        return parse_date(self.text("CreationDate")) or parse_date(self.text("M"))

    def opacity(self) -> float:
        value = ctypes.c_float(1)
        raw.FPDFAnnot_GetNumberValue(self.handle, b"CA", value)
        return value.value

    def is_hidden(self) -> bool:
        flags = raw.FPDFAnnot_GetFlags(self.handle)
        return bool(flags & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW))

    def take_color(self) -> str | None:
        """Call it last: PDFium tells the colour only once the appearance is dropped."""
        if not self.has("C"):
            return None
        raw.FPDFAnnot_SetAP(self.handle, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, None)
        parts = [ctypes.c_uint() for _ in "rgba"]
        if not raw.FPDFAnnot_GetColor(self.handle, raw.FPDFANNOT_COLORTYPE_Color, *parts):
            return None
        return "#" + bytes(min(part.value, 255) for part in parts[:3]).hex()

    def pen_width(self) -> float:
        """As the dictionary states it, for an annotation whose appearance does not tell."""
        *radii, border = (ctypes.c_float(1) for _ in range(3))
        raw.FPDFAnnot_GetBorder(self.handle, *radii, border)
        stated = self.numbers("/BS", "/W") if self.has("BS") else []
        return (stated[0] if stated else border.value) * scale_of(self.frame.matrix)

    def rectangle(self) -> Box | None:
        rectangle = raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(self.handle, rectangle)
        corners = self._placed(rectangle)
        return Box.around(corners) if len(corners) == 2 and self.has("Rect") else None

    def quads(self) -> list[Box]:
        """Each quad's bounds, as apps disagree on the order of its corners."""
        boxes = []
        for index in range(raw.FPDFAnnot_CountAttachmentPoints(self.handle)):
            quad = raw.FS_QUADPOINTSF()
            raw.FPDFAnnot_GetAttachmentPoints(self.handle, index, quad)
            if len(corners := self._placed(quad)) == 4 and np.ptp(corners, axis=0).any():
                boxes.append(Box.around(corners))
        return boxes

    def ink_list(self) -> list[Points]:
        strokes = []
        for index in range(raw.FPDFAnnot_GetInkListCount(self.handle)):
            count = raw.FPDFAnnot_GetInkListPath(self.handle, index, None, 0)
            points = (raw.FS_POINTF * count)()
            raw.FPDFAnnot_GetInkListPath(self.handle, index, points, count)
            strokes.append(self._placed(points))
        return [stroke for stroke in strokes if len(stroke)]

    def vertices(self) -> Points:
        """Of a line, a polyline or a polygon."""
        points = (raw.FS_POINTF * 2)()
        if not raw.FPDFAnnot_GetLine(self.handle, points[0], points[1]):
            points = (raw.FS_POINTF * raw.FPDFAnnot_GetVertices(self.handle, None, 0))()
            raw.FPDFAnnot_GetVertices(self.handle, points, len(points))
        return self._placed(points)

    def _placed(self, floats: Any) -> Points:
        points = np.frombuffer(floats, np.float32).reshape(-1, 2)
        return self.frame.points(points[(abs(points) < FARTHEST).all(axis=1)])
