"""Composed pages as an app or a scanner delivers them, with what is true of each stroke."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

import numpy as np

from semink.analysis.networks.print_features import NO_PRINT, PrintedLines
from semink.analysis.networks.roles import Role
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from training.grouping.gestures import Gestures
from training.grouping.marked_print import HIGHLIGHTER, Reader
from training.grouping.material import Material
from training.grouping.notebooks import fill_notebook
from training.grouping.paper import Paper
from training.grouping.writing import Hand, Part

PRINT_SHARE = 0.62  # of pages
COLORS = ("#000000", "#d01010", "#1030c0", "#10a020", "#ffff00")


@dataclass(frozen=True)
class ComposedPage:
    strokes: list[Stroke]
    parts: list[Part]  # for each stroke, the one that it is of
    printed: PrintedLines


def compose(material: Material, random: Random) -> ComposedPage:
    gestures, has_print = Gestures(material, random), random.random() < PRINT_SHARE
    paper = Paper(random.choice(material.prints) if has_print else None, random)
    while not paper.parts:
        if has_print:
            Reader(paper, gestures, random).mark_up()
        else:
            fill_notebook(paper, Hand(gestures, random))
    inks = _as_saved([(stroke, part) for part in paper.parts for stroke in part.ink], random)
    pen_width = paper.line_height * float(np.exp(random.uniform(np.log(0.03), np.log(0.25))))
    band_width, is_flagged = paper.line_height * random.uniform(0.55, 1.5), random.random() < 0.8
    writes_with_highlighter = random.random() < 0.03
    varies = random.choice([0, 0.15])
    strokes = [
        Stroke(points, band_width, COLORS[-1], is_flagged)
        if part.pen == HIGHLIGHTER
        else Stroke(
            points,
            pen_width * random.lognormvariate(0, varies) * (1 + 2 * writes_with_highlighter),
            COLORS[part.pen],
            writes_with_highlighter,
        )
        for points, part in inks
    ]
    printed = PrintedLines(paper.lines, paper.line_height) if has_print else NO_PRINT
    return ComposedPage(strokes, [part for _, part in inks], printed)


def _as_saved(inks: list[tuple[Points, Part]], random: Random) -> list[tuple[Points, Part]]:
    """Outlines lose the direction of strokes, and pictures their order and their joints too."""
    style = random.random()
    if style < 0.2:
        inks = [(piece, part) for points, part in inks for piece in _pieces(points, part, random)]
    if style < 0.4:
        share = random.uniform(0.1, 0.5)
        inks = [(points[:: -1 if random.random() < share else 1], part) for points, part in inks]
    if style < 0.04:
        random.shuffle(inks)
    elif style < 0.08:
        inks.sort(key=lambda ink: ink[0][:, 1].min())
    elif style < 0.14:  # line by line from the top, and from left to right
        tops = {part.group: points[0, 1] for points, part in inks}
        inks.sort(
            key=lambda ink: (ink[1].role != Role.WRITING, tops[ink[1].group], ink[0][:, 0].min())
        )
    elif style > 0.8:  # some apps save colour by colour, and marks are often made in a first pass
        inks.sort(key=lambda ink: ink[1].pen if style > 0.9 else ink[1].note is not None)
    elif style > 0.65:  # letters are mended later
        late = [random.random() < 0.02 for _ in inks]
        inks = [ink for _, ink in sorted(zip(late, inks, strict=True), key=lambda pair: pair[0])]
    return inks


def _pieces(points: Points, part: Part, random: Random) -> list[Points]:
    if len(points) < 12 or random.random() > (0.4 if part.role == Role.WRITING else 0.1):
        return [points]
    cut = random.randrange(4, len(points) - 4)
    return [points[: cut + 1], points[cut:]]
