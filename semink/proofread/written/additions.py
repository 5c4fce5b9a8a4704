"""Writing between the rows, and the caret or deletion that it belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from semink.ink.box import Box
from semink.ink.neighbours import connected, neighbours
from semink.proofread.curves import evenly, length_of
from semink.proofread.figures import as_caret, is_line
from semink.proofread.written.marks import Correction, Doubt, Figure, Survey

# In x-heights.
CARET_SIZES = (0.3, 4.5)
CARET_TIP_REACH = 1.7  # from the axis
CARET_OVERHANG = 0.25  # of its legs beyond the small letters
PLAIN_OVERHANG = 0.6  # with this much, a caret without text is worth reporting
LETTER_GAP = 1.5  # between the strokes of one addition
LINE_OFFSET = 0.15  # and their gap in height
LEAST_INK = 1.0  # of one letter
LEAST_HEIGHT = 0.45
NEAREST_AXIS = 0.9  # from the middle of an addition
FURTHEST_AXIS = 4.8
SIDEWAYS_REACH = 1.5
BELOW_COST = 0.8  # additions usually stand above their row
NEXT_COST = 1.0  # for writing that was not added straight after, or before, the mark


@dataclass(frozen=True)
class _Addition:
    strokes: tuple[int, ...]
    box: Box


def find_additions(
    survey: Survey, deletions: Sequence[Correction]
) -> tuple[list[Correction], list[Doubt]]:
    """The insertions, and the deletions again: each that has text above it as a replacement."""
    claims = [*deletions, *filter(None, (_as_insertion(survey, f) for f in survey.figures()))]
    bids = []
    for claim in claims:
        rivals = {s for other in claims if other.sure for s in other.marks}
        for addition in _additions(survey, claim, {*rivals, *claim.marks}):
            if (cost := _cost(survey, claim, addition)) is not None:
                bids.append((cost + NEXT_COST * (not claim.sure), claim, addition))
    found: list[Correction] = []
    used: set[int] = set()
    for _, claim, addition in sorted(bids, key=lambda bid: bid[0]):
        if used.isdisjoint(claim.marks + addition.strokes):
            used.update(claim.marks + addition.strokes)
            action = "replace" if claim.action == "delete" else claim.action
            found.append(replace(claim, action=action, added=addition.strokes, sure=True))
    doubts = []
    for claim in claims:
        if claim.sure and used.isdisjoint(claim.marks):
            used.update(claim.marks)
            if claim.action == "delete":
                found.append(claim)
            else:
                doubts.append(Doubt(claim.marks, "a caret with no text by it"))
    survey.taken.update(used)
    return found, doubts


def _as_insertion(survey: Survey, figure: Figure) -> Correction | None:
    """A caret points at its row from outside, where a letter v stands in it."""
    box = figure.box
    if min(box.width, box.height) < CARET_SIZES[0] or box.height > CARET_SIZES[1]:
        return None
    caret = as_caret(figure.curve)
    if not caret:
        return None
    down = 1 if caret.upward else -1
    profile = survey.profile(figure.strokes, caret.x, caret.y - down * CARET_OVERHANG)
    if profile.row.distance_to(caret.x, caret.y) > CARET_TIP_REACH:
        return None
    top, bottom = profile.band(caret.x, caret.x)
    overhang = box.y1 - bottom if caret.upward else top - box.y0
    tip_depth = bottom - caret.y if caret.upward else caret.y - top
    crosses_row = tip_depth > 0.8 * (bottom - top)
    if not figure.late and (overhang < CARET_OVERHANG or crosses_row):
        return None
    is_plain = overhang > PLAIN_OVERHANG and not crosses_row and caret.upward and figure.late
    place = (caret.x, caret.x)
    return Correction(
        "insert",
        figure.strokes,
        profile.row,
        place,
        joins=caret.joins,
        late=figure.late,
        sure=is_plain,
    )


def _additions(survey: Survey, claim: Correction, without: set[int]) -> list[_Addition]:
    """The runs of loose writing about the claim's row."""
    sheet, row = survey.sheet, claim.row
    loose = [
        stroke
        for stroke in sorted(survey.layout.loose - survey.taken - without)
        for x, y in [sheet.boxes[stroke].centre]
        if NEAREST_AXIS / 2 < abs(y - row.axis(x)) < FURTHEST_AXIS + 1
    ]
    letters = [stroke for stroke in loose if sheet.has_body(stroke)]
    boxes = [sheet.boxes[stroke] for stroke in letters]
    links = [
        (one, other)
        for one, near in enumerate(neighbours(boxes, boxes, LETTER_GAP))
        for other in near
        if boxes[one].y_overlap(boxes[other]) > -LINE_OFFSET
    ]
    additions = []
    for run in connected(letters, links):
        box = sheet.box(run)
        reach = box.grown(LINE_OFFSET)._replace(y0=box.y0 - 0.8)
        dots = [
            s for s in loose if not sheet.has_body(s) and reach.contains(*sheet.boxes[s].centre)
        ]
        if sum(len(sheet.paths[stroke]) for stroke in run) * 0.1 > LEAST_INK:
            additions.append(_Addition(tuple(sorted(run + dots)), box))
    return additions


def _cost(survey: Survey, claim: Correction, addition: _Addition) -> float | None:
    box = addition.box
    x, y = box.centre
    drop = y - claim.row.axis(x)
    sideways = max(box.x0 - claim.span[1], claim.span[0] - box.x1, 0)
    if not NEAREST_AXIS < abs(drop) < FURTHEST_AXIS or sideways > SIDEWAYS_REACH:
        return None
    if drop > 0 and claim.action == "delete":
        return None
    is_next = min(abs(mark - stroke) for mark in claim.marks for stroke in addition.strokes) == 1
    follows = claim.marks[-1] + 1 == addition.strokes[0]
    is_letter = claim.action == "delete" or not survey.layout.loose.issuperset(claim.marks)
    if not claim.sure and is_letter and not (is_next if claim.late else follows):
        return None
    if claim.late and not is_next and survey.layout.late.isdisjoint(addition.strokes):
        return None
    mark = survey.sheet.box(claim.marks)
    if (
        box.height < LEAST_HEIGHT
        or (
            not is_next
            and box.width > 3 * box.height
            and len(addition.strokes) == 1
            and length_of(survey.sheet.paths[addition.strokes[0]]) < 2 * box.width
        )
        or (claim.action == "insert" and box.contains(*mark.centre) and not claim.late)
    ):
        return None
    paths = [survey.sheet.paths[stroke] for stroke in addition.strokes]
    if all(is_line(evenly(path)) for path in paths) and not (is_next and box.height > LEAST_INK):
        return None  # the bar of a capital, an accent or a quotation mark
    off_centre = abs(x - float(np.mean(claim.span))) / max(box.width, 1)
    return (
        abs(drop) / 2 + sideways + off_centre + BELOW_COST * (drop > 0) + NEXT_COST * (not is_next)
    )
