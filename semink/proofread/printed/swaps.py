"""S-curves: over some words and under others."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from semink.ink.box import Box
from semink.ink.forms import Wave, as_arc, as_wave
from semink.ink.trace import Points
from semink.page.printed import Line, Word
from semink.proofread.printed.direct import MOST_PIECES, each_mark
from semink.proofread.printed.marked_page import Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import letter_edge, overshoot, word_at, words_within

# In line heights.
LOBE_CLEARANCE = 0.2  # from the middle of the small letters
HEIGHTS = (0.6, 3.0)
TOUCHING = 0.15
END_SLACK = 0.5  # between the end of a bow and that of its words
BOW_RISES = (0.25, 1.3)  # from the middle of the small letters to its crest
USUAL_RISE = 0.6
LEAST_BEND = 0.4

STRIKE_WANDER = 0.01  # of its length
SPANNED_SHARE = 0.4  # of a word's width
KEPT_SHARE = 0.75  # where the curve only runs through it
SHALLOWEST_BOW = 0.04  # of its span
MOST_KEPT_WORDS = 6


@dataclass(frozen=True)
class _Bow:
    strokes: Group
    line: Line
    words: list[Word]
    is_over: bool


def find_swaps(marked: MarkedPage) -> list[Request]:
    return each_mark(marked, _as_swap, alone=False) + _parted_swaps(marked)


def _as_swap(marked: MarkedPage, curve: Points, box: Box) -> Request | None:
    line = marked.line_at(*box.centre)
    if not line or not HEIGHTS[0] < box.height / marked.unit < HEIGHTS[1]:
        return None
    leads_away = overshoot(line, box) > END_SLACK * marked.unit  # as a strike with its leader does
    if leads_away or _is_slanted_strike(marked, curve):
        return None
    axis = (axis_of(line) + box.centre[1]) / 2
    wave = as_wave(curve, axis, max(LOBE_CLEARANCE * marked.unit, box.height / 5))
    if not wave:
        return None
    words = words_within(line, wave.first[0], wave.last[1], SPANNED_SHARE)
    share = SPANNED_SHARE if wave.returns else KEPT_SHARE
    kept = [w for w in words_within(line, wave.first[1], wave.last[0], share) if w in words[1:-1]]
    left, right = (kept[0].box.x0, kept[-1].box.x1) if kept else (wave.middle,) * 2
    first = [word for word in words if word.box.centre[0] < left]
    last = [word for word in words if word.box.centre[0] > right]
    if first and last:
        return _of_words(marked, first, last, (box,))
    return _of_letters(marked, word_at(line, wave.middle), wave, box)


def _is_slanted_strike(marked: MarkedPage, curve: Points) -> bool:
    """It too passes under one word and over the next, but it hardly bends."""
    x, y = (curve - curve.mean(axis=0)).T
    bend = np.ptp(y - x * (x @ y) / max(x @ x, 1e-9))
    return bool(bend < LEAST_BEND * marked.unit + STRIKE_WANDER * np.ptp(x))


def _of_words(
    marked: MarkedPage, first: list[Word], last: list[Word], boxes: tuple[Box, ...]
) -> Request:
    one, other = (marked.text.range_of(side[0], side[-1]) for side in (first, last))
    is_broken = last[0].index > first[-1].index + 1
    return Request("broken_swap" if is_broken else "swap", one, boxes, other=other)


def _of_letters(marked: MarkedPage, word: Word, wave: Wave, box: Box) -> Request | None:
    """Without hooks, the same shape inside a word asks for a space."""
    cuts = [letter_edge(word, x) for x in (wave.first[0], wave.middle, wave.last[1])]
    if not wave.hooked or not cuts[0] < cuts[1] < cuts[2]:
        return None
    start, middle, end = (marked.text.offset(word, cut) for cut in cuts)
    return Request("swap", (start, middle), (box,), other=(middle, end))


def _parted_swaps(marked: MarkedPage) -> list[Request]:
    """The two halves of the curve, with the pen lifted over the words that stay."""
    bows = [
        bow for group in marked.groups(marked.free(), TOUCHING) if (bow := _as_bow(marked, group))
    ]
    requests = []
    for one, other in combinations(sorted(bows, key=lambda bow: bow.words[0].index), 2):
        kept = other.words[0].index - one.words[-1].index - 1
        is_pair = one.line is other.line and one.is_over != other.is_over
        strokes = one.strokes + other.strokes
        if is_pair and 0 <= kept <= MOST_KEPT_WORDS and marked.taken.isdisjoint(strokes):
            marked.taken.update(strokes)
            requests.append(_of_words(marked, one.words, other.words, (marked.box(strokes),)))
    return requests


def _as_bow(marked: MarkedPage, group: Group) -> _Bow | None:
    box, curve = (
        marked.box(group),
        marked.curve(group) if len(group) <= MOST_PIECES else None,
    )
    kind = None if curve is None else as_arc(curve, SHALLOWEST_BOW)
    if not kind or box.height < LOBE_CLEARANCE * marked.unit:
        return None
    up = 1 if kind == "cap" else -1
    crest = box.y0 if kind == "cap" else box.y1
    line = marked.line_at(box.centre[0], crest + up * max(box.height / 2, marked.unit * USUAL_RISE))
    if not line or not BOW_RISES[0] < (axis_of(line) - crest) * up / marked.unit < BOW_RISES[1]:
        return None
    words = words_within(line, box.x0, box.x1, KEPT_SHARE)
    if not words:
        return None
    slack = max(abs(words[0].box.x0 - box.x0), abs(words[-1].box.x1 - box.x1))
    return _Bow(group, line, words, kind == "cap") if slack < END_SLACK * marked.unit else None
