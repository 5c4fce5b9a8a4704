"""Strikes, crosses, loops and scribbles, told from the bars and loops of the letters themselves.

What sets a deletion apart is that it lies on top of writing that is whole without it. A mark that
the writer went back to add needs less evidence than one made in the flow of writing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from semink.analysis.corrections.detector import Correction, Figure, MarkDetector
from semink.analysis.corrections.normalized_ink import SPACING
from semink.analysis.corrections.profile import Profile
from semink.ink.box import Box
from semink.ink.curves import length_of, rightwards, self_crossings, span_of, swings
from semink.ink.forms import as_scribble, is_cross, is_line, is_ring, slope_of

# In x-heights.
NARROWEST_MARK = 0.55
OFF_ROW = 1.3  # from the axis to a mark's middle
LETTER_INK = 0.9  # the least that a mark must cover
LETTER_WIDTH = 0.7
NARROWEST_SCRIBBLE = 1.05
SHORT_WORD = 1.4
WIDE_MARK = 2.6  # wider than any letter that could be taken for a mark
LONG_STRIKE = 3.4  # longer than the bar across "the" or "tt"
WORD_END_SLACK = 0.6
END_TO_END = 0.2  # a bar seldom comes this near to both ends of its word
STRIKE_CLEARANCE = 0.12  # ink this far from a strike lies above or below it
BAR_RISE = 0.72  # above the foot of the small letters
WAVY_HEIGHT = 0.8
FLATTEST_LOOP = 0.75
SMALLEST_LETTER_LOOP = 1.15  # in height; a smaller one is a letter that was written over

STRIKE_DEGREES = 35
STRIKE_SPLIT = 0.55  # share of the inked columns with ink on both sides of the strike
STRIKE_BALANCE = 0.17  # share of the ink on its emptier side
EVEN_BALANCE = 0.33
RING_OPENING = 0.45  # of its width
WAVY_DETOUR = 1.4  # length over width
LOOP_SWINGS = 4  # in x or y: a loop is a simpler figure than a word
HIDDEN_SHARE = 0.7  # of a mark's width that has writing under it
WORD_DENSITY = 1.4  # length of ink for each unit of width
STEM_CUTS = 2  # crossings of one looped stem
WORD_CUTS = 4
SCRIBBLE_CUTS = 10


class _Verdict(Enum):
    WRITING = auto()
    DELETION = auto()
    DELETION_IF_REPLACED = auto()  # it takes new text above it to be sure


@dataclass(frozen=True)
class _Cover:
    """How a figure lies on the writing."""

    is_filled: bool  # there is writing under most of its width
    density: float
    cuts: int
    shortfall: float  # from its ends to those of the words
    is_curved: bool  # what it crosses is more than the straight lines of a # or a *
    is_on_top: bool  # and was written before it, for all that is known

    @property
    def whole_words(self) -> bool:
        return self.shortfall < WORD_END_SLACK


def find_deletions(detector: MarkDetector) -> list[Correction]:
    found: list[Correction] = []
    for figure, is_crossed in _suspects(detector):
        profile = detector.profile(figure.strokes, *figure.box.centre)
        verdict = _judge(detector, figure, profile, is_crossed)
        if verdict is not _Verdict.WRITING:
            span, sure = (figure.box.x0, figure.box.x1), verdict is _Verdict.DELETION
            found.append(
                Correction("delete", figure.strokes, profile.row, span, late=figure.late, sure=sure)
            )
            if sure:
                detector.taken.update(figure.strokes)
    return _united([one for one in found if one.sure or detector.taken.isdisjoint(one.marks)])


def _suspects(detector: MarkDetector) -> Iterator[tuple[Figure, bool]]:
    """Crosses first, so that their halves are not judged apart."""
    singles = {f.strokes[0]: f for f in detector.figures() if len(f.strokes) == 1}
    for stroke, first in singles.items():
        second = singles.get(stroke + 1)
        if not second or first.box.distance_to(second.box) or stroke in detector.taken:
            continue
        box = Box.union([first.box, second.box])
        if box.width > NARROWEST_MARK and is_cross(first.curve, second.curve):
            path = np.concatenate([first.path, second.path])
            yield Figure((stroke, stroke + 1), path, box, first.late), True
    for figure in detector.figures():
        if figure.box.width > NARROWEST_MARK and (
            len(figure.strokes) == 1 or _is_long_and_late(figure)
        ):
            yield figure, False


def _is_long_and_late(figure: Figure) -> bool:
    """Short strokes that happen to meet, such as the bars of "ff", do not make one mark."""
    return figure.late and (figure.box.width > WIDE_MARK or figure.box.height > SHORT_WORD)


def _judge(detector: MarkDetector, figure: Figure, profile: Profile, is_crossed: bool) -> _Verdict:
    cover = _cover(detector, figure, profile)
    is_closed = span_of(figure.curve) < RING_OPENING * figure.box.width  # a pigtail's ends part
    if cover is None or (is_closed and is_ring(figure.curve)):
        return _Verdict.WRITING
    if is_crossed:
        return _judge_loop(figure, cover)
    if _is_strike_shaped(figure):
        return _judge_strike(figure, profile, cover)
    if is_line(figure.curve):  # a slash through one letter, or the second stroke of an x
        return _Verdict.DELETION_IF_REPLACED if figure.late else _Verdict.WRITING
    is_simple = all(len(swings(axis, np.ptp(axis) / 5)) <= LOOP_SWINGS for axis in figure.curve.T)
    if is_simple and self_crossings(figure.curve):
        return _judge_loop(figure, cover)
    return _judge_scribble(figure, cover)


def _cover(detector: MarkDetector, figure: Figure, profile: Profile) -> _Cover | None:
    box = figure.box
    if abs(box.centre[1] - profile.row.axis(box.centre[0])) > OFF_ROW:
        return None
    crossed = detector.crossed(figure, profile)
    if len(crossed) < STEM_CUTS - figure.late:
        return None
    under = profile.ink_between(box.x0, box.x1)
    if len(under) * SPACING < LETTER_INK:
        return None
    is_curved = not all(is_line(detector.ink.paths[stroke]) for stroke in crossed)
    return _Cover(
        is_filled=bool(np.ptp(under[:, 0]) > HIDDEN_SHARE * (box.width - LETTER_WIDTH)),
        density=len(under) * SPACING / box.width,
        cuts=len(crossed),
        shortfall=max(map(profile.to_space, (box.x0, box.x1))),
        is_curved=is_curved,
        is_on_top=is_curved
        and (max(crossed) < figure.strokes[0] or not detector.layout.is_ordered),
    )


def _is_strike_shaped(figure: Figure) -> bool:
    box = figure.box
    is_wavy = box.height < WAVY_HEIGHT < box.width / 3
    if is_wavy and length_of(figure.curve) < WAVY_DETOUR * box.width:
        return True
    return is_line(figure.curve) and abs(slope_of(figure.curve)) < STRIKE_DEGREES


def _judge_strike(figure: Figure, profile: Profile, cover: _Cover) -> _Verdict:
    """A t-bar has ink above it only at the stem; a strike has, all along."""
    box = figure.box
    split, balance = _division(figure, profile)
    divides = split >= STRIKE_SPLIT and balance >= STRIKE_BALANCE
    if box.width > LONG_STRIKE and cover.cuts > WORD_CUTS:
        is_dense = cover.cuts > max(box.width, WORD_CUTS + STEM_CUTS)
        if divides or (is_dense and cover.whole_words):
            return _Verdict.DELETION
    is_high = profile.band(box.x0, box.x1)[1] - figure.curve[:, 1].mean() > BAR_RISE
    is_word = cover.whole_words and box.width > SHORT_WORD and cover.is_curved
    is_full = cover.shortfall < END_TO_END or box.width > LONG_STRIKE
    if figure.late and is_word and is_full and cover.cuts > STEM_CUTS:
        is_underline = balance < STRIKE_BALANCE and not is_high
        return _Verdict.DELETION_IF_REPLACED if is_underline else _Verdict.DELETION
    if is_high and not (is_word and balance > EVEN_BALANCE):
        return _Verdict.DELETION_IF_REPLACED if is_word and figure.late else _Verdict.WRITING
    least_cuts = WORD_CUTS - figure.late if is_word else WORD_CUTS + 1
    is_clear = cover.is_curved and (figure.late or (is_word and cover.is_on_top and not is_high))
    if divides and is_clear and cover.cuts >= least_cuts:
        return _Verdict.DELETION
    return _Verdict.DELETION_IF_REPLACED if figure.late or divides else _Verdict.WRITING


def _division(figure: Figure, profile: Profile) -> tuple[float, float]:
    """The share of columns with ink on both sides, and that of the ink on the emptier side."""
    box = figure.box
    x, y = profile.ink_between(box.x0, box.x1).T
    drops = y - np.interp(x, *rightwards(figure.curve).T)
    columns = (x - box.x0) * max(round(box.width / LETTER_WIDTH), 2) // box.width
    above, below = set(columns[drops < -STRIKE_CLEARANCE]), set(columns[drops > STRIKE_CLEARANCE])
    return len(above & below) / len(set(columns)), float(
        min((drops < 0).mean(), (drops > 0).mean())
    )


def _judge_scribble(figure: Figure, cover: _Cover) -> _Verdict:
    box = figure.box
    is_large = figure.late and box.width > WIDE_MARK and box.height > FLATTEST_LOOP
    is_plain = figure.late and as_scribble(figure.path) == "passes" and box.height > FLATTEST_LOOP
    if is_plain and box.width > NARROWEST_SCRIBBLE and cover.cuts >= WORD_CUTS:
        return _Verdict.DELETION
    if not (cover.is_filled and cover.density > WORD_DENSITY):
        return _Verdict.WRITING
    if not (is_large or as_scribble(figure.path)) or box.width < LETTER_WIDTH:
        return _Verdict.WRITING
    is_word = cover.whole_words and box.width > SHORT_WORD
    least_cuts = WORD_CUTS + STEM_CUTS if figure.late else SCRIBBLE_CUTS
    if cover.cuts >= max(least_cuts, WORD_DENSITY * box.width) and (figure.late or is_word):
        return _Verdict.DELETION
    return _Verdict.DELETION_IF_REPLACED


def _judge_loop(figure: Figure, cover: _Cover) -> _Verdict:
    box = figure.box
    if box.height < FLATTEST_LOOP or not (cover.is_filled or figure.late):
        return _Verdict.WRITING
    if figure.late and (box.width > SHORT_WORD or box.height > SMALLEST_LETTER_LOOP):
        return _Verdict.DELETION
    is_word = cover.is_on_top and cover.whole_words and box.width > SHORT_WORD
    is_wide = box.width > WIDE_MARK and cover.density > WORD_DENSITY and cover.cuts > WORD_CUTS
    if (is_wide and cover.whole_words and cover.is_curved) or (is_word and cover.cuts >= WORD_CUTS):
        return _Verdict.DELETION
    return _Verdict.DELETION_IF_REPLACED


def _united(found: list[Correction]) -> list[Correction]:
    """Several marks on the same writing are one deletion. A doubtful one cannot widen it."""
    united: list[Correction] = []
    for one in sorted(found, key=lambda one: not one.sure):
        for number, other in enumerate(united):
            shared = min(one.span[1], other.span[1]) - max(one.span[0], other.span[0])
            needed = 0 if one.sure else (one.span[1] - one.span[0]) / 2
            if one.row is other.row and shared > needed:
                span = min(one.span[0], other.span[0]), max(one.span[1], other.span[1])
                marks = tuple(sorted({*other.marks, *one.marks}))
                united[number] = replace(other, marks=marks, span=span if one.sure else other.span)
                break
        else:
            united.append(one)
    return united
