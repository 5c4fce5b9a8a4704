"""How often the sketch grammar reads a shape as it was meant: python -m benchmarks.sketches

Frames and signs are real pen shapes, stretched to a random place: rectangles, triangles and
crosses from the $1 logs (Wobbrock, Wilson and Li), crosses and lines from the $N MMG logs (Anthony
and Wobbrock). Putting them together is synthetic, and so are the wavy lines.
"""

from __future__ import annotations

import argparse
import json
import lzma
from collections import defaultdict
from pathlib import Path

import numpy as np
from numpy.random import Generator

from semink.ink.box import Box
from semink.ink.trace import Points
from semink.layout.blocks import BlockType
from semink.search.sketches.grammar import read_sketch
from training.data import DATA

PAGE = Box(0, 0, 595, 842)
Ink = list[Points]
Gestures = dict[str, list[Ink]]


def load_gestures(data: Path, half: int) -> Gestures:
    """Those of every other writer: half 0 is for tuning, and half 1 is reported."""
    gestures: Gestures = defaultdict(list)
    for name in ("dollar1", "mmg"):
        with lzma.open(data / "gestures" / f"{name}.jsonl.xz") as file:
            rows = [json.loads(line) for line in file]
        writers = sorted({row["writer"] for row in rows})[half::2]
        for row in rows:
            if row["writer"] in writers:
                gestures[row["shape"]].append([np.array(s, dtype=float) for s in row["strokes"]])
    return gestures


def stretched(ink: Ink, box: Box) -> Ink:
    own = Box.around(np.concatenate(ink))
    scale = np.array([box.width / own.width, box.height / own.height])
    return [(stroke - own[:2]) * scale + box[:2] for stroke in ink]


def laid(ink: Ink, start: complex, end: complex) -> Ink:
    """A line turned and scaled so that it runs from `start` to `end`."""
    strokes = [stroke @ (1, 1j) for stroke in ink]
    first, last = strokes[0][0], max(np.concatenate(strokes), key=lambda z: abs(z - strokes[0][0]))
    moved = [start + (stroke - first) * (end - start) / (last - first) for stroke in strokes]
    return [np.stack([stroke.real, stroke.imag], axis=1) for stroke in moved]


def wave(box: Box, random: Generator) -> Points:
    along = np.linspace(0, 1, 300)
    phase = np.cumsum(random.uniform(0.5, 1.5, 300)) / 300 * box.width / random.uniform(14, 35)
    swing = random.uniform(3, 7) * (1 + 0.3 * np.sin(along * random.uniform(3, 9)))
    ys = box.y0 + swing * np.sin(2 * np.pi * phase) + along * random.normal(0, 3)
    return np.stack([box.x0 + along * box.width, ys], axis=1) + random.normal(0, 0.3, (300, 2))


def draw(kind: BlockType, box: Box, gestures: Gestures, random: Generator) -> Ink:
    def pick(*shapes: str) -> Ink:
        examples = gestures[shapes[random.integers(len(shapes))]]
        return examples[random.integers(len(examples))]

    x0, y0, x1, y1 = box
    corners = [complex(x0, y0), complex(x1, y0), complex(x1, y1), complex(x0, y1)]
    if kind is BlockType.TEXT:
        return [
            wave(Box(x0, y, x1, y), random) for y in np.linspace(y0, y1, int(box.height / 30) + 2)
        ]
    if kind.is_rule:
        return laid(pick("line"), corners[0], corners[1 if kind is BlockType.HLINE else 3])
    frame = stretched(pick("rectangle"), box)
    if random.random() < 0.5:
        rough = [corner + complex(*random.normal(0, 3, 2)) for corner in corners * 2]
        frame = [s for i in random.permutation(4) for s in laid(pick("line"), *rough[i : i + 2])]
    inset = random.uniform(0.03, 0.25, 4) * ((box.width, box.height) * 2) * (1, 1, -1, -1)
    inner = Box(*(np.array(box) + inset))
    if kind is BlockType.IMAGE:
        return frame + laid(pick("line"), complex(inner.x0, inner.y1), complex(inner.x1, inner.y0))
    shapes = ["triangle"] if kind is BlockType.GRAPHIC else ["x", "X"]
    return frame + stretched(pick(*shapes), inner)


def share_read_rightly(kind: BlockType, gestures: Gestures, trials: int) -> float:
    """Right is one block, of that type, with nothing left over."""
    random, right = np.random.default_rng(0), 0
    for _ in range(trials):
        x, y, width, height = random.uniform((30, 30, 120, 80), (200, 400, 360, 360))
        sketch = read_sketch(draw(kind, Box(x, y, x + width, y + height), gestures, random), PAGE)
        right += [block.type for block in sketch.blocks] == [kind] and not sketch.ignored
    return right / trials


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="use the other half of the writers")
    parser.add_argument("--trials", type=int, default=200)
    options = parser.parse_args()
    gestures = load_gestures(DATA, 0 if options.tuning else 1)
    for kind in BlockType:
        print(f"{kind:8} {share_read_rightly(kind, gestures, options.trials):.1%}")


if __name__ == "__main__":
    main()
