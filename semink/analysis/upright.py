"""A page whose print lies on its side or its head is turned, understood, and turned back."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from semink.analysis.annotation import Annotation
from semink.formats.document import Markup, Page
from semink.ink.box import Box
from semink.ink.pixel_lines import PixelLine
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.printed import Line, PrintedPage

QUARTER_TURN_BACK = np.array([[0, -1], [1, 0]])


class Upright:
    """`page` is the given page as its reader held it."""

    def __init__(self, shown: Page):
        letters = Counter[int]()
        for line in shown.printed.lines:
            letters[line.turns] += sum(len(word.text) for word in line.words)
        self._turns = max(letters, key=letters.__getitem__, default=0)
        self._matrix = np.linalg.matrix_power(QUARTER_TURN_BACK, self._turns)
        corner = np.array([shown.width, shown.height]) @ self._matrix
        self._shift = -np.minimum(corner, 0)
        self.page = shown
        if self._turns:
            self._held = {s: replace(s, points=self._turn(s.points)) for s in shown.strokes}
            self._shown = {held: stroke for stroke, held in self._held.items()}
            printed = replace(shown.printed, lines=tuple(map(self._line, shown.printed.lines)))
            self.page = self._page(shown, printed, *np.abs(corner).tolist())

    def as_shown(self, annotation: Annotation) -> Annotation:
        if not self._turns:
            return annotation
        quote = annotation.quote
        return replace(
            annotation,
            box=self._box_back(annotation.box),
            quote=quote and replace(quote, boxes=tuple(map(self._box_back, quote.boxes))),
            writing=self._strokes_back(annotation.writing),
            mark_strokes=self._strokes_back(annotation.mark_strokes),
        )

    def _page(self, shown: Page, printed: PrintedPage, width: float, height: float) -> Page:
        return replace(
            shown,
            width=width,
            height=height,
            strokes=list(self._held.values()),
            markups=[self._markup(markup) for markup in shown.markups],
            pixel_lines=[self._pixel_line(line) for line in shown.pixel_lines],
            transcript=[replace(word, box=self._box(word.box)) for word in shown.transcript],
            load_print=lambda: printed,
        )

    def _line(self, line: Line) -> Line:
        words = tuple(
            replace(word, box=self._box(word.box), letters=tuple(map(self._box, word.letters)))
            for word in line.words
        )
        return Line(words, self._box(line.box), line.paragraph, (line.turns - self._turns) % 4)

    def _pixel_line(self, line: PixelLine) -> PixelLine:
        strokes = tuple(self._held[stroke] for stroke in line.strokes)
        return replace(line, strokes=strokes, angle=line.angle - self._turns * np.pi / 2)

    def _markup(self, markup: Markup) -> Markup:
        ends = markup.ends
        if ends:
            tail, head = self._turn(np.array(ends)).tolist()
            ends = (tuple(tail), tuple(head))
        strokes = tuple(self._held[stroke] for stroke in markup.strokes if stroke in self._held)
        return replace(
            markup, boxes=tuple(map(self._box, markup.boxes)), ends=ends, strokes=strokes
        )

    def _turn(self, points: Points) -> Points:
        return np.asarray(points @ self._matrix + self._shift)

    def _box(self, box: Box) -> Box:
        return Box.around(self._turn(np.reshape(box, (2, 2))))

    def _box_back(self, box: Box) -> Box:
        return Box.around((np.reshape(box, (2, 2)) - self._shift) @ self._matrix.T)

    def _strokes_back(self, strokes: tuple[Stroke, ...]) -> tuple[Stroke, ...]:
        return tuple(self._shown[stroke] for stroke in strokes)
