"""The printed words that a band, a line, a loop or a side bar marks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.annotation import Mark
from semink.analysis.print_index import PrintIndex, words_between
from semink.ink.box import Box
from semink.ink.shapes import Shape, is_rule
from semink.ink.trace import Points, Trace
from semink.page.printed import Line, Word

CIRCLED_SHARE = 0.35  # of a word's letters
HULL_DIRECTIONS = np.exp(2j * np.pi * np.arange(16) / 16)
# Heights within a printed line, from 0 at the font's top to 1 at its foot.
HIGHEST_STRIKE, USUAL_STRIKE, LOWEST_STRIKE = 0.1, 0.55, 0.7
USUAL_UNDERLINE, LOWEST_UNDERLINE = 0.85, 1.65
SAME_ROW = 0.25
# In line heights.
SURVEY_LINES = 0.3  # between the points at which a band's course is followed
REACH_LINES = 0.75  # from a line's middle: a thin band may run under the words
WIDE_BAND_LINES = 0.15  # a band also takes each line whose middle it passes by this much
WIDEST_CAP_LINES = 0.45  # how far the nib's round end counts beyond the stroke's
FARTHEST_BAR_LINES = 8.0
MOST_SURVEY_POINTS = 2000


def circled_words(shapes: Sequence[Shape], print_index: PrintIndex) -> list[Word]:
    """Those within the convex hull, so it does not matter how the loop was drawn."""
    ink = np.concatenate([shape.path for shape in shapes])
    directions = np.array([HULL_DIRECTIONS.real, HULL_DIRECTIONS.imag])
    box, reaches = Box.around(ink), (ink @ directions).max(axis=0)

    def share_inside(word: Word) -> float:
        letters = np.array([(letter.centre[0], word.box.centre[1]) for letter in word.letters])
        return float((letters @ directions <= reaches).all(axis=1).mean())

    shares = {
        word: share_inside(word)
        for line in print_index.lines_in(box)
        for word in line.words
        if word.box.x_overlap(box) > 0
    }
    # A small ring around one letter still means its word.
    least = min(CIRCLED_SHARE, max(shares.values(), default=0) / 2)
    return [word for word, share in shares.items() if share > least]


def ruled_words(
    path: Points, print_index: PrintIndex, usual_depth: float = USUAL_UNDERLINE
) -> tuple[Mark, list[Word]]:
    """What a level line does to the print, and to which words."""
    box, y = Box.around(path), float(np.median(path[:, 1]))
    options = []
    for line in print_index.lines_in(box.grown(print_index.line_height)):
        touched = [word for word in line.words if word.box.contains(box.centre[0], y)]
        if words := words_between(line.words, box.x0, box.x1) or touched:
            middle = words[len(words) // 2].box
            depth = (y - middle.y0) / max(middle.height, 1)
            if HIGHEST_STRIKE < depth < LOWEST_UNDERLINE:
                options.append((abs(depth - usual_depth), depth, words))
    if not options:
        return "underline", []
    _, depth, words = min(options, key=lambda option: option[0])
    # One line of print may be several to the layout, as in a table's row.
    words = [word for _, other, row in options if abs(other - depth) < SAME_ROW for word in row]
    return "strike" if depth < LOWEST_STRIKE else "underline", words


def banded_words(band: Shape, print_index: PrintIndex) -> list[Word]:
    """The words that a highlighter's stroke covers."""
    radius, height = band.stroke.width / 2, print_index.line_height
    lines = print_index.lines_in(band.box.grown(max(radius, height / 2)))
    if not lines:
        return []
    spacing = max(SURVEY_LINES * height, band.length / MOST_SURVEY_POINTS)
    x, y = Trace.of([band.stroke.points]).resampled(spacing).points.T
    x0, y0, x1, y1 = np.array([line.box for line in lines]).T[:, :, None]
    off = np.where((x > x0 - radius) & (x < x1 + radius), np.abs(y - (y0 + y1) / 2), np.inf)
    on = (off == off.min(axis=0)) & (off < np.maximum(REACH_LINES * (y1 - y0), radius))
    if band.box.height < height and is_rule(band):  # a band that drifts still means one line
        main = on.sum(axis=1).argmax()
        on = np.isfinite(off) & (np.arange(len(lines)) == main)[:, None] & on[main].any()
    on |= off < radius - WIDE_BAND_LINES * (y1 - y0)
    runs = [(line, x[hits]) for line, hits in zip(lines, on, strict=True) if hits.any()]
    cap = min(radius, WIDEST_CAP_LINES * height)
    return [word for line, xs in runs for word in _covered(line, xs.min(), xs.max(), cap)]


def _covered(line: Line, left: float, right: float, cap: float) -> list[Word]:
    clipped = {word.index for word in words_between(line.words, left, right)}
    return [
        w for w in line.words if w.index in clipped or left - cap < w.box.centre[0] < right + cap
    ]


def barred_words(bar: Box, print_index: PrintIndex) -> list[Word]:
    lines = print_index.lines_beside(bar)
    is_near = any(
        bar.distance_to(line.box) < FARTHEST_BAR_LINES * print_index.line_height for line in lines
    )
    return [word for line in lines for word in line.words] if is_near else []
