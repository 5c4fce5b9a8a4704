"""Draws marks: from real shapes where there are any, else from unsteady synthetic curves."""

from __future__ import annotations

import numpy as np

from benchmarks.proofreading.material import Ink, Material, pick
from semink.ink.box import Box
from semink.ink.curves import evenly
from semink.ink.shapes import turned
from semink.ink.trace import Points

TURN_RADIANS = 0.09  # standard deviation
OTHER_WAY = 0.25  # the chance that a shape is drawn as another person does it
UNSTEADINESS = 0.035  # of a mark's height


class Marker:
    """One person's marks."""

    def __init__(self, material: Material, rng: np.random.Generator):
        self.shapes, self.rng = material.shapes, rng
        self.writer = int(rng.integers(1000))

    def drawing(self, name: str) -> Ink:
        writers = self.shapes[name]
        writer = self.writer + (self.rng.random() < OTHER_WAY)
        ink = pick(self.rng, writers[writer % len(writers)])
        ink = [stroke[:: pick(self.rng, (1, -1))] for stroke in ink]
        return [ink[i] for i in self.rng.permutation(len(ink))]

    def shape(self, name: str, box: Box, turn: float = 0.0) -> Ink:
        turn += self.rng.normal(0, TURN_RADIANS)
        return fitted([turned(stroke, turn) for stroke in self.drawing(name)], box)

    def symbol(self, name: str, x: float, y: float, size: float) -> Ink:
        """With its own proportions."""
        turn = self.rng.normal(0, TURN_RADIANS)
        ink = [turned(stroke, turn) for stroke in self.drawing(name)]
        extent = np.ptp(np.concatenate(ink), axis=0)
        width, height = extent * size / extent.max() / 2
        return fitted(ink, Box(x - width, y - height, x + width, y + height))

    def line(self, start: tuple[float, float], end: tuple[float, float]) -> Ink:
        drawn = max(self.drawing("line"), key=len)
        first, last = sorted([drawn[:, 0].argmin(), drawn[:, 0].argmax()])  # some double back
        points = drawn[first : last + 1] @ np.array([1, 1j])
        along = (points - points[0]) / (points[-1] - points[0])
        placed = complex(*start) + along * (complex(*end) - complex(*start))
        return [np.column_stack([placed.real, placed.imag])]

    def arc(self, box: Box, is_cup: bool) -> Ink:
        """Half of a real circle."""
        circle = evenly(self.drawing("circle")[0], 80)
        lower = circle[circle[:, 1] > circle[:, 1].mean()]
        return fitted([lower[np.argsort(lower[:, 0])] * (1, 1 if is_cup else -1)], box)

    def caret(self, box: Box, upward: bool, longer: str | None = None) -> Ink:
        """Its tip is at the box's middle. A short leg is cut to about half the other."""
        curve = evenly(self.shape("caret" if upward else "v", box)[0])
        curve = curve if curve[0, 0] < curve[-1, 0] else curve[::-1]
        tip = int(curve[:, 1].argmin() if upward else curve[:, 1].argmax())
        curve[:, 0] += box.centre[0] - curve[tip, 0]
        kept = int(min(tip, len(curve) - tip) * self.rng.uniform(0.4, 0.6))
        if longer:
            return [curve[: tip + kept + 1] if longer == "left" else curve[tip - kept :]]
        return [curve[: tip + 1], curve[tip:]] if self.rng.random() < 0.15 else [curve]

    def through(self, corners: list[tuple[float, float]], height: float, rounding: int = 3) -> Ink:
        """A synthetic curve, sometimes drawn backwards or with a lift of the pen."""
        points = np.array(corners) + self.rng.normal(0, UNSTEADINESS * height, (len(corners), 2))
        curve = evenly(points, 30 * len(corners))
        padded = np.pad(curve, ((rounding, rounding), (0, 0)), mode="edge")
        window = np.ones(2 * rounding + 1) / (2 * rounding + 1)
        curve = np.column_stack([np.convolve(axis, window, "valid") for axis in padded.T])
        curve = curve[:: pick(self.rng, (1, 1, -1))]
        lift = int(len(curve) * self.rng.uniform(0.3, 0.7))
        return [curve[:lift], curve[lift:]] if self.rng.random() < 0.1 else [curve]

    def wave(self, edges: list[float], y: float, reach: float, sides: list[int]) -> Ink:
        """Passes each stretch between two edges on its side: -1 over, 1 under, 0 through."""
        style = pick(self.rng, ("square", "round", "sine"))
        corners = [(edges[0], y)]
        for left, right, side in zip(edges, edges[1:], sides, strict=False):
            if style == "sine":
                shares = np.linspace(0.1, 0.9, 7)
                heights = y + side * reach * np.sin(np.pi * shares)
                corners += zip(left + shares * (right - left), heights, strict=True)
            else:
                corners += [(left, y + side * reach), (right, y + side * reach)]
        corners.append((edges[-1], y))
        return self.through(corners, reach, 12 if style == "round" else 2)

    def scribble(self, box: Box) -> Ink:
        if self.rng.random() < 0.5:
            passes = np.linspace(box.y0, box.y1, self.rng.integers(4, 8))
            corners = [((box.x0, box.x1)[i % 2], y) for i, y in enumerate(passes)]
        else:
            count = int(box.width / box.height * self.rng.uniform(2, 5)) + 6
            places = np.linspace(box.x0, box.x1, count)
            corners = [(x, (box.y0, box.y1)[i % 2]) for i, x in enumerate(places)]
        return self.through(corners, box.height, 2)


def fitted(ink: Ink, box: Box) -> Ink:
    points: Points = np.concatenate(ink)
    scale = np.array([box.width, box.height]) / np.maximum(np.ptp(points, axis=0), 1e-9)
    return [(stroke - points.min(axis=0)) * scale + box[:2] for stroke in ink]
