"""What the line network sees: how each line of handwriting lies among the lines near it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.networks.graph import Floats, Graph
from semink.analysis.networks.print_features import PrintedLines, print_features
from semink.ink.colors import pen_numbers
from semink.ink.lines import TextLine
from semink.ink.neighbours import neighbours as boxes_near
from semink.ink.shapes import turned
from semink.ink.trace import Indices

NEAREST_SLOTS = 6
REACH_HEIGHTS = 8.0


def line_graph(lines: Sequence[TextLine], printed: PrintedLines) -> Graph:
    frames = [line.frame(line.angle) for line in lines]
    angles = np.array([line.angle for line in lines])
    widths = np.array([frame.width for frame in frames])
    heights = np.array([line.room for line in lines])
    # The middle of the small letters, at the line's start, centre and end.
    axes = np.array(
        [
            turned(np.array([(x, line.middle) for x in (f.x0, f.centre[0], f.x1)]), -line.angle)
            for line, f in zip(lines, frames, strict=True)
        ]
    )
    nodes = [
        np.log(widths / heights + 0.1),
        np.log([len(line.shapes) for line in lines]) / 2,
        np.cos(angles),
        np.sin(angles),
        [2.0 * bool(line.bullet) for line in lines],
        np.minimum([sum(s.span for s in line.underlines) for line in lines] / (widths + 1e-9), 1),
        print_features(axes, heights[:, None], printed),
    ]
    return Graph.of(nodes, *_edges(lines, axes, angles, heights, printed))


def _edges(
    lines: Sequence[TextLine], axes: Floats, angles: Floats, heights: Floats, printed: PrintedLines
) -> tuple[Indices, list[Floats]]:
    own = np.arange(len(lines))
    # Dots and bars may come long after their line, so its middle stroke gives its turn.
    orders = [sorted(shape.order for shape in line.shapes) for line in lines]
    firsts, times, lasts = np.array([(o[0], o[len(o) // 2], o[-1]) for o in orders]).T
    in_time = np.argsort(times, kind="stable")
    ranks = np.argsort(in_time)
    boxes = [line.box for line in lines]
    near = boxes_near(boxes, boxes, REACH_HEIGHTS * heights, NEAREST_SLOTS + 1)
    nearest = [
        ([j for j in js if j != i] + [i] * NEAREST_SLOTS)[:NEAREST_SLOTS]
        for i, js in enumerate(near)
    ]
    before, after = in_time[np.maximum(ranks - 1, 0)], in_time[np.minimum(ranks + 1, own[-1])]
    neighbours = np.column_stack([before, after, nearest])

    places = axes @ np.array([1, 1j])
    unit = (heights[:, None] + heights[neighbours]) / 2 * np.exp(1j * angles)[:, None]
    ways = [
        (places[neighbours, theirs] - places[:, None, mine]) / unit
        for mine, theirs in ((0, 0), (1, 1), (2, 2), (2, 0), (0, 2))
    ]
    pens = pen_numbers([line.pen for line in lines])
    turn, rank = angles[neighbours] - angles[:, None], ranks[neighbours] - ranks[:, None]
    pitches = np.abs(ways[0].imag) + 0.05
    is_stacked = (pitches > 0.5) & (ways[3].real < 0) & (ways[4].real > 0)
    least_pitch = np.where(is_stacked, pitches, REACH_HEIGHTS).min(axis=1, keepdims=True)
    return neighbours, [
        *(np.arcsinh(part) for way in ways for part in (way.real, way.imag)),
        np.minimum(pitches, 4) - 2,
        2 * np.log(pitches / least_pitch),
        2 * np.log(heights[neighbours] / heights[:, None]),
        np.cos(turn),
        3 * np.sin(turn),
        2 * (pens[neighbours] != pens[:, None]),
        np.arcsinh(rank),
        np.log1p(np.abs(firsts[neighbours] - lasts[:, None])) / 2,
        np.log1p(np.abs(lasts[neighbours] - firsts[:, None])) / 2,
        np.abs(rank) == 1,
        2 * _has_print_between(axes[:, 1], neighbours, printed),
    ]


def _has_print_between(centres: Floats, neighbours: Indices, printed: PrintedLines) -> Floats:
    found = np.zeros(neighbours.shape)
    low = np.minimum(centres[:, None], centres[neighbours])
    high = np.maximum(centres[:, None], centres[neighbours])
    for x0, y0, x1, y1 in printed.boxes:
        y = (y0 + y1) / 2
        found[(low[..., 1] < y) & (y < high[..., 1]) & (x0 < high[..., 0]) & (low[..., 0] < x1)] = 1
    return found
