"""The print and the figures that a shape is drawn over."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from semink.extraction.paths.shapes import Shape
from semink.ink.box import Box
from semink.ink.trace import Trace
from semink.page.objects import Drawn
from semink.page.pdfium import Boxes

# In text heights.
BESIDE_TEXT = 3.0
CLEAR_OF_FIGURES = 0.5
UNDER_TEXT = 0.5
THICKEST_BAND = 3.0
TALLEST_GLYPH = 1.5

ON_TEXT = 0.5  # share of a line's length
PROBES = 24  # points along it
PAPER_SHARE = 0.7  # of the page's width or height; backgrounds and ruling reach this far
USUAL_TEXT_HEIGHT = 9.0  # points, for a page without text


class PrintedContent:
    def __init__(self, objects: Sequence[Drawn], page: Box):
        self._objects, self._page = objects, page

    @cached_property
    def _text_objects(self) -> list[Drawn]:
        return [drawn for drawn in self._objects if drawn.is_text]

    @cached_property
    def _texts(self) -> Boxes:
        return np.reshape([drawn.box for drawn in self._text_objects], (-1, 4))

    @cached_property
    def _text_height(self) -> float:
        heights = self._texts[:, 3] - self._texts[:, 1]
        return float(np.quantile(heights, 0.75)) if len(heights) else USUAL_TEXT_HEIGHT

    @cached_property
    def _figures(self) -> Boxes:
        boxes = np.reshape([drawn.box for drawn in self._objects if not drawn.is_text], (-1, 4))
        sizes = boxes[:, 2:] - boxes[:, :2]
        long = sizes > PAPER_SHARE * np.array(self._page[2:])
        thin = sizes < CLEAR_OF_FIGURES * self._text_height
        paper = long.all(axis=1) | (long & thin[:, ::-1]).any(axis=1)
        figures: Boxes = boxes[~paper]
        return figures

    def is_clear_of_figures(self, shape: Shape) -> bool:
        return not _near(self._figures, shape.box, CLEAR_OF_FIGURES * self._text_height).any()

    def is_beside_text(self, shape: Shape) -> bool:
        return bool(_near(self._texts, shape.box, BESIDE_TEXT * self._text_height).any())

    def is_set_in_line(self, shape: Shape) -> bool:
        """Whether it stands between or beside printed words, as a letter of theirs would."""
        box = shape.box
        x0, y0, x1, y1 = self._texts[_near(self._texts, box, self._text_height)].T
        level = (y0 < box.centre[1]) & (box.centre[1] < y1)
        over = (x0 < box.centre[0]) & (box.centre[0] < x1) & (x1 - x0 > 2 * box.width)
        return bool(box.height < TALLEST_GLYPH * self._text_height and (level & ~over).any())

    def text_at(self, box: Box) -> Drawn | None:
        """The text that a box lies on, or that a rule runs just under."""
        x0, y0, x1, y1 = self._texts.T
        y = box.centre[1]
        shared = np.minimum(x1, box.x1) - np.maximum(x0, box.x0)
        shared[(y < y0) | (y > y1 + UNDER_TEXT * self._text_height)] = 0
        # A rule between two close lines belongs to the upper one.
        shared[y < y0 + (y1 - y0) / 4] /= 100
        return self._text_objects[shared.argmax()] if (shared > 0).any() else None

    def is_band_on_text(self, shape: Shape) -> bool:
        if shape.width > THICKEST_BAND * self._text_height:
            return False
        texts = self._texts[_near(self._texts, shape.box, 0)]
        if not len(texts) or not shape.lines:
            return False
        trace = Trace.of([line.points for line in shape.lines])
        spacing = max(float(trace.step_lengths().sum()) / PROBES, shape.width)
        probes = trace.resampled(spacing).points[:, None]
        reach = shape.width / 3
        on_text = ((probes > texts[:, :2] - reach) & (probes < texts[:, 2:] + reach)).all(axis=2)
        return bool(np.mean(np.any(on_text, axis=1)) >= ON_TEXT)


def _near(boxes: Boxes, box: Box, reach: float) -> NDArray[np.bool_]:
    x0, y0, x1, y1 = box.grown(reach)
    return np.asarray(((boxes[:, :2] <= (x1, y1)) & (boxes[:, 2:] >= (x0, y0))).all(axis=1))
