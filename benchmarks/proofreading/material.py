"""Real ink to compose pages from. Half of the writers are for tuning, the others for reporting."""

from __future__ import annotations

import json
import lzma
import pickle
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np

from semink.ink.trace import Points
from training import unipen

Half = Literal["tuning", "reporting"]
Ink = list[Points]
Item = TypeVar("Item")

LEAST_WORDS = 40  # that a writer must have written
X_HEIGHT_SPREADS = 2.4


@dataclass(frozen=True)
class Word:
    """Measured in x-heights, with its left edge at x = 0 and its middle at y = 0."""

    text: str
    ink: Ink

    @property
    def width(self) -> float:
        return float(np.concatenate(self.ink)[:, 0].max())

    def at(self, x: float, y: float, size: float = 1.0) -> Ink:
        return [stroke * size + (x, y) for stroke in self.ink]


@dataclass(frozen=True)
class Material:
    hands: list[list[Word]]  # each writer's words
    shapes: dict[str, list[list[Ink]]]  # by name, then by writer


def load(half: Half, cache: Path) -> Material:
    """The words are from writers whom the recogniser was not trained on."""
    cached = cache / f"proofreading-{half}.pickle"
    if not cached.exists():
        material = Material(_hands(half, cache), _shapes(half))
        cached.write_bytes(pickle.dumps(material))
    loaded: Material = pickle.loads(cached.read_bytes())
    return loaded


def pick(rng: np.random.Generator, choices: Sequence[Item]) -> Item:
    return choices[rng.integers(len(choices))]


def _halved(writers: Sequence[Item], half: Half) -> list[Item]:
    return list(writers[half == "reporting" :: 2])


def _hands(half: Half, cache: Path) -> list[list[Word]]:
    samples: dict[str, list[unipen.Sample]] = defaultdict(list)
    for sample in unipen.load("words", cache):
        is_plain = sample.text.isalpha() and len(sample.text) > 1 and sample.text[1:].islower()
        if is_plain and unipen.is_held_out(sample.writer):
            samples[sample.writer].append(sample)
    writers = sorted(writer for writer in samples if len(samples[writer]) >= LEAST_WORDS)
    return [_at_one_size(samples[writer]) for writer in _halved(writers, half)]


def _at_one_size(samples: list[unipen.Sample]) -> list[Word]:
    """Words were written apart, often at different sizes: they are pulled towards one."""
    heights = [X_HEIGHT_SPREADS * float(sample.trace.points[:, 1].std()) for sample in samples]
    usual = float(np.median(heights))
    words = []
    for sample, height in zip(samples, heights, strict=True):
        x, y = sample.trace.points.T
        points = np.column_stack([x - x.min(), y - np.median(y)]) / (usual**0.3 * height**0.7)
        words.append(Word(sample.text, sample.trace.moved_to(points).strokes()))
    return words


def _shapes(half: Half) -> dict[str, list[list[Ink]]]:
    shapes: dict[str, list[list[Ink]]] = {}
    for name in ("dollar1", "mmg"):
        with lzma.open(unipen.DATA / "gestures" / f"{name}.jsonl.xz", "rt") as file:
            rows = [json.loads(line) for line in file]
        writers = _halved(sorted({row["writer"] for row in rows}), half)
        for row in rows:
            if row["writer"] in writers:
                by_writer = shapes.setdefault(row["shape"], [[] for _ in writers])
                ink = [np.array(stroke, dtype=np.float64) for stroke in row["strokes"] if stroke]
                by_writer[writers.index(row["writer"])].append(ink)
    return shapes
