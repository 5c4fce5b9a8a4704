"""UNIPEN as clean single lines, split by writer."""

from __future__ import annotations

import json
import lzma
import pickle
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from semink.handwriting.alphabet import ASCII
from semink.handwriting.normalize import normalize
from semink.ink.trace import Trace
from training.data import DATA

HELD_OUT_ONE_IN = 20  # writers
UNUSABLE_TEXT_GROUPS = {"g10", "g18"}  # no pen lifts between words; letters in boxes
LONGEST_LABEL = 130  # characters
INK_PER_LETTER_SPREADS = (2.5, 22.0)  # outside this the label is wrong, or lines are stacked
RETURN_SPREADS = 4.0  # a jump this far left, and down, starts a second line
STORED_SPACING_SPREADS = 0.2


@dataclass(frozen=True)
class Sample:
    text: str
    trace: Trace
    writer: str = ""


def is_held_out(writer: str) -> bool:
    return zlib.crc32(writer.encode()) % HELD_OUT_ONE_IN == 0


def load(kind: str, cache: Path) -> list[Sample]:
    """The usable samples of `kind`, "words" or "texts". Parsing is slow, so they are cached."""
    cached = cache / f"unipen-{kind}.pickle"
    if not cached.exists():
        cache.mkdir(parents=True, exist_ok=True)
        cached.write_bytes(pickle.dumps(list(_read(kind))))
    samples: list[Sample] = pickle.loads(cached.read_bytes())
    return samples


def _read(kind: str) -> Iterator[Sample]:
    with lzma.open(DATA / "handwriting" / f"unipen-{kind}.jsonl.xz", "rt") as file:
        for row in map(json.loads, file):
            text = _as_written(row["text"])
            strokes = [np.array(stroke, dtype=np.float64) for stroke in row["strokes"] if stroke]
            if not strokes or not 0 < len(text) <= LONGEST_LABEL or set(text) - set(ASCII):
                continue
            if kind == "texts" and row["group"] in UNUSABLE_TEXT_GROUPS:
                continue
            trace = Trace.of(strokes)
            if _is_one_plausible_line(text, trace):
                spacing = STORED_SPACING_SPREADS * _spread(trace)
                yield Sample(text, trace.resampled(spacing) if spacing else trace, row["writer"])


def _as_written(label: str) -> str:
    """Some donors put spaces before punctuation and between digits, where the ink has none."""
    text = re.sub(r" (?=[.,?!;:]( |$))", "", " ".join(label.split()))
    return text.replace(" ", "") if re.fullmatch(r"([\d\W][.,:]? ){2,}[\d\W]", text) else text


def _spread(trace: Trace) -> float:
    standard = normalize(trace).step_lengths().sum()
    return float(trace.step_lengths().sum() / standard) if standard else 0.0


def _is_one_plausible_line(text: str, trace: Trace) -> bool:
    letters = len(text.replace(" ", ""))
    if letters < 3:
        return True
    least, most = INK_PER_LETTER_SPREADS
    if not least < normalize(trace).step_lengths().sum() / letters < most:
        return False
    if " " not in text:
        return True
    centres = np.add.reduceat(trace.points, trace.starts) / trace.counts[:, None] / _spread(trace)
    dx, dy = np.diff(centres, axis=0).T
    return not np.any((dx < -RETURN_SPREADS) & (dy > 1.2) & (dx < -0.4 * np.ptp(centres[:, 0])))
