"""Handwritten pages with composed corrections, and what those should make of the ink."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.proofreading.marker import Marker
from benchmarks.proofreading.material import Ink, Material, Word, pick
from semink.formats.document import Document, Page
from semink.ink.box import Box
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

KINDS = ["delete", "delete", "replace", "insert", "insert", "move", "merge", "separate", "swap"]
DELETIONS = ["line", "line", "delete_mark", "delete_mark", "x", "pigtail", "X", "scribble"]
ROWS, WORDS_A_ROW = 5, 5
LETTER_GAP = 0.2  # x-heights


@dataclass(eq=False)
class Part:
    """A word, or some of its letters: the ink of `strokes` that lies between two edges."""

    strokes: Ink
    x0: float
    x1: float


@dataclass(frozen=True)
class Meant:
    kind: str
    action: str
    mark: Ink
    sequence: list[Part]  # what must stand in this order afterwards, with nothing between
    gone: list[Part] = field(default_factory=list)
    joints: dict[Part, bool] = field(default_factory=dict)  # whether a space stands before it


class WrittenComposer:
    """Works in x-heights. The page is scaled and tilted at the end."""

    def __init__(self, material: Material, seed: int):
        self.rng = rng = np.random.default_rng(seed)
        self.marker, self.hand = Marker(material, rng), pick(rng, material.hands)
        self.pitch, self.space = rng.uniform(4.5, 7), rng.uniform(1.1, 1.9)
        self.timing = pick(rng, ("after the page", "after the page", "after the row", "at once"))
        self.by_box = rng.random() < 0.4  # marks keep clear of tall letters and tails
        self.parts: list[Part] = []
        self.clear = 0.0  # how much further from the row that puts the present mark
        self.meant: list[Meant] = []
        self.ink: Ink = []

    def compose(self) -> Document:
        postponed: Ink = []
        for row in range(ROWS):
            kind, y = pick(self.rng, KINDS), (row + 1) * self.pitch
            at = int(self.rng.integers(1, WORDS_A_ROW - 2))
            words = self._row(y, tight=at + 1 if kind == "separate" else None)
            extra = self._correct(kind, words, at, y)
            done = at + 2 if self.timing == "at once" and kind != "move" else len(words)
            self.ink += [stroke for word in words[:done] for stroke in word.strokes]
            (postponed if self.timing == "after the page" else self.ink).extend(extra)
            self.ink += [stroke for word in words[done:] for stroke in word.strokes]
        self.ink = postponed + self.ink if self.rng.random() < 0.15 else self.ink + postponed
        size, tilt = self.rng.uniform(4, 9), self.rng.normal(0, 0.02)
        strokes = [
            Stroke((turned(points, tilt) + 6) * size, author=str(number))
            for number, points in enumerate(self.ink)
        ]
        return Document(Path("composed.inkml"), "inkml", [Page(1, 120 * size, 60 * size, strokes)])

    def _row(self, y: float, tight: int | None) -> list[Part]:
        words, x = [], self.rng.normal(0, 0.3)
        for number in range(WORDS_A_ROW):
            word = pick(self.rng, self.hand)
            gap = LETTER_GAP if number == tight else self.space * self.rng.uniform(0.8, 1.25)
            words.append(self._placed(word, x + gap, y + self.rng.normal(0, 0.08)))
            x = words[-1].x1
        return words

    def _placed(self, word: Word, x: float, y: float, size: float = 1.0) -> Part:
        self.parts.append(Part(word.at(x, y, size), x, x + word.width * size))
        return self.parts[-1]

    def _letters(self, word: Part, count: int) -> list[Part] | None:
        """The word in three or four parts, cut where its ink is thinnest."""
        xs = np.concatenate(word.strokes)[:, 0]
        if word.x1 - word.x0 < 3.2 + 1.6 * count or self.rng.random() > 0.3:
            return None
        cuts = [word.x0 + self.rng.uniform(1.5, word.x1 - word.x0 - 1.5 - 1.6 * count) - 1.6]
        for _ in range(count + 1):
            places = cuts[-1] + np.arange(1.1, 2.1, 0.05)
            crowds = (np.abs(xs[:, None] - places) < 0.2).sum(axis=0)
            cuts.append(float(np.median(places[crowds == crowds.min()][:3])))
        edges = [word.x0, *cuts[1:], word.x1]
        parts = [Part(word.strokes, *span) for span in pairwise(edges)]
        self.parts.remove(word)
        self.parts += parts
        return parts

    def _above(self, x: float, bottom: float) -> Part:
        word = pick(self.rng, sorted(self.hand, key=lambda word: word.width)[: len(self.hand) // 2])
        size = self.rng.uniform(0.6, 0.9)
        y = bottom - size * self.rng.uniform(0.6, 1.1)
        return self._placed(word, x - word.width * size * self.rng.uniform(0.3, 0.6), y, size)

    def _correct(self, kind: str, words: list[Part], at: int, y: float) -> Ink:
        before, word, after, next_after = words[at - 1 : at + 3]
        gap = (word.x1 + after.x0) / 2 + self.rng.normal(0, 0.1)
        reach = self.rng.uniform(0.9, 1.4)
        if self.by_box:
            marked = word.strokes + (after.strokes if kind in ("swap", "merge", "separate") else [])
            box = Box.around(np.concatenate(marked))
            y, reach = box.centre[1], box.height / 2 + 0.1
        self.clear = max(reach - 0.9, 0) * self.by_box
        if kind in ("delete", "replace"):
            return self._delete(kind, before, word, after, y)
        if kind == "insert":
            return self._insert(word, after, gap, y)
        if kind == "move":
            mark = self._move(word, (after.x1 + next_after.x0) / 2, y)
            meant = Meant(kind, kind, mark, [before, after, word, next_after], [], {word: True})
        elif kind == "swap":
            letters = self._letters(word, 2)
            before, word, after, next_after = letters or (before, word, after, next_after)
            slack = 0 if letters else 0.3
            edges = [word.x0 - slack, (word.x1 + after.x0) / 2, after.x1 + slack]
            mark = self.marker.wave(edges, y, reach + slack, pick(self.rng, ([-1, 1], [1, -1])))
            sequence = [before, after, word, next_after]
            meant = Meant(kind + " letters" * bool(letters), kind, mark, sequence)
        else:
            mark = self._merge(word, after, y) if kind == "merge" else self._separate(gap, y, reach)
            meant = Meant(kind, kind, mark, [word, after], [], {after: kind == "separate"})
        self.meant.append(meant)
        return mark

    def _delete(self, action: str, before: Part, word: Part, after: Part, y: float) -> Ink:
        letters = self._letters(word, 1)
        before, word, after = letters or (before, word, after)
        name = pick(self.rng, DELETIONS[2:] if letters else DELETIONS)
        left, right = self.rng.normal(0.1 * (not letters), 0.1 if letters else 0.2, 2)
        reach = self.rng.uniform(0.7, 1.2) + self.clear
        box = Box(word.x0 - left, y - reach, word.x1 + right, y + reach)
        if name == "line":
            mark = self.marker.line(*((x, y + self.rng.normal(0, 0.13)) for x in box[::2]))
        elif name == "scribble":
            mark = self.marker.scribble(box._replace(y0=y - 0.6, y1=y + 0.6))
        else:
            mark = self.marker.shape(name, box)
        new = [self._above(box.centre[0], y - 1.3 - self.clear)] if action == "replace" else []
        kind = f"{action} {'letters' if letters else 'word'}, {name}"
        self.meant.append(Meant(kind, action, mark, [before, *new, after], [word]))
        return mark + [stroke for part in new for stroke in part.strokes]

    def _insert(self, word: Part, after: Part, x: float, y: float) -> Ink:
        upward, longer = self.rng.random() < 0.6, pick(self.rng, (None, None, "left", "right"))
        half, height = self.rng.uniform(0.4, 0.8), self.rng.uniform(0.8, 1.4)
        tip = self.rng.uniform(0.1, 0.8) + self.clear
        top = y + tip if upward else y - tip - height * 0.8
        mark = self.marker.caret(Box(x - half, top, x + half, top + height), upward, longer)
        new = self._above(x, min(top, y - 1.2 - self.clear))
        joints = {new: longer != "left", after: longer != "right"}
        kind = f"insert {'up' if upward else 'down'} {longer or 'plain'}"
        self.meant.append(Meant(kind, "insert", mark, [word, new, after], [], joints))
        return mark + new.strokes

    def _move(self, word: Part, x: float, y: float) -> Ink:
        reach, side = self.rng.uniform(1.2, 1.7) + self.clear, pick(self.rng, (-1, -1, 1))
        box = Box(word.x0 - 0.5, y - reach, word.x1 + 0.5, y + reach)
        ring = self.marker.shape("circle", box)
        points: Points = np.concatenate(ring)
        start = points[np.hypot(*(points - (box.centre[0] + 1, y + side * reach)).T).argmin()]
        far = y + side * (reach + 0.5)
        corners = [tuple(start), (start[0] + 1, far), (x - 0.5, far), (x, y + side * 0.6)]
        line = self.marker.through(corners, 1, 12)
        head = self.marker.caret(
            Box(x - 0.3, corners[-1][1], x + 0.3, corners[-1][1] + 0.5), side > 0
        )
        head = [stroke - (0, 0.5 * (side < 0)) for stroke in head]
        return ring + line + head * (self.rng.random() < 0.3)

    def _merge(self, word: Part, after: Part, y: float) -> Ink:
        left, right = word.x1 - self.rng.uniform(0, 0.6), after.x0 + self.rng.uniform(0, 0.6)
        near = self.rng.uniform(0.3, 0.8) + self.clear
        far = near + self.rng.uniform(0.35, 0.8)
        below, above = Box(left, y + near, right, y + far), Box(left, y - far, right, y - near)
        flat = self.marker.shape("left_sq_bracket", below, np.pi / 2)
        cup, cap = self.marker.arc(below, True), self.marker.arc(above, False)
        return pick(self.rng, (flat, flat, cup, cup + cap))

    def _separate(self, x: float, y: float, reach: float) -> Ink:
        top, bottom, arm = y - reach - 0.1, y + reach + 0.1, self.rng.uniform(0.45, 1.0)
        if self.rng.random() < 0.3:
            return self.marker.line((x + 0.1, top - 0.3), (x - 0.1, bottom + 0.3))
        arm *= pick(self.rng, (1, -1))
        return self.marker.through(
            [(x - arm, top), (x, top), (x, bottom), (x + arm, bottom)], reach
        )
