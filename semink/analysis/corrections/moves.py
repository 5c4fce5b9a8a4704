"""A circle around writing, with a line to where it belongs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from semink.analysis.corrections.detector import Correction, Doubt, Figure, MarkDetector
from semink.analysis.corrections.normalized_ink import SPACING
from semink.analysis.corrections.profile import Profile, Span
from semink.ink.box import Box
from semink.ink.curves import distance_between, evenly, swings
from semink.ink.forms import is_ring
from semink.ink.trace import Points

# In x-heights.
SMALLEST_RING = (0.8, 1.1)  # width, height
WORD_RING = 2.5  # no letter makes a ring this wide around other ink
RING_INSET = 0.4  # at most: its rounded ends hold no letters
LETTER_INK = 1.0
TOUCHING = 0.7  # between the ring and its line
SHORTEST_LEADER = 1.0  # from the ring to the line's far end
LEADER_REACH = 2.6  # from that end to the axis of a row
ARROWHEAD = 1.3  # the greatest size of one, or of a caret at the line's end

ENCLOSED_SHARE = 0.65  # of the ink within the ring's width
INNER_SHARE = 0.85  # of the ring's width
RING_CUTS = 5  # through tall letters and tails; one more is allowed for each two x-heights
LEADER_SWINGS = 3
LASSO_SWINGS = 6
LASSO_POINTS = 96
BARB_COSINE = -0.33  # of the turn from an arrow's shaft into its head


@dataclass(frozen=True)
class _Leader:
    strokes: tuple[int, ...]  # none, if it is drawn with the ring
    tip: Points


def find_moves(detector: MarkDetector) -> tuple[list[Correction], list[Doubt]]:
    moves, doubts = [], []
    for figure in detector.figures():
        box = figure.box
        is_sized = box.width > SMALLEST_RING[0] and box.height > SMALLEST_RING[1]
        if not is_sized or (len(figure.strokes) > 1 and not (figure.late or box.width > WORD_RING)):
            continue
        ring, leader = (box, None) if is_ring(figure.curve) else _lasso(figure)
        profile = _encircled(detector, figure, ring) if ring else None
        if not ring or not profile:
            continue
        leader = leader or _leader(detector, figure)
        if leader and (move := _as_move(detector, figure, ring, profile, leader)):
            moves.append(move)
            detector.taken.update(move.marks)
        elif ring.width > WORD_RING:
            doubts.append(Doubt(figure.strokes, "a circle with no line to a place in the text"))
            detector.taken.update(figure.strokes)
    return moves, doubts


def _as_move(
    detector: MarkDetector, figure: Figure, ring: Box, profile: Profile, leader: _Leader
) -> Correction | None:
    marks = figure.strokes + leader.strokes
    if not (figure.late or ring.width > WORD_RING or marks[-1] - marks[0] == 1):
        return None
    marks += _arrowhead(detector, max(marks), leader.tip)
    x, y = leader.tip.tolist()
    row = detector.profile(marks, x, y).row
    if row.distance_to(x, y) > LEADER_REACH or (row is profile.row and ring.x0 < x < ring.x1):
        return None
    return Correction("move", marks, profile.row, _inner(ring), (x, x), row)


def _inner(ring: Box) -> Span:
    inset = min((1 - INNER_SHARE) / 2 * ring.width, RING_INSET)
    return ring.x0 + inset, ring.x1 - inset


def _encircled(detector: MarkDetector, figure: Figure, ring: Box) -> Profile | None:
    """The row, if the ring goes round some of it: not a letter o, nor a loop that strikes out."""
    profile = detector.profile(figure.strokes, *ring.centre)
    x, y = profile.ink_between(*_inner(ring)).T
    if len(x) * SPACING < max(LETTER_INK, ring.width * INNER_SHARE):
        return None
    top, bottom = profile.band(ring.x0, ring.x1)
    radii = np.hypot((x - ring.centre[0]) / ring.width, (y - ring.centre[1]) / ring.height)
    if ring.y0 > top or ring.y1 < bottom or np.mean(radii < 0.5) < ENCLOSED_SHARE:
        return None
    is_added = figure.late or not detector.is_in_sequence(figure, profile, ring.x1)
    is_clean = len(detector.crossed(figure, profile)) <= RING_CUTS + ring.width / 2
    return profile if is_clean and (is_added or ring.width > WORD_RING) else None


def _lasso(figure: Figure) -> tuple[Box | None, _Leader | None]:
    """A ring and its line, drawn without lifting the pen."""
    if figure.box.width < WORD_RING or len(swings(figure.curve[:, 1], TOUCHING)) > LASSO_SWINGS:
        return None, None
    points = evenly(figure.path, LASSO_POINTS)
    for curve in (points, points[::-1]):
        reach = np.hypot(*(curve - curve[0]).T)
        homeward = int(np.argmax(np.maximum.accumulate(reach) - reach > SMALLEST_RING[0] / 2))
        closing = homeward + int(reach[homeward:].argmin())
        ring, box = curve[: closing + 1], Box.around(curve[: closing + 1])
        is_sized = box.width > SMALLEST_RING[0] and box.height > SMALLEST_RING[1]
        leads_away = box.distance_to(Box.around(curve[-1:])) > SHORTEST_LEADER / 2
        if is_sized and leads_away and reach[closing] < TOUCHING and is_ring(ring):
            return box, _Leader((), _tip(curve[closing:]))
    return None, None


def _leader(detector: MarkDetector, ring: Figure) -> _Leader | None:
    """The simple line that starts at the ring and leads furthest away."""
    leaders = []
    for figure in detector.figures():
        if figure.box.distance_to(ring.box) > TOUCHING or set(figure.strokes) & set(ring.strokes):
            continue
        is_next = min(abs(s - r) for s in figure.strokes for r in ring.strokes) == 1
        is_apart = figure.late or detector.layout.loose.issuperset(figure.strokes)
        is_plain = len(swings(figure.curve[:, 1], TOUCHING)) <= LEADER_SWINGS
        if not is_plain or not (is_apart or (is_next and len(figure.strokes) == 1)):
            continue
        for curve in (figure.curve, figure.curve[::-1]):
            tip = _tip(curve)
            start, end = (distance_between(ring.path, point[None]) for point in (curve[0], tip))
            if start < TOUCHING and end > SHORTEST_LEADER and not ring.box.contains(*tip):
                rank = is_next, end - len(figure.strokes) * TOUCHING
                leaders.append((rank, _Leader(figure.strokes, tip)))
    return max(leaders, key=lambda leader: leader[0])[1] if leaders else None


def _tip(line: Points) -> Points:
    """Its end; or, if an arrowhead was drawn in the same stroke, where that turns back."""
    headings = np.angle((line[2:] - line[:-2]) @ np.array([1, 1j]))
    barbs = np.flatnonzero(np.cos(headings[2:] - headings[:-2]) < BARB_COSINE) + 2
    barbs = barbs[barbs > len(line) / 2]
    tip: Points = line[barbs[0] if len(barbs) else -1]
    return tip


def _arrowhead(detector: MarkDetector, last: int, tip: Points) -> tuple[int, ...]:
    """The one or two small strokes at the line's end that were drawn straight after it."""
    head: tuple[int, ...] = ()
    for stroke in range(last + 1, min(last + 3, len(detector.ink.paths))):
        box = detector.ink.boxes[stroke]
        touches = distance_between(detector.ink.paths[stroke], tip[None]) < TOUCHING / 2
        if not touches or max(box.width, box.height) > ARROWHEAD or stroke in detector.taken:
            break
        head += (stroke,)
    return head
