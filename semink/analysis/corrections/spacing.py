"""The marks that need no text: merge, separate and swap."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from semink.analysis.corrections.detector import Correction, Figure, MarkDetector
from semink.analysis.corrections.normalized_ink import SPACING
from semink.analysis.corrections.profile import Profile, Span
from semink.ink.curves import bulge_of, evenly
from semink.ink.forms import Wave, as_arc, as_step, as_wave, is_cross, is_line, slope_of

# In x-heights.
SMALLEST_SWAP = (1.1, 0.9)  # width, height
WORD_SWAP = 3.0  # wider than any two letters that could be taken for one
LOBE_CLEARANCE = 0.3  # from the axis
LETTER_INK = 0.7  # under each lobe, or beside a divider
AT_SPACE = 0.3
ARC_WIDTHS = (0.6, 6.0)
ARC_REACH = 1.7  # from the axis to its ends
LATE_REACH = 0.8  # more, for an arc that was added later
ARC_OVERHANG = 0.15  # beyond the small letters
ARC_DEPTH = 0.7  # or this far from the axis, where tails hide the baseline
ARC_CLEARANCE = 0.35  # the letters' own bows come nearer to the axis
ARC_END_SLACK = 0.45  # between its end and the letter that it joins
NARROWEST_JOINED_GAP = 0.3
LETTER_GAP = 0.8
SHORTEST_DIVIDER = 1.2
DIVIDER_OVERHANG = 0.1  # beyond the small letters, at both ends
CLEAR_OVERHANG = 0.6
TOWERING = 0.2  # beyond every letter near it
DIVIDED_WINDOW = 1.5
STEP_ARM = 0.3

UPRIGHT_DEGREES = 60
PLUMB_DEGREES = 75  # the late stroke of an x leans more
LOBE_PERCENTILE = 35  # of a lobe's points, from its crest
INNER_SHARE = 0.75  # of the writing beside a lobe that is on its inner side


def find_swaps(detector: MarkDetector) -> list[Correction]:
    found = []
    for figure in detector.figures():
        box = figure.box
        if box.width < SMALLEST_SWAP[0] or box.height < SMALLEST_SWAP[1]:
            continue
        wave = as_wave(figure.curve, box.centre[1], min(LOBE_CLEARANCE, box.height / 4))
        if not wave or np.ptp(bulge_of(figure.curve)) < 2 * LOBE_CLEARANCE:
            continue
        profile = detector.profile(figure.strokes, *box.centre)
        if _is_swap(figure, wave, profile):
            first, last = wave.first, wave.last
            if not wave.returns:
                first, last = (first[0], wave.middle), (wave.middle, last[1])
            found.append(Correction("swap", figure.strokes, profile.row, first, last))
            detector.taken.update(figure.strokes)
    return found


def _is_swap(figure: Figure, wave: Wave, profile: Profile) -> bool:
    """Without hooks, and inside a word, the same shape asks for a space."""
    box, (x, y) = figure.box, figure.curve.T
    spans_words = max(map(profile.to_space, (wave.first[0], wave.middle, wave.last[1]))) < AT_SPACE
    if not (wave.hooked or wave.returns or spans_words or box.width > 2 * box.height):
        return False
    ends_over = wave.starts_over == wave.returns
    for (x0, x1), is_over in [(wave.first, wave.starts_over), (wave.last, ends_over)]:
        heights = profile.ink_between(x0, x1)[:, 1]
        if len(heights) * SPACING < LETTER_INK * max(x1 - x0, 1):
            return False
        down = 1 if is_over else -1
        crest = np.percentile(y[(x0 <= x) & (x <= x1)] * down, LOBE_PERCENTILE)
        if np.mean(heights * down > crest) < INNER_SHARE:
            return False
    return figure.late or box.width > WORD_SWAP or (wave.hooked and len(figure.strokes) == 1)


def find_merges(detector: MarkDetector) -> list[Correction]:
    found: dict[object, Correction] = {}
    for figure in detector.figures():
        is_sized = ARC_WIDTHS[0] < figure.box.width < ARC_WIDTHS[1]
        if not is_sized or (len(figure.strokes) > 1 and not figure.late):
            continue
        if (kind := as_arc(figure.curve)) and (merge := _as_merge(detector, figure, kind == "cup")):
            other = found.get(gap := (merge.row, merge.span))
            found[gap] = replace(merge, marks=other.marks + merge.marks) if other else merge
            detector.taken.update(figure.strokes)
    return list(found.values())


def _as_merge(detector: MarkDetector, figure: Figure, is_cup: bool) -> Correction | None:
    """A cup hangs under its gap and a cap stands over it, where a u or an n would fill it."""
    box, down = figure.box, 1 if is_cup else -1
    x, (ends, crest) = box.centre[0], (box.y0, box.y1)[::down]
    profile = detector.profile(figure.strokes, x, ends - down / 2)
    axis, gap = profile.row.axis(x), profile.widest_gap(box.x0, box.x1)
    if (
        abs(ends - axis) > ARC_REACH + LATE_REACH * figure.late
        or not gap
        or gap[1] - gap[0] < NARROWEST_JOINED_GAP
    ):
        return None
    overhang = (crest - profile.band(box.x0, box.x1)[is_cup]) * down
    if figure.late:
        is_placed = overhang > ARC_OVERHANG or (crest - axis) * down > ARC_DEPTH
    else:
        is_placed = min(overhang, (ends - axis) * down) > ARC_CLEARANCE
        is_placed &= max(box.x0 - gap[0], gap[1] - box.x1) < ARC_END_SLACK
    if not (is_placed and box.x0 < sum(gap) / 2 < box.x1) or _has_neighbours(detector, figure):
        return None
    if not (is_cup and figure.late) and not _spans_space(detector, figure, profile, gap, is_cup):
        return None
    return Correction("merge", figure.strokes, profile.row, (sum(gap) / 2,) * 2)


def _has_neighbours(detector: MarkDetector, figure: Figure) -> bool:
    """Whether it is one of several letters between the rows."""
    boxes = [
        detector.ink.boxes[stroke]
        for stroke in (figure.strokes[0] - 1, figure.strokes[-1] + 1)
        if stroke in detector.layout.loose - detector.taken and detector.ink.has_body(stroke)
    ]
    return any(
        box.distance_to(figure.box) < LETTER_GAP
        and box.y_overlap(figure.box) > figure.box.height / 2
        for box in boxes
    )


def _spans_space(
    detector: MarkDetector, figure: Figure, profile: Profile, gap: Span, is_cup: bool
) -> bool:
    """Bowed bars, serifs and dots are centred on a stem, and are drawn with their letter."""
    x = figure.box.centre[0]
    if gap not in profile.spaces or not gap[0] < x < gap[1]:
        return False
    is_added = figure.late or not (
        detector.is_in_sequence(figure, profile, x) or detector.crossed(figure, profile)
    )
    return is_cup or (is_added and figure.box.height > ARC_CLEARANCE)


def find_separations(detector: MarkDetector) -> list[Correction]:
    found = []
    for figure in detector.figures():
        if figure.box.height < SHORTEST_DIVIDER or (len(figure.strokes) > 1 and not figure.late):
            continue
        is_upright = is_line(figure.curve)
        if is_upright and (
            abs(slope_of(figure.curve)) < UPRIGHT_DEGREES or _is_crossed(detector, figure)
        ):
            continue
        x = figure.box.centre[0] if is_upright else as_step(figure.curve)
        if x is None:
            continue
        profile = detector.profile(figure.strokes, x, figure.box.centre[1])
        if _divides(detector, figure, profile, x, is_upright):
            found.append(Correction("separate", figure.strokes, profile.row, (x, x)))
            detector.taken.update(figure.strokes)
    return found


def _is_crossed(detector: MarkDetector, figure: Figure) -> bool:
    """Whether it is one half of an X."""
    paths, stroke = detector.ink.paths, figure.strokes[0]
    return any(
        detector.ink.boxes[other].height > figure.box.height / 2
        and is_cross(figure.curve, evenly(paths[other]))
        for other in (stroke - 1, stroke + len(figure.strokes))
        if 0 <= other < len(paths)
    )


def _divides(
    detector: MarkDetector, figure: Figure, profile: Profile, x: float, is_upright: bool
) -> bool:
    """A letter of the same shape would have room of its own, and stand on the baseline."""
    box = figure.box
    top, bottom = profile.band(x, x)
    overhang = min(top - box.y0, box.y1 - bottom)
    sides = profile.ink_between(x - DIVIDED_WINDOW, x), profile.ink_between(x, x + DIVIDED_WINDOW)
    if overhang < DIVIDER_OVERHANG or min(map(len, sides)) * SPACING < LETTER_INK:
        return False
    gap = profile.widest_gap(x - SPACING, x + SPACING)
    room = gap[1] - gap[0] if gap else 0.0
    is_barred = not all(map(detector.ink.has_body, detector.crossed(figure, profile)))
    if not is_upright:
        left, right = sorted(figure.curve[[0, -1], 0] - x)
        has_arms = min(-left, right, overhang) > STEP_ARM
        return figure.late or (has_arms and room < AT_SPACE and not is_barred)
    is_plumb = abs(slope_of(figure.curve)) > PLUMB_DEGREES or overhang > CLEAR_OVERHANG
    if not is_plumb or room > profile.space or detector.is_in_sequence(figure, profile, x):
        return False
    near = np.concatenate(sides)[:, 1]
    towers = min(near.min() - box.y0, box.y1 - near.max()) > TOWERING
    return figure.late or (towers and not is_barred)
