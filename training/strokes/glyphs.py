"""Single real characters and symbols, brought to the size and height that they have in a line."""

# ruff: noqa: RUF001 (the Greek letters and signs are meant)

from __future__ import annotations

import json
import lzma
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from semink.handwriting.alphabet import CIRCLED, SUBSCRIPTS, SUPERSCRIPTS
from semink.ink.trace import Points, Trace
from training.data import DATA
from training.strokes import drawn
from training.strokes.letters import Letter

DETEXIFY_NAMES = {
    "ß": "ss", "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon epsilon",
    "η": "eta", "θ": "theta", "λ": "lambda", "μ": "mu", "π": "pi", "ρ": "rho", "σ": "sigma",
    "τ": "tau", "φ": "varphi phi", "ψ": "psi", "ω": "omega", "Δ": "Delta", "Σ": "Sigma sum",
    "Ω": "Omega", "→": "rightarrow longrightarrow rightsquigarrow", "←": "leftarrow longleftarrow",
    "↔": "leftrightarrow longleftrightarrow", "⇒": "Rightarrow Longrightarrow",
    "⇔": "Leftrightarrow Longleftrightarrow", "↑": "uparrow", "↓": "downarrow",
    "↳": "hookrightarrow", "≈": "approx simeq", "≠": "neq", "≤": "leq leqslant",
    "≥": "geq geqslant", "±": "pm", "×": "times", "∞": "infty", "∈": "in", "∀": "forall",
    "∃": "exists", "⊂": "subset subseteq", "∫": "int", "√": "sqrt{}", "∂": "partial", "∇": "nabla",
    "✓": "checkmark", "★": "bigstar star", "°": "textdegree", "€": "texteuro", "§": "S",
}  # fmt: skip
SPANS = {  # top and bottom, in x-heights below the baseline; the rest stand as tall as capitals
    **dict.fromkeys("acemnorsuvwxzαεπστω", (-1.0, 0.0)),
    **dict.fromkeys("gpqyγημρφ", (-1.0, 0.8)),
    **dict.fromkeys("()[]{}/\\|fßβψ∫§", (-1.8, 0.4)),
    **dict.fromkeys("+<>×∈⊂±≤≥≠", (-1.2, -0.1)),
    **dict.fromkeys("=≈∞→←↔⇒⇔", (-1.0, -0.2)),
    **dict.fromkeys("^°`", (-1.9, -1.3)),
    "i": (-1.6, 0.0), "j": (-1.6, 0.8), "*": (-1.6, -0.5), "~": (-0.8, -0.4), "_": (0.0, 0.2),
    "¿": (-1.2, 0.5),
}  # fmt: skip
CAPITAL_SPAN = (-1.7, 0.0)
WIDEST_GLYPH = 3.0  # x-heights
STORED_POINTS = 50


class Glyphs:
    def __init__(self, rng: np.random.Generator):
        self.rng = rng
        self._anyone: dict[str, list[Trace]] = defaultdict(list)
        self._by_writer: dict[tuple[str, str], list[Trace]] = defaultdict(list)
        for row, trace in _rows("unipen-chars"):
            self._anyone[row["label"]].append(trace)
            self._by_writer[row["writer"], row["label"]].append(trace)
        self.writers = sorted(writer for writer, label in self._by_writer if label == "e")
        symbols = {
            f"\\{name}": symbol
            for symbol, names in DETEXIFY_NAMES.items()
            for name in names.split()
        }
        for row, trace in _rows("detexify"):
            if row["label"] in symbols:
                self._anyone[symbols[row["label"]]].append(trace)
        self._anyone["¿"] = [trace.moved_to(-trace.points) for trace in self._anyone["?"]]

    def letter(self, character: str, writer: str, gap: float) -> Letter:
        """The character in this writer's hand, or in anyone's if they never wrote it."""
        strokes = self._strokes(character, writer)
        left = min(stroke[:, 0].min() for stroke in strokes)
        strokes = [stroke - [left, 0] for stroke in strokes]
        dots = [s for s in strokes if character in "ij" and s[:, 1].max() < -1.05]
        body = [stroke for stroke in strokes if not any(stroke is dot for dot in dots)]
        return Letter(character, body or dots, dots if body else [], gap)

    def _strokes(self, character: str, writer: str) -> list[Points]:
        rng = self.rng
        if character in drawn.SMALL_MARKS:
            return drawn.small_mark(character, rng)
        if character == "•":
            return drawn.bullet(rng)
        if character in "→⇒↳" and rng.random() < (0.9 if character == "↳" else 0.55):
            return drawn.arrow(character, rng)
        if character in SUPERSCRIPTS + SUBSCRIPTS + CIRCLED:
            return self._small(character, writer)
        traces = self._by_writer.get((writer, character)) or self._anyone[character]
        trace = traces[rng.integers(len(traces))]
        top, bottom = SPANS.get(character, CAPITAL_SPAN)
        points = trace.points - trace.points.min(axis=0)
        width, height = points.max(axis=0) + 1e-6
        scale = min((bottom - top) / height, WIDEST_GLYPH / width) * rng.uniform(0.88, 1.15)
        middle = (top + bottom - height * scale) / 2
        return trace.moved_to(points * scale + [0, middle]).strokes()

    def _small(self, character: str, writer: str) -> list[Points]:
        rng = self.rng
        plain = self._strokes(unicodedata.normalize("NFKC", character), writer)
        if character in CIRCLED:
            digit = [stroke * rng.uniform(0.7, 0.8) for stroke in plain]
            points = np.concatenate(digit)
            centre = (points.min(axis=0) + points.max(axis=0)) / 2 + rng.normal(0, 0.1, 2)
            ring = drawn.ring(centre, rng.uniform(0.95, 1.35), rng)
            return [ring, *digit] if rng.random() < 0.3 else [*digit, ring]
        foot = rng.uniform(-1.5, -0.95) if character in SUPERSCRIPTS else rng.uniform(0.35, 0.7)
        size = rng.uniform(0.45, 0.65)
        return [stroke * size + [0, foot] for stroke in plain]


def _rows(name: str) -> Iterator[tuple[dict[str, Any], Trace]]:
    with lzma.open(DATA / "training" / f"{name}.jsonl.xz", "rt") as file:
        for row in map(json.loads, file):
            if any(row["strokes"]):
                trace = Trace.of([np.array(stroke, dtype=np.float64) for stroke in row["strokes"]])
                if length := float(trace.step_lengths().sum()):
                    yield row, trace.resampled(length / STORED_POINTS)
