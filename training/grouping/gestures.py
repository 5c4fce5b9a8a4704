"""Marks as hands draw them. Some are real gestures, and the others are synthetic curves."""

from __future__ import annotations

from random import Random

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from semink.ink.box import Box
from semink.ink.trace import Points
from training.grouping.material import Ink, Material

STARS = ("star", "star", "five_point_star", "six_point_star", "asterisk", "\\bigstar", "\\star")
BRACKETS = {
    False: ("left_sq_bracket", "left_curly_brace", "\\{", "[", "(", "\\textbraceleft"),
    True: ("right_sq_bracket", "right_curly_brace", "\\}", "]", ")", "\\textbraceright"),
}
ARROWS = ("\\rightarrow", "\\longrightarrow", "\\Rightarrow", "\\Longrightarrow", "arrowhead")


def as_points(path: Points) -> Points:
    return np.column_stack([path.real, path.imag])


class Gestures:
    """Places are complex numbers, x + iy. `size` is the height of the print or the writing."""

    def __init__(self, material: Material, random: Random):
        self.material, self.random = material, random

    def real(self, names: tuple[str, ...], box: Box, stretch: bool = True) -> Ink:
        ink = self.random.choice(self.material.shapes[self.random.choice(names)])
        extent = np.maximum(np.concatenate(ink).max(axis=0), 0.15)
        scale = np.array([box.width, box.height]) / extent
        return [stroke * (scale if stretch else scale.min()) + box[:2] for stroke in ink]

    def curve(self, knots: list[complex], shake: float) -> Points:
        """A Bézier curve by an unsteady hand. Apps straighten some, so `shake` may be zero."""
        t = np.linspace(0, 1, 40)
        path = np.array(knots)[:, None] + 0 * t
        while len(path) > 1:
            path = path[:-1] * (1 - t) + path[1:] * t
        for waves in (1.2, 3.5):
            swing = complex(self.random.gauss(0, shake), self.random.gauss(0, shake)) / waves
            path = path + swing * np.sin(2 * np.pi * (waves * t + self.random.random()))
        return as_points(path[0])

    def line(self, start: complex, end: complex, size: float) -> Points:
        shake = 0 if self.random.random() < 0.2 else size * self.random.uniform(0.01, 0.09)
        path = self.curve([start, end], min(shake, abs(end - start) / 25))
        if shake and self.random.random() < 0.25:  # the pen skids as it lifts
            path = np.vstack([path, path[-1] + [self.random.gauss(0, size / 7) for _ in "xy"]])
        return path[::-1] if self.random.random() < 0.12 else path

    def underline(self, start: complex, end: complex, size: float) -> Ink:
        style = self.random.random()
        if style < 0.12:
            t = np.linspace(0, 1, 200)
            waves = abs(end - start) / size / self.random.uniform(0.4, 1.2)
            swing = size * self.random.uniform(0.06, 0.2) * np.sin(2 * np.pi * waves * t)
            return [as_points(start + (end - start) * t + 1j * swing)]
        if style < 0.2:
            return [self.zigzag(start, end, size / 5, self.random.randint(2, 4))]
        lines = [self.line(start, end, size)]
        if style < 0.3:
            drop = size * complex(self.random.gauss(0, 0.3), self.random.uniform(0.12, 0.3))
            lines.append(self.line(start + drop, end + drop, size))
        return lines

    def zigzag(self, start: complex, end: complex, spread: float, passes: int) -> Points:
        """To and fro along a stretch."""
        jitter = [complex(*(self.random.gauss(0, spread / 2) for _ in "xy")) for _ in range(12)]
        knots = [(end if i % 2 else start) + jitter[i] for i in range(passes + 1)]
        return np.vstack([self.curve(knots[i : i + 2], spread / 6) for i in range(passes)])

    def crossing_out(self, box: Box, size: float) -> Ink:
        left, right = complex(box.x0, box.centre[1]), complex(box.x1, box.centre[1])
        style = self.random.random()
        if box.width < size and style < 0.6:  # one letter: a slash, or a blot
            top, foot = complex(box.x1, box.y0), complex(box.x0, box.y1)
            return [self.zigzag(top, foot, size / 5, self.random.randint(1, 6))]
        if 0.45 < style < 0.6:  # a slack wave
            return [self.curve([left, right], min(size * self.random.uniform(0.1, 0.3), box.width))]
        if style < 0.6:
            tilt = 1j * min(size * self.random.gauss(0, 0.13), size / 2)
            return [self.line(left + tilt, right - tilt, size) for _ in range(1 + (style < 0.1))]
        if style < 0.8:
            return [self.zigzag(left, right, size / 3, self.random.randint(2, 6))]
        t = np.linspace(0, 1, 150)
        turn = 2 * np.pi * t * max(box.width / size / self.random.uniform(0.25, 0.8), 2)
        lean = size * self.random.uniform(0, 0.4) * np.sin(turn + self.random.uniform(1, 4))
        swing = 1j * size * self.random.uniform(0.2, 0.5) * np.sin(turn)
        return [as_points(left + (right - left) * t + lean + swing)]

    def loop(self, box: Box, size: float) -> Ink:
        style = self.random.random()
        if style < 0.25:
            return self.real(("circle", "rectangle", "\\square", "\\bigcirc"), box)
        if style < 0.5:
            x0, y0, x1, y1 = box
            corners = [complex(x0, y0), complex(x0, y1), complex(x1, y1), complex(x1, y0)] * 2
            sides = [self.curve(corners[i : i + 2], size * style / 8) for i in range(4)]
            cuts = sorted(self.random.sample([1, 2, 3], self.random.choice([0, 0, 1, 1, 2, 3])))
            parts = [np.vstack(sides[a:b]) for a, b in zip([0, *cuts], [*cuts, 4], strict=True)]
            return [part[:: self.random.choice([1, -1])] for part in parts]
        turns = np.linspace(0, self.random.uniform(0.88, 1.3) * self.random.choice([-1, -1, 1]), 70)
        angle, power = 2 * np.pi * (turns + self.random.random()), self.random.uniform(0.5, 1)
        x, y = (np.sign(v) * np.abs(v) ** power for v in (np.cos(angle), np.sin(angle)))
        drift = size * turns * complex(self.random.gauss(0, 0.25), self.random.gauss(0, 0.15))
        return [as_points(complex(*box.centre) + x * box.width / 2 + 0.5j * y * box.height + drift)]

    def bar(self, box: Box, on_right: bool, size: float) -> Ink:
        style = self.random.random()
        if style < 0.1:  # a brace in two halves
            tip, back = (box.x1, box.x0) if on_right else (box.x0, box.x1)
            middle = box.centre[1]
            halves = [
                [back + 1j * y, tip + 1j * y, back + 1j * middle, tip + 1j * middle]
                for y in box[1::2]
            ]
            return [self.curve(knots, size / 30) for knots in halves]
        if style < 0.55:
            return self.real(BRACKETS[on_right], box)
        xs = (box.x0, box.x0 + size / 3) if style < 0.65 else (box.centre[0],)
        lean = size * self.random.gauss(0, 0.15)
        return [self.line(complex(x + lean, box.y0), complex(x, box.y1), size) for x in xs]

    def arrow(self, tail: complex, tip: complex, size: float, headless: float = 0.15) -> Ink:
        way, style = tip - tail, self.random.random()
        if style < 0.15 and abs(way) < 4 * size:
            ink = self.real(ARROWS, Box(0, -0.22, 1, 0.22))
            return [as_points(tail + way * (stroke @ np.array([1, 1j]))) for stroke in ink]
        if style < 0.35:
            corner = self.random.choice(
                [complex(tail.real, tip.imag), complex(tip.real, tail.imag)]
            )
            knots = [tail, *[corner] * self.random.choice([1, 3, 12]), tip]
        else:
            bends = [complex(share, self.random.gauss(0, style / 3)) for share in (0.3, 0.7)]
            knots = [tail, *(tail + way * bend for bend in bends), tip]
        shaft = self.curve(knots, min(size, abs(way) / 2) * self.random.uniform(0, 0.06))
        if self.random.random() < headless:
            return [shaft]
        return self._with_head(shaft, min(size * self.random.uniform(0.3, 0.9), abs(way) * 0.7))

    def _with_head(self, shaft: Points, length: float) -> Ink:
        path = shaft @ np.array([1, 1j])
        tip = path[-1]
        back = path[np.flatnonzero(np.abs(path - tip) >= length)[-1]] - tip
        back *= length / abs(back)
        one, two = (
            tip
            + back * self.random.uniform(0.7, 1.3) * np.exp(side * self.random.uniform(0.3, 0.9))
            for side in self.random.sample([1j, -1j], 2)
        )
        filled = [
            one,
            tip,
            two,
            *(self.random.choice([one, tip, two, tip + back / 2]) for _ in range(6)),
        ]
        joined, apart = self.random.choice(
            [
                *[([], [[one, tip, two]])] * 5,
                ([], [[tip, one], [tip, two]]),
                ([], [[one, tip], [tip, two]]),
                ([], [[one, tip, two, one]]),
                ([], [[one, two, tip, one]]),
                ([], [[one, two], [one, tip, two]]),
                ([], [filled]),
                ([tip, one, tip, two], []),
                ([tip, one, two, tip], []),
                ([tip, one], [[tip, two]]),
            ]
        )
        if not joined and self.random.random() < 0.4:  # the head stands beyond the shaft's end
            shift = -back * self.random.uniform(0.2, 1)
            apart = [[corner + shift for corner in corners] for corners in apart]
        roundness = self.random.choice([1, 1, 15, 31])

        def through(corners: list[complex]) -> Ink:
            return [self.curve(corners[i : i + 2], length / 25) for i in range(len(corners) - 1)]

        def rounded(stroke: Points) -> Points:
            padded = np.pad(stroke, ((roundness // 2,), (0,)), mode="edge")
            return np.asarray(sliding_window_view(padded, roundness, axis=0).mean(axis=2))

        heads = [rounded(np.vstack(through(corners))) for corners in apart]
        return [np.vstack([shaft, *through(joined)]), *heads]
