"""What a page or an appearance draws, also from within form XObjects."""

from __future__ import annotations

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import repeat
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.ink.box import Box
from semink.ink.trace import Points
from semink.page import calls
from semink.page.clips import Clips
from semink.page.pdfium import FARTHEST, Frame, Matrix, matrix_of, scale_of, transformed
from semink.page.segments import polylines, read_segments

DEEPEST_FORMS = 15  # form XObjects within each other
MOST_OBJECTS = 300_000  # of one page; the last painted are kept, as marks are among them
LEAST_CHROMA = 40  # of 255, between a colour's channels
WHITE = 245  # of 255

_PATH: int = raw.FPDF_PAGEOBJ_PATH
_TEXT: int = raw.FPDF_PAGEOBJ_TEXT
_INVISIBLE: int = raw.FPDF_TEXTRENDERMODE_INVISIBLE


@dataclass(frozen=True)
class Paint:
    color: str
    opacity: float

    @cached_property
    def colourful(self) -> bool:
        channels = bytes.fromhex(self.color[1:])
        return max(channels) - min(channels) >= LEAST_CHROMA

    @cached_property
    def invisible(self) -> bool:
        return self.opacity == 0 or min(bytes.fromhex(self.color[1:])) >= WHITE


@dataclass(eq=False)
class Drawn:
    """A page object. It is valid while its page is open, and asks PDFium only when asked."""

    address: int
    kind: int
    outer: Matrix  # from the space of its form to the page as displayed
    forms: tuple[Drawn, ...] = ()  # the form objects around it, outermost first
    clip: Box | None = None  # nothing of it shows outside this box

    @cached_property
    def handle(self) -> Any:
        return ctypes.cast(self.address, raw.FPDF_PAGEOBJECT)

    @cached_property
    def box(self) -> Box:
        has_bounds = calls.get_bounds(self.address, *calls.AT_FLOATS)
        x0, y0, x1, y1 = [s if has_bounds and abs(s) < FARTHEST else 0 for s in calls.FLOATS[:]]
        (a, b, _), (c, d, _), (e, f, _) = self.outer.tolist()
        # The middle, and how far the corners reach from it.
        x, y, across, up = (x0 + x1) / 2, (y0 + y1) / 2, abs(x1 - x0) / 2, abs(y1 - y0) / 2
        x, y = a * x + c * y + e, b * x + d * y + f
        across, up = abs(a) * across + abs(c) * up, abs(b) * across + abs(d) * up
        return Box(x - across, y - up, x + across, y + up)

    @property
    def is_path(self) -> bool:
        return self.kind == _PATH

    @property
    def is_text(self) -> bool:
        return self.kind == _TEXT

    @property
    def is_seen_text(self) -> bool:
        return self.kind == _TEXT and calls.text_render_mode(self.address) != _INVISIBLE

    @property
    def is_clear(self) -> bool:
        """Whether it is filled with no opacity at all."""
        paint = self._paint(calls.get_fill_color)
        return paint is not None and paint.opacity == 0

    @property
    def font(self) -> int | None:
        """A number that texts in the same font share."""
        return calls.font_of(self.address)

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
        return self._paint(calls.get_fill_color) if self.is_text or self._mode[0] else None

    @cached_property
    def stroke(self) -> Paint | None:
        return self._paint(calls.get_stroke_color) if self._mode[1] else None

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
        segments = read_segments(partial(calls.segment_of_path, self.address), self.segments)
        if not len(segments) or not abs(segments["point"]).max() < FARTHEST:
            return []
        points = transformed(segments["point"], self.matrix)
        return polylines(points, segments["kind"]) if abs(points).max() < FARTHEST else []

    def _paint(self, get_color: Callable[..., int]) -> Paint | None:
        if not get_color(self.address, *calls.AT_INTEGERS):
            return None
        red, green, blue, alpha = calls.INTEGERS[:]
        for form in self.forms:  # a group is faded as a whole
            if calls.get_fill_color(form.address, *calls.AT_INTEGERS):
                alpha = min(alpha, calls.INTEGERS[3])
        return _paint_of(red, green, blue, alpha)


@lru_cache(maxsize=256)
def _paint_of(*channels: int) -> Paint:
    *color, alpha = (min(channel, 255) for channel in channels)
    return Paint("#" + bytes(color).hex(), alpha / 255)


def objects_of(page: pdfium.PdfPage, frame: Frame) -> list[Drawn]:
    places = range(raw.FPDFPage_CountObjects(page))
    addresses = map(calls.object_of_page, repeat(calls.address_of(page.raw)), places)
    return list(deque(_walk(addresses, frame.matrix, ()), MOST_OBJECTS))


def walk(handles: Iterable[Any], outer: Matrix) -> Iterator[Drawn]:
    """Everything but the forms themselves and what is hidden, in painting order.

    What is clipped away wholly is hidden on the way, so that it leaves the page's text too.
    """
    return _walk(map(calls.address_of, handles), outer, ())


def _walk(addresses: Iterable[int], outer: Matrix, forms: tuple[Drawn, ...]) -> Iterator[Drawn]:
    clips, outer_clip = Clips(outer), forms[-1].clip if forms else None
    for address in addresses:
        if not (calls.get_is_active(address, calls.AT_INTEGERS[0]) and calls.INTEGERS[0]):
            continue
        clip = clips.of(address, outer_clip)
        drawn = Drawn(address, calls.object_type(address), outer, forms, clip)
        if clip and min(clip.x_overlap(drawn.box), clip.y_overlap(drawn.box)) < 0:
            drawn.hide()
        elif drawn.kind != raw.FPDF_PAGEOBJ_FORM:
            yield drawn
        elif len(forms) < DEEPEST_FORMS:
            places = range(raw.FPDFFormObj_CountObjects(drawn.handle))
            inner = map(calls.object_of_form, repeat(address), places)
            yield from _walk(inner, drawn.matrix, (*forms, drawn))
