"""Knowing an annotation again by where its strokes lie, however it is read."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from semink.analysis.annotation import Annotation
from semink.ink.box import Box

# Saving a file again rounds its coordinates, and flattening it redraws its strokes.
LEAST_SLACK = 0.3  # points
MOST_SLACK = 1.5  # points
SLACK_BY_SIZE = 0.1  # of a stroke's longer side
LEAST_SHARED = 0.5  # of the strokes of the smaller annotation
FEWEST_TELLING_STROKES = 3  # fewer may look alike by chance, so they are known by place alone


@dataclass(frozen=True)
class Footprint:
    page: int
    writing: tuple[Box, ...]  # one for each stroke
    marks: tuple[Box, ...]  # one for each stroke, or for each line of a typed mark
    mark: str = ""  # this and the next tell typed annotations apart that lie at one place
    typed: str = ""

    @classmethod
    def of(cls, found: Annotation) -> Footprint:
        marks = tuple(stroke.box for stroke in found.mark_strokes)
        if not marks and found.mark and found.quote:
            marks = found.quote.boxes
        writing = tuple(stroke.box for stroke in found.writing)
        marks = marks if marks or writing else (found.box,)
        return cls(found.page, writing, marks, found.mark or "", found.typed or "")

    @property
    def size(self) -> int:
        return len(self.writing) + len(self.marks)

    def differences(self, other: Footprint) -> int:
        return (self.mark != other.mark) + (self.typed != other.typed)

    def has_writing_of(self, other: Footprint) -> bool:
        mine, theirs = self.writing, other.writing
        return len(mine) == len(theirs) and all(map(_alike, mine, theirs))


def match(
    known: Mapping[str, Footprint], fresh: Sequence[Footprint], favoured: Collection[str] = ()
) -> dict[int, str]:
    """For the fresh annotations that were there before, by index, the names that they had.

    A note is known by its writing and a bare mark by itself. Either may gain or lose strokes.
    Where two have grown together, one of the `favoured` gives the name.
    """
    ranking = sorted(
        (name not in favoured, -shared, known[name].differences(fresh[index]), name, index)
        for name, index, shared in _overlaps(known, fresh)
    )
    names: dict[int, str] = {}
    free = dict(known)
    for *_, name, index in ranking:
        if index not in names and name in free:
            names[index] = name
            del free[name]
    _match_moved(free, fresh, names)
    return names


def _overlaps(
    known: Mapping[str, Footprint], fresh: Sequence[Footprint]
) -> Iterator[tuple[str, int, int]]:
    pages: dict[int, list[tuple[Box, int]]] = defaultdict(list)
    for index, footprint in enumerate(fresh):
        pages[footprint.page] += [(box, index) for box in footprint.writing + footprint.marks]
    for pieces in pages.values():
        pieces.sort()
    for name, old in known.items():
        pieces, boxes = pages[old.page], old.writing or old.marks
        shared: Counter[int] = Counter()
        for box in boxes:
            first = bisect_left(pieces, box.x0 - MOST_SLACK, key=lambda piece: piece[0].x0)
            last = bisect_right(pieces, box.x0 + MOST_SLACK, key=lambda piece: piece[0].x0)
            shared.update({index for other, index in pieces[first:last] if _alike(box, other)})
        for index, count in shared.items():
            if count >= LEAST_SHARED * min(len(boxes), fresh[index].size):
                yield name, index, count


def _match_moved(
    free: Mapping[str, Footprint], fresh: Sequence[Footprint], names: dict[int, str]
) -> None:
    """Writing that was dragged elsewhere, or whose page has a new number."""
    by_count = defaultdict(list)
    for name, old in free.items():
        if len(old.writing) >= FEWEST_TELLING_STROKES:
            by_count[len(old.writing)].append((name, _from_corner(old.writing)))
    for index, footprint in enumerate(fresh):
        if index not in names and (candidates := by_count.get(len(footprint.writing))):
            shape = _from_corner(footprint.writing)
            for name, old_shape in candidates:
                if all(map(_alike, shape, old_shape)):
                    names[index] = name
                    candidates.remove((name, old_shape))
                    break


def _from_corner(boxes: Sequence[Box]) -> list[Box]:
    x, y, _, _ = Box.union(boxes)
    return [Box(box.x0 - x, box.y0 - y, box.x1 - x, box.y1 - y) for box in boxes]


def _alike(one: Box, other: Box) -> bool:
    if abs(one.y0 - other.y0) > MOST_SLACK:
        return False
    slack = min(LEAST_SLACK + SLACK_BY_SIZE * max(one.width, one.height), MOST_SLACK)
    return all(abs(mine - theirs) <= slack for mine, theirs in zip(one, other, strict=True))
