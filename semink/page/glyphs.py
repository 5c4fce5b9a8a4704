"""A PDF page's characters: quickly as plain text, or word by word with their places."""

from __future__ import annotations

import ctypes
import re
import unicodedata
from contextlib import closing
from dataclasses import dataclass
from math import pi

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.page.hyphens import BREAK, HYPHENS
from semink.page.pdfium import Boxes, Frame

# Between two letters of one word; beyond it PDFium has missed a space or a new line.
WIDEST_LETTER_GAP = 0.6  # font heights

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
_SURROGATES = re.compile(r"[\ud800-\udbff][\udc00-\udfff]")
_WORD = re.compile(r"[^\s\x02]+\x02?")


@dataclass(frozen=True, eq=False)
class Glyphs:
    """The words of a page in the order of the file, which need not be the reading order."""

    words: list[str]
    letters: Boxes  # one for each character of each word
    turns: list[int]  # of each word as displayed: quarter turns, clockwise


def read_text(page: pdfium.PdfPage) -> str:
    """All the print, with `BREAK` for each hyphen at a line's end."""
    with closing(page.get_textpage()) as characters:
        text: str = characters.get_text_range()
    text = _NO_TEXT.sub("", text.replace("\r\n", "\n").replace("\ufffe", BREAK))
    text = _HYPHEN_AT_END.sub(BREAK, text).replace("\u00ad", "")
    text = _LIGATURE.sub(lambda match: _LIGATURES[ord(match[0])], text)
    if any(accent in text for accent in _ACCENTS):
        text = _ACCENTED_IN_TEXT.sub(lambda match: _accented(match[1], match[2]), text)
    return text


def read_glyphs(page: pdfium.PdfPage, frame: Frame) -> Glyphs:
    with closing(page.get_textpage()) as characters:
        handle, count = characters.raw, max(characters.count_chars(), 0)
        codes = [raw.FPDFText_GetUnicode(handle, index) for index in range(count)]
        corners = (raw.FS_RECTF * count)()
        for index, rectangle in enumerate(corners):
            raw.FPDFText_GetLooseCharBox(handle, index, rectangle)
        boxes = frame.boxes(
            np.nan_to_num(np.frombuffer(corners, ctypes.c_float), posinf=0, neginf=0)
        )
        text = "".join(chr(code) if code < 0x110000 else "\0" for code in codes)
        words, letters, turns = [], [np.empty((0, 4))], []
        for start, end in _word_spans(text, boxes, frame):
            word, places = _spelled(text[start:end], boxes[start:end])
            if word:
                angle = raw.FPDFText_GetCharAngle(handle, start)
                words.append(word)
                letters.append(places)
                turns.append((round(max(0, angle) / (pi / 2)) + frame.turns) % 4)
    return Glyphs(words, np.concatenate(letters), turns)


def _word_spans(text: str, boxes: Boxes, frame: Frame) -> list[tuple[int, int]]:
    """Runs without a space or a jump, leaving out what is cropped away."""
    lows, highs = boxes[:, :2], boxes[:, 2:]
    shown = np.asarray(((highs > 0) & (lows < (frame.width, frame.height))).all(axis=1))
    if not shown.all():
        text = "".join(c if seen else " " for c, seen in zip(text, shown.tolist(), strict=True))
    sizes = (highs - lows).max(axis=1)
    gaps = (np.maximum(lows[1:], lows[:-1]) - np.minimum(highs[1:], highs[:-1])).max(axis=1)
    jumps = (gaps > WIDEST_LETTER_GAP * np.maximum(sizes[1:], sizes[:-1])).tolist()
    spans = []
    for match in _WORD.finditer(text):
        start, end = match.span()
        while True in jumps[start : end - 1]:
            cut = jumps.index(True, start) + 1
            spans.append((start, cut))
            start = cut
        spans.append((start, end))
    return spans


def _spelled(text: str, boxes: Boxes) -> tuple[str, Boxes]:
    """The word as a reader would type it, with a box for each of its characters."""
    text = text.replace(BREAK, "-").replace("\ufffe", "-")
    if text.isascii() and text.isprintable() and "`" not in text:
        return text, boxes
    parts = [_LIGATURES.get(ord(character), character) for character in text]
    for match in _SURROGATES.finditer(text):
        whole = match[0].encode("utf-16", "surrogatepass").decode("utf-16")
        parts[match.start() : match.end()] = whole, ""
    for match in _ACCENTED_IN_TEXT.finditer(text):
        parts[match.start() : match.end()] = "", _accented(match[1], match[2])
    parts = [_NO_TEXT.sub("", part) for part in parts]
    return "".join(parts), np.repeat(boxes, [len(part) for part in parts], axis=0)


def _accented(accent: str, letter: str) -> str:
    return unicodedata.normalize("NFC", letter.replace("\u0131", "i") + _ACCENTS[accent])
