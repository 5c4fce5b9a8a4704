"""Ink that the program draws, as no real ink of it is at hand: accents, arrows and small marks.

All sizes are in x-heights. The baseline is y = 0, and y grows downward.
"""

from __future__ import annotations

import numpy as np

from semink.ink.trace import Points

Random = np.random.Generator

GRAVE, ACUTE, CIRCUMFLEX, TILDE, DIAERESIS, CEDILLA = "\u0300\u0301\u0302\u0303\u0308\u0327"

_ACCENTS = {  # ways to draw each, around the origin
    ACUTE: [[[(-0.2, 0.2), (0.25, -0.25)]], [[(0.25, -0.25), (-0.2, 0.2)]]] * 2
    + [[[(-0.3, 0.1), (0.4, -0.15)]]],
    GRAVE: [[[(-0.25, -0.22), (0.2, 0.2)]]] * 3 + [[[(-0.35, -0.13), (0.3, 0.15)]]],
    CIRCUMFLEX: [
        [[(-0.3, 0.2), (0, -0.22), (0.3, 0.2)]],
        [[(-0.3, 0.2), (-0.13, -0.12), (0.1, -0.15), (0.3, 0.17)]],
    ],
    TILDE: [
        [[(-0.45, 0.12), (-0.25, -0.1), (-0.1, -0.08), (0.1, 0.08), (0.25, 0.1), (0.45, -0.14)]],
        [[(-0.4, 0.15), (-0.15, -0.15), (0.05, 0.12), (0.45, -0.2)]],
        [[(-0.45, 0.03), (0, -0.03), (0.45, -0.02)]],
    ],
    DIAERESIS: [
        [[(-0.22, 0), (-0.2, 0.04)], [(0.22, 0), (0.24, 0.04)]],
        [[(-0.25, 0), (-0.24, 0.02)], [(0.2, -0.02), (0.21, 0)]],
        [[(-0.15, -0.13), (-0.2, 0.15)], [(0.22, -0.13), (0.17, 0.15)]],
        [[(-0.3, 0), (-0.17, 0.02)], [(0.15, 0), (0.3, 0.02)]],
    ],
    CEDILLA: [
        [[(0.05, -0.05), (0, 0.2), (0.2, 0.35), (0.1, 0.58), (-0.2, 0.6)]],
        [[(0.12, 0), (0.1, 0.35), (-0.12, 0.7)]],
    ],
}
SMALL_MARKS = {
    ".": [[(0, -0.05), (0.04, 0)]],
    ",": [[(0.15, -0.15), (0.13, 0.15), (0, 0.4)]],
    "-": [[(0, -0.5), (0.6, -0.53)]],
    ":": [[(0.05, -0.8), (0.08, -0.76)], [(0, -0.1), (0.03, -0.06)]],
    ";": [[(0.15, -0.8), (0.18, -0.76)], [(0.15, -0.15), (0.13, 0.15), (0, 0.4)]],
    "'": [[(0.12, -1.8), (0.1, -1.5), (0, -1.25)]],
    '"': [[(0.05, -1.8), (0, -1.3)], [(0.35, -1.8), (0.3, -1.3)]],
}


def small_mark(character: str, rng: Random) -> list[Points]:
    size = [rng.uniform(0.7, 1.8) if character == "-" else 1, 1]
    strokes = SMALL_MARKS[character]
    return [np.array(s) * size + rng.normal(0, 0.04, (len(s), 2)) for s in strokes]


def accent(mark: str, body: Points, rng: Random) -> list[Points]:
    """The strokes of a combining `mark`, placed over or under a letter's points."""
    ways = _ACCENTS[mark]
    if mark == DIAERESIS and rng.random() < 0.12:  # many Germans make it a bar
        ways = _ACCENTS[TILDE][-1:]
    upper = body[body[:, 1] <= np.median(body[:, 1])]
    if mark == CEDILLA:
        centre = [body[:, 0].mean() + rng.normal(0, 0.08), body[:, 1].max()]
    else:
        height = body[:, 1].min() - rng.uniform(0.35, 0.95)
        centre = [upper[:, 0].mean() + rng.normal(0.08, 0.17), height]
    size = np.exp(rng.normal(0.05, 0.25) + rng.normal(0, 0.15, 2))
    strokes = ways[rng.integers(len(ways))]
    return [(np.array(s) + rng.normal(0, 0.025, (len(s), 2))) * size + centre for s in strokes]


def ring(centre: Points, radius: float, rng: Random) -> Points:
    turn = rng.uniform(0.92, 1.2) * 2 * np.pi * (1 if rng.random() < 0.2 else -1)
    angles = rng.normal(-1.5, 0.8) + np.linspace(0, turn, 24)
    radii = radius * np.linspace(*rng.uniform(0.9, 1.1, 2), 24)[:, None] * rng.uniform(0.9, 1.1, 2)
    return centre + radii * np.column_stack([np.cos(angles), np.sin(angles)])


def bullet(rng: Random) -> list[Points]:
    """A dot at mid height, plain or filled in by circling."""
    angles = np.linspace(0, -2 * np.pi * rng.uniform(0.9, 3), 20)
    radii = rng.uniform(0.03, 0.24) * np.linspace(1, rng.uniform(0.3, 1), 20)[:, None]
    return [radii * np.column_stack([np.cos(angles), np.sin(angles)]) - [0, rng.uniform(0.45, 0.9)]]


def arrow(character: str, rng: Random) -> list[Points]:
    """One of → ⇒ ↳. The last comes down from the line above, by a corner or a curve."""
    length, level = rng.uniform(1.1, 3.0), rng.normal(-0.6, 0.15)
    tip = np.array([length, level])
    if character == "↳":
        top, corner = np.array([rng.normal(0.1, 0.3), level - rng.uniform(0.9, 2.4)]), [0, level]
        t = np.linspace(0, 1, 12)[:, None]
        bulge = np.array(corner) + rng.uniform(0, 0.6) * np.array([-1, 0.6])
        curve = (1 - t) ** 2 * top + 2 * t * (1 - t) * bulge + t**2 * tip
        shafts = [curve if rng.random() < 0.6 else np.array([top, corner, tip])]
    elif character == "⇒":
        end = 0.7 * length - rng.uniform(0, 0.2)
        shafts = [np.array([(0, level + dy), (end, level + dy)]) for dy in (-0.22, 0.22)]
    else:
        shafts = [np.array([(0, level + rng.normal(0, 0.1)), (length / 2, level), tip])]
    back, side = rng.uniform(0.35, 0.8), rng.uniform(0.25, 0.55) + 0.25 * (character == "⇒")
    head = tip + np.array([(-back, -side), (0, 0), (-back, side)])
    head[:, 0] += rng.uniform(0, 0.3)
    if rng.random() < 0.12:
        head = np.vstack([head, head[:1]])
    if rng.random() < 0.3 and character != "⇒":
        shafts, head = [], np.vstack([shafts[0], head])
    return [stroke + rng.normal(0, 0.04, stroke.shape) for stroke in [*shafts, head]]
