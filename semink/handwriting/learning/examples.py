"""Turn a note and its right text into lines to learn from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from semink.handwriting.normalize import normalize
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.stroke_reader import read_strokes
from semink.handwriting.symbols import SYMBOLS, plain
from semink.ink.trace import Points, Trace

LEAST_LIKENESS = 0.5  # to what the ink shows; below it the user rewrote the note
MOST_FRAMES = 400  # about a hundred letters; a longer line takes too much memory


class Example(NamedTuple):
    line: Trace  # normalised
    text: str  # in the decoder's alphabet


def examples_of(lines: Sequence[Sequence[Points]], text: str) -> list[Example]:
    """Users type no line breaks, so the stock model says which letters lie in which line."""
    traces = [normalize(Trace.of(line)) for line in lines]
    seen = [read_strokes(trace) for trace in traces]
    whole = Posteriors.of_lines(seen)
    wanted = " ".join("".join(c if c in SYMBOLS else " " for c in plain(text)).split())
    if not 0 < len(wanted) <= len(whole.chances):
        return []
    letters, numbers = np.array(list(wanted)), whole.lines[whole.frames_of(wanted)]
    examples = []
    for number, (trace, view) in enumerate(zip(traces, seen, strict=True)):
        own = "".join(letters[numbers == number]).strip()
        likeness = Levenshtein.normalized_similarity(own, view.best_path())
        if own and likeness >= LEAST_LIKENESS and len(view.chances) <= MOST_FRAMES:
            examples.append(Example(trace, own))
    return examples
