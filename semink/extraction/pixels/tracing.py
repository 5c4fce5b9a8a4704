"""Strokes along the middle of inked pixels. They show the ink; their order is not the pen's."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from semink.extraction.pixels.sheet import Mask, Sheet, Window
from semink.ink.stroke import Stroke
from semink.ink.trace import Points, Trace

HEADING_PIXELS = 6  # over which a branch's direction at a fork is measured
LEAST_STRAIGHTNESS = 0.2  # the cosine of the sharpest turn with which a stroke goes through a fork
POINT_SPACING_PIXELS = 2.0

_RING = ((-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1))  # from the top


def strokes_of(sheet: Sheet, mask: Mask, window: Window) -> list[Stroke]:
    """The strokes in a window of the sheet, from left to right, placed on the page."""
    paths, width = centre_lines(mask)
    if not paths:
        return []
    trace = Trace.of(paths).smoothed().resampled(POINT_SPACING_PIXELS)
    trace = trace.moved_to(sheet.on_page(np.add(trace.points, (window[1].start, window[0].start))))
    colour = sheet.colour_of(mask, window)
    return [Stroke(points, width * sheet.unit, colour) for points in trace.strokes()]


def centre_lines(mask: Mask) -> tuple[list[Points], float]:
    """Paths of x and y through the mask's lines, and the lines' mean width."""
    skeleton = _thinned(np.pad(mask, 1))
    width = float(mask.sum() / max(skeleton.sum(), 1))
    stride = skeleton.shape[1]
    branches = _branches(set(np.flatnonzero(skeleton).tolist()), stride)
    paths = [np.c_[np.divmod(path, stride)][:, ::-1] - 0.5 for path in _joined(branches, stride)]
    paths = [path if path[0].sum() <= path[-1].sum() else path[::-1] for path in paths]
    return sorted(paths, key=lambda path: path[:, 0].min()), width


def _removable(first_pass: bool) -> Mask:
    """Guo and Hall's thinning, as a table over the 256 ways in which neighbours can be set."""
    n, ne, e, se, s, sw, w, nw = ((np.arange(256) >> bit) & 1 for bit in range(8))
    crossings = (~n & (ne | e)) + (~e & (se | s)) + (~s & (sw | w)) + (~w & (nw | n))
    pairs = np.minimum(
        (nw | n) + (ne | e) + (se | s) + (sw | w), (n | ne) + (e | se) + (s | sw) + (w | nw)
    )
    far_side = (s | sw | ~nw) & w if first_pass else (n | ne | ~se) & e
    table: Mask = (crossings == 1) & (pairs >= 2) & (pairs <= 3) & (far_side == 0)
    return table


_PASSES = (_removable(True), _removable(False))


def _thinned(mask: Mask) -> Mask:
    """The mask, which needs a clear border, worn down in place to lines of one pixel."""
    flat, stride = mask.ravel(), mask.shape[1]
    offsets = np.array([row * stride + column for row, column in _RING])
    left, count = np.flatnonzero(flat), -1
    while len(left) != count:
        count = len(left)
        for table in _PASSES:
            removed = table[np.packbits(flat[left[:, None] + offsets], 1, "little")[:, 0]]
            flat[left[removed]] = False
            left = left[~removed]
    return flat.reshape(mask.shape)


def _branches(pixels: set[int], stride: int) -> Iterator[list[int]]:
    """Runs of pixels from one fork or tip to the next."""
    corners = [(row, column) for row in (-stride, stride) for column in (-1, 1)]
    links = {
        pixel: [pixel + step for step in (-stride, -1, 1, stride) if pixel + step in pixels]
        + [
            pixel + row + column
            for row, column in corners
            if pixel + row + column in pixels
            and pixel + row not in pixels
            and pixel + column not in pixels
        ]
        for pixel in sorted(pixels)
    }
    nodes = {pixel for pixel, others in links.items() if len(others) != 2}
    yield from ([pixel] for pixel, others in links.items() if not others)
    for start in [*sorted(nodes), *links]:  # what is left after the nodes is rings
        while links[start]:
            path = [start]
            while links[path[-1]] and (len(path) == 1 or path[-1] not in nodes):
                path.append(links[path[-1]].pop())
                links[path[-1]].remove(path[-2])
            yield path


def _joined(found: Iterator[list[int]], stride: int) -> Iterator[list[int]]:
    """At each fork, the two branches that continue each other best become one stroke."""
    branches = list(found)
    ends_at: dict[int, list[tuple[int, complex]]] = defaultdict(list)
    for number, branch in enumerate(branches):
        for end, path in enumerate((branch, branch[::-1])):
            here, ahead = (
                complex(*divmod(p, stride)) for p in (path[0], path[:HEADING_PIXELS][-1])
            )
            if ahead != here:
                ends_at[path[0]].append((2 * number + end, (ahead - here) / abs(ahead - here)))
    partner: dict[int, int] = {}
    for ends in ends_at.values():
        turns = [((u * v.conjugate()).real, a, b) for a, u in ends for b, v in ends if a < b]
        for cosine, a, b in sorted(turns):
            if -cosine > LEAST_STRAIGHTNESS and a not in partner and b not in partner:
                partner[a], partner[b] = b, a
    used: set[int] = set()
    for first in sorted(range(2 * len(branches)), key=lambda end: end in partner):
        path, at = [], first
        while at >= 0 and at // 2 not in used:
            used.add(at // 2)
            path += branches[at // 2][:: -1 if at % 2 else 1]
            at = partner.get(at ^ 1, -1)
        if path:
            yield path
