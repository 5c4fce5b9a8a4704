"""A one-page PDF that knows where its words are, so that marks can be put on them."""

from __future__ import annotations

import io
from collections.abc import Iterable
from pathlib import Path

from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, TextStringObject
from reportlab.pdfgen.canvas import Canvas

from semink.ink.box import Box
from semink.ink.trace import Points

WIDTH, HEIGHT = 595, 842
LEFT, RIGHT, TOP = 135, 440, 80
BLUE, RED, YELLOW = (0.1, 0.25, 0.7), (0.8, 0.1, 0.1), (1.0, 0.88, 0.3)

Colour = tuple[float, float, float]


class Sheet:
    def __init__(self, title: str):
        self._buffer = io.BytesIO()
        self._canvas = Canvas(self._buffer, (WIDTH, HEIGHT), invariant=True)
        self._canvas.setTitle(title)
        self._baseline: float = TOP
        self._words: list[tuple[str, Box]] = []
        self._annotations: list[DictionaryObject] = []
        self.print(title, "Times-Bold", 18, leading=18)

    def print(
        self, text: str, font: str = "Times-Roman", size: float = 11, leading: float = 15
    ) -> None:
        x, space = LEFT, self._canvas.stringWidth(" ", font, size)
        self._canvas.setFont(font, size)
        for word in text.split():
            width = self._canvas.stringWidth(word, font, size)
            if x + width > RIGHT:
                x, self._baseline = LEFT, self._baseline + leading
            self._canvas.drawString(x, HEIGHT - self._baseline, word + " ")
            box = Box(x, self._baseline - 0.75 * size, x + width, self._baseline + 0.22 * size)
            self._words.append((word.strip(".,:"), box))
            x += width + space
        self._baseline += leading + 12

    def find(self, phrase: str) -> list[Box]:
        """The boxes of the phrase's words, where it first occurs."""
        wanted, words = phrase.split(), [word for word, _ in self._words]
        start = next(n for n in range(len(words)) if words[n : n + len(wanted)] == wanted)
        return [box for _, box in self._words[start : start + len(wanted)]]

    def ink(self, strokes: Iterable[Points], colour: Colour = BLUE) -> None:
        for stroke in strokes:
            path = _numbers(value for x, y in stroke for value in (x, HEIGHT - y))
            annotation = self._annotate("/Ink", Box.around(stroke).grown(2), colour)
            annotation[NameObject("/InkList")] = ArrayObject([path])
            annotation[NameObject("/Border")] = _numbers([0, 0, 0.9])

    def highlight(self, phrase: str, comment: str | None = None) -> None:
        words = self.find(phrase)
        lines = [Box.union(b for b in words if b.y0 == y) for y in sorted({b.y0 for b in words})]
        annotation = self._annotate("/Highlight", Box.union(lines), YELLOW)
        annotation[NameObject("/QuadPoints")] = _numbers(
            value
            for b in lines
            for y in (b.y0, b.y1)
            for x in (b.x0, b.x1)
            for value in (x, HEIGHT - y)
        )
        if comment:
            annotation[NameObject("/Contents")] = TextStringObject(comment)

    def save(self, path: Path) -> None:
        self._canvas.save()
        writer = PdfWriter(clone_from=self._buffer)
        for annotation in self._annotations:
            writer.add_annotation(0, annotation)
        writer.write(path)

    def _annotate(self, kind: str, box: Box, colour: Colour) -> DictionaryObject:
        entries = {
            "/Type": NameObject("/Annot"),
            "/Subtype": NameObject(kind),
            "/Rect": _numbers([box.x0, HEIGHT - box.y1, box.x1, HEIGHT - box.y0]),
            "/C": _numbers(colour),
        }
        self._annotations.append(DictionaryObject({NameObject(k): v for k, v in entries.items()}))
        return self._annotations[-1]


def _numbers(values: Iterable[float]) -> ArrayObject:
    return ArrayObject(FloatObject(round(float(value), 2)) for value in values)
