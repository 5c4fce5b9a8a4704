"""Bring a line of ink to a standard position, size and stroke order.

The unit of the result is the *spread*: the standard deviation of the ink's height about the
line's axis. A small letter such as "o" is about 2.5 spreads tall.
"""

from __future__ import annotations

from bisect import bisect

import numpy as np

from semink.ink.trace import Trace

SURVEY_POINTS = 600  # evenly spaced points on which slope and spread are measured
TRUSTED_SLOPE_ASPECT = 5.0  # x spread over y spread at which half of the fitted slope is believed
FLATTEST_ASPECT = 120.0  # x spread over y spread; stops a ruler-straight line from blowing up
FLATTEST_STROKE = 0.02  # least spread, as a share of the ink's length per stroke
STEM_STEP_SPREADS = 0.3
LEAST_STEM_SLOPE = 0.7
ORDER_SLACK_SPREADS = 0.3  # strokes this near in x keep the order in which they were written


def normalize(trace: Trace) -> Trace:
    """The line levelled, centred on y = 0, measured in spreads, and ordered left to right."""
    return _in_reading_order(_levelled(trace))


def upright(line: Trace) -> Trace:
    """A normalised line sheared so that its stems stand straight."""
    even = line.resampled(STEM_STEP_SPREADS)
    dx, dy = np.diff(even.points, axis=0).T
    in_stem = (even.step_lengths()[1:] > 0) & (np.abs(dy) > LEAST_STEM_SLOPE * np.abs(dx))
    lean = (dx * np.sign(dy))[in_stem].sum() / (np.abs(dy[in_stem]).sum() or 1)
    return line.moved_to(line.points @ np.array([[1, 0], [-lean, 1]]))


def _levelled(trace: Trace) -> Trace:
    length = float(trace.step_lengths().sum())
    survey = trace.resampled(length / SURVEY_POINTS).points if length else trace.points
    centre = survey.mean(axis=0)
    x, y = (survey - centre).T
    angle = _slope_angle(float(x @ x), float(x @ y), float(y @ y))
    cos, sin = np.cos(angle), np.sin(angle)
    spread = max(
        float(np.std(y * cos - x * sin)),
        float(np.std(x)) / FLATTEST_ASPECT,
        FLATTEST_STROKE * length / len(trace.counts) if len(trace.counts) < 3 else 0.0,
    )
    turn = np.array([[cos, -sin], [sin, cos]])
    return trace.moved_to((trace.points - centre) @ turn / (spread or 1.0))


def _slope_angle(xx: float, xy: float, yy: float) -> float:
    """The fitted slope, shrunk for short words, whose ascenders would tilt the fit."""
    if not xx:
        return 0.0
    residual = max(yy - xy * xy / xx, 0.0)
    trust = xx**2 / (xx**2 + (TRUSTED_SLOPE_ASPECT**2 * residual) ** 2)
    return float(np.arctan(xy / xx)) * trust


def _in_reading_order(trace: Trace) -> Trace:
    """Writing order, except that a late dot or bar goes before whatever lies wholly right of it."""
    lefts = np.minimum.reduceat(trace.points[:, 0], trace.starts).tolist()
    rights = np.maximum.reduceat(trace.points[:, 0], trace.starts).tolist()
    order: list[int] = []
    furthest: list[float] = []  # the greatest left edge up to each place in `order`
    for stroke, (left, right) in enumerate(zip(lefts, rights, strict=True)):
        place = bisect(furthest, right + ORDER_SLACK_SPREADS)
        order.insert(place, stroke)
        furthest.insert(place, max(left, furthest[place - 1]) if place else left)
    return trace.reordered(np.array(order, dtype=np.intp))
