"""What a page or an appearance draws, also from within form XObjects."""

from __future__ import annotations

import ctypes
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.ink.box import Box
from semink.ink.trace import Points
from semink.page.clips import Clips
from semink.page.curves import polylines
from semink.page.pdfium import FARTHEST, Frame, Matrix, matrix_of, scale_of, transformed

DEEPEST_FORMS = 15  # form XObjects within each other
MOST_OBJECTS = 300_000  # of one page; the last painted are kept, as marks are among them
LEAST_CHROMA = 40  # of 255, between a colour's channels
WHITE = 245  # of 255

# Ink has millions of segments, and with plain addresses each call takes half as long.
_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int
_segment_at, _point_of, _type_of = (
    ctypes.PYFUNCTYPE(*types)(ctypes.cast(function, _ADDRESS).value or 0)
    for function, types in [
        (raw.FPDFPath_GetPathSegment, [_ADDRESS, _ADDRESS, _INT]),
        (raw.FPDFPathSegment_GetPoint, [_INT, _ADDRESS, _ADDRESS, _ADDRESS]),
        (raw.FPDFPathSegment_GetType, [_INT, _ADDRESS]),
    ]
)


@dataclass(frozen=True)
class Paint:
    color: str
    opacity: float

    @property
    def colourful(self) -> bool:
        channels = bytes.fromhex(self.color[1:])
        return max(channels) - min(channels) >= LEAST_CHROMA

    @property
    def invisible(self) -> bool:
        return self.opacity == 0 or min(bytes.fromhex(self.color[1:])) >= WHITE


@dataclass(frozen=True, eq=False)
class Drawn:
    """A page object. It is valid while its page is open, and asks PDFium only when asked."""

    handle: Any
    kind: int
    outer: Matrix  # from the space of its form to the page as displayed
    forms: tuple[Drawn, ...] = ()  # the form objects around it, outermost first
    clip: Box | None = None  # nothing of it shows outside this box

    @cached_property
    def box(self) -> Box:
        sides = [ctypes.c_float() for _ in range(4)]
        raw.FPDFPageObj_GetBounds(self.handle, *sides)
        x0, y0, x1, y1 = (side.value if abs(side.value) < FARTHEST else 0 for side in sides)
        (a, b, _), (c, d, _), (e, f, _) = self.outer.tolist()
        xs = [a * x + c * y + e for x in (x0, x1) for y in (y0, y1)]
        ys = [b * x + d * y + f for x in (x0, x1) for y in (y0, y1)]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def is_path(self) -> bool:
        return bool(self.kind == raw.FPDF_PAGEOBJ_PATH)

    @property
    def is_text(self) -> bool:
        return bool(self.kind == raw.FPDF_PAGEOBJ_TEXT)

    @property
    def is_seen_text(self) -> bool:
        hidden = raw.FPDF_TEXTRENDERMODE_INVISIBLE
        return self.is_text and bool(raw.FPDFTextObj_GetTextRenderMode(self.handle) != hidden)

    @property
    def font(self) -> int | None:
        """A number that texts in the same font share."""
        return (
            ctypes.addressof(font.contents)
            if (font := raw.FPDFTextObj_GetFont(self.handle))
            else None
        )

    @property
    def font_size(self) -> float:
        size = ctypes.c_float()
        raw.FPDFTextObj_GetFontSize(self.handle, size)
        return abs(size.value) * scale_of(self.matrix)

    @property
    def baseline(self) -> float:
        return float(self.matrix[2, 1])

    @property
    def blended(self) -> bool:
        """Whether it mixes with what lies under it, by its opacity or by a blend mode."""
        return bool(raw.FPDFPageObj_HasTransparency(self.handle)) or any(
            f.blended for f in self.forms
        )

    def hide(self) -> None:
        """From the page in memory, its text and its picture."""
        raw.FPDFPageObj_SetIsActive(self.handle, False)

    @cached_property
    def matrix(self) -> Matrix:
        m = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(self.handle, m)
        values = [v if abs(v) < FARTHEST else 0 for v in (m.a, m.b, m.c, m.d, m.e, m.f)]
        return matrix_of(*values) @ self.outer

    @cached_property
    def segments(self) -> int:
        return max(int(raw.FPDFPath_CountSegments(self.handle)), 0)

    @cached_property
    def _mode(self) -> tuple[int, int]:
        fill, stroke = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(self.handle, fill, stroke)
        return fill.value, stroke.value

    @cached_property
    def fill(self) -> Paint | None:
        return self._paint(raw.FPDFPageObj_GetFillColor) if self.is_text or self._mode[0] else None

    @cached_property
    def stroke(self) -> Paint | None:
        return self._paint(raw.FPDFPageObj_GetStrokeColor) if self._mode[1] else None

    @property
    def even_odd(self) -> bool:
        return bool(self._mode[0] == raw.FPDF_FILLMODE_ALTERNATE)

    @property
    def round_caps(self) -> bool:
        return bool(raw.FPDFPageObj_GetLineCap(self.handle) == raw.FPDF_LINECAP_ROUND)

    @property
    def line_width(self) -> float:
        width = ctypes.c_float()
        raw.FPDFPageObj_GetStrokeWidth(self.handle, width)
        return min(abs(width.value), FARTHEST) * scale_of(self.matrix)

    @cached_property
    def subpaths(self) -> list[Points]:
        """Each as a polyline; a closed one ends where it starts."""
        x, y = ctypes.c_float(), ctypes.c_float()
        path, at_x, at_y = ctypes.cast(self.handle, _ADDRESS).value, *map(ctypes.addressof, (x, y))
        rows: list[float] = []
        for index in range(self.segments):
            segment = _segment_at(path, index)
            _point_of(segment, at_x, at_y)
            rows += (x.value, y.value, _type_of(segment))
        table = np.array(rows).reshape(-1, 3)
        if not rows or not (abs(table) < FARTHEST).all():
            return []
        points, kinds = transformed(table[:, :2], self.matrix), table[:, 2]
        return polylines(points, kinds) if (abs(points) < FARTHEST).all() else []

    def _paint(self, get_color: Any) -> Paint | None:
        parts = [ctypes.c_uint() for _ in "rgba"]
        if not get_color(self.handle, *parts):
            return None
        *color, alpha = (min(part.value, 255) for part in parts)
        opacity = alpha / 255
        for form in self.forms:  # a group is faded as a whole
            if raw.FPDFPageObj_GetFillColor(form.handle, *parts):
                opacity = min(opacity, parts[3].value / 255)
        return Paint("#" + bytes(color).hex(), opacity)


def objects_of(page: pdfium.PdfPage, frame: Frame) -> list[Drawn]:
    count = raw.FPDFPage_CountObjects(page)
    handles = (raw.FPDFPage_GetObject(page.raw, index) for index in range(count))
    return list(deque(walk(handles, frame.matrix), MOST_OBJECTS))


def walk(handles: Iterable[Any], outer: Matrix, forms: tuple[Drawn, ...] = ()) -> Iterator[Drawn]:
    """Everything but the forms themselves and what is hidden, in painting order.

    What is clipped away wholly is hidden on the way, so that it leaves the page's text too.
    """
    active, clips = ctypes.c_int(), Clips(outer)
    outer_clip = forms[-1].clip if forms else None
    for handle in handles:
        if not (raw.FPDFPageObj_GetIsActive(handle, active) and active.value):
            continue
        clip = clips.of(handle, outer_clip)
        drawn = Drawn(handle, raw.FPDFPageObj_GetType(handle), outer, forms, clip)
        if clip and min(clip.x_overlap(drawn.box), clip.y_overlap(drawn.box)) < 0:
            drawn.hide()
        elif drawn.kind != raw.FPDF_PAGEOBJ_FORM:
            yield drawn
        elif len(forms) < DEEPEST_FORMS:
            count = raw.FPDFFormObj_CountObjects(handle)
            inner = [raw.FPDFFormObj_GetObject(handle, index) for index in range(count)]
            yield from walk(inner, drawn.matrix, (*forms, drawn))
