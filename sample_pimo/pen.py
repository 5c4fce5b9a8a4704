"""A synthetic hand: single-stroke letters, drawn a little differently every time."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import CubicSpline

from semink.ink.trace import Points

X_HEIGHT = 10  # in the units below; y runs upward from the baseline
WORD_GAP = 9
LETTER_GAP = 2.4

# ";" lifts the pen, "|" turns a corner, and the points between lie on a smooth curve.
GLYPHS = {
    "a": "7,8 4,10 0,5 2,0 6,4 7,9 | 7,3 9,0",
    "b": "0,19 0,0 | 1,6 5,10 8,5 4,0 0,1",
    "c": "7,8 4,10 0,5 3,0 7,1",
    "d": "7,8 4,10 0,5 2,0 6,4 8,19 | 7,5 9,0",
    "e": "0,4 5,5 7,8 4,10 0,5 3,0 8,1",
    "f": "8,17 5,19 3,14 2,-2 ; -1,9 7,10",
    "g": "7,8 4,10 0,5 2,1 6,4 7,9 | 7,-3 4,-9 0,-7",
    "h": "0,19 0,0 | 1,6 5,10 7,7 8,0",
    "i": "0,10 0,3 1,0 ; 0,14.5 1,15.5",
    "j": "4,10 4,-4 2,-9 -1,-7 ; 4,14.5 5,15.5",
    "k": "0,19 0,0 ; 7,11 0,4 | 7,0",
    "l": "0,19 0,4 1,0",
    "m": "0,10 0,0 | 1,6 4,10 6,7 6,0 | 7,6 10,10 12,7 12,0",
    "n": "0,10 0,0 | 1,6 5,10 7,7 7,0",
    "o": "4,10 0,6 1,1 5,0 8,5 6,9 3,10",
    "p": "0,10 0,-9 | 0,3 2,8 6,10 8,5 4,1 0,1",
    "q": "7,8 4,10 0,5 2,1 6,4 7,9 | 7,-9 | 10,-5",
    "r": "0,10 0,0 | 1,6 4,10 7,9",
    "s": "6,9 3,10 0,8 3,5 6,2 3,0 0,1",
    "t": "3,17 3,3 4,0 7,1 ; -1,10 7,10.5",
    "u": "0,10 0,3 3,0 6,4 7,10 | 7,3 9,0",
    "v": "0,10 4,0 | 8,10",
    "w": "0,10 3,0 | 6,8 | 9,0 | 12,10",
    "x": "0,10 7,0 ; 7,10 0,0",
    "y": "0,10 0,4 3,1 6,4 7,10 | 7,-3 4,-9 0,-7",
    "z": "0,10 7,10 | 0,0 | 8,0",
    "A": "0,0 6,18 | 12,0 ; 2,7 10,7",
    "B": "0,18 0,0 ; 0,18 6,18 8,14 2,10 | 8,8 9,3 5,0 0,0",
    "C": "11,15 7,18 1,13 1,4 6,0 12,3",
    "D": "0,18 0,0 ; 0,18 8,16 11,9 7,2 0,0",
    "E": "0,18 0,0 | 9,0 ; 0,18 9,18 ; 0,9 7,9",
    "F": "0,18 0,0 ; 0,18 10,18 ; 0,10 7,10",
    "G": "11,15 7,18 1,13 1,4 6,0 11,3 12,8 | 6,8",
    "H": "0,18 0,0 ; 10,18 10,0 ; 0,9 10,9",
    "I": "4,18 4,0 ; 0,18 8,18 ; 0,0 8,0",
    "J": "7,18 7,4 4,0 0,4 ; 2,18 12,18",
    "K": "0,18 0,0 ; 10,18 0,8 | 10,0",
    "L": "0,18 0,0 | 9,0",
    "M": "0,0 1,18 | 7,6 | 13,18 | 14,0",
    "N": "0,0 0,18 | 10,0 | 10,18",
    "O": "6,18 1,13 1,4 6,0 12,5 11,15 5,18",
    "P": "0,18 0,0 ; 0,18 7,18 9,13 6,9 0,8",
    "Q": "6,18 1,13 1,4 6,0 12,5 11,15 5,18 ; 7,5 14,-2",
    "R": "0,18 0,0 ; 0,18 7,18 9,14 6,10 1,9 | 10,0",
    "S": "9,16 5,18 1,14 5,9 9,4 5,0 0,2",
    "T": "6,18 6,0 ; 0,18 13,18",
    "U": "0,18 0,6 5,0 10,6 11,18",
    "V": "0,18 6,0 | 12,18",
    "W": "0,18 4,0 | 8,13 | 12,0 | 16,18",
    "X": "0,18 10,0 ; 10,18 0,0",
    "Y": "0,18 5,9 ; 11,18 5,9 | 5,0",
    "Z": "0,18 10,18 | 0,0 | 11,0",
    "0": "4,17 0,12 1,3 4,0 8,5 7,14 3,17",
    "1": "0,17 0,0",
    "2": "0,13 4,17 8,13 5,6 0,0 | 9,0",
    "3": "0,15 4,17 7,13 3,9 | 8,6 6,1 0,1",
    "4": "2,17 0,7 | 10,7 ; 7,17 7,0",
    "5": "1,17 0,9 | 5,10 8,5 4,0 0,2 ; 1,17 9,17",
    "6": "6,17 1,10 1,2 5,0 8,4 5,8 1,5",
    "7": "0,17 9,17 | 3,0",
    "8": "7,15 4,17 1,13 7,5 4,0 0,4 7,15",
    "9": "8,15 4,17 0,12 3,9 8,15 | 7,0",
    "?": "0,14 4,18 8,14 4,8 4,5 ; 4,0 5,1",
    "!": "0,18 0,5 ; 0,0 1,1",
    ".": "0,0 1,1",
    ",": "1,1 1,-1 0,-4",
    ":": "0,8 1,9 ; 0,0 1,1",
    "'": "1,18 0,13",
    "-": "0,5 6,5",
    "#": "5,17 2,0 ; 10,17 7,0 ; 0,11 13,11 ; -1,6 12,6",
}


class Pen:
    def __init__(self, seed: int = 0, unsteadiness: float = 0.03):
        """`unsteadiness` is how far each point strays, in x-heights."""
        self._rng = np.random.default_rng(seed)
        self._unsteadiness = unsteadiness

    def write(self, text: str, x: float, baseline: float, x_height: float = 5) -> list[Points]:
        """Strokes in page coordinates. Each "\\n" starts a line below."""
        strokes = []
        for row, line in enumerate(text.split("\n")):
            origin = np.array([x, baseline + 3.1 * x_height * row])
            scale = np.array([1, -1]) * x_height / X_HEIGHT
            strokes += [origin + stroke * scale for stroke in self._line(line)]
        return strokes

    def draw(self, *points: tuple[float, float], wobble: float = 0.3) -> Points:
        """A freehand curve through points on the page."""
        through = np.array(points, dtype=np.float64)
        return _curve(through + self._rng.normal(0, wobble, through.shape))

    def _line(self, text: str) -> list[Points]:
        left, strokes = 0.0, []
        for character in text:
            if character == " ":
                left += WORD_GAP
                continue
            size, lift = self._rng.normal([1, 0], [0.05, 0.3])
            glyph = [size * self._stroke(path) for path in GLYPHS[character].split(";")]
            xs = np.concatenate(glyph)[:, 0]
            strokes += [stroke - [xs.min() - left, lift] for stroke in glyph]
            left += np.ptp(xs) + LETTER_GAP * self._rng.uniform(0.7, 1.3)
        return [stroke @ [[1, 0], [0.16, 1]] for stroke in strokes]  # a slant to the right

    def _stroke(self, path: str) -> Points:
        curves: list[Points] = []
        for segment in path.split("|"):
            points = np.array([point.split(",") for point in segment.split()], dtype=np.float64)
            is_dot = "|" not in path and np.ptp(points, axis=0).max() <= 1
            stray = self._rng.normal(0, self._unsteadiness * X_HEIGHT, points.shape)
            points += stray[0] if is_dot else stray
            curves.append(_curve(np.vstack([curves[-1][-1], points]) if curves else points))
        return np.concatenate(curves)


def _curve(points: Points) -> Points:
    along = np.cumsum(np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T) ** 0.5)
    return CubicSpline(along, points)(np.linspace(0, along[-1], 5 * len(points)))
