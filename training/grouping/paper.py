"""A page that is being filled: its print, its ink, and where there is still room."""

from __future__ import annotations

from random import Random

import numpy as np

from semink.ink.box import Box
from semink.ink.trace import Points
from training.grouping.material import Print
from training.grouping.writing import Part, box_of


class Paper:
    def __init__(self, printed: Print | None, random: Random):
        self.random = random
        self.parts: list[Part] = []
        self.lines: Points = np.empty((0, 4))
        self.words: list[Points] = []
        self.width, self.height, self.line_height = 600.0, random.uniform(250, 700), 11.0
        self.is_draft = False
        if printed:
            self._typeset(printed)
        self._taken = self.lines.copy()

    def _typeset(self, printed: Print) -> None:
        """As it is, or spaced out like a draft, or with gaps like a handout or a slide."""
        lines, style = printed.lines.copy(), self.random.random()
        kept = np.ones(len(lines), dtype=bool)
        self.is_draft = style < 0.3
        if self.is_draft:
            lines[:, [1, 3]] += lines[:, [1]] * self.random.uniform(0.2, 1)
        elif style < 0.6:
            phase = lines[:, 1] / self.random.uniform(80, 300) + self.random.random()
            kept = phase % 1 < self.random.uniform(0.2, 0.6)
            kept[0] = True
        margin = self.random.uniform(0, 90)
        self.lines = lines[kept] + (margin, 0, margin, 0)
        self.words = [
            words + margin for words, keep in zip(printed.words, kept, strict=True) if keep
        ]
        self.width = printed.size[0] + 2 * margin
        self.height = max(printed.size[1], float(lines[:, 3].max()) + 40)
        self.line_height = max(float(np.median(self.lines[:, 3] - self.lines[:, 1])), 3.0)

    def has_room(self, box: Box, for_print_too: bool = True) -> bool:
        taken = self._taken if for_print_too else self._taken[len(self.lines) :]
        is_hit = ((taken[:, 2:] > box[:2]) & (taken[:, :2] < box[2:])).all(axis=1).any()
        return not is_hit and box.x0 > -20 and box.x1 < self.width + 20

    def add(self, parts: list[Part], takes_room: bool = True) -> None:
        self.parts += parts
        if takes_room and parts:
            self._taken = np.vstack([self._taken, box_of(parts)])

    def place_near(self, parts: list[Part], x: float, y: float, reach: float) -> Box | None:
        """Put the parts at the nearest of some random free places. None if there is none."""
        box, gauss = box_of(parts), self.random.gauss
        inner = box.grown(
            -min(box.width, box.height, self.line_height) * self.random.uniform(-0.2, 0.3)
        )
        for attempt in range(40):
            spread = reach * (attempt + 1) / 20
            dx = x - box.centre[0] + gauss(0, spread + box.width / 2)
            dy = y - box.centre[1] + gauss(0, spread / 3)
            if self.has_room(Box(inner.x0 + dx, inner.y0 + dy, inner.x1 + dx, inner.y1 + dy)):
                self.add([part.placed(1, 0, (dx, dy)) for part in parts])
                return Box(box.x0 + dx, box.y0 + dy, box.x1 + dx, box.y1 + dy)
        return None

    def passage(self, most_words: int) -> list[Box]:
        """Some printed words in a row, as a box for each of their lines."""
        widths = self.lines[:, 2] - self.lines[:, 0] + 1e-3  # so that tables do not prevail
        (number,), boxes = self.random.choices(range(len(widths)), widths), []
        start, left = (
            self.random.randrange(len(self.words[number])),
            self.random.randint(1, most_words),
        )
        while left > 0 and number < len(self.lines):
            words, (_, top, _, foot) = self.words[number][start : start + left], self.lines[number]
            boxes.append(Box(words[0, 0], top, words[-1, 1], foot))
            number, start, left = number + 1, 0, left - len(words)
        return boxes
