"""Marked-up pages whose truth is known, composed from other people's real pen strokes.

Words are UNIPEN's and shapes are from the $1 and $N gesture logs. Underlines, strikes, bands and
plain side bars are synthetic. Sizes, slants and places are drawn at random.
"""

from __future__ import annotations

import json
import lzma
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice
from pathlib import Path

import numpy as np

from semink.ink.box import Box
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points, Trace
from semink.page.printed import Line, Word

Ink = list[Points]
KINDS = ("underline", "strike", "highlight", "circle", "sidebar", "arrow", "star", None)
STARS = ("star", "five_point_star", "six_point_star", "asterisk")
BRACKETS = ("left_sq_bracket", "left_curly_brace")
LEAST_WORDS_A_WRITER = 6


@dataclass
class Case:
    kind: str | None
    words: list[Word]  # what it marks, or for a mark in the margin, the lines beside it
    mark: list[Stroke] = field(default_factory=list)
    lines: list[list[Stroke]] = field(default_factory=list)  # of its note

    @property
    def strokes(self) -> list[Stroke]:
        return [*self.mark, *(stroke for line in self.lines for stroke in line)]


def _rows(path: Path, one_in: int) -> Iterator[tuple[dict, Ink]]:
    with lzma.open(path, "rt") as file:
        for row in map(json.loads, islice(file, 0, None, one_in)):
            yield row, [np.array(stroke, dtype=float) for stroke in row["strokes"] if stroke]


class Composer:
    def __init__(self, data: Path, seed: int = 0):
        self.random = random.Random(seed)
        words: dict[str, list[Ink]] = defaultdict(list)
        for row, ink in _rows(data / "handwriting" / "unipen-words.jsonl.xz", 10):
            if row["text"].isalpha() and 2 < len(row["text"]) < 9 and ink:
                words[row["writer"]].append(ink)
        self.writers = [inks for inks in words.values() if len(inks) >= LEAST_WORDS_A_WRITER]
        self.gestures: dict[str, list[Ink]] = defaultdict(list)
        for name in "dollar1", "mmg":
            for row, ink in _rows(data / "gestures" / f"{name}.jsonl.xz", 7):
                self.gestures[row["shape"]].append(ink)

    def note(self, rows: int, columns: int, height: float) -> list[Ink]:
        """Lines of one writer's words, the first with its left middle at the origin."""
        uniform, writer = self.random.uniform, self.random.choice(self.writers)
        pitch, lines = height * uniform(0.95, 1.6), []
        for row in range(rows):
            x, line = uniform(0, height / 2), []
            for ink in self.random.choices(writer, k=columns):
                trace = Trace.of(ink)
                points = trace.resampled(trace.step_lengths().sum() / 200 + 1e-9).points
                scale = min(height / np.ptp(points[:, 1]), 4 * height / np.ptp(points[:, 0]))
                origin = (points[:, 0].min(), np.median(points[:, 1]))
                y = row * pitch + self.random.gauss(0, 0.05 * height)
                line += [(stroke - origin) * scale + (x, y) for stroke in ink]
                x += np.ptp(points[:, 0]) * scale + height * uniform(0.3, 1)
            lines.append(line)
        return lines

    def gesture(self, names: tuple[str, ...], box: Box) -> Ink:
        ink = self.random.choice(self.gestures[self.random.choice(names)])
        own = Box.around(np.concatenate(ink))
        scale = (box.width / own.width, box.height / own.height)
        return [(stroke - own[:2]) * scale + box[:2] for stroke in ink]

    def arrow(self, tail: complex, tip: complex) -> Ink:
        ink = self.random.choice(self.gestures[self.random.choice(("arrow", "arrowhead"))])
        flat = [stroke @ np.array([1, 1j]) for stroke in ink]
        start = min(np.concatenate(flat), key=lambda point: point.real)
        end = max(np.concatenate(flat), key=lambda point: abs(point - start))
        moved = [(stroke - start) * (tip - tail) / (end - start) + tail for stroke in flat]
        return [np.column_stack([stroke.real, stroke.imag]) for stroke in moved]

    def rule(self, start: tuple[float, float], end: tuple[float, float], shake: float) -> Points:
        """A line by an unsteady hand."""
        knots = [[self.random.gauss(0, shake) for _ in range(4)] for _ in range(2)]
        wander = [np.interp(np.linspace(0, 3, 30), range(4), values) for values in knots]
        return np.linspace(start, end, 30) + np.column_stack(wander)

    def case(self, lines: list[Line], kind: str | None, noted: bool) -> Case:
        """A mark on up to three lines at the left margin, and a note in that margin."""
        uniform, size = self.random.uniform, lines[0].words[0].box.height
        words = [word for line in lines for word in line.words]
        around = Box.union(line.box for line in lines)
        edge, y = around.x0 - size * uniform(0.4, 1.2), lines[0].box.centre[1]
        if kind == "sidebar":
            mark = self._bar(Box(edge - size * uniform(0.4, 0.9), around.y0, edge, around.y1))
        elif kind == "star":
            span = size * uniform(1, 2.2)
            mark = self.gesture(STARS, Box(edge - span, y - span / 2, edge, y + span / 2))
        elif kind == "arrow":
            far = complex(edge - size * uniform(2, 5), y + size * uniform(-2, 2))
            ends = self.random.sample([complex(edge, y), far], 2)
            mark, y = self.arrow(*ends), far.imag
        elif kind:
            start = self.random.randrange(len(lines[0].words) - 2)
            count = self.random.randint(1, 3 if kind == "circle" else len(words) - start)
            words = words[start : start + count]
            mark = self._on_words(kind, words, size)
        else:
            mark = []
        pen = (
            {"width": size, "highlighter": True, "color": "#ffff00"} if kind == "highlight" else {}
        )
        case = Case(kind, words, [Stroke(points, **pen) for points in mark])
        if noted or not kind:
            right = min([edge, *(stroke.box.x0 for stroke in case.mark)])
            case.lines = self._margin_note(right - size * uniform(0.4, 1.2), y, size)
        return case

    def _bar(self, box: Box) -> Ink:
        if self.random.random() < 0.5:
            return self.gesture(BRACKETS, box)
        return [self.rule((box.x1, box.y0), (box.x1, box.y1), box.width / 10)]

    def _on_words(self, kind: str, words: list[Word], size: float) -> Ink:
        boxes = [Box.union(w.box for w in ws) for _, ws in groupby(words, lambda word: word.line)]
        if kind == "circle":
            loop = boxes[0].grown(size * self.random.uniform(0.1, 0.3))
            return self.gesture(("circle", "rectangle"), loop)
        depth = self.random.uniform(0.85, 1.1) if kind == "underline" else 0.52
        levels = [box.y0 + depth * box.height for box in boxes]
        return [
            self.rule((b.x0, y), (b.x1, y), size / 14) for b, y in zip(boxes, levels, strict=True)
        ]

    def _margin_note(self, right: float, y: float, size: float) -> list[list[Stroke]]:
        randint = self.random.randint
        lines = self.note(randint(1, 3), randint(1, 2), size * self.random.uniform(0.7, 1.8))
        slant = self.random.gauss(0, 0.08)
        lines = [[turned(stroke, slant) for stroke in line] for line in lines]
        shift = (right - max(stroke[:, 0].max() for line in lines for stroke in line), y)
        return [[Stroke(stroke + shift) for stroke in line] for line in lines]
