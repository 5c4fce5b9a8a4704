"""Composed pages of handwriting on blank paper."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from training.grouping.drawings import drawing
from training.grouping.marked_print import HIGHLIGHTER, TICKS
from training.grouping.paper import Paper
from training.grouping.writing import Hand, Part, box_of


def fill_notebook(paper: Paper, hand: Hand) -> None:
    """Headings, paragraphs, lists and drawings in a column or two, measured in x-heights."""
    random = hand.random
    width, left = random.choice([12, 25, 40, 60]), 0.0
    for _ in range(random.choice([1, 1, 1, 2])):
        top, column = random.gauss(0, 2), []
        for _ in range(random.choice([1, 1, 2, 3, 4, 5])):
            block = random.choice([_heading, _paragraph, _paragraph, _list, _list, _sketch])(
                hand, width
            )
            shift = (
                left + random.choice([0, 0, 0, 4]) + random.gauss(0, 0.5),
                top - box_of(block).y0,
            )
            column += [part.placed(1, 0, shift) for part in block]
            top = (
                box_of(column).y1
                + max(hand.pitch - 2.6, 0)
                + hand.pitch * random.uniform(0.35, 1.6)
            )
        paper.add(column)
        left = box_of(column).x1 + random.uniform(3, 12)
    paper.width = left + 30
    if random.random() < 0.3:  # an afterthought in another colour
        angle = random.choice([0, 0, random.gauss(0, 0.5), -np.pi / 2])
        aside = hand.note(random.randint(1, 3), 12, random.choice(["", "arrow"]), pen=2)
        paper.place_near(
            [p.placed(0.8, angle, (0, 0)) for p in aside], left, box_of(paper.parts).centre[1], 20
        )
    turn = random.choice(
        [0] * 20 + [np.pi, random.gauss(0, 0.1), random.gauss(0, 0.4), np.pi / 2, -np.pi / 2]
    )
    paper.parts = [part.placed(5, turn, (0, 0)) for part in paper.parts]


def _heading(hand: Hand, width: float) -> list[Part]:
    parts = hand.note(1, min(width, 20), pen=hand.random.choice([0, 2]))
    box, style = box_of(parts), hand.random.random()
    if style < 0.45:
        y = hand.random.uniform(0.3, 1.1)
        rule = hand.gestures.underline(complex(box.x0, y), complex(box.x1, y), 2)
        parts.append(Part(rule, Role.FLOURISH, pen=hand.random.choice([0, 2])))
    elif style < 0.55:
        parts.append(Part(hand.gestures.loop(box.grown(1), 2), Role.FLOURISH))
    elif style < 0.7:
        band = hand.gestures.line(box.x0 - 0.6j, box.x1 - 0.6j, 2)
        parts.append(Part([band], Role.HIGHLIGHT, pen=HIGHLIGHTER))
    scale = hand.random.uniform(1, 2)
    return [part.placed(scale, 0, (0, 0)) for part in parts]


def _paragraph(hand: Hand, width: float) -> list[Part]:
    parts = hand.note(
        hand.random.choice([1, 2, 2, 3, 5]), width, pen=hand.random.choice([0, 0, 0, 2])
    )
    if hand.random.random() < 0.12:  # a word put in afterwards
        x = hand.random.uniform(0, box_of(parts).x1)
        caret = hand.gestures.real(("caret", "v"), Box(x, -0.4, x + 0.9, 0.8))
        added = [
            replace(p, note=parts[0].note).placed(0.7, 0, (x - 1, -1.9)) for p in hand.line(4, 0)
        ]
        parts += [Part(caret, Role.CARET), *added]
    return _bracketed(hand, parts)


def _list(hand: Hand, width: float) -> list[Part]:
    random = hand.random
    bullet = random.choice(["dash", "dash", "dot", "dot", "arrow", "arrow", "number", "star"])
    parts = hand.items(width, bullet)
    if random.random() < 0.1:
        for note in dict.fromkeys(part.note for part in parts if part.note):
            box = box_of([part for part in parts if part.note is note])
            x = box.x1 + random.uniform(0.5, 2)
            tick = hand.gestures.real(TICKS, Box(x, box.y0, x + 2, box.y0 + 2))
            parts.append(Part(tick, Role.TICK, pen=random.randrange(2)))
    if random.random() < 0.4:
        heading = hand.note(1, width / 2)
        shift = (-box_of(heading).x0 - random.uniform(0, 4), -hand.pitch * random.uniform(1, 1.3))
        parts = [part.placed(1, 0, shift) for part in heading] + parts
    return _bracketed(hand, parts)


def _bracketed(hand: Hand, parts: list[Part]) -> list[Part]:
    box, on_right = box_of(parts), hand.random.random() < 0.5
    if hand.random.random() > 0.2 or box.height < 5:
        return parts
    x = box.x1 + 0.5 if on_right else box.x0 - 2
    return [
        *parts,
        Part(hand.gestures.bar(Box(x, box.y0, x + 1.5, box.y1), on_right, 2), Role.SIDEBAR),
    ]


def _sketch(hand: Hand, width: float) -> list[Part]:
    return drawing(hand)
