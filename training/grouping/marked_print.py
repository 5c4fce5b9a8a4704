"""Composed pages of print with marks, notes and corrections."""

from __future__ import annotations

from dataclasses import replace
from random import Random

import numpy as np

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from training.grouping.corrections import Corrector
from training.grouping.drawings import drawing
from training.grouping.gestures import STARS, Gestures
from training.grouping.paper import Paper
from training.grouping.writing import Hand, Part, box_of

HIGHLIGHTER = -1  # the pen's number
BULLETS = ["arrow", "arrow", "arrow", "arc", "dash", "dash", "number", "bar"]
TICKS = ("check", "check", "\\checkmark", "x")


class Reader:
    """Somebody who marks up the paper."""

    def __init__(self, paper: Paper, gestures: Gestures, random: Random):
        self.paper, self.gestures, self.random = paper, gestures, random
        self.hand, self.size = Hand(gestures, random), paper.line_height
        self.x_height = self.size * float(np.exp(random.uniform(np.log(0.22), np.log(1.0))))
        self.pen = 0

    def mark_up(self) -> None:
        acts = [self.highlight, self.underline, self.circle, self.sidebar, self.sign]
        acts += [self.free_note, self.correction, self.sketch, self.note_on_mark]
        habits = [self.random.random() ** 2 * w for w in (2, 2, 1.5, 1, 1, 5, 2.5, 0.5, 2.5)]
        count = self.random.choice([1, 2, 5, 10, 15, 25])
        if self.paper.is_draft and self.random.random() < 0.5:
            habits[acts.index(self.correction)], count = 3 * sum(habits), 2 * count
        for act in self.random.choices(acts, habits, k=count):
            if self.random.random() < 0.15:
                self.pen = self.random.randrange(3)
            act()

    def _mark(self, ink: list[np.ndarray], role: Role, takes_room: bool = False) -> None:
        self.paper.add([Part(ink, role, pen=self.pen)], takes_room)

    def _level(self, box: Box, depth: float, spread: float) -> tuple[complex, complex]:
        gauss = self.random.gauss
        ends = [
            complex(x + gauss(0, self.size / 4), box.y0 + box.height * gauss(depth, spread))
            for x in box[::2]
        ]
        return ends[0], ends[1]

    def highlight(self) -> Box:
        boxes = self.paper.passage(self.random.choice([2, 8, 40]))
        for box in boxes:
            start, end = self._level(box, 0.55, 0.1)
            is_swept = self.random.random() < 0.15
            band = self.gestures.zigzag(start, end, self.size / 2, self.random.randint(2, 5))
            ink = band if is_swept else self.gestures.line(start, end, self.size)
            self.paper.add([Part([ink], Role.HIGHLIGHT, pen=HIGHLIGHTER)], takes_room=False)
        return self.random.choice(boxes)

    def underline(self) -> Box:
        boxes = self.paper.passage(self.random.choice([1, 4, 25]))
        depth = self.random.uniform(0.85, 1.25)
        for box in boxes:
            self._mark(
                self.gestures.underline(*self._level(box, depth, 0.06), self.size), Role.UNDERLINE
            )
        return self.random.choice(boxes)

    def circle(self) -> Box:
        boxes = self.paper.passage(self.random.choice([1, 1, 3, 8, 40]))
        box = Box.union(boxes) if len(boxes) > 2 else boxes[0]
        if self.random.random() < 0.15:
            box = box._replace(x1=min(box.x0 + self.size / 2, box.x1))
        elif self.random.random() < 0.1:  # around a picture
            y = self.random.uniform(0, self.paper.height)
            box = Box(box.x0, y, box.x0 + self.size * self.random.uniform(3, 15), y + self.size * 6)
        box = box.grown(self.size * self.random.uniform(0.05, 0.5))
        self._mark(self.gestures.loop(box, self.size), Role.CIRCLE)
        return box

    def _beside(self, box: Box, width: float) -> tuple[Box, bool]:
        """A strip in the margin next to the box's column, and whether that is on the right."""
        lines, on_right = self.paper.lines, self.random.random() < 0.5
        level = lines[(lines[:, 3] > box.y0) & (lines[:, 1] < box.y1)]
        column = level[(level[:, 2] > box.x0) & (level[:, 0] < box.x1)]
        gap = self.size * self.random.uniform(-0.1, 1.3)
        x = (
            column[:, 2].max(initial=box.x1) + gap
            if on_right
            else column[:, 0].min(initial=box.x0) - gap - width
        )
        return Box(x, box.y0, x + width, box.y1), on_right

    def sidebar(self) -> Box:
        box = Box.union(self.paper.passage(self.random.choice([12, 40, 100])))
        box = box._replace(y1=min(box.y1, box.y0 + 16 * self.size)).grown(self.size / 4)
        width = min(self.size * self.random.uniform(0.4, 1.8), box.height / 3)
        strip, on_right = self._beside(box, width)
        self._mark(self.gestures.bar(strip, on_right, self.size), Role.SIDEBAR, takes_room=True)
        if self.random.random() < 0.7:
            self._note_beside(strip, on_right)
        return strip

    def sign(self) -> None:
        side = self.size * self.random.uniform(0.8, 2.6)
        line = self.paper.passage(1)[0]
        box, on_right = self._beside(line._replace(y1=line.y0 + side), side)
        if not self.paper.has_room(box, for_print_too=False):
            return
        if (chance := self.random.random()) < 0.7:
            names, role = (STARS, Role.STAR) if chance < 0.4 else (TICKS, Role.TICK)
            self._mark(self.gestures.real(names, box), role, takes_room=True)
            if self.random.random() < 0.3:
                self._note_beside(box, on_right)
        else:
            count, line = self.random.choice([1, 1, 2, 3]), object()
            name = self.random.choice(["?", "?", "!"])
            inks = [self.gestures.real((name,), box, stretch=False) for _ in range(count)]
            parts = [Part(ink, Role.WRITING, line, line, self.pen) for ink in inks]
            self.paper.add([p.placed(1, 0, (0.6 * side * i, 0)) for i, p in enumerate(parts)])

    def _writing(self, rows: int, width: float, angle: float, bullet: str = "") -> list[Part]:
        size = self.x_height * self.random.lognormvariate(0, 0.15)
        return [
            p.placed(size, angle, (0, 0)) for p in self.hand.note(rows, width, bullet, self.pen)
        ]

    def _margin_note(self) -> list[Part]:
        gauss = self.random.gauss
        angles = [
            gauss(0, 0.04),
            gauss(-0.1, 0.2),
            gauss(-0.4, 0.5),
            gauss(-np.pi / 2, 0.08),
            gauss(np.pi / 2, 0.08),
        ]
        (angle,) = self.random.choices(angles, [70, 14, 7, 6, 3])
        rows, width = (
            self.random.choice([1, 1, 1, 2, 2, 3, 4, 6]),
            self.random.choice([5, 10, 14, 22, 40]),
        )
        return self._writing(rows, width, angle, self.random.choice([""] * 9 + BULLETS))

    def _note_beside(self, box: Box, on_right: bool) -> None:
        parts = self._margin_note()
        x = box.x1 + 5 * self.x_height if on_right else box.x0 - 5 * self.x_height
        self.paper.place_near(parts, x, box.centre[1], 2 * self.size)

    def free_note(self) -> None:
        x, y = self.random.uniform(0, self.paper.width), self.random.uniform(0, self.paper.height)
        if (style := self.random.random()) < 0.45:
            parts = self._list() if style < 0.25 else self._stack()
            self.paper.place_near([p.placed(self.x_height, 0, (0, 0)) for p in parts], x, y, 150)
            return
        box = self.paper.place_near(self._margin_note(), x, y, 100)
        if box and self.random.random() < 0.4:  # crowded by another, mostly in another colour
            self.pen = self.random.randrange(3)
            y = box.centre[1] if self.random.random() < 0.4 else box.y1 + 5 * self.x_height
            self.paper.place_near(self._margin_note(), box.centre[0], y, 4 * self.size)
        elif box and self.random.random() < 0.15:
            frame = self.gestures.loop(box.grown(self.x_height), self.size)
            self._mark(frame, Role.FLOURISH)

    def _list(self) -> list[Part]:
        """Under a heading, or in a narrow margin, a list is one comment."""
        hand, width = self.hand, self.random.uniform(12, 75)
        bullet = self.random.choice(["dash", "dash", "dot", "arrow", "number"])
        heading = hand.note(1, width * 0.7, pen=self.pen) if self.random.random() < 0.35 else []
        note = heading[0].note if heading else object() if width < 35 else None
        items = hand.items(width, bullet, self.pen, note)
        shift = (box_of(heading).x0 + self.random.gauss(0, 2), hand.pitch) if heading else (0, 0)
        return heading + [part.placed(1, 0, shift) for part in items]

    def _stack(self) -> list[Part]:
        """Notes under one another, told apart by their colours, by a gap or by a rule."""
        hand, parts, top = self.hand, [], 0.0
        width, style = self.random.choice([10, 16, 30, 60]), self.random.random()
        for number in range(self.random.randint(2, 3)):
            rows = self.random.choice([1, 1, 2, 3, 4])
            note = hand.note(rows, width, pen=2 * (number % 2) if style < 0.4 else self.pen)
            if style > 0.8:
                box = box_of(note)
                rule = self.gestures.underline(complex(box.x0, box.y1 + 0.3), complex(*box[2:]), 2)
                note.append(Part(rule, Role.FLOURISH, pen=self.pen))
            parts += [part.placed(1, 0, (0, top)) for part in note]
            gap = self.random.uniform(-0.1, 0.4) if style < 0.4 else self.random.uniform(0.6, 1.6)
            top += hand.pitch * (rows + gap / (2 if style > 0.8 else 1))
        return parts

    def note_on_mark(self) -> None:
        """A note at the end of an arrow, which comes from a mark or from bare print."""
        box = self.random.choice(
            [self.highlight, self.underline, self.circle, lambda: self.paper.passage(9)[0]]
        )()
        before = len(self.paper.parts)
        note = self.paper.place_near(
            self._margin_note(), *box.centre, self.random.choice([60, 200])
        )
        if note:
            self._lead(box, note, before, headless=0.25)

    def _lead(self, source: Box, note: Box, before: int, headless: float) -> None:
        near = note.grown(self.x_height * self.random.uniform(0.2, 1.5))
        tip = np.clip(source.centre, near[:2], near[2:]) + [
            self.random.gauss(0, self.x_height / 2) for _ in "xy"
        ]
        ends = [complex(*np.clip(tip, source[:2], source[2:])), complex(*tip)]
        if abs(ends[0] - ends[1]) > self.size * 0.7:
            ink = self.gestures.arrow(*ends[:: self.random.choice([1, 1, -1])], self.size, headless)
            place = self.random.choice([before, before, len(self.paper.parts)])
            self.paper.parts.insert(place, Part(ink, Role.ARROW, pen=self.pen))

    def correction(self) -> None:
        place = Corrector(self.paper, self.hand, self.x_height, self.pen).correct()
        before = len(self.paper.parts)
        if place and (note := self.paper.place_near(self._margin_note(), *place.centre, 150)):
            self._lead(place, note, before, headless=0.7)

    def sketch(self) -> None:
        parts = [
            replace(p, pen=self.pen).placed(self.x_height, 0, (0, 0)) for p in drawing(self.hand)
        ]
        self.paper.place_near(
            parts, self.paper.width / 2, self.random.uniform(0, self.paper.height), 300
        )
