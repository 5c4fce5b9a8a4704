"""Telling two PDFs with the same text apart by what else their pages show.

Pages are compared as rough pictures, since a copy's images may be encoded afresh. Ink that is
baked into a copy only adds to a page, so two pages differ if each shows what the other lacks.
"""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter

from semink.files import read_bytes
from semink.page.pdfium import Boxes, Frame, open_page, open_pdf

MOST_PAGES_COMPARED = 50
PAGE_PIXELS = 400  # along the longer side
SLACK = 1  # pixels by which one drawing may move when its file is written afresh
LEAST_CONTRAST = 64  # of 255, in any one colour
FEWEST_PIXELS = 20  # that one page must have to itself


@dataclass(frozen=True)
class _Look:
    figures: Image.Image  # the page without its text
    text: Boxes  # in pixels

    def lines_up_with(self, other: _Look) -> bool:
        """Not so if one was cropped, turned or shrunk, and then its pixels tell nothing."""
        if self.figures.size != other.figures.size or not (len(self.text) and len(other.text)):
            return False
        return bool(np.abs(_extent(self.text) - _extent(other.text)).max() <= SLACK)

    def shows_more_than(self, other: _Look) -> bool:
        darkest_near = other.figures.filter(ImageFilter.MinFilter(2 * SLACK + 1))
        darker = np.asarray(darkest_near, np.int16) - np.asarray(self.figures)
        return bool((darker.max(axis=2) > LEAST_CONTRAST).sum() >= FEWEST_PIXELS)


def figures_differ(first: Path, second: Path) -> bool:
    with open_pdf(first, read_bytes(first)) as one, open_pdf(second, read_bytes(second)) as two:
        numbers = range(1, min(len(one), len(two), MOST_PAGES_COMPARED) + 1)
        looks = ((_look(one, number), _look(two, number)) for number in numbers)
        return any(
            a.lines_up_with(b) and a.shows_more_than(b) and b.shows_more_than(a) for a, b in looks
        )


def _look(pdf: pdfium.PdfDocument, number: int) -> _Look:
    with open_page(pdf, number) as page, closing(page.get_textpage()) as letters:
        scale = PAGE_PIXELS / max(page.get_size())
        runs = [letters.get_rect(index) for index in range(letters.count_rects())]
        text = Frame.of(page).boxes(runs) * scale
        with closing(page.render(scale=scale, draw_annots=False, may_draw_forms=False)) as bitmap:
            figures = bitmap.to_pil().convert("RGB")
    # A highlighter that is baked in makes the letters under it paler.
    eraser = ImageDraw.Draw(figures)
    for box in text + np.array([-SLACK, -SLACK, SLACK, SLACK]):
        eraser.rectangle(box.tolist(), "white")
    return _Look(figures, text)


def _extent(boxes: Boxes) -> NDArray[np.float64]:
    return np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])
