"""Doodles, diagrams, plots and tables with words in them, measured in x-heights."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from training.grouping.writing import Hand, Part, box_of


def drawing(hand: Hand) -> list[Part]:
    kind = hand.random.choice([_doodle, _doodle, _diagram, _plot, _table, _figure, _fraction])
    group = object()
    return [replace(p, group=group) if p.role == Role.DRAWING else p for p in kind(hand)]


def _label(hand: Hand, x: float, y: float, short: bool = False) -> list[Part]:
    note = object()
    line = hand.line(0.1, signs=1) if short else hand.line(hand.random.uniform(3, 10), signs=0.1)
    return [replace(part, note=note).placed(1, 0, (x, y)) for part in line]


def _doodle(hand: Hand) -> list[Part]:
    size = hand.random.uniform(4, 30)
    ink = [stroke * size for stroke in hand.random.choice(hand.gestures.material.doodles)]
    caption = _label(hand, size + 2, size / 2) if hand.random.random() < 0.4 else []
    return [Part(ink, Role.DRAWING), *caption]


def _diagram(hand: Hand) -> list[Part]:
    """Framed words with arrows between them."""
    parts, frames, x, y = [], [], 0.0, 0.0
    short, framed = hand.random.random() < 0.3, hand.random.random() < 0.7
    for _ in range(hand.random.randint(2, 5)):
        label = _label(hand, x, y, short)
        frames.append(box_of(label).grown(hand.random.uniform(0.6, 1.8)))
        parts += [*label, *[Part(hand.gestures.loop(frames[-1], 2), Role.FLOURISH)] * framed]
        if hand.random.random() < 0.5:
            x, y = frames[-1].x1 + hand.random.uniform(4, 12), y + hand.random.gauss(0, 3)
        else:
            x, y = x + hand.random.gauss(0, 5), y + hand.random.uniform(8, 14)
    for one, other in pairwise(frames):
        tail, tip = (
            complex(min(max(b.centre[0], a.x0), a.x1), min(max(b.centre[1], a.y0), a.y1))
            for a, b in ((one, other), (other, one))
        )
        if abs(tip - tail) > 1:
            parts.append(Part(hand.gestures.arrow(tail, tip, 2, headless=0.3), Role.ARROW))
    return parts


def _plot(hand: Hand) -> list[Part]:
    uniform, gestures = hand.random.uniform, hand.gestures
    width, height = uniform(10, 40), uniform(8, 25)
    ink = gestures.arrow(0, width, 2, headless=0.4) + gestures.arrow(0, -1j * height, 2, 0.4)
    for _ in range(hand.random.randint(1, 3)):
        knots = [complex(width * i / 4, -uniform(-0.2, 1.2) * height) for i in range(5)]
        ink.append(gestures.curve(knots, 0.1))
    for i in range(hand.random.choice([0, 0, 5])):
        ink.append(gestures.line(width * (i + 1) / 6 - 0.4j, width * (i + 1) / 6 + 0.4j, 1))
    for _ in range(hand.random.choice([0, 0, 12])):
        x, y = uniform(1, width), -uniform(1, height)
        ink += gestures.real(("\\bullet", "\\times"), Box(x, y, x + 0.6, y + 0.6))
    short = hand.random.random() < 0.5
    labels = _label(hand, width * 0.8, 3, short) + _label(hand, -1, -height - 1.5, short)
    return [Part(ink, Role.DRAWING), *labels]


def _table(hand: Hand) -> list[Part]:
    rows, columns, short = (
        hand.random.randint(1, 4),
        hand.random.randint(2, 4),
        hand.random.random() < 0.4,
    )
    cells = [[_label(hand, 0, 0, short) for _ in range(columns)] for _ in range(rows)]
    width = max(box_of(cell).x1 for row in cells for cell in row) + hand.random.uniform(1.2, 4)
    height, line = hand.random.uniform(3.5, 6), hand.gestures.line
    ink = [line(1j * height * r, width * columns + 1j * height * r, 2) for r in range(rows + 1)]
    ink += [line(width * c, width * c + 1j * height * rows, 2) for c in range(columns + 1)]
    words = [
        part.placed(1, 0, (width * c + 0.7, height * (r + 0.7)))
        for r, row in enumerate(cells)
        for c, cell in enumerate(row)
        for part in cell
    ]
    return [Part(ink, Role.DRAWING), *words]


def _figure(hand: Hand) -> list[Part]:
    """Straight lines between labelled corners, partly hatched."""
    uniform, size = hand.random.uniform, hand.random.uniform(10, 35)
    corners = [
        complex(uniform(0, size), uniform(0, size)) for _ in range(hand.random.randint(3, 7))
    ]
    ink = [hand.gestures.line(a, b, 2) for a, b in pairwise([*corners, corners[0]])]
    for _ in range(hand.random.choice([0, 0, 5, 20])):  # a mesh, or lines that are drawn again
        ink.append(hand.gestures.line(*hand.random.sample(corners, 2), 2))
    step, way = uniform(0.4, 1.2), complex(uniform(1, 4), -uniform(2, 6))
    for i in range(hand.random.choice([0, 0, 6, 14])):
        ink.append(hand.gestures.line(corners[0] + i * step, corners[0] + i * step + way, 2))
    labels = [
        p
        for c in corners[: hand.random.randint(0, 3)]
        for p in _label(hand, c.real + 1, c.imag - 1, True)
    ]
    return [Part(ink, Role.DRAWING), *labels]


def _fraction(hand: Hand) -> list[Part]:
    note = object()
    over, under = (hand.line(hand.random.uniform(1, 12), signs=1) for _ in range(2))
    bar = hand.gestures.line(-0.5 + 0.7j, box_of(over + under).x1 + 0.5 + 0.7j, 2)
    parts = [*over, Part([bar], Role.FLOURISH), *(part.placed(1, 0, (0, 3)) for part in under)]
    return [replace(part, note=note) for part in parts]
