"""A circle around writing, with a line to where it belongs."""

from __future__ import annotations

import numpy as np

from semink.ink.box import Box
from semink.ink.trace import Points
from semink.proofread.curves import evenly, length_of, span_of, swings
from semink.proofread.figures import is_ring
from semink.proofread.written.marks import Correction, Doubt, Figure, Survey
from semink.proofread.written.profile import Profile
from semink.proofread.written.sheet import SPACING

# In x-heights.
SMALLEST_RING = (0.8, 1.1)  # width, height
WORD_RING = 2.5  # no letter makes a ring this wide around other ink
LETTER_INK = 1.0
TOUCHING = 0.7  # between the ring and its line
SHORTEST_LEADER = 1.0  # from the ring to the line's far end
LEADER_REACH = 2.6  # from that end to the axis of a row
ARROWHEAD = 1.3  # the greatest size of one, or of a caret at the line's end

ENCLOSED_SHARE = 0.65  # of the ink within the ring's width
INNER_SHARE = 0.85  # of the ring's width; its rounded ends hold no letters
RING_CUTS = 5  # through tall letters and tails; one more is allowed for each two x-heights
LEADER_SWINGS = 3
RING_SEARCH_POINTS = 96


def find_moves(survey: Survey) -> tuple[list[Correction], list[Doubt]]:
    moves, doubts = [], []
    for figure in survey.figures():
        if figure.box.width < SMALLEST_RING[0] or figure.box.height < SMALLEST_RING[1]:
            continue
        if len(figure.strokes) > 1 and not (figure.late or figure.box.width > WORD_RING):
            continue
        ring, tail = (figure.path, None) if is_ring(figure.curve) else _lasso(figure.path)
        if ring is None:
            continue
        box = Box.around(ring)
        profile = survey.profile(figure.strokes, *box.centre)
        is_added = figure.late or not survey.is_in_sequence(figure, profile, box.x1)
        if not (is_added or box.width > WORD_RING) or not _encloses(box, profile):
            continue
        if len(survey.crossed(figure, profile)) > RING_CUTS + box.width / 2:
            continue  # a loop that strikes out
        strokes, end = ((), tail[-1]) if tail is not None else _leader(survey, figure, box)
        marks = (*figure.strokes, *strokes)
        if end is not None and (figure.late or box.width > WORD_RING or marks[-1] - marks[0] == 1):
            marks += _arrowhead(survey, marks, end)
            x, y = end.tolist()
            row = survey.profile(marks, x, y).row
            if row.distance_to(x, y) < LEADER_REACH and not (
                row is profile.row and box.x0 < x < box.x1
            ):
                moves.append(Correction("move", marks, profile.row, _inner(box), (x, x), row))
                survey.taken.update(marks)
                continue
        if box.width > WORD_RING:
            doubts.append(Doubt(figure.strokes, "a circle with no line to a place in the text"))
            survey.taken.update(figure.strokes)
    return moves, doubts


def _inner(box: Box) -> tuple[float, float]:
    inset = min((1 - INNER_SHARE) / 2 * box.width, 0.4)
    return box.x0 + inset, box.x1 - inset


def _encloses(box: Box, profile: Profile) -> bool:
    x, y = profile.ink_between(*_inner(box)).T
    if len(x) * SPACING < max(LETTER_INK, box.width * INNER_SHARE):
        return False
    top, bottom = profile.band(box.x0, box.x1)
    if box.y0 > top or box.y1 < bottom:
        return False
    across, down = (x - box.centre[0]) / box.width, (y - box.centre[1]) / box.height
    return bool(np.mean(np.hypot(across, down) < 0.5) > ENCLOSED_SHARE)


def _lasso(path: Points) -> tuple[Points | None, Points | None]:
    """A ring and its line drawn without lifting the pen. The line runs away from the ring."""
    if length_of(path) < 3 * SMALLEST_RING[1] + SHORTEST_LEADER or np.ptp(path[:, 0]) < WORD_RING:
        return None, None
    if len(swings(path[:, 1], SMALLEST_RING[1] / 2)) > LEADER_SWINGS + 3:
        return None, None
    points = evenly(path, RING_SEARCH_POINTS)
    for curve in (points, points[::-1]):
        reach = np.hypot(*(curve - curve[0]).T)
        start = int(np.argmax(np.maximum.accumulate(reach) - reach > SMALLEST_RING[0] / 2))
        closing = start + int(reach[start:].argmin())
        ring = curve[: closing + 1]
        if start and is_ring(ring) and (np.ptp(ring, axis=0) > SMALLEST_RING).all():
            end = curve[-1].tolist()
            if Box.around(ring).distance_to(Box(*end, *end)) > SHORTEST_LEADER / 2:
                return ring, curve[closing:]
    return None, None


def _leader(survey: Survey, ring: Figure, box: Box) -> tuple[tuple[int, ...], Points | None]:
    """The longest simple line that starts at the ring and leads away, and its far end."""
    leaders = []
    for figure in survey.figures():
        if figure.box.distance_to(box) > TOUCHING or set(figure.strokes) & set(ring.strokes):
            continue
        drawn_next = min(abs(s - r) for s in figure.strokes for r in ring.strokes) == 1
        is_apart = figure.late or not survey.layout.loose.isdisjoint(figure.strokes)
        if len(figure.strokes) > 1 and not is_apart:
            continue
        if (
            not (is_apart or drawn_next)
            or len(swings(figure.curve[:, 1], TOUCHING)) > LEADER_SWINGS
        ):
            continue
        for curve in (figure.curve, figure.curve[::-1]):
            start, end = (np.hypot(*(ring.path - point).T).min() for point in curve[[0, -1]])
            if start < TOUCHING and end > SHORTEST_LEADER and not box.contains(*curve[-1]):
                rank = drawn_next, -len(figure.strokes), span_of(curve)
                leaders.append((rank, figure.strokes, curve[-1]))
    return max(leaders, key=lambda leader: leader[0])[1:] if leaders else ((), None)


def _arrowhead(survey: Survey, marks: tuple[int, ...], end: Points) -> tuple[int, ...]:
    """The small strokes at the line's end that were drawn straight after it."""
    head: tuple[int, ...] = ()
    for stroke in range(max(marks) + 1, min(max(marks) + 3, len(survey.sheet.paths))):
        box = survey.sheet.boxes[stroke]
        touches = np.hypot(*(survey.sheet.paths[stroke] - end).T).min() < TOUCHING / 2
        if not touches or max(box.width, box.height) > ARROWHEAD or stroke in survey.taken:
            break
        head += (stroke,)
    return head
