"""Sort one patch of writing into rows.

Rows grow from single strokes, surest joins first. Two pieces join if their cores, the middle half
of their ink, are level where they meet. The longer a piece, the less a tall letter or a tail can
mislead. Dots, bars and dashes have no core to speak of, and are handed out afterwards.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from semink.ink.box import Box
from semink.ink.neighbours import Partition, neighbours
from semink.ink.patches import PATCH_GAP_HANDS, RUN_GAP_HANDS, Patch, ink_sample
from semink.ink.shapes import Shape, turned
from semink.ink.trace import Points

FLAT_HANDS = 0.33  # a stroke less tall is a dot, a bar or a dash
FLAT_BAR_HANDS = 0.7  # so is a straight one that lies down and is less tall than this
WINDOW_HANDS = 3.0  # how far from the join a piece's core is measured
ORDER_BONUS_HANDS = 0.35
NEXT_GAP_HANDS, NEXT_BONUS_HANDS = 0.6, 1.2  # for a dot set at once, as under a question mark
OFFSET_COST = 2.0  # against the same distance along the row
SCRAP_HANDS = 1.3  # a piece no wider than this may be part of a letter
SCRAP_REACH_HANDS = 1.1  # from the middle of a row
FLAT_REACH_HANDS = 1.7
DOT_HEIGHT_HANDS = 0.35  # dots and bars tend to lie this far above the middle
MOST_RETURNS = 0.25  # of the steps from stroke to stroke
TALLEST_LETTER_HANDS = 3.5
PEN_GAP_HANDS = 1.3
ALONGSIDE_SHARE = 0.4  # of the height of the less tall stroke
SIDEWAYS_COST = 0.35  # for a dot beside a row, against the same distance above it


@dataclass(frozen=True)
class _Round:
    """How far apart two pieces may be, in hands."""

    gap: float
    run_gap: float  # if one was written straight after the other
    offset: float  # between their cores; negative, they must overlap


ROUNDS = (
    _Round(0.4, 1.0, -0.05),
    _Round(1.2, 2.5, 0.1),
    _Round(PATCH_GAP_HANDS, RUN_GAP_HANDS, 0.2),
)


class _Piece:
    def __init__(self, points: Points, hand: float):
        self.points = points[np.argsort(points[:, 0], kind="stable")]
        self.left, self.right = float(self.points[0, 0]), float(self.points[-1, 0])
        self.hand = hand

    def merged(self, other: _Piece) -> _Piece:
        mine, theirs = len(self.points), len(other.points)
        hand = (self.hand * mine + other.hand * theirs) / (mine + theirs)
        return _Piece(np.concatenate([self.points, other.points]), hand)

    def core(self, x: float) -> tuple[float, float]:
        """The top and bottom of the middle half of its ink near `x`."""
        xs = self.points[:, 0]
        nearest = xs[min(int(xs.searchsorted(x)), len(xs) - 1)]
        window = WINDOW_HANDS * self.hand
        first, last = xs.searchsorted((nearest - window, nearest + window))
        heights = np.sort(self.points[first : last + 1, 1])
        return float(heights[len(heights) // 4]), float(heights[len(heights) * 3 // 4])


def find_rows(patch: Patch) -> list[list[Shape]]:
    return _Rows(patch).grow()


class _Rows:
    def __init__(self, patch: Patch):
        self.shapes, self.hands = patch.shapes, patch.hands
        self.boxes = [Box.around(turned(shape.path, patch.angle)) for shape in patch.shapes]
        self.pieces = [
            _Piece(turned(ink_sample(shape, hand), patch.angle), hand)
            for shape, hand in zip(self.shapes, self.hands, strict=True)
        ]
        self.partition = Partition(len(self.shapes))
        self.bodies = [i for i in range(len(self.shapes)) if not self._is_flat(i)]
        self.sequence = list(pairwise(self.bodies)) if patch.is_ordered else []

    def grow(self) -> list[list[Shape]]:
        links = self._links()
        for limits in ROUNDS:
            links = self._join(links, limits)
        self._hand_out_scraps()
        self._follow_pen()
        self._join(links, ROUNDS[-1])
        self._hand_out_flats()
        rows = self.partition.groups(range(len(self.shapes)))
        return [[self.shapes[i] for i in self._in_writing_order(row)] for row in rows]

    def _in_writing_order(self, row: list[int]) -> list[int]:
        """The file's order, unless the pen would have gone back too often: then left to right."""
        bodies = [self.boxes[i] for i in row if not self._is_flat(i)]
        returns = sum(other.centre[0] < one.x0 for one, other in pairwise(bodies))
        if returns <= MOST_RETURNS * (len(bodies) - 1):
            return row

        def place(i: int) -> float:
            box = self.boxes[i]
            return box.x1 if self._is_flat(i) else box.x0 + min(box.width, self.hands[i]) / 2

        return sorted(row, key=place)

    def _is_flat(self, i: int) -> bool:
        box = self.boxes[i]
        lies = self.shapes[i].is_straight and box.width > 2 * box.height
        return box.height < (FLAT_BAR_HANDS if lies else FLAT_HANDS) * self.hands[i]

    def _near_bodies(self, strokes: list[int], reach: float) -> list[list[int]]:
        found = neighbours(
            [self.boxes[i] for i in strokes],
            [self.boxes[i] for i in self.bodies],
            [reach * self.hands[i] for i in strokes],
        )
        return [[self.bodies[k] for k in near] for near in found]

    def _links(self) -> list[tuple[int, int, float, bool]]:
        """Pairs of strokes that may share a row, likeliest first: their gap, and if in sequence."""
        in_sequence = set(self.sequence)
        near = zip(self.bodies, self._near_bodies(self.bodies, PATCH_GAP_HANDS), strict=True)
        pairs = in_sequence | {(min(i, j), max(i, j)) for i, js in near for j in js if i != j}
        links = []
        for i, j in pairs:
            one, other, hand = self.boxes[i], self.boxes[j], (self.hands[i] + self.hands[j]) / 2
            gap = max(-one.x_overlap(other), 0) / hand
            if one.y_overlap(other) < -(FLAT_HANDS + gap / 4) * hand:
                continue
            follows = (i, j) in in_sequence and other.x1 > one.x0
            offset = abs(one.y0 + one.y1 - other.y0 - other.y1) / (2 * hand)
            cost = gap + OFFSET_COST * (offset - ORDER_BONUS_HANDS * follows)
            links.append((cost, i, j, gap, follows))
        return [link[1:] for link in sorted(links)]

    def _join(
        self, links: list[tuple[int, int, float, bool]], limits: _Round
    ) -> list[tuple[int, int, float, bool]]:
        """Make the joins that are within `limits`, and return the other links."""
        left, refused = [], set()
        for link in links:
            i, j, gap, follows = link
            one, other = self.partition.leader(i), self.partition.leader(j)
            if one == other:
                continue
            mine, theirs = self.pieces[one], self.pieces[other]
            if gap <= (limits.run_gap if follows else limits.gap) and (mine, theirs) not in refused:
                x = (
                    max(self.boxes[i].x0, self.boxes[j].x0)
                    + min(self.boxes[i].x1, self.boxes[j].x1)
                ) / 2
                if _are_level(mine, theirs, x, limits.offset):
                    self.pieces[self.partition.join(one, other)] = mine.merged(theirs)
                    continue
                refused.add((mine, theirs))
            left.append(link)
        return left

    def _hand_out_scraps(self) -> None:
        """A raised or lowered letter, or part of one, goes to the longer row beside it."""
        scraps = [i for i in self.bodies if self._is_scrap(i)]
        for i, near in zip(scraps, self._near_bodies(scraps, 1.0), strict=True):
            if self._is_scrap(i):
                self._give(i, [j for j in near if not self._is_scrap(j)], 0, SCRAP_REACH_HANDS)

    def _follow_pen(self) -> None:
        """A long tail or a quotation mark has a misleading core, but the pen simply went on."""
        for i, j in [*self.sequence, *reversed(self.sequence)]:
            mine, theirs = self.partition.leader(i), self.partition.leader(j)
            if mine == theirs:
                continue
            one, other, hand = self.boxes[i], self.boxes[j], (self.hands[i] + self.hands[j]) / 2
            left, right = self.pieces[mine], self.pieces[theirs]
            is_alongside = (
                one.y_overlap(other) > ALONGSIDE_SHARE * min(one.height, other.height)
                and min(left.right, right.right) - max(left.left, right.left) < WINDOW_HANDS * hand
            )
            is_scrap = self._is_scrap(i) != self._is_scrap(j) and other.x0 > one.x1 - hand / 2
            is_further = other.x1 > one.x1 and other.x0 > one.x0 - hand / 2
            goes_on = is_further and one.distance_to(other) < PEN_GAP_HANDS * hand
            is_letter = max(one.height, other.height) < TALLEST_LETTER_HANDS * hand
            if goes_on and is_letter and (is_alongside or is_scrap):
                self.pieces[self.partition.join(i, j)] = left.merged(right)

    def _is_scrap(self, i: int) -> bool:
        piece = self.pieces[self.partition.leader(i)]
        return piece.right - piece.left < SCRAP_HANDS * piece.hand

    def _hand_out_flats(self) -> None:
        flats = sorted(set(range(len(self.shapes))).difference(self.bodies))
        strays = [
            i
            for i, near in zip(flats, self._near_bodies(flats, PATCH_GAP_HANDS), strict=True)
            if not self._give(i, near, DOT_HEIGHT_HANDS, FLAT_REACH_HANDS)
        ]
        for i, j in pairwise(strays):
            if self.boxes[i].distance_to(self.boxes[j]) < self.hands[i]:
                self.partition.join(i, j)

    def _give(self, i: int, near: list[int], lift: float, reach: float) -> bool:
        """Put a stroke into the best of the rows that hold the strokes `near`, if any will do."""
        x, y = self.boxes[i].centre
        costs: dict[int, float] = {}
        before = self.bodies[max(bisect_left(self.bodies, i) - 1, 0)] if self.sequence else i
        is_next = (
            before == i - 1
            and self.boxes[i].distance_to(self.boxes[before]) < NEXT_GAP_HANDS * self.hands[i]
        )
        bonus = NEXT_BONUS_HANDS if is_next else ORDER_BONUS_HANDS
        for j in near:
            row = self.partition.leader(j)
            if row not in costs:
                piece = self.pieces[row]
                offset = abs(y - sum(piece.core(x)) / 2 + lift * piece.hand)
                beside = max(-self.boxes[i].x_overlap(self.boxes[j]), 0)
                costs[row] = (offset + SIDEWAYS_COST * beside) / piece.hand
                costs[row] -= bonus * (row == self.partition.leader(before))
        best = min(costs, key=costs.__getitem__, default=None)
        if best is None or costs[best] > reach:
            return False
        piece = self.pieces[best]
        self.pieces[self.partition.join(i, best)] = piece
        return True


def _are_level(one: _Piece, other: _Piece, x: float, offset: float) -> bool:
    hand = (one.hand + other.hand) / 2
    (top, bottom), (other_top, other_bottom) = one.core(x), other.core(x)
    apart = max(top, other_top) - min(bottom, other_bottom)
    shared = min(one.right, other.right) - max(one.left, other.left)
    if shared > SCRAP_HANDS * hand:  # one over the other: two lines, unless they truly coincide
        offset = min(offset, ROUNDS[0].offset)
    return apart <= offset * hand
