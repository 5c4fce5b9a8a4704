"""The real ink and the real print that pages are composed from."""

from __future__ import annotations

import json
import lzma
import pickle
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sample_pimo.pen import Pen
from semink.analysis.print_index import PrintIndex
from semink.errors import InputError
from semink.formats.reading import read_document
from semink.handwriting.normalize import normalize
from semink.ink.trace import Points, Trace
from training.data import DATA

Ink = list[Points]

HELD_OUT_ONE_IN = 10  # writers of words and of gestures
MOST_WORDS_A_WRITER = 120
FEWEST_WORDS_A_WRITER = 8
SPACING_X_HEIGHTS = 0.15
TALL = set("bdfhklt!?'\"()/")
DEEP = set("gjpqy()")
TYPED_WORDS = "the a of and not why which one check this all fill think Author Title Date 2. ask"


@dataclass(frozen=True)
class Print:
    """A page's printed lines, and the left and right edges of each line's words."""

    size: tuple[float, float]
    lines: Points
    words: list[Points]


@dataclass(frozen=True)
class Material:
    writers: list[list[Trace]]  # words that stand on y = 0 and start at x = 0, in x-heights
    shapes: dict[str, list[Ink]]  # gestures, characters and symbols, each within a unit square
    doodles: list[Ink]
    prints: list[Print]


def load(folder: Path, held_out: bool = False) -> Material:
    cached = folder / "material.pickle"
    if not cached.exists():
        folder.mkdir(parents=True, exist_ok=True)
        cached.write_bytes(pickle.dumps(_gathered()))
    material: Material = pickle.loads(cached.read_bytes())[held_out]
    return material


def _gathered() -> list[Material]:
    """That for training, then that which is held out."""
    words: dict[str, list[Trace]] = defaultdict(list)
    for row, ink in _rows("handwriting/unipen-words", one_in=3):
        if len(row["text"]) > 1 and len(words[row["writer"]]) < MOST_WORDS_A_WRITER:
            words[row["writer"]].append(_on_baseline(Trace.of(ink), row["text"]))
    for seed in range(8):
        inks = {text: Pen(seed).write(text, 0, 0) for text in TYPED_WORDS.split() * 2}
        words[f"pen-{seed}"] = [_on_baseline(Trace.of(ink), text) for text, ink in inks.items()]
    shapes: list[dict[str, list[Ink]]] = [defaultdict(list), defaultdict(list)]
    sets = {
        "gestures/dollar1": 2,
        "gestures/mmg": 3,
        "training/detexify": 1,
        "training/unipen-chars": 7,
    }
    for name, one_in in sets.items():
        for row, ink in _rows(name, one_in):
            side = _is_held_out(row.get("writer") or row["id"])
            shapes[side][row.get("shape") or row["label"]].append(_in_unit_square(ink))
    doodles = [_in_unit_square(ink) for _, ink in _rows("training/quickdraw", 2)]
    prints = list(_prints())
    return [
        Material(
            [
                own
                for writer, own in words.items()
                if _is_held_out(writer) == side and len(own) >= FEWEST_WORDS_A_WRITER
            ],
            {name: shapes[side][name] or inks for name, inks in shapes[0].items()},
            [ink for i, ink in enumerate(doodles) if _is_held_out(i) == side],
            [page for i, page in enumerate(prints) if _is_held_out(i) == side],
        )
        for side in (False, True)
    ]


def _is_held_out(name: object) -> bool:
    return zlib.crc32(str(name).encode()) % HELD_OUT_ONE_IN == 0


def _rows(name: str, one_in: int) -> Iterator[tuple[dict[str, str], Ink]]:
    with lzma.open(DATA / f"{name}.jsonl.xz", "rt") as file:
        for number, line in enumerate(file):
            if number % one_in == 0:
                row = json.loads(line)
                ink = [np.array(stroke, dtype=np.float64) for stroke in row["strokes"] if stroke]
                if ink and np.ptp(np.concatenate(ink), axis=0).max() > 0:
                    yield row, ink


def _on_baseline(word: Trace, text: str) -> Trace:
    """The letters of its label say how far above and below the small letters it reaches."""
    points = normalize(word).points if len(text) > 4 else word.points
    word = normalize(word) if len(text) > 4 else word
    above = 1.9 if any(c in TALL or c.isupper() or c.isdigit() for c in text) else 1.15
    below = 0.9 * any(c in DEEP for c in text)
    top, bottom = np.percentile(points[:, 1], (0.5, 99.5))
    scale = min(
        (above + below) / (bottom - top + 1e-9), 2 * len(text) / (np.ptp(points[:, 0]) + 1e-9)
    )
    placed = (points - (points[:, 0].min(), bottom)) * scale + (0, below)
    return word.moved_to(placed).resampled(SPACING_X_HEIGHTS)


def _in_unit_square(ink: Ink) -> Ink:
    trace = Trace.of(ink)
    points = (trace.points - trace.points.min(axis=0)) / np.ptp(trace.points, axis=0).max()
    return trace.moved_to(points).resampled(0.03).strokes()


def _prints() -> Iterator[Print]:
    for path in sorted((DATA / "layout").rglob("*.pdf")):
        with suppress(InputError):
            page = read_document(path).pages[0]
            lines = PrintIndex(page).lines
            if len(lines) >= 5 and not page.strokes:
                words = [np.array([(w.box.x0, w.box.x1) for w in line.words]) for line in lines]
                yield Print((page.width, page.height), np.array([n.box for n in lines]), words)
