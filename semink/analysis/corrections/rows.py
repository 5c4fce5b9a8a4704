"""The rows of the text proper, and the ink that stands between them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from semink.analysis.corrections.normalized_ink import NormalizedInk
from semink.ink.box import Box
from semink.ink.trace import Points

# In x-heights.
AXIS_STEP = 2.0
AXIS_WINDOW = 4.0  # to either side
SAME_ROW_OFFSET = 1.0
SAME_ROW_GAP = 15.0
ASIDE_REACH = 5.8  # from a row's axis to that of writing added to it
FLUSH_SLACK = 1.5
CLOSEST_ROWS = 3.0
SHORT_ROW = 10.0  # the words added to it may be more than its own
CLEAR_OF_ROW = 0.65  # a stroke that comes no nearer to the axis is no letter of the row
FAR_FROM_ROW = 1.2  # nor is one whose middle is this far, if it keeps to one side
LATE_SLACK = 0.3  # a stroke that was added later may come this much nearer
AHEAD = 1.0  # the pen has moved on if it has written this far to the right

MINOR_SHARE = 0.6  # of a row's ink
LATE_SHARE = 0.45  # of all strokes; with more that seem late, the file does not keep their order


@dataclass(frozen=True, eq=False)
class Row:
    strokes: tuple[int, ...]
    box: Box
    knots: Points  # the axis, which runs through the middle of the small letters
    weight: int  # grows with the number of letters

    @classmethod
    def of(cls, ink: NormalizedInk, strokes: Collection[int]) -> Row:
        points = ink.uprights(strokes)
        x, y = points[np.argsort(points[:, 0])].T
        places = x[np.unique((x - x[0]) // AXIS_STEP, return_index=True)[1]]
        windows = zip(*x.searchsorted([places - AXIS_WINDOW, places + AXIS_WINDOW]), strict=True)
        knots = np.column_stack([places, [np.median(y[start:end]) for start, end in windows]])
        return cls(tuple(sorted(strokes)), ink.box(strokes), knots, len(x))

    @property
    def level(self) -> float:
        return float(np.median(self.knots[:, 1]))

    def axis(self, x: float) -> float:
        return float(np.interp(x, *self.knots.T))

    def offsets(self, points: Points) -> Points:
        """The points, with y measured down from the axis."""
        x, y = points.T
        return np.column_stack([x, y - np.interp(x, *self.knots.T)])

    def distance_to(self, x: float, y: float) -> float:
        return abs(y - self.axis(x)) + max(self.box.x0 - x - AHEAD, x - self.box.x1 - AHEAD, 0)


@dataclass(frozen=True)
class Layout:
    rows: list[Row]  # in reading order
    asides: list[Row]  # their strokes also count among those of the nearest row
    loose: frozenset[int]  # strokes off the rows: marks, added words, and some dots and tails
    late: frozenset[int]  # strokes that the writer went back to add
    is_ordered: bool  # the file keeps the order of writing; if not, no stroke is known as late

    @classmethod
    def of(cls, ink: NormalizedInk) -> Layout:
        runs = _joined(ink, [Row.of(ink, line) for line in ink.lines])
        rows = [run for run in runs if not any(_is_aside(run, host) for host in runs)] or runs
        asides = [run for run in runs if run not in rows]
        rows.sort(key=lambda row: row.level)
        first = cls._sorted(ink, rows, asides, frozenset())
        # Marks and additions have pulled the axes their way; without them the axes run true.
        odd = first.loose | first.late
        rows = [
            replace(row, knots=Row.of(ink, set(row.strokes) - odd or row.strokes).knots)
            for row in rows
        ]
        return cls._sorted(ink, rows, asides, first.late)

    @classmethod
    def _sorted(
        cls, ink: NormalizedInk, rows: list[Row], asides: list[Row], late: frozenset[int]
    ) -> Layout:
        members: dict[Row, list[int]] = {row: [] for row in rows}
        placed = {stroke: row for row in rows for stroke in row.strokes}
        loose = set()
        for stroke, box in enumerate(ink.boxes):
            row = placed.get(stroke) or nearest_row(rows, *box.centre)
            members[row].append(stroke)
            if stroke not in placed or _is_clear_of(row, ink.paths[stroke], stroke in late):
                loose.add(stroke)
        rows = [replace(row, strokes=tuple(members[row])) for row in rows]
        found = _late_strokes(ink, rows, loose)
        return cls(rows, asides, frozenset(loose), found or frozenset(), found is not None)


def _is_clear_of(row: Row, path: Points, is_late: bool) -> bool:
    drops = row.offsets(path)[:, 1]
    nearest, middle = max(drops.min(), -drops.max()), abs(drops.mean())
    slack = LATE_SLACK * is_late
    return bool(nearest > CLEAR_OF_ROW or (nearest > -slack and middle > FAR_FROM_ROW - slack))


def nearest_row(rows: Sequence[Row], x: float, y: float) -> Row:
    return min(rows, key=lambda row: row.distance_to(x, y))


def _joined(ink: NormalizedInk, lines: list[Row]) -> list[Row]:
    """A wide gap, or a large mark, may have parted a row."""
    runs: list[Row] = []
    for line in sorted(lines, key=lambda line: -line.weight):
        for number, run in enumerate(runs):
            x = (max(run.box.x0, line.box.x0) + min(run.box.x1, line.box.x1)) / 2
            is_near = run.box.x_overlap(line.box) > -SAME_ROW_GAP
            if is_near and abs(run.axis(x) - line.axis(x)) < SAME_ROW_OFFSET:
                runs[number] = Row.of(ink, run.strokes + line.strokes)
                break
        else:
            runs.append(line)
    return runs


def _is_aside(run: Row, host: Row) -> bool:
    """Whether `run` was added to `host`, and is not a short row before or after it."""
    x = run.box.centre[0]
    drop = run.axis(x) - host.axis(x)
    if run is host or abs(drop) > ASIDE_REACH or run.box.x_overlap(host.box) < -FLUSH_SLACK:
        return False
    is_minor = run.weight < MINOR_SHARE * host.weight
    if median(run.strokes) < median(host.strokes) and drop > 0:
        return False
    if median(run.strokes) > median(host.strokes) and drop < 0:  # rows are written downward
        is_short_host = host.box.width < SHORT_ROW and MINOR_SHARE * run.weight < host.weight
        return is_minor or is_short_host
    is_flush = run.box.x0 - host.box.x0 < FLUSH_SLACK < run.box.width
    return is_minor and not (is_flush and abs(drop) > CLOSEST_ROWS)


def _late_strokes(ink: NormalizedInk, rows: list[Row], loose: set[int]) -> frozenset[int] | None:
    """A file may also list the later ink first, as the layer on top; or keep no order at all."""
    places = {stroke: number for number, row in enumerate(rows) for stroke in row.strokes}
    letters = {stroke for stroke in places if stroke not in loose and ink.has_body(stroke)}
    onward = [(stroke, places[stroke], box.x0, box.x1) for stroke, box in enumerate(ink.boxes)]
    backward = [(stroke, -row, -x1, -x0) for stroke, row, x0, x1 in reversed(onward)]
    late, early = (_behind_the_pen(course, letters) for course in (onward, backward))
    found = early if 2 * len(early & letters) + 1 < len(late & letters) else late
    return found if len(found & letters) <= LATE_SHARE * len(letters) + 1 else None


def _behind_the_pen(
    course: list[tuple[int, int, float, float]], letters: set[int]
) -> frozenset[int]:
    """`course` gives each stroke in turn, with its row and its left and right edge."""
    fronts: dict[int, float] = {}
    late: set[int] = set()
    current, is_back = course[0][1], False
    for stroke, row, x0, x1 in course:
        front = fronts.get(row, -np.inf)
        is_back = (x0 if is_back else x1) < front - AHEAD or (row < current and x0 < front)
        if is_back:
            late.add(stroke)
        elif stroke in letters:
            fronts[row], current = max(front, x1), row
    return frozenset(late)
