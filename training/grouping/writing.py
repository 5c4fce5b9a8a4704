"""Lines of handwriting, set from one writer's real words."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from random import Random

import numpy as np

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from semink.ink.shapes import turned
from semink.ink.trace import Points
from training.grouping.gestures import Gestures
from training.grouping.material import Ink

# Top and bottom, in x-heights below the baseline.
TALL_SIGNS = (*"0123456789??!#%&$ABCDEFHIKLNPRSTXY", "\\Sigma", "\\lambda", "\\delta", "\\partial")
SMALL_SIGNS = (*"aeimnxz+==<>*", "\\alpha", "\\approx", "\\leq", "\\neq", "\\in", "\\times")
ARROW_SIGNS = ("\\rightarrow", "\\Rightarrow", "\\leftrightarrow", "\\longrightarrow")


@dataclass(frozen=True, eq=False)
class Part:
    """Strokes that share a role. Parts with one `group` are one line, one mark or one drawing."""

    ink: Ink
    role: Role
    group: object = field(default_factory=object)
    note: object = None
    pen: int = 0
    angle: float = 0.0

    def placed(self, scale: float, angle: float, shift: tuple[float, float] | Points) -> Part:
        ink = [turned(s * scale, -angle) + shift if angle else s * scale + shift for s in self.ink]
        return replace(self, ink=ink, angle=self.angle + angle)


def box_of(parts: list[Part]) -> Box:
    return Box.around(np.concatenate([stroke for part in parts for stroke in part.ink]))


class Hand:
    """One writer's habits. All is measured in x-heights, with the first baseline at y = 0."""

    def __init__(self, gestures: Gestures, random: Random):
        self.gestures, self.random = gestures, random
        self.words = random.choice(gestures.material.writers)
        self.form = np.array([[random.uniform(0.65, 1.25), 0], [random.gauss(0, 0.15), 1]])
        self.gap = random.uniform(0.5, 2.2)
        self.pitch = random.uniform(2.1, 3.6) if random.random() < 0.6 else random.uniform(3.4, 6)
        self.untidiness = random.uniform(0.2, 1) ** 2
        self.flourishes = random.choice([0, 0.02, 0.06, 0.15])
        self.other_pens = random.choice([0, 0, 0, 0.07])
        self.signs = random.choice([0.03, 0.08, 0.2])

    def note(
        self, rows: int, width: float, bullet: str = "", pen: int = 0, note: object = None
    ) -> list[Part]:
        """Most are flush left. Some are centred, or flush right where print is in the way."""
        note, parts, y = note or object(), [], 0.0
        gauss, untidy = self.random.gauss, self.untidiness
        drift, hanging = gauss(0, 1.2 * untidy), self.random.choice([0, 0, 1]) * gauss(0, 3)
        signs = 0.9 if self.random.random() < 0.08 else self.signs
        (flush,) = self.random.choices([0, 0.5, 1], [8, 1, 2])
        narrows = self.random.uniform(0.15, 0.6) if flush == 1 else 1
        fan = gauss(0, 0.04 * untidy)
        for row in range(rows):
            is_last = 0 < row == rows - 1
            length = (
                width * self.random.uniform(0.15 if is_last else 0.6, 1) * (narrows if row else 1)
            )
            line = self.line(length, signs)
            x = row * drift + gauss(0, 1.5 * untidy) + hanging * bool(row)
            x += flush * (width - box_of(line).x1)
            if row == 0 and bullet:
                line = self._bullet(bullet, line[0].group) + line
            tilt = gauss(row * fan, 0.4 * untidy / max(length, 8) ** 0.7)
            scale = self.random.lognormvariate(0, 0.08 + 0.1 * untidy)
            parts += [
                replace(p, note=note, pen=p.pen + pen).placed(scale, tilt, (x, y)) for p in line
            ]
            y += self.pitch * self.random.lognormvariate(0, 0.05 + 0.08 * untidy)
        return parts

    def items(self, width: float, bullet: str, pen: int = 0, note: object = None) -> list[Part]:
        """A list. Its items are notes of their own, unless they are given a `note` to share."""
        parts, top = [], 0.0
        for _ in range(self.random.randint(2, 4)):
            rows = self.random.choice([1, 1, 1, 2, 3])
            item = self.note(rows, width * self.random.uniform(0.4, 1), bullet, pen, note)
            left = (
                box_of(item[:1]).x0 - self.random.choice([0, 0, 0, 4]) + self.random.gauss(0, 0.4)
            )
            parts += [part.placed(1, 0, (-left, top)) for part in item]
            top += self.pitch * (rows + self.random.uniform(0, 0.4))
        return parts

    def line(self, length: float, signs: float) -> list[Part]:
        group, parts, x, y = object(), [], 0.0, 0.0
        while x < length * 0.85 or not parts:
            is_sign = self.random.random() < signs
            ink = self._sign(x > 0) if is_sign else self._word(max(length - x, 3))
            scale = self.random.lognormvariate(0, 0.1)
            ink = [stroke @ (self.form * scale) + (x, y) for stroke in ink]
            pen = int(self.random.random() < self.other_pens)
            parts.append(Part(ink, Role.WRITING, group, pen=pen))
            box = box_of(parts[-1:])
            parts += [] if is_sign else self._flourish(box, y)
            x = box.x1 + self.gap * self.random.uniform(0.6, 1.5) * (0.6 if is_sign else 1)
            y += self.random.gauss(0, 0.08 + 0.15 * self.untidiness)
        if self.random.random() < 0.3:  # flourishes are often added once the line is written
            parts.sort(key=lambda part: part.role != Role.WRITING)
        return parts

    def _word(self, widest: float) -> Ink:
        tried = [self.random.choice(self.words) for _ in range(3)]
        word = next((w for w in tried if w.points[:, 0].max() < widest * 1.3), tried[0])
        ink, end, chance = word.strokes(), word.points[:, 0].max() + 0.3, self.random.random()
        real, line = self.gestures.real, self.gestures.line
        if chance < 0.12:
            return [
                *ink,
                line(
                    complex(end, 0), complex(end - chance, 4 * chance * (chance > 0.07) + 0.02), 1
                ),
            ]
        if chance < 0.15:
            return [
                *ink,
                *(line(complex(end, y), complex(end + 0.05, y + 0.05), 1) for y in (-0.9, -0.1)),
            ]
        if chance < 0.21:
            return ink + real(("?", "?", "!"), Box(end, -2, end + 1.2, 0.2), stretch=False)
        if chance < 0.25:
            opening, closing = self.random.choice(["()", "()", "[]"])
            before = real((opening,), Box(-0.8, -2.1, -0.2, 0.6))
            return before + ink + real((closing,), Box(end, -2.1, end + 0.6, 0.6))
        if chance < 0.35:  # an accent or a quotation mark
            start = complex(self.random.uniform(0, end), self.random.uniform(-2, -1.3))
            return [*ink, line(start, start + complex(self.random.gauss(0.1, 0.3), -0.4), 1)]
        return ink

    def _sign(self, within_line: bool) -> Ink:
        real, chance = self.gestures.real, self.random.random()
        if chance < 0.12 and within_line:
            return real(ARROW_SIGNS, Box(0, -1.1, self.random.uniform(1.5, 3), 0))
        if chance < 0.2 and within_line:
            return [self.gestures.line(-0.5j, self.random.uniform(0.6, 1.8) - 0.55j, 1)]
        if chance < 0.27 and within_line:
            return real((*"()/|[]",), Box(0, -2.1, 0.6, 0.6))
        tall = chance < 0.65 or (not within_line and chance < 0.9)
        ink = real(TALL_SIGNS if tall else SMALL_SIGNS, Box(0, -1.8 if tall else -1, 1.4, 0), False)
        if self.random.random() < 0.2:
            top = self.random.choice([-2.3, -0.3])
            ink += real((*"012inkt",), Box(1.4, top, 2.1, top + 0.9), stretch=False)
        return ink

    def _flourish(self, box: Box, baseline: float) -> list[Part]:
        chance = self.random.random()
        if chance < self.flourishes * 0.7:
            y = baseline + self.random.uniform(0.2, 0.9)
            end = complex(box.x1 + self.random.gauss(0, 0.7), y + self.random.gauss(-0.1, 0.35))
            return [Part(self.gestures.underline(complex(box.x0, y), end, 2), Role.FLOURISH)]
        if chance < self.flourishes:
            around = box.grown(self.random.uniform(0.2, 0.9))
            return [Part(self.gestures.loop(around, 2), Role.FLOURISH)]
        if chance > 0.98:
            small_letters = Box(box.x0 - 0.2, baseline - 1.3, box.x1 + 0.2, baseline + 0.2)
            return [Part(self.gestures.crossing_out(small_letters, 2), Role.CROSSING_OUT)]
        return []

    def _bullet(self, kind: str, group: object) -> list[Part]:
        gestures, right = self.gestures, -self.random.uniform(0.2, 2)
        if kind == "dash":
            ink = [
                gestures.line(complex(right - self.random.uniform(0.6, 2), -0.5), right - 0.55j, 1)
            ]
        elif kind == "dot":
            side = self.random.choice([0.05, 0.3, 0.5])
            ink = gestures.real(("\\bullet", "\\circ"), Box(right - side, -0.7, right, side - 0.7))
        elif kind == "arrow":
            rise = self.random.choice([0, 0, 1, 1, 2, 5, -1]) * self.random.uniform(0.8, 1.5)
            tip = complex(right + 0.2, self.random.gauss(-0.6, 0.3))
            tail = tip - complex(self.random.uniform(1.2, 4), rise)
            return [Part(gestures.arrow(tail, tip, 1.8, headless=0), Role.ARROW)]
        elif kind == "arc":  # it curls down onto the first word
            tail = complex(self.random.uniform(-2, 1), self.random.uniform(-5, -3))
            return [Part(gestures.arrow(tail, complex(2.5, -2.3), 2, headless=0), Role.ARROW)]
        elif kind == "bar":
            box = Box(right - 0.8, -self.random.uniform(2.5, 3.5), right, self.random.uniform(1, 5))
            return [Part(gestures.bar(box, False, 2), Role.SIDEBAR)]
        elif kind == "star":
            return [
                Part(
                    gestures.real(("asterisk", "star"), Box(right - 1.6, -1.5, right, 0.1)),
                    Role.STAR,
                )
            ]
        else:
            box = Box(right - 1.8, -1.6, right - 0.7, 0)
            ink = gestures.real((*"123456",), box, stretch=False)
            ink += self.random.choice(
                [
                    gestures.loop(box.grown(0.5), 1),
                    gestures.real((")",), Box(right - 0.5, -1.9, right, 0.3)),
                    [gestures.line(complex(right - 0.3, 0), complex(right - 0.25, 0.04), 1)],
                ]
            )
            return [Part(ink, Role.WRITING, group)]
        return [Part(ink, Role.BULLET)]
