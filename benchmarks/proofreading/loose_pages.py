"""Widely spaced drafts, marked as a supervisor does it: in no notation, and with no care."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from wordfreq import zipf_frequency

from benchmarks.proofreading.marker import Marker
from benchmarks.proofreading.material import Ink, Material, Word, pick
from benchmarks.proofreading.print_pages import Meant
from benchmarks.proofreading.typesetting import MARGIN, WIDTH, SetLine, Typesetter
from semink.formats.document import Document
from semink.formats.pdf import read_pdf
from semink.ink.box import Box
from semink.ink.stroke import Stroke

REPLACEMENTS = ["words above"] * 4 + ["words below", "words in the margin", "words on a leader"]
INSERTIONS = ["caret", "hook", "hook", "long leader"]
KINDS = [*REPLACEMENTS, *INSERTIONS, "deletion", "deletion", "long deletion", "remark"]
MARKED_SHARE = 0.6  # of the lines that follow an unmarked one
LEAST_ZIPF = 3.0  # UNIPEN has names and German too


class LooseComposer:
    def __init__(self, material: Material, seed: int):
        self.rng = rng = np.random.default_rng(seed)
        self.type = Typesetter(rng, spacings=(1.6, 2.0, 2.0), columns=(1,))
        self.marker, self.size = Marker(material, rng), self.type.size
        self.x_height = self.size * rng.uniform(0.35, 0.55)
        english = (
            [word for word in hand if zipf_frequency(word.text, "en") > LEAST_ZIPF]
            for hand in material.hands
        )
        self.hand = pick(rng, [hand for hand in english if len(hand) >= 10])
        self.ink: Ink = []
        self.meant: list[Meant] = []

    def compose(self) -> tuple[Document, list[Meant]]:
        lines = [self.type.set_line([], 0, row)[0] for row in range(self.type.rows)]
        row = 1
        while row < len(lines) - 1:
            if self.rng.random() < MARKED_SHARE:
                kind = pick(self.rng, KINDS)
                self._mark(kind, *lines[row : row + 2])
                row += 1 + (kind in ("long deletion", "long leader", "words below"))
            row += 1
        document = read_pdf(Path("composed.pdf"), self.type.pdf())
        document.pages[0].strokes = [Stroke(points) for points in self.ink]
        return document, self.meant

    def _mark(self, kind: str, line: SetLine, following: SetLine) -> None:
        first = int(self.rng.integers(1, len(line.words) - 3))
        last = first + pick(self.rng, (0, 0, 0, 1, 2))
        box, after = self.type.box(line, first, last), line.words[first - 1]
        old = " ".join(line.words[first : last + 1])
        new = [pick(self.rng, self.hand) for _ in range(pick(self.rng, (1, 1, 1, 2)))]
        text = " ".join(word.text for word in new)
        if kind == "remark":
            self.ink += self.marker.shape("circle", box.grown(0.4 * self.size))
            self._lead_to_margin((box.x1, box.y0), box.y0 - 0.4 * self.size, new)
        elif kind == "long deletion":
            self._strike(self.type.box(line, first, len(line.words) - 1))
            self._strike(self.type.box(following, 0, last))
            old = " ".join(line.words[first:] + following.words[: last + 1])
            self.meant.append(Meant(kind, "delete", old, "", after))
        elif kind == "deletion":
            self._strike(box)
            self.meant.append(Meant(kind, "delete", old, "", after))
        elif kind in INSERTIONS:
            self._insert(kind, (line.edges[first - 1][1] + box.x0) / 2 + self._off(0.08), box, new)
            self.meant.append(Meant(kind, "insert", "", text, after))
        else:
            self._replace(kind, box, new)
            self.meant.append(Meant(kind, "replace", old, text, after))

    def _replace(self, kind: str, box: Box, new: list[Word]) -> None:
        self._strike(box)
        x, rise = box.x0 + self._off(0.6), self.x_height * self.rng.uniform(0.7, 1.3)
        if kind == "words above":
            self._write(new, x, box.y0 - rise)
        elif kind == "words below":
            self._write(new, x, box.y1 + rise)
        elif kind == "words in the margin":
            self._write(new, WIDTH - MARGIN + self.size, box.centre[1] + self._off(0.25))
        else:
            self._lead_to_margin((box.x1 - 0.3 * self.size, box.y0 + 2), box.y0 - rise, new)

    def _insert(self, kind: str, x: float, box: Box, new: list[Word]) -> None:
        size, y = self.size, box.y0 - self.x_height * self.rng.uniform(0.8, 1.3)
        foot = (x, box.centre[1] + size * self.rng.uniform(0, 0.4))
        if kind == "caret":
            half, top = size * self.rng.uniform(0.2, 0.4), box.y1 - size * self.rng.uniform(0, 0.5)
            self.ink += self.marker.caret(Box(x - half, top, x + half, top + 0.7 * size), True)
            self._write(new, x - new[0].width * self.x_height * self.rng.uniform(0.1, 0.6), y)
        elif kind == "hook":
            end = x + size * self.rng.uniform(0.4, 1.2)
            self.ink += self.marker.through([foot, (x + 1, y + 3), (end, y)], size, 12)
            self._write(new, end + 0.3 * size, y)
        else:
            self._lead_to_margin(foot, y, new, self.type.leading * self.rng.uniform(0, 1))

    def _strike(self, box: Box) -> None:
        style = pick(self.rng, ("level", "level", "slanted", "there and back", "twice", "scribble"))
        y, size = box.centre[1] + 0.05 * self.size, self.size
        tilt = min(0.35 * size, box.width / 2) if style == "slanted" else self._off(0.06)
        left, right = box.x0 + self._off(0.15), box.x1 + self._off(0.15)
        if style == "scribble":
            self.ink += self.marker.scribble(Box(left, y - 0.3 * size, right, y + 0.3 * size))
        elif style == "there and back":
            corners = [(left, y - 0.1 * size), (right, y), (left + 1, y + 0.12 * size)]
            self.ink += self.marker.through(corners, size, 2)
        else:
            for shift in (-0.1 * size, 0.1 * size) if style == "twice" else (self._off(0.06),):
                self.ink += self.marker.line((left, y + shift + tilt), (right, y + shift - tilt))

    def _lead_to_margin(
        self, start: tuple[float, float], y: float, new: list[Word], drop: float = 0.0
    ) -> None:
        """The leader rises to `y`. With a `drop`, it then crosses the print on its way."""
        end = WIDTH - MARGIN + self.size * self.rng.uniform(0.5, 1.5)
        corners = [
            start,
            (start[0] + 0.5 * self.size, y),
            (end - 2 * self.size, y),
            (end, y + drop),
        ]
        self.ink += self.marker.through(corners, self.size, 8)
        self._write(new, end + 0.4 * self.size, y + drop)

    def _write(self, words: list[Word], x: float, y: float) -> None:
        for word in words:
            self.ink += word.at(x, y + self._off(0.06), self.x_height)
            x += (word.width + self.rng.uniform(1, 1.6)) * self.x_height

    def _off(self, spread: float) -> float:
        return self.rng.normal(0, spread * self.size)
