"""Marks whose shape says all: merge, separate and the plain strike."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from semink.analysis.networks.roles import Role
from semink.analysis.sorted_ink import InkGroup
from semink.ink.box import Box
from semink.ink.curves import evenly, length_of, span_of, swings
from semink.ink.forms import SCRIBBLE_SWING, as_arc, as_scribble, as_step, is_line, slope_of
from semink.ink.lines import TextLine
from semink.ink.shapes import Shape, box_around
from semink.ink.trace import Points
from semink.proofread.printed.marked_page import PEN_LIFT, Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import (
    nearest_gap,
    overshoot,
    place_of_cover,
    word_at,
    words_within,
)

# In line heights.
ALONE = 0.3  # from other ink; a stroke nearer than this may be a letter
STRIKE_BAND = (-0.3, 0.19)  # about the middle of the small letters, downward
STRIKE_HEIGHT = 1.3
TALLEST_STRIKE = 2.0
SHORTEST_STRIKE = 0.3
LONG_STRIKE = 1.2
OVERSHOOT = 1.2
WAVY_HEIGHT = 0.5
ARC_WIDTHS = (0.3, 3.5)
ARC_REACH = 0.95  # from the middle of the small letters to its ends
DIVIDER_HEIGHTS = (0.6, 3.0)
WIDEST_BLOT = 1.5
INSIDE_WORD = 0.08
ON_LETTERS, OFF_LETTERS = 0.25, 0.55  # from the middle of the small letters
SHORTEST_DASH = 0.5

COVERED_SHARE = 0.7  # of a strike, by printed words
SCRIBBLE_TURNS = 5
CLOSED_TURNS = 8
ARC_OFF_CENTRE = 0.4  # of its width
MOST_PIECES = 7
UPRIGHT_DEGREES = 58
BLOT_DETOUR = 3.8  # length over size
WAVY_DETOUR = 1.5  # length over width

Finder = Callable[[MarkedPage, Points, Box], Request | None]


def find_strikes(marked: MarkedPage) -> list[Request]:
    """Those that the analysis found, and plain ones that it took for a part of some writing."""
    requests = []
    strikes = [g.shapes for g in marked.ink.having(Role.STRIKE) if not _is_cross(marked, g)]
    for shapes in strikes + [_strikes_among(marked, line) for line in marked.ink.lines]:
        for stroke in marked.free_of(shapes):
            box = marked.strokes[stroke].box
            x, y = marked.curves[stroke].mean(axis=0).tolist()
            line = marked.line_at(x, y, slack=0)
            if line and box.height < TALLEST_STRIKE * marked.unit:
                place = place_of_cover(marked, line, box)
                requests.append(Request("delete", place.words, (box,), place.letters))
                marked.taken.add(stroke)
    requests += each_mark(marked, _as_long_strike, alone=False)
    return requests + each_mark(marked, _as_strike, alone=True)


def _strikes_among(marked: MarkedPage, ink: TextLine) -> Sequence[Shape]:
    """A strike is drawn just before its new words, and so is easily taken for one of them."""
    if _is_blot(marked, ink):
        return ink.shapes
    on_print = [shape for shape in ink.shapes if _drop_from_letters(marked, shape.box) < ON_LETTERS]
    rest = [shape for shape in ink.shapes if shape not in on_print]
    if not on_print or (rest and not _is_apart(marked, box_around(rest), on_print[0].box)):
        return ()

    def is_strike(shape: Shape) -> bool:
        curve = evenly(shape.stroke.points)
        is_closed = not rest and span_of(curve) < shape.span / 2  # perhaps a star or a ring
        is_dash = bool(rest) and shape.box.width > SHORTEST_DASH * marked.unit and _is_dash(curve)
        return is_dash or _swings_of(curve) >= (CLOSED_TURNS if is_closed else SCRIBBLE_TURNS)

    return list(filter(is_strike, on_print))


def _drop_from_letters(marked: MarkedPage, box: Box) -> float:
    """How far its middle is from that of the printed letters under it; infinite if none are."""
    line = marked.line_at(*box.centre, slack=0)
    if not line or box.height > STRIKE_HEIGHT * marked.unit:
        return math.inf
    covered = sum(max(box.x_overlap(word.box), 0) for word in line.words)
    is_on = covered > COVERED_SHARE * box.width
    return abs(box.centre[1] - axis_of(line)) / marked.unit if is_on else math.inf


def _is_apart(marked: MarkedPage, text: Box, strike: Box) -> bool:
    return abs(text.centre[1] - strike.centre[1]) > OFF_LETTERS * marked.unit


def _is_dash(curve: Points) -> bool:
    width, height = np.ptp(curve, axis=0)
    return bool(width > 1.5 * height and length_of(curve) < 3 * width and not as_arc(curve))


def _swings_of(curve: Points) -> int:
    return max(len(swings(axis, SCRIBBLE_SWING * np.ptp(axis))) for axis in curve.T)


def _is_blot(marked: MarkedPage, ink: TextLine) -> bool:
    """One stroke over a letter or two, with more ink than any letter has."""
    box, line = ink.box, marked.line_at(*ink.box.centre, slack=0)
    if len(ink.shapes) > 1 or not line or not box.y0 < axis_of(line) < box.y1:
        return False
    is_dense = ink.length > BLOT_DETOUR * max(box.width, box.height)
    return is_dense and box.width < WIDEST_BLOT * marked.unit


def _is_cross(marked: MarkedPage, group: InkGroup) -> bool:
    """It may stand for its copy in a margin, which was then not found."""
    curves = [marked.curves[stroke] for stroke in marked.numbers_of(group.shapes)]
    return any(is_line(c) and abs(slope_of(c)) > 90 - UPRIGHT_DEGREES for c in curves) and any(
        marked.clearance((stroke,)) < INSIDE_WORD for stroke in marked.numbers_of(group.shapes)
    )


def find_spacing(marked: MarkedPage) -> list[Request]:
    """Both arcs of a pair give the same request, and are joined later."""
    return each_mark(marked, _as_merge, alone=True) + each_mark(marked, _as_separation, alone=True)


def each_mark(marked: MarkedPage, finder: Finder, alone: bool) -> list[Request]:
    """With `alone`, no other ink may lie near, unless it is such a mark too."""
    requests: list[Request] = []
    for group in marked.groups(marked.free(), ALONE if alone else PEN_LIFT):
        found = {parts: _ask(marked, finder, parts) for parts in _pieces(group)}
        chosen = [group] if found.get(group) else [p for p in found if len(p) == 1 and found[p]]
        if not alone or sum(map(len, chosen)) == len(group):
            requests += filter(None, map(found.get, chosen))
            marked.taken.update(stroke for parts in chosen for stroke in parts)
    return requests


def _pieces(group: Group) -> Iterator[Group]:
    if 1 < len(group) <= MOST_PIECES:
        yield group
    yield from ((stroke,) for stroke in group)


def _ask(marked: MarkedPage, finder: Finder, group: Group) -> Request | None:
    curve = None if marked.prose.issuperset(group) else marked.curve(group)
    return None if curve is None else finder(marked, curve, marked.box(group))


def _as_strike(marked: MarkedPage, curve: Points, box: Box) -> Request | None:
    x, y = curve.mean(axis=0).tolist()
    line = marked.line_at(x, y, slack=0)
    if not line or box.width < SHORTEST_STRIKE * marked.unit:
        return None
    height = line.box.height
    is_wavy = box.height < WAVY_HEIGHT * height and length_of(curve) < WAVY_DETOUR * box.width
    is_straight = is_line(curve) and abs(slope_of(curve)) < 90 - UPRIGHT_DEGREES
    if not (is_straight or (is_wavy and box.width > 3 * box.height) or _is_scribble(curve)):
        return None
    if not STRIKE_BAND[0] < (y - axis_of(line)) / height < STRIKE_BAND[1]:
        return None
    leads_away = overshoot(line, box) > OVERSHOOT * height  # as a line to a comment does
    if box.height > STRIKE_HEIGHT * height or leads_away:
        return None
    if nearest_gap(marked, line, x)[1] < 0 and not words_within(line, box.x0, box.x1):
        return None
    place = place_of_cover(marked, line, box)
    return Request("delete", place.words, (box,), place.letters)


def _is_scribble(curve: Points) -> bool:
    """A cross, a ring or a star also swings to and fro, but means nothing without its copy."""
    turns = _swings_of(curve)
    is_closed = span_of(curve) < np.ptp(curve[:, 1]) / 2
    return bool(as_scribble(curve)) and turns >= (CLOSED_TURNS if is_closed else SCRIBBLE_TURNS)


def _as_long_strike(marked: MarkedPage, curve: Points, box: Box) -> Request | None:
    """Too long to be a part of any letter, whatever stands near it."""
    is_long = box.width > LONG_STRIKE * marked.unit and box.height < WAVY_HEIGHT * marked.unit
    is_long = is_long and length_of(curve) < WAVY_DETOUR * box.width
    strike = _as_strike(marked, curve, box) if is_long else None
    return strike if strike and not strike.letters else None


def _as_merge(marked: MarkedPage, curve: Points, box: Box) -> Request | None:
    kind = as_arc(curve) if ARC_WIDTHS[0] < box.width / marked.unit < ARC_WIDTHS[1] else None
    if not kind:
        return None
    down = 1 if kind == "cup" else -1
    x, ends = box.centre[0], box.y0 if kind == "cup" else box.y1
    line = marked.line_at(x, ends - down * marked.unit / 3, slack=0)
    if not line or not -ARC_REACH / 3 < (ends - axis_of(line)) * down / marked.unit < ARC_REACH:
        return None
    gaps = [
        (
            abs(middle - x),
            marked.text.ranges[left.index][1],
            marked.text.ranges[right.index][0],
        )
        for left, right in pairwise(line.words)
        if abs((middle := (left.box.x1 + right.box.x0) / 2) - x) < box.width * ARC_OFF_CENTRE
    ]
    return Request("merge", min(gaps)[1:], (box,)) if gaps else None


def _as_separation(marked: MarkedPage, curve: Points, box: Box) -> Request | None:
    line = marked.line_at(*box.centre, slack=0)
    if not line or not DIVIDER_HEIGHTS[0] < box.height / marked.unit < DIVIDER_HEIGHTS[1]:
        return None
    if not box.y0 < axis_of(line) - marked.unit / 8 < axis_of(line) + marked.unit / 8 < box.y1:
        return None
    if is_line(curve) and abs(slope_of(curve)) > UPRIGHT_DEGREES:
        x: float | None = float(curve[np.abs(curve[:, 1] - axis_of(line)).argmin(), 0])
    else:
        x = as_step(curve)
    if x is None or nearest_gap(marked, line, x)[1] < INSIDE_WORD:
        return None
    word = word_at(line, x)
    edges = sorted(range(1, len(word.text)), key=lambda edge: abs(word.letters[edge].x0 - x))
    if not edges:
        return None
    near = [edge for edge in edges[:2] if abs(word.letters[edge].x0 - x) < marked.unit / 3] or edges
    best, second = (marked.text.offset(word, edge) for edge in (near[0], near[:2][-1]))
    return Request("separate", (best, best), (box,), other=(second, second))
