"""Look at ink with every reader at hand. No wordlist is involved yet."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from semink.handwriting.image_reader import image_reader
from semink.handwriting.normalize import normalize
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.stroke_reader import read_strokes
from semink.ink.trace import Points, Trace

LONGEST_LINE_SPREADS = 6000.0  # of ink: about 600 letters. More is a scribble, and slow to read.
STROKE_WEIGHT, IMAGE_WEIGHT = 0.65, 0.5  # when both readers speak


class View(NamedTuple):
    posteriors: Posteriors
    weight: float


def look(lines: Sequence[Sequence[Points]], image_model: Path | None = None) -> list[View]:
    """Views of one note, the built-in reader's first; none if there is nothing to read."""
    traces = [normalize(Trace.of(line)) for line in lines if any(map(len, line))]
    if not traces or any(trace.step_lengths().sum() > LONGEST_LINE_SPREADS for trace in traces):
        return []
    strokes = Posteriors.of_lines([read_strokes(trace) for trace in traces])
    if not image_model:
        return [View(strokes, 1.0)]
    image = Posteriors.of_lines([image_reader(image_model)(trace) for trace in traces])
    return [View(strokes, STROKE_WEIGHT), View(image, IMAGE_WEIGHT)]
