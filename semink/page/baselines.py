"""Mending PDFium's text where a baseline shifts: false line breaks, and superscripts."""

from __future__ import annotations

import ctypes
import re
from collections.abc import Iterator, Sequence
from math import hypot
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.page.pdfium import Boxes
from semink.page.scripts import UNSPACED

# In font sizes.
WIDEST_KERN = 0.1  # between two letters of one word
WIDEST_UNSPACED_KERN = 0.45  # justified Chinese spreads its characters
DEEPEST_OVERLAP = 0.35
LEAST_RISE = 0.2  # of a superscript
LEAST_DROP = 0.1  # of a subscript
HIGHEST_RISE = 0.7  # anything higher is another line
SMALLER = 0.92

_RAISED = str.maketrans(
    "0123456789+-\u2212\u2013abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SCRIPT_START = re.compile("[0-9a-z+\\-\u2212\u2013]")
# An exponent, or a list of footnote marks. The "st" of "1st" is neither.
_SUPERSCRIPT = re.compile("(?:[0-9+\\-\u2212\u2013,*\u2217\u2020]|(?<![a-z])[a-z](?![a-z]))+")
_LEADING_MARK = re.compile(r"([0-9]{1,3})\x00*[^\W\d]")
_BREAK = re.compile(r"\r\n(?<=\S\r\n)(?=\S)")
_UNSPACED_GAP = re.compile(f" (?=[{UNSPACED}])(?<=[{UNSPACED}] )")


class _Setting(NamedTuple):
    """How a character is set: where, in which direction and how large."""

    x: float
    y: float
    dx: float
    dy: float
    size: float

    def rise_to(self, other: _Setting) -> float:
        """How far the other's baseline lies above this one's, in this one's font size."""
        return ((other.y - self.y) * self.dx - (other.x - self.x) * self.dy) / self.size


def mended(source: pdfium.PdfTextPage, text: str, boxes: Boxes, shifts: Sequence[int]) -> str:
    """As long as `text`, with NUL for a false break. `shifts` are where the boxes change."""
    letters = list(text)
    for match in [*_BREAK.finditer(text), *_UNSPACED_GAP.finditer(text)]:
        if _is_inside_word(source, boxes, match):
            letters[match.start() : match.end()] = "\0" * len(match[0])
    text, done = "".join(letters), 0
    for start in shifts:
        if start >= done and _SCRIPT_START.match(text, start):
            for index, letter in _script_at(source, text, start):
                letters[index], done = letter, index + 1
    return "".join(letters)


def _setting(source: pdfium.PdfTextPage, index: int) -> _Setting:
    x, y, matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX()
    raw.FPDFText_GetCharOrigin(source.raw, index, x, y)
    raw.FPDFText_GetMatrix(source.raw, index, matrix)
    length = hypot(matrix.a, matrix.b) or 1
    size = abs(raw.FPDFText_GetFontSize(source.raw, index)) * hypot(matrix.c, matrix.d)
    return _Setting(x.value, y.value, matrix.a / length, matrix.b / length, size or 1)


def _is_inside_word(source: pdfium.PdfTextPage, boxes: Boxes, gap: re.Match[str]) -> bool:
    last, first = gap.start() - 1, gap.end()
    (x0, y1, x1, y0), (left, top, right, bottom) = boxes[last].tolist(), boxes[first].tolist()
    apart = max(left - x1, x0 - right, bottom - y1, y0 - top)
    if apart > max(x1 - x0, y1 - y0) or not raw.FPDFText_IsGenerated(source.raw, gap.start()):
        return False
    before, after = _setting(source, last), _setting(source, first)
    if abs(before.rise_to(after)) * before.size > HIGHEST_RISE * max(before.size, after.size):
        return False
    end = max(x0 * before.dx, x1 * before.dx) + max(y0 * before.dy, y1 * before.dy)
    space = (after.x * before.dx + after.y * before.dy - end) / max(before.size, after.size)
    widest = WIDEST_UNSPACED_KERN if gap[0] == " " else WIDEST_KERN
    return bool(-DEEPEST_OVERLAP < space < widest)


def _script_at(source: pdfium.PdfTextPage, text: str, start: int) -> Iterator[tuple[int, str]]:
    """Raised or lowered characters that would fuse with their neighbour: "10⁴" is not "104"."""
    last = start - 1
    while last >= 0 and text[last] == "\0":
        last -= 1
    if last < 0 or text[last].isspace():
        return _leading_mark(source, text, start)
    base, own = _setting(source, last), _setting(source, start)
    rise, is_digit = base.rise_to(own), text[start].isdigit()
    is_smaller = own.size < SMALLER * base.size
    if LEAST_RISE < rise < HIGHEST_RISE and (is_smaller or (is_digit and own.size <= base.size)):
        script = text[start : _run_end(source, text, start, own)]
        if _SUPERSCRIPT.fullmatch(script):
            return enumerate(script.translate(_RAISED), start)
    elif LEAST_DROP < -rise < HIGHEST_RISE and is_smaller and is_digit and text[last].isdigit():
        script = text[start : _run_end(source, text, start, own)]
        return enumerate(script.translate(_LOWERED), start)
    return iter(())


def _leading_mark(source: pdfium.PdfTextPage, text: str, start: int) -> Iterator[tuple[int, str]]:
    """The number before a footnote's first word."""
    if match := _LEADING_MARK.match(text, start):
        own, base = _setting(source, start), _setting(source, match.end() - 1)
        if LEAST_RISE < base.rise_to(own) < HIGHEST_RISE and own.size < SMALLER * base.size:
            return enumerate(match[1].translate(_RAISED), start)
    return iter(())


def _run_end(source: pdfium.PdfTextPage, text: str, start: int, own: _Setting) -> int:
    end = start + 1
    while end < len(text) and text[end] > " ":
        if abs(own.rise_to(_setting(source, end))) > LEAST_DROP:
            break
        end += 1
    return end
