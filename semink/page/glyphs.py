"""A PDF page's characters as plain text, or word by word with their places."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from semink.page.characters import Characters, read_characters
from semink.page.hyphens import BREAK, HYPHENS
from semink.page.pdfium import Boxes, Frame
from semink.page.scripts import UNSPACED

# Between two letters of one word; beyond it PDFium has missed a space or a new line.
WIDEST_LETTER_GAP = 0.6  # font heights
STEEPEST_LINE = 12.0  # degrees; steeper text is a watermark or a stamp, and a scan is less askew

_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
# TeX sets an accent as a character of its own, before its letter.
_ACCENTS = dict(
    zip(
        "\u00b4\u00a8\u02c6\u02dc\u02c7\u02d8\u02da\u02dd\u02d9\u00af\u00b8`",
        "\u0301\u0308\u0302\u0303\u030c\u0306\u030a\u030b\u0307\u0304\u0327\u0300",
        strict=True,
    )
)
_ACCENTED = re.compile(f"([{''.join(_ACCENTS)}])([A-Za-z\u0131])")
_ACCENTED_IN_TEXT = re.compile(f"(?!(?<![A-Za-z])`){_ACCENTED.pattern}")  # not `quoted'
_UNPRINTABLE = r"\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\u200b\ufeff\uffff\ud800-\udfff"
_NO_TEXT = re.compile(f"[{_UNPRINTABLE}]")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_HYPHEN_AT_END = re.compile(f"[{HYPHENS}](?<=\\w.) ?\n(?=\\w)")
_UNSPACED_BREAK = re.compile(f"\n(?<=[{UNSPACED}]\n)(?=[{UNSPACED}])")
_ANY_UNSPACED = re.compile(f"[{UNSPACED}]")
_SURROGATES = re.compile(r"[\ud800-\udbff][\udc00-\udfff]")
_WORD = re.compile(r"[^\s\x02]+\x02?")


@dataclass(frozen=True, eq=False)
class Glyphs:
    """The words of a page in the order of the file, which need not be the reading order."""

    words: list[str]
    letters: Boxes  # one for each character of each word
    turns: list[int]  # of each word as displayed: quarter turns, clockwise
    page_size: tuple[float, float] | None = None  # width and height, as displayed


def read_text(page: pdfium.PdfPage) -> str:
    return text_of(read_characters(page))


def read_glyphs(page: pdfium.PdfPage, frame: Frame) -> Glyphs:
    return glyphs_of(read_characters(page), frame)


def text_of(characters: Characters) -> str:
    """All the print, with `BREAK` for each hyphen at a line's end."""
    text = _NO_TEXT.sub("", characters.text.replace("\r\n", "\n").replace("\ufffe", BREAK))
    text = _HYPHEN_AT_END.sub(BREAK, text).replace("\u00ad", "")
    if text.isascii() and "`" not in text:
        return text
    text = _LIGATURE.sub(lambda match: _LIGATURES[ord(match[0])], text)
    if any(accent in text for accent in _ACCENTS):
        text = _ACCENTED_IN_TEXT.sub(lambda match: _accented(match[1], match[2]), text)
    return _UNSPACED_BREAK.sub("", text)


def glyphs_of(characters: Characters, frame: Frame) -> Glyphs:
    text, boxes = characters.text.replace("\ufffe", BREAK), frame.boxes(characters.boxes)
    quarters = characters.angles / (pi / 2)
    if "\0" in text:
        kept = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4") != 0
        text, boxes, quarters = text.replace("\0", ""), boxes[kept], quarters[kept]
    turns = np.round(quarters).astype(int)
    words, starts = [], []
    places: list[int] = []
    for start, end in _word_spans(text, boxes, frame, quarters):
        word, own = _spelled(text[start:end], range(start, end))
        if word:
            words.append(word)
            starts.append(start)
            places += own
    letters = boxes.take(np.fromiter(places, np.intp, len(places)), axis=0)
    shown = ((turns[starts] + frame.turns) % 4).tolist()
    return Glyphs(words, letters, shown, (frame.width, frame.height))


def _word_spans(
    text: str, boxes: Boxes, frame: Frame, quarters: NDArray[np.float64]
) -> list[tuple[int, int]]:
    """Runs without a space or a jump, leaving out what is cropped away or runs diagonally."""
    x0, y0, x1, y1 = boxes.T
    shown = (x1 > 0) & (y1 > 0) & (x0 < frame.width) & (y0 < frame.height)
    shown &= abs(quarters - np.round(quarters)) * 90 <= STEEPEST_LINE
    if not shown.all():
        text = "".join(c if seen else " " for c, seen in zip(text, shown.tolist(), strict=True))
    jumps = _jumps(text, boxes, (np.round(quarters) + frame.turns) % 2 == 1)
    spans = []
    for match in _WORD.finditer(text):
        start, end = match.span()
        while True in jumps[start : end - 1]:
            cut = jumps.index(True, start) + 1
            spans.append((start, cut))
            start = cut
        spans.append((start, end))
    return spans


def _jumps(text: str, boxes: Boxes, sideways: NDArray[np.bool_]) -> list[bool]:
    """Between each two characters, whether PDFium has missed a space or a new line."""
    x0, y0, x1, y1 = boxes.T
    sizes = np.maximum(x1 - x0, y1 - y0)
    sizes = np.maximum(sizes[1:], sizes[:-1])
    gaps_x = np.maximum(x0[1:] - x1[:-1], x0[:-1] - x1[1:])
    gaps_y = np.maximum(y0[1:] - y1[:-1], y0[:-1] - y1[1:])
    jumps = np.maximum(gaps_x, gaps_y) > WIDEST_LETTER_GAP * sizes
    # A table's column of single digits passes for vertical writing, as of Japanese.
    stacked = np.where(sideways[1:], gaps_x, gaps_y) > 0
    if not _ANY_UNSPACED.search(text):
        jumps |= stacked
    return list(jumps.tolist())


def _spelled(text: str, places: Sequence[int]) -> tuple[str, Sequence[int]]:
    """The word as a reader would type it, with the place that each of its characters came from."""
    text = text.replace(BREAK, "-")
    if text.isascii() and text.isprintable() and "`" not in text:
        return text, places
    parts = [_LIGATURES.get(ord(character), character) for character in text]
    for match in _SURROGATES.finditer(text):
        whole = match[0].encode("utf-16", "surrogatepass").decode("utf-16")
        parts[match.start() : match.end()] = whole, ""
    for match in _ACCENTED_IN_TEXT.finditer(text):
        parts[match.start() : match.end()] = "", _accented(match[1], match[2])
    parts = [_NO_TEXT.sub("", part) for part in parts]
    return "".join(parts), [at for at, part in zip(places, parts, strict=True) for _ in part]


def _accented(accent: str, letter: str) -> str:
    return unicodedata.normalize("NFC", letter.replace("\u0131", "i") + _ACCENTS[accent])
