"""The words of a scanned page that has no text layer, with their places."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from semink.extraction.pixels.lines import FoundLine
from semink.handwriting.pictures.printed import read_printed_line
from semink.page.glyphs import Glyphs
from semink.page.hyphens import BREAK
from semink.page.printed import PrintedPage
from semink.page.typeset import printed_page

FONT_SPREADS = (-3.1, 2.7)  # from a line's middle to the top and the foot of its font


def read_scanned_print(
    lines: Sequence[FoundLine], size: tuple[float, float], image_model: Path | None
) -> PrintedPage:
    words, letters = [], []
    for line in sorted(lines, key=lambda line: line.axis.centre.imag):
        if read := read_printed_line(line.picture(), image_model):
            for word in re.finditer(r"\S+", read.text):
                middles = line.along(read.columns[word.start() : word.end()])
                words.append(word[0])
                letters.append(_boxes(line, middles))
    if not words:
        return PrintedPage()
    turns = [lines[0].sheet.turns] * len(words)
    return printed_page(Glyphs(words, np.concatenate(letters), turns, size))


def text_of(printed: PrintedPage) -> str:
    text = "\n".join(" ".join(word.text for word in line.words) for line in printed.lines)
    return printed.hyphenation.rejoined(re.sub(r"(?<=\w)-\n(?=\w)", BREAK, text))


def _boxes(line: FoundLine, middles: np.ndarray) -> np.ndarray:
    """Upright ones on the page, for letters with these middles along the line."""
    half = 1.4 * line.spread
    edges = np.array([middles[0] - half, *(middles[1:] + middles[:-1]) / 2, middles[-1] + half])
    top, foot = (line.middle + side * line.spread for side in FONT_SPREADS)
    corners = line.axis.placed(np.column_stack([edges[:-1] + 1j * top, edges[1:] + 1j * foot]))
    placed = line.sheet.on_page(np.column_stack([corners.real.ravel(), corners.imag.ravel()]))
    pairs = placed.reshape(-1, 2, 2)
    return np.hstack([pairs.min(axis=1), pairs.max(axis=1)])
