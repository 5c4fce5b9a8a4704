"""Printed pages with composed proofreading marks, and the edits that those mean."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.proofreading.marker import Marker
from benchmarks.proofreading.material import Ink, Material, Word, pick
from benchmarks.proofreading.typesetting import MARGIN, WIDTH, SetLine, Typesetter
from semink.formats.document import Document
from semink.formats.pdf import read_pdf
from semink.ink.box import Box
from semink.ink.stroke import Stroke

KINDS = ["replace"] * 4 + ["delete", "strike", "insert", "insert", "caret"]
KINDS += ["swap", "broken_swap", "merge", "separate", "indent", "comment"]
ON_WORDS = ["X", "x", "circle", "pigtail", "delete_mark", "rectangle", "triangle", "null"]
ON_WORDS += ["star", "asterisk", "N", "H", "five_point_star", "line"]
BETWEEN_WORDS = ["caret", "v", "check", "pigtail", "asterisk", "T", "pitchfork", "X", "half_note"]
BETWEEN_WORDS += ["I", "triangle", "circle", "question_mark", "left_curly_brace", "arrowhead"]
COMPOUNDS = ["data set", "hard disk", "note book", "key word", "time line", "work shop", "in side"]
MARKS_A_PAGE = 9
ENTRY_WIDTH = MARGIN - 25  # points


@dataclass(frozen=True)
class Meant:
    kind: str
    action: str
    old: str
    new: str
    after: str


class PrintComposer:
    def __init__(self, material: Material, seed: int):
        self.rng = rng = np.random.default_rng(seed)
        self.type, self.marker = Typesetter(rng), Marker(material, rng)
        self.size = self.type.size
        self.x_height = self.size * rng.uniform(0.35, 0.7)
        hand = pick(rng, material.hands)
        self.hand = [word for word in hand if word.width * self.x_height < ENTRY_WIDTH - 25]
        self.marks: list[Ink] = []
        self.entries: list[tuple[Box, int, str | None, list[Word]]] = []
        self.meant: list[Meant] = []

    def compose(self) -> tuple[Document, list[Meant]]:
        places = [(c, row) for c in range(self.type.columns) for row in range(self.type.rows)]
        marked = self.rng.choice(places[1::2], min(MARKS_A_PAGE, len(places) // 2), replace=False)
        for column, row in places:
            if [column, row] in marked.tolist():
                self._marked_line(column, row)
            else:
                self.type.set_line([], column, row)
        self._fill_margins()
        strokes = [Stroke(p) for i in self.rng.permutation(len(self.marks)) for p in self.marks[i]]
        if self.rng.random() < 0.1:
            strokes = [strokes[i] for i in self.rng.permutation(len(strokes))]
        document = read_pdf(Path("composed.pdf"), self.type.pdf())
        document.pages[0].strokes = strokes
        return document, self.meant

    def _marked_line(self, column: int, row: int) -> None:
        kinds = [pick(self.rng, KINDS)]
        if self.type.columns == 1 and self.rng.random() < 0.3:
            kinds.append(pick(self.rng, ["replace", "delete", "insert"]))
        plans = [self._plan(kind) for kind in kinds]
        spacer = [self.type.filler() for _ in range(3)]
        wanted = plans[0][0] + (spacer + plans[1][0] if plans[1:] else [])
        if self.type.width(" ".join(wanted)) > self.type.measure * 0.85:
            kinds, wanted = kinds[:1], plans[0][0]
        previous = self.type.lines[-1].words[-1]
        line, at = self.type.set_line(wanted, column, row)
        for kind, (words, new) in zip(kinds, plans, strict=False):
            first = 0 if kind == "indent" else at + (kind in ("insert", "caret"))
            after = line.words[first - 1] if first else previous
            self._mark(kind, line, at, words, new, after)
            at += len(words) + len(spacer)

    def _plan(self, kind: str) -> tuple[list[str], list[Word]]:
        """The printed words that the mark is about, and the handwritten ones."""
        count = {"swap": 2, "broken_swap": 3, "insert": 2, "caret": 2}.get(kind, 1)
        count += kind in ("strike", "delete") and self.rng.random() < 0.25
        words = list(dict.fromkeys(self.type.filler() for _ in range(9)))[:count]
        new = [pick(self.rng, self.hand) for _ in range(pick(self.rng, (1, 1, 1, 1, 2, 3)))]
        if kind in ("merge", "separate"):
            words = pick(self.rng, COMPOUNDS).split()
            return (words if kind == "merge" else ["".join(words)]), [Word(" ".join(words), [])]
        if kind == "replace" and len(new) == 1 and len(new[0].text) > 3 and self.rng.random() < 0.5:
            text, at = new[0].text, self.rng.integers(1, len(new[0].text) - 1)
            words = [text[:at] + text[at] + text[at:]]
        return words, new[:1] if kind == "caret" else new

    def _mark(
        self, kind: str, line: SetLine, at: int, words: list[str], new: list[Word], after: str
    ) -> None:
        box = self.type.box(line, at, at + len(words) - 1)
        edges = line.edges[at : at + len(words)]
        gaps = [(left[1] + right[0]) / 2 for left, right in pairwise(edges)]
        old, text, action = " ".join(words), " ".join(word.text for word in new), kind
        if kind in ("replace", "delete", "insert"):
            self._repeated(kind, line, box, gaps, new if kind != "delete" else [])
        elif kind == "caret":
            self._caret(line, gaps[0], new[0])
        elif kind == "comment":
            self._comment(line, box, new)
            return
        else:
            self.marks.append(self._direct(kind, line, box, gaps, text))
        old, text, action = {
            "delete": (old, "", kind),
            "strike": (old, "", "delete"),
            "insert": ("", text, kind),
            "caret": ("", text, "insert"),
            "swap": (old, " ".join(reversed(words)), kind),
            "broken_swap": (old, " ".join(reversed(words)), kind),
            "merge": (old, "".join(words), kind),
            "indent": ("", "", kind),
        }.get(kind, (old, text, action))
        self.meant.append(Meant(kind, action, old, text, after))

    def _off(self, spread: float) -> float:
        return self.rng.normal(0, spread * self.size)

    def _repeated(
        self, kind: str, line: SetLine, box: Box, gaps: list[float], new: list[Word]
    ) -> None:
        name = pick(self.rng, BETWEEN_WORDS if kind == "insert" else ON_WORDS)
        x, y = box.centre[0] + self._off(0.08), box.centre[1] + self._off(0.08)
        size = self.size * self.rng.uniform(0.8, 1.5)
        if kind == "insert":
            y += self.size * self.rng.uniform(0, 0.6) * (name == "caret")
            ink = self.marker.symbol(name, gaps[0] + self._off(0.05), y, size * 0.75)
        elif name == "line":
            ink = self.marker.line((box.x0, y + self._off(0.05)), (box.x1, y + self._off(0.05)))
        elif not gaps and self.rng.random() < 0.35:
            ink = self.marker.symbol(name, x, y, size)
        else:
            half = box.width * self.rng.uniform(0.4, 0.55) + self.size * self.rng.uniform(0, 0.2)
            ink = self.marker.shape(name, Box(x - half, y - size / 2, x + half, y + size / 2))
        self.marks.append(ink)
        self.entries.append((box, line.column, name, new))

    def _caret(self, line: SetLine, x: float, word: Word) -> None:
        half, height = (
            self.size * self.rng.uniform(0.2, 0.45),
            self.size * self.rng.uniform(0.4, 0.9),
        )
        upward = self.rng.random() < 0.75
        top = line.baseline - self.size * self.rng.uniform(0, 0.4)
        top = top if upward else top - height - self.size * 0.3
        ink = self.marker.caret(Box(x - half, top, x + half, top + height), upward)
        size = self.x_height * 0.8
        y = min(top, line.baseline - 0.75 * self.size) - size * self.rng.uniform(0.8, 1.4)
        left = x - word.width * size * self.rng.uniform(0.2, 0.6)
        self.marks.append(ink + word.at(left, y, size))

    def _comment(self, line: SetLine, box: Box, new: list[Word]) -> None:
        y = line.baseline + self.size * self.rng.uniform(0.1, 0.3)
        underline = self.marker.line((box.x0, y), (box.x1, y + self._off(0.05)))
        self.marks.append(pick(self.rng, [underline, self.marker.shape("circle", box.grown(2))]))
        self.entries.append((box, line.column, None, new))

    def _direct(self, kind: str, line: SetLine, box: Box, gaps: list[float], text: str) -> Ink:
        marker, size, y = self.marker, self.size, line.baseline - 0.25 * self.size
        reach = size * self.rng.uniform(0.5, 0.8)
        if kind == "strike":
            ends = [(x + self._off(0.1), y + self._off(0.07)) for x in (box.x0, box.x1)]
            return marker.line(*ends)
        if kind in ("swap", "broken_swap"):
            sides = [-1, 1] if kind == "swap" else pick(self.rng, ([-1, 0, 1], [-1, 1, -1]))
            sign = pick(self.rng, (1, -1))
            edges = [box.x0 - size / 8, *gaps, box.x1 + size / 8]
            if sides[1] == 0 and self.rng.random() < 0.4:
                return marker.wave(edges[:2], y, reach, [sign]) + marker.wave(
                    edges[2:], y, reach, [-sign]
                )
            return marker.wave(edges, y, reach, [side * sign for side in sides])
        if kind == "merge":
            x, half = gaps[0] + self._off(0.05), size * self.rng.uniform(0.35, 0.7)
            near, far = size * self.rng.uniform(0.1, 0.4), size * self.rng.uniform(0.55, 0.8)
            cup = marker.arc(Box(x - half, y + near, x + half, y + far), True)
            cap = marker.arc(Box(x - half, y - far, x + half, y - near), False)
            return pick(self.rng, (cup + cap, cup + cap, cup, cap))
        if kind == "separate":
            x, lean = box.x0 + self.type.width(text.split()[0]) + self._off(0.07), self._off(0.08)
            return marker.line((x + lean, y - reach), (x - lean, y + reach))
        x = line.edges[0][0] - size * self.rng.uniform(0.1, 0.5)
        name = pick(self.rng, ("left_sq_bracket", "rectangle"))
        return marker.shape(
            name, Box(x - size * self.rng.uniform(0.4, 0.9), y - reach, x, y + reach)
        )

    def _fill_margins(self) -> None:
        """An entry stands level with its mark, after another of that line, or as near as it can."""
        floors, habit = [0.0, 0.0], pick(self.rng, (0.0, 0.5, 1.0, 1.0))
        pitch = self.x_height * self.rng.uniform(2.9, 3.8)
        last = None
        for box, column, name, words in sorted(self.entries, key=lambda entry: entry[0].y0):
            side = column if self.type.columns == 2 else int(self.rng.random() < habit)
            left = (WIDTH - MARGIN + 8 if side else 5) + self.rng.uniform(0, 8)
            y, x, ink = max(box.centre[1] + self._off(0.3), floors[side]), left, []
            needed = sum(word.width + 1.6 for word in words) * self.x_height + 3.5 * self.size
            if (
                name
                and last
                and last[0] == (side, box.y0)
                and last[1] + needed < left + ENTRY_WIDTH
            ):
                x, y = last[1] + self.size * self.rng.uniform(0.3, 1), last[2]
            if name:
                size = self.size * self.rng.uniform(0.6, 1.1)
                ink = self.marker.symbol(name, x + size / 2, y, size)
                x += size + self.size * self.rng.uniform(0.2, 0.9)
            start = x
            for word in words:
                if x > start and x + word.width * self.x_height > left + ENTRY_WIDTH:
                    x, y = pick(self.rng, (left, start)), y + pitch
                ink += word.at(x, y + self._off(0.08), self.x_height)
                x += (word.width + self.rng.uniform(1, 1.6)) * self.x_height
            floors[side] = y + max(pitch, 1.3 * self.size)
            last = (side, box.y0), x, y
            self.marks.append(ink)
