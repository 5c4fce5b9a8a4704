"""Distortions that make UNIPEN look like other hands and other tablets."""

from __future__ import annotations

import numpy as np

from semink.handwriting.learning.distortion import reshaped
from semink.handwriting.normalize import normalize
from semink.ink.trace import Trace, ranks_within

Random = np.random.Generator

WRITING_DRIFT = np.array([0.8, 1.0])  # a stroke of unknown direction is taken to run this way


def distorted(trace: Trace, rng: Random, keeps_dots: bool = False) -> Trace:
    """A normalised variant of the ink. All sizes below are in spreads."""
    trace = reshaped(normalize(trace), rng)
    for chance, change in _HABITS:
        if rng.random() < chance and not (keeps_dots and change is _undotted):
            trace = change(trace, rng)
    trace = normalize(trace)
    # The spread depends on which letters a line happens to hold, so the model must not trust it.
    return trace.moved_to(trace.points * np.exp(rng.normal(0, 0.12)) + [0, rng.normal(0, 0.1)])


def _hurried(trace: Trace, rng: Random) -> Trace:
    """Fast writing cuts corners and closes small loops."""
    trace = trace.resampled(rng.uniform(0.2, 0.42))
    return trace.smoothed().smoothed()


def _coarse(trace: Trace, rng: Random) -> Trace:
    return trace.resampled(rng.uniform(0.4, 0.9))


def _jittery(trace: Trace, rng: Random) -> Trace:
    trace = trace.resampled(rng.uniform(0.1, 0.3))
    return trace.moved_to(trace.points + rng.normal(0, rng.uniform(0.01, 0.07), trace.points.shape))


def _hooked(trace: Trace, rng: Random) -> Trace:
    """A pen on glass skids as it lands and lifts."""
    points = trace.points.copy()
    ends = np.concatenate([trace.starts, trace.starts + trace.counts - 1])
    ends = ends[rng.random(len(ends)) < 0.5]
    points[ends] += rng.normal(0, rng.uniform(0.1, 0.35), (len(ends), 2))
    return trace.moved_to(points)


def _dragged(trace: Trace, rng: Random) -> Trace:
    """Some short pen lifts become ink, which turns print into half-joined writing."""
    starts = trace.starts[1:]
    jumps = np.hypot(*(trace.points[starts] - trace.points[starts - 1]).T)
    kept = starts[(jumps > 2.6) | (rng.random(len(starts)) > rng.uniform(0.2, 0.8))]
    return Trace(trace.points, np.diff(kept, prepend=0, append=len(trace.points)))


def _broken(trace: Trace, rng: Random) -> Trace:
    """The pen skips, which turns joined writing into pieces."""
    cuts = np.flatnonzero(rng.random(len(trace.points)) < rng.uniform(0.003, 0.02))
    starts = np.union1d(trace.starts, cuts)
    return Trace(trace.points, np.diff(starts, append=len(trace.points)))


def _reversed(trace: Trace, rng: Random) -> Trace:
    """People differ in which way they draw a stroke, and a flattened PDF does not say."""
    turned = np.repeat(rng.random(len(trace.counts)) < rng.uniform(0.05, 0.5), trace.counts)
    ranks = ranks_within(trace.counts)
    ranks = np.where(turned, np.repeat(trace.counts, trace.counts) - 1 - ranks, ranks)
    return trace.moved_to(trace.points[np.repeat(trace.starts, trace.counts) + ranks])


def _shuffled(trace: Trace, rng: Random) -> Trace:
    count = len(trace.counts)
    return trace.reordered(np.argsort(np.arange(count) + rng.normal(0, 0.8, count)))


def _traced(trace: Trace, rng: Random) -> Trace:
    """As recovered from a flattened PDF: ink that retraces itself is lost, and so is the order."""
    trace = trace.resampled(0.2)
    if rng.random() < 0.5:
        x, y = trace.points.T
        retraced = np.zeros(len(x), dtype=np.bool_)
        for lag in range(3, min(24, len(x))):
            retraced[lag:] |= np.hypot(x[lag:] - x[:-lag], y[lag:] - y[:-lag]) < 0.17
        lost = retraced & np.roll(retraced, 1) & np.roll(retraced, -1)
        lost[trace.starts] = lost[trace.starts + 1] = False
        begins = np.roll(lost, 1)
        begins[trace.starts] = True
        starts = np.flatnonzero(begins[~lost])
        trace = Trace(trace.points[~lost], np.diff(starts, append=(~lost).sum()))
    strokes = [s[::-1] if (s[-1] - s[0]) @ WRITING_DRIFT < 0 else s for s in trace.strokes()]
    return Trace.of(sorted(strokes, key=lambda s: s[:, 0].min() + s[:, 0].mean()))


def _undotted(trace: Trace, rng: Random) -> Trace:
    high_and_small = (np.add.reduceat(trace.step_lengths(), trace.starts) < 0.8) & (
        trace.points[trace.starts, 1] < -1.2
    )
    kept = np.flatnonzero(~high_and_small | (rng.random(len(trace.counts)) < 0.3))
    return trace.reordered(kept) if len(kept) else trace


_HABITS = [
    (0.12, _undotted),
    (0.15, _dragged),
    (0.25, _hurried),
    (0.12, _broken),
    (0.10, _reversed),
    (0.08, _shuffled),
    (0.10, _traced),
    (0.20, _hooked),
    (0.10, _coarse),
    (0.15, _jittery),
]
