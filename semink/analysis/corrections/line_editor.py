"""Carry out corrections on the chunks of a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from semink.analysis.corrections.chunks import Chunk, Piece, cut_row
from semink.analysis.corrections.detector import Correction
from semink.analysis.corrections.finding import CorrectedInk
from semink.analysis.corrections.profile import Profile, middle_of
from semink.analysis.corrections.rows import Row

# In x-heights.
LETTER_GAP = 0.12
SPACE_PULL = 0.6  # a cut goes this much further to reach a space between words
CARET_PULL = 0.35

LEADER_PULL = 1.5  # times that of its circle: a long line is not aimed well
NEW_SPACE = 1.15  # of the usual one, as tails and bars reach into it
SPAN_PULL = 0.12  # of a mark's width: a long mark may fall that much short of a word's end


@dataclass(frozen=True)
class Change:
    """The ink of one correction, as it was and as it becomes."""

    old: list[Chunk]
    new: list[Chunk]


class LineEditor:
    """The rows as lists of chunks, without marks and additions."""

    def __init__(self, findings: CorrectedInk):
        self.ink, self._findings = findings.ink, findings
        writing = findings.writing()
        self.profiles = {
            row: Profile(self.ink, row, set(row.strokes).difference(strokes))
            for row, strokes in writing.items()
        }
        self.rows: dict[Row, list[Chunk]] = {}
        self.margins: dict[Row, float] = {}
        self.changed: set[Row] = set()
        self._cuts = {one: self._snapped(one) for one in findings.corrections}
        for row, profile in self.profiles.items():
            cuts = [x for places in self._cuts.values() for store, x in places if store is row]
            cuts += map(middle_of, profile.spaces[1:-1])
            chunks = self.rows[row] = cut_row(profile, cuts)
            self.margins[row] = chunks[0].left if chunks else row.box.x0

    def _snapped(self, one: Correction) -> list[tuple[Row, float]]:
        """The correction's places, each moved to where the row can be cut."""
        profile, width = self.profiles[one.row], one.span[1] - one.span[0]
        pull = max(min(SPACE_PULL, width / 3), SPAN_PULL * width)
        if not width:
            pull = 0.0 if one.action == "separate" else SPACE_PULL if one.joins else CARET_PULL
        spots = [*one.span, *one.other] if one.action == "swap" else one.span
        places = [(one.row, x) for x in sorted(profile.cut_near(spot, pull) for spot in spots)]
        if row := one.other_row:
            places.append((row, self.profiles[row].cut_near(one.other[0], LEADER_PULL * pull)))
        return places

    def _index(self, row: Row, x: float) -> int:
        """Where the chunks that stood right of `x` now begin."""
        later = self._between(row, x, inf)
        return self.rows[row].index(later[0]) if later else len(self.rows[row])

    def _between(self, row: Row, x0: float, x1: float) -> list[Chunk]:
        return [c for c in self.rows[row] if c.place is not None and x0 <= c.place < x1]

    def change_of(self, one: Correction) -> Change:
        """Ask before anything is applied."""
        row, (x0, x1, *others) = one.row, (x for _, x in self._cuts[one])
        added = [Chunk.added(self.ink, row, one.added)] if one.added else []
        if one.action in ("merge", "separate"):
            at = self._index(row, x0)
            return Change(*[self.rows[row][max(at - 1, 0) : at + 1]] * 2)
        marked = self._between(row, x0, x1)
        if one.action == "swap":
            kept, last = self._between(row, x1, others[0]), self._between(row, *others)
            return Change(marked + kept + last, last + kept + marked)
        return Change(marked, marked if one.action == "move" else added)

    def apply(self, corrections: Sequence[Correction]) -> None:
        """Those that only change gaps go first, and those that reorder go last."""
        order = ["merge", "separate", "insert", "replace", "delete", "swap", "move"]
        for one in sorted(corrections, key=lambda one: order.index(one.action)):
            self.changed.update(row for row, _ in self._cuts[one])
            self._apply(one)
        rest = [one for one in self._findings.corrections if one not in corrections]
        for strokes in [
            *(one.marks + one.added for one in rest),
            *(doubt.marks for doubt in self._findings.doubts),
        ]:
            self._keep(strokes)

    def _keep(self, strokes: tuple[int, ...]) -> None:
        x, y = self.ink.boxes[strokes[0]].centre
        chunks = (chunk for chunks in self.rows.values() for chunk in chunks)
        nearest = min(
            chunks,
            key=lambda chunk: abs(y - chunk.axis) + max(chunk.left - x, x - chunk.right, 0),
            default=None,
        )
        if nearest:
            nearest.marks += [Piece(stroke, self.ink.levelled(stroke)) for stroke in strokes]

    def _apply(self, one: Correction) -> None:
        row, chunks, change = one.row, self.rows[one.row], self.change_of(one)
        at = self._index(row, self._cuts[one][0][1])
        match one.action:
            case "merge" | "separate" if 0 < at < len(chunks):
                self._set_joint(row, chunks[at], one.action == "separate")
            case "insert":
                is_space = self._is_space(row, at)
                spaces = is_space and one.joins != "left", is_space and one.joins != "right"
                self._insert(row, at, change.new, *spaces)
            case "delete" | "replace":
                at, before, after = self._remove(row, change.old, at)
                self._insert(row, at, change.new, before, after)
            case "swap":
                self._swap(one, change)
            case "move":
                self._move(one, change.old, at)

    def _swap(self, one: Correction, change: Change) -> None:
        """The gaps stay where they are."""
        chunks, cuts = self.rows[one.row], [x for _, x in self._cuts[one]]
        first, last = self._between(one.row, *cuts[:2]), self._between(one.row, *cuts[2:])
        if first and last:
            first[0].gap, last[0].gap = last[0].gap, first[0].gap
            at = chunks.index(first[0])
            chunks[:] = [chunk for chunk in chunks if chunk not in change.old]
            chunks[at:at] = change.new

    def _move(self, one: Correction, moved: list[Chunk], at: int) -> None:
        _, before, after = self._remove(one.row, moved, at)
        row, x = self._cuts[one][2]
        for chunk in moved:
            chunk.place = None
        at = self._index(row, x)
        is_space, is_word = self._is_space(row, at), before and after
        joins_left = not is_word and at > 0 and (one.other[0] < x or at == len(self.rows[row]))
        joins_right = not is_word and not joins_left
        spaces = (is_word or is_space) and not joins_left, (is_word or is_space) and not joins_right
        self._insert(row, at, moved, *spaces)

    def _is_space(self, row: Row, at: int) -> bool:
        chunks = self.rows[row]
        return at in (0, len(chunks)) or self.profiles[row].is_space(chunks[at].gap)

    def _set_joint(self, row: Row, chunk: Chunk, is_space: bool) -> None:
        chunk.gap = NEW_SPACE * self.profiles[row].space if is_space else LETTER_GAP
        chunk.joint = is_space

    def _remove(self, row: Row, old: list[Chunk], at: int) -> tuple[int, bool, bool]:
        """Returns where they stood, and whether a space stood before and after them."""
        chunks = self.rows[row]
        at = chunks.index(old[0]) if old else at
        before = self._is_space(row, at)
        chunks[:] = [chunk for chunk in chunks if chunk not in old]
        after = at == len(chunks) or self.profiles[row].is_space(chunks[at].gap)
        if old and at < len(chunks) and (before or not after):
            self._set_joint(row, chunks[at], before)
        return at, before, after

    def _insert(self, row: Row, at: int, new: list[Chunk], before: bool, after: bool) -> None:
        chunks = self.rows[row]
        if new:
            self._set_joint(row, new[0], before)
            if at < len(chunks):
                self._set_joint(row, chunks[at], after)
            chunks[at:at] = new
