"""Corrections to print, made as loosely as people mark a draft."""

from __future__ import annotations

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from training.grouping.material import Ink
from training.grouping.paper import Paper
from training.grouping.writing import Hand, Part, box_of


class Corrector:
    def __init__(self, paper: Paper, hand: Hand, x_height: float, pen: int):
        self.paper, self.hand, self.pen = paper, hand, pen
        self.gestures, self.random, self.size = hand.gestures, hand.random, paper.line_height
        self.x_height = min(x_height, self.size * self.random.uniform(0.3, 0.7))

    def correct(self) -> Box | None:
        """Returns the place if its new words are still to be written, at a leader's end."""
        acts = [self._strike, self._caret, self._hook, self._letter]
        (act,) = self.random.choices(acts, [55, 20, 18, 7])
        return act()

    def _add(self, ink: Ink, role: Role) -> None:
        self.paper.add([Part(ink, role, pen=self.pen)], takes_room=False)

    def _gap(self) -> Box:
        word, size = self.paper.passage(1)[0], self.size
        return Box(word.x1 - size / 5, word.centre[1], word.x1 + size / 2, word.y1 + size / 3)

    def _strike(self) -> Box | None:
        boxes = self.paper.passage(self.random.choice([1, 1, 1, 2, 4, 25]))
        if self.random.random() < 0.25:  # an ending, or punctuation
            width = self.size * self.random.uniform(0.3, 1)
            boxes = [boxes[0]._replace(x0=max(boxes[0].x1 - width, boxes[0].x0))]
        for box in boxes:
            middle = box._replace(y0=box.y0 + box.height / 10)
            self._add(self.gestures.crossing_out(middle, self.size), Role.STRIKE)
        if (style := self.random.random()) < 0.6:
            self._words_by(boxes[0], is_below=style < 0.08)
        return boxes[0] if style > 0.8 else None

    def _caret(self) -> Box | None:
        gap = self._gap()
        caret = gap._replace(y0=gap.y0 + gap.height * self.random.uniform(0, 0.5))
        self._add(self.gestures.real(("caret", "\\wedge", "\\wedge", "v"), caret), Role.CARET)
        if (style := self.random.random()) < 0.2:
            return gap
        self._words_by(gap, is_below=style > 0.8)
        return None

    def _hook(self) -> None:
        """A bare line from between two words, which bends towards the new ones."""
        gap, uniform = self._gap(), self.random.uniform
        side = self.random.choice([1, 1, 1, -1])
        words = self._words(gap.y0 - self.size * uniform(0.5, 1.1))
        box, reach = box_of(words), self.size * uniform(0.3, 1.6)
        x = gap.centre[0] + side * reach
        shift = x - box.x0 if side > 0 else x - box.x1
        tip = complex(x - side * self.size * uniform(0, 0.3), box.y1 - box.height * uniform(0, 0.6))
        foot = complex(gap.centre[0], gap.y0 + gap.height * uniform(0, 1))
        bend = complex(foot.real + self.random.gauss(0, self.size / 4), tip.imag)
        knots = [foot, *[bend] * self.random.choice([1, 2, 6]), tip]
        if self._fits(words := [part.placed(1, 0, (shift, 0)) for part in words]):
            hook = self.gestures.curve(knots[:: self.random.choice([1, -1])], self.size / 30)
            self._add([hook], Role.ARROW)
            self.paper.add(words)

    def _letter(self) -> None:
        gap = self._gap()
        top = gap.y0 - self.size * self.random.uniform(0, 0.7)
        box = gap._replace(y0=top, y1=top + self.size * 0.6)
        ink = self.gestures.real((*"sssade",), box, stretch=False)
        self.paper.add([Part(ink, Role.WRITING, note=object(), pen=self.pen)], takes_room=False)

    def _words(self, baseline: float) -> list[Part]:
        words = self.hand.note(1, self.random.choice([3, 3, 8, 20]), pen=self.pen)
        tilt = self.random.gauss(-0.02, 0.02)
        return [part.placed(self.x_height, tilt, (0, baseline)) for part in words]

    def _words_by(self, place: Box, is_below: bool) -> None:
        gap = self.size * self.random.uniform(-0.15, 0.4)
        top = min(place.y0, place.y1 - self.size)
        words = self._words(place.y1 + gap + 1.5 * self.x_height if is_below else top - gap)
        x = place.x0 + self.size * self.random.gauss(0, 0.5)
        x -= box_of(words).width * self.random.choice([0, 0, 0.4])
        if self._fits(words := [part.placed(1, 0, (x, 0)) for part in words]):
            self.paper.add(words)

    def _fits(self, words: list[Part]) -> bool:
        return self.paper.has_room(box_of(words).grown(-self.x_height / 2), for_print_too=False)
