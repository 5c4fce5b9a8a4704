"""A page of random words, in a random font, size, spacing and number of columns."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import wordfreq
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from benchmarks.proofreading.material import pick
from semink.ink.box import Box

WIDTH, HEIGHT, MARGIN, GUTTER = 760, 560, 180, 20
FONTS = ("Times-Roman", "Helvetica", "Courier", "Times-Italic", "Helvetica-Bold")
VOCABULARY = [word for word in wordfreq.top_n_list("en", 3000) if word.isalpha() and word.isascii()]


@dataclass(frozen=True)
class SetLine:
    words: list[str]
    edges: list[tuple[float, float]]
    baseline: float
    column: int


class Typesetter:
    def __init__(
        self,
        rng: np.random.Generator,
        spacings: Sequence[float] = (1.2, 1.35, 1.6, 2.0),
        columns: Sequence[int] = (1, 1, 2),
    ):
        self.rng = rng
        self.font, self.size = pick(rng, FONTS), rng.uniform(9, 13)
        self.leading = self.size * pick(rng, spacings)
        self.columns = pick(rng, columns)
        self.measure = (WIDTH - 2 * MARGIN - GUTTER * (self.columns - 1)) / self.columns
        self.rows = int((HEIGHT - 120) / self.leading)
        self.lines: list[SetLine] = []

    def width(self, text: str) -> float:
        return float(stringWidth(text, self.font, self.size))

    def filler(self) -> str:
        while True:
            word = VOCABULARY[int(len(VOCABULARY) ** self.rng.random() ** 0.6) - 1]
            if len(word) > 1 or word == "a":
                return word

    def set_line(self, wanted: list[str], column: int, row: int) -> tuple[SetLine, int]:
        """A full line that holds the wanted words, and the index of the first of them."""
        words, at = list(wanted), 0
        for _ in range(30):
            word = self.filler()
            if self.width(" ".join([*words, word])) <= self.measure:
                goes_first = not at or self.rng.random() < 0.5
                words.insert(0 if goes_first else len(words), word)
                at += goes_first
        x, edges = MARGIN + column * (self.measure + GUTTER), []
        for word in words:
            edges.append((x, x + self.width(word)))
            x += self.width(word + " ")
        self.lines.append(SetLine(words, edges, 60 + row * self.leading, column))
        return self.lines[-1], at

    def box(self, line: SetLine, first: int, last: int) -> Box:
        top, bottom = line.baseline - 0.72 * self.size, line.baseline + 0.2 * self.size
        return Box(line.edges[first][0], top, line.edges[last][1], bottom)

    def pdf(self) -> bytes:
        buffer = io.BytesIO()
        canvas = Canvas(buffer, (WIDTH, HEIGHT), invariant=True)
        canvas.setFont(self.font, self.size)
        for line in self.lines:
            canvas.drawString(line.edges[0][0], HEIGHT - line.baseline, " ".join(line.words))
        canvas.save()
        return buffer.getvalue()
