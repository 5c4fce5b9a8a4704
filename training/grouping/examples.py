"""A composed page as the networks' input, with the answers that they should give."""

from __future__ import annotations

from collections import defaultdict
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from semink.analysis.lines import with_bullets_and_underlines
from semink.analysis.networks.graph import Graph
from semink.analysis.networks.line_graph import line_graph
from semink.analysis.networks.roles import Role
from semink.analysis.networks.stroke_graph import stroke_graph
from semink.ink.lines import TextLine
from semink.ink.shapes import Shape, shapes_of
from training.grouping.pages import ComposedPage

SPLIT_LINE_SHARE = 0.08  # the stroke network breaks some lines, which the line network must mend


class Example(NamedTuple):
    graph: Graph
    groups: NDArray[np.intp]  # a number for each node, shared by those that belong together
    roles: NDArray[np.intp]
    angles: NDArray[np.float32]

    def packed(self) -> Example:
        """At half the size in memory."""
        nodes, neighbours, edges = self.graph
        small = Graph(
            nodes.astype(np.float16), neighbours.astype(np.int16), edges.astype(np.float16)
        )
        return self._replace(graph=small)


def examples_of(page: ComposedPage, random: Random) -> tuple[Example, Example | None]:
    """For the stroke network, and for the line network if the page has several lines."""
    shapes = shapes_of(page.strokes)
    strokes = Example(
        stroke_graph(shapes, page.printed),
        _numbered([part.group for part in page.parts]),
        np.array([part.role for part in page.parts]),
        np.array([part.angle for part in page.parts], dtype=np.float32),
    )
    lines, notes = _lines(page, shapes, random)
    if len(lines) < 2:
        return strokes.packed(), None
    nothing = np.zeros(len(lines), dtype=np.intp)
    graph = line_graph(lines, page.printed)
    return strokes.packed(), Example(
        graph, _numbered(notes), nothing, nothing.astype(np.float32)
    ).packed()


def _numbered(keys: list[object]) -> NDArray[np.intp]:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _lines(
    page: ComposedPage, shapes: list[Shape], random: Random
) -> tuple[list[TextLine], list[object]]:
    members: dict[object, list[Shape]] = defaultdict(list)
    for shape, part in zip(shapes, page.parts, strict=True):
        if part.role == Role.WRITING:
            members[part.group].append(shape)
    lines, notes = [], []
    for own in members.values():
        part = page.parts[own[0].order]
        pieces = [own]
        if len(own) > 3 and abs(part.angle) < 0.5 and random.random() < SPLIT_LINE_SHARE:
            x = random.choice(own).box.x0
            pieces = [[s for s in own if (s.box.x0 < x) == is_left] for is_left in (True, False)]
        for piece in filter(None, pieces):
            lines.append(TextLine(tuple(piece), part.angle + random.gauss(0, 0.1 / len(piece))))
            notes.append(part.note)
    others = [(part.role, shape) for shape, part in zip(shapes, page.parts, strict=True)]
    return with_bullets_and_underlines(lines, others), notes
