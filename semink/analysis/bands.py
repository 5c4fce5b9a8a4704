"""Highlighter strokes that are bands, not letters: people also write with a highlighter."""

from __future__ import annotations

import numpy as np

from semink.analysis.passages import PenMark
from semink.analysis.print_index import PrintIndex, words_between
from semink.ink.outlines import is_rule
from semink.ink.scene import Scene
from semink.ink.shapes import Shape
from semink.ink.trace import Trace
from semink.page.printed import Line, Word

SURVEY_LINES = 0.3  # between the points at which a band's course is followed
MOST_SURVEY_POINTS = 2000
OVER_PRINT = 0.5  # of a band's course
SWEEP_TRAVEL = 2.0  # sideways against up and down, of a band that sweeps to and fro
FILLED_BOX = 0.9  # of a patch that is coloured in, as ink over its box's area
REACH_LINES = 0.75  # from a line's middle: a thin band may run under the words
WIDE_BAND_LINES = 0.15  # a band also takes each line whose middle it passes by this much
WIDEST_CAP_LINES = 0.45  # how far the nib's round end counts beyond the stroke's
CROSSBAR_LETTERS = 2.5  # a stroke that is shorter than this, among letters, is part of one
LEAST_BARE_WIDTHS = 2.5  # the length of a band that has no print under it


def take_bands(scene: Scene, print_index: PrintIndex) -> list[PenMark]:
    """`scene` holds the page's highlighter strokes."""
    covered = {shape: _words_under(shape, print_index) for shape in scene.free}
    bands = {shape for shape, words in covered.items() if words and _is_band(shape)}
    marks = []
    for shape, words in covered.items():
        is_bare = is_rule(shape) and shape.span > LEAST_BARE_WIDTHS * shape.stroke.width
        if shape in bands or is_bare:
            letters = [letter for letter in scene.letters_by(shape) if _is_written(letter, bands)]
            if not any(_is_part_of(shape, letter) for letter in letters):
                marks.append(PenMark("highlight", (shape,), tuple(words)))
    scene.take(mark.shapes[0] for mark in marks)
    return marks


def _is_band(shape: Shape) -> bool:
    sideways, upright = np.abs(np.diff(shape.path, axis=0)).sum(axis=0)
    width = shape.stroke.width
    is_filled = (shape.length + width) * width > FILLED_BOX * shape.box.grown(width / 2).area
    return bool(sideways > SWEEP_TRAVEL * upright or (is_filled and not is_rule(shape, np.pi / 2)))


def _is_written(letter: Shape, bands: set[Shape]) -> bool:
    return letter not in bands and not is_rule(letter) and letter.span > letter.stroke.width


def _is_part_of(shape: Shape, letter: Shape) -> bool:
    is_close = shape.box.distance_to(letter.box) < letter.size / 2
    return is_close and shape.span < CROSSBAR_LETTERS * letter.size


def _words_under(shape: Shape, print_index: PrintIndex) -> list[Word]:
    """The words that it covers; none if it runs mostly over bare paper."""
    radius = shape.stroke.width / 2
    lines = print_index.lines_in(shape.box.grown(max(radius, print_index.line_height / 2)))
    if not lines:
        return []
    spacing = max(SURVEY_LINES * print_index.line_height, shape.length / MOST_SURVEY_POINTS)
    x, y = Trace.of([shape.stroke.points]).resampled(spacing).points.T
    x0, y0, x1, y1 = np.array([line.box for line in lines]).T[:, :, None]
    off = np.where((x > x0 - radius) & (x < x1 + radius), np.abs(y - (y0 + y1) / 2), np.inf)
    reach = np.maximum(REACH_LINES * (y1 - y0), radius)
    on = (off == off.min(axis=0)) & (off < reach)
    if is_rule(shape) and shape.box.height < print_index.line_height:
        # A band that drifts still means one line.
        main = on.sum(axis=1).argmax()
        on = np.isfinite(off) & (np.arange(len(lines)) == main)[:, None] & on[main].any()
    on |= off < radius - WIDE_BAND_LINES * (y1 - y0)
    runs = [(line, x[hits]) for line, hits in zip(lines, on, strict=True) if hits.any()]
    if on.any(axis=0).mean() < OVER_PRINT and not is_rule(shape):
        return []
    cap = min(radius, WIDEST_CAP_LINES * print_index.line_height)
    return [word for line, xs in runs for word in _covered(line, xs.min(), xs.max(), cap)]


def _covered(line: Line, left: float, right: float, cap: float) -> list[Word]:
    clipped = {word.index for word in words_between(line.words, left, right)}
    return [
        w for w in line.words if w.index in clipped or left - cap < w.box.centre[0] < right + cap
    ]
