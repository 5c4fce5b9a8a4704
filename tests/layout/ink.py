"""Synthetic, wobbly ink for sketches, on a page of the size that `pages` uses."""

from itertools import pairwise

import numpy as np

from benchmarks.sketches import wave
from semink.ink.box import Box
from tests.layout.pages import HEIGHT, WIDTH

PAGE = Box(0, 0, WIDTH, HEIGHT)


def through(corners, random, wobble=1.5):
    corners = np.array(corners, dtype=float) + random.normal(0, wobble, (len(corners), 2))
    along = np.linspace(0, len(corners) - 1, 40 * len(corners))
    path = np.stack([np.interp(along, range(len(corners)), axis) for axis in corners.T], axis=1)
    sway = wobble * np.sin(along[:, None] * random.uniform(2, 7, 2) + random.uniform(0, 6, 2))
    return path + sway + random.normal(0, 0.4, path.shape)


def outline(corners, random, pieces):
    """A closed figure, in so many strokes."""
    ring = [*corners, corners[0]]
    cuts = np.linspace(0, len(corners), min(pieces, len(corners)) + 1).astype(int)
    return [through(ring[a : b + 1], random) for a, b in pairwise(cuts)]


def rectangle(box, random, pieces=1):
    x0, y0, x1, y1 = box
    return outline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], random, pieces)


def strokes_for(block, random, pieces=1, upright_cross=False):
    box = Box(*np.multiply(block.box, (WIDTH, HEIGHT) * 2))
    (x0, y0, x1, y1), (x, y) = box, box.centre
    if block.type == "text":
        rows = np.linspace(y0, y1, int(box.height / 30) + 2)
        return [wave(Box(x0, row, x1, row), random) for row in rows]
    if block.type.is_rule:
        return [through([(x0, y0), (x1, y1)], random)]
    signs = {
        "image": [through([(x0, y1), (x1, y0)], random)],
        "graphic": outline([(x0 + 20, y1 - 15), (x, y0 + 15), (x1 - 20, y1 - 15)], random, pieces),
        "table": [
            through([(x, y0), (x, y1)] if upright_cross else [(x0, y0), (x1, y1)], random),
            through([(x0, y), (x1, y)] if upright_cross else [(x0, y1), (x1, y0)], random),
        ],
    }
    return rectangle(box, random, pieces) + signs[block.type]


def sketch_of(blocks, seed=0, **style):
    random = np.random.default_rng(seed)
    return [stroke for block in blocks for stroke in strokes_for(block, random, **style)]


def write_bare_inkml(path, strokes):
    """With neither a unit nor a page, as simple programs write it."""
    traces = (", ".join(f"{x:.2f} {y:.2f}" for x, y in stroke) for stroke in strokes)
    body = "".join(f"<trace>{trace}</trace>" for trace in traces)
    path.write_text(f'<ink xmlns="http://www.w3.org/2003/InkML">{body}</ink>')
    return path
