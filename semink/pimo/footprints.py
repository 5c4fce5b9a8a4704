"""Knowing an annotation again by where its strokes lie, however it is read."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import sub

from semink.analysis.annotation import Annotation
from semink.ink.box import Box

# Saving a file again rounds its coordinates, and flattening it redraws its strokes.
LEAST_SLACK = 0.3  # points
MOST_SLACK = 1.5  # points
SLACK_BY_SIZE = 0.1  # of a stroke's longer side
REDRAWN_SLACK = 4.0  # points, at each edge of a note; less than a word
LEAST_SHARED = 0.5  # of the strokes of the smaller annotation
FEWEST_TELLING_STROKES = 3  # fewer may look alike by chance, so they are known by place alone


@dataclass(frozen=True)
class Footprint:
    page: int
    writing: tuple[Box, ...]  # one for each stroke
    marks: tuple[Box, ...]  # one for each stroke, or for each line of a typed mark
    mark: str = ""  # this and the next tell typed annotations apart that lie at one place
    typed: str = ""
    quote: str = ""  # its letters, without spaces

    @classmethod
    def of(cls, found: Annotation) -> Footprint:
        marks = tuple(stroke.box for stroke in found.mark_strokes)
        if not marks and found.mark and found.quote:
            marks = found.quote.boxes
        writing = tuple(stroke.box for stroke in found.writing)
        marks = marks if marks or writing else (found.box,)
        quote = "".join(found.quote.exact.split()) if found.quote else ""
        return cls(found.page, writing, marks, found.mark or "", found.typed or "", quote)

    @property
    def boxes(self) -> tuple[Box, ...]:
        return self.writing + self.marks

    @property
    def size(self) -> int:
        return len(self.writing) + len(self.marks)

    def differences(self, other: Footprint) -> int:
        return (self.mark != other.mark) + (self.typed != other.typed)

    def has_writing_of(self, other: Footprint, redrawn: bool = False) -> bool:
        """`redrawn` ink may be cut into other strokes, and is known by the space that it takes."""
        mine, theirs = self.writing, other.writing
        if redrawn and mine and theirs:
            edges = zip(Box.union(mine), Box.union(theirs), strict=True)
            return all(abs(one - two) <= REDRAWN_SLACK for one, two in edges)
        return len(mine) == len(theirs) and all(map(_alike, mine, theirs))


class BoxIndex:
    """The strokes of the footprints of one page, by their boxes."""

    def __init__(self, footprints: Sequence[Footprint]):
        self._pieces = sorted((box, at) for at, each in enumerate(footprints) for box in each.boxes)
        self._lefts = [box.x0 for box, _ in self._pieces]

    def __len__(self) -> int:
        return len(self._pieces)

    def alike(self, box: Box) -> set[int]:
        """The positions of the footprints that have a stroke with this box."""
        first = bisect_left(self._lefts, box.x0 - MOST_SLACK)
        last = bisect_right(self._lefts, box.x0 + MOST_SLACK)
        return {at for other, at in self._pieces[first:last] if _alike(box, other)}


def has_more_ink(these: Collection[Footprint], those: Collection[Footprint]) -> bool:
    """Whether one of these has a stroke that none of those has, however both are grouped."""
    pages = {each.page for each in these}
    indexes = {page: BoxIndex([each for each in those if each.page == page]) for page in pages}
    return any(not indexes[each.page].alike(box) for each in these for box in each.boxes)


def match(
    known: Mapping[str, Footprint],
    fresh: Sequence[Footprint],
    favoured: Collection[str] = (),
    given: Mapping[int, str] | None = None,
) -> dict[int, str]:
    """For the fresh annotations that were there before, by index, the names that they had.

    A note is known by its writing and a bare mark by itself. Either may gain or lose strokes.
    Where two have grown together, one of the `favoured` gives the name. `given` are settled.
    """
    ranking = sorted(
        (name not in favoured, -shared, known[name].differences(fresh[index]), name, index)
        for name, index, shared in _overlaps(known, fresh)
    )
    names = dict(given or {})
    free = dict(known)
    for name in names.values():
        del free[name]
    for *_, name, index in ranking:
        if index not in names and name in free:
            names[index] = name
            del free[name]
    _match_moved(free, fresh, names)
    _match_quoted(free, fresh, names)
    return names


def _overlaps(
    known: Mapping[str, Footprint], fresh: Sequence[Footprint]
) -> Iterator[tuple[str, int, int]]:
    on_page = defaultdict(list)
    for index, footprint in enumerate(fresh):
        on_page[footprint.page].append(index)
    indexes = {page: BoxIndex([fresh[at] for at in held]) for page, held in on_page.items()}
    for name, old in known.items():
        boxes = (old.writing or old.marks) if old.page in indexes else ()
        shared = Counter(on_page[old.page][at] for b in boxes for at in indexes[old.page].alike(b))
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


def _match_quoted(
    free: Mapping[str, Footprint], fresh: Sequence[Footprint], names: dict[int, str]
) -> None:
    """Marks that another app has drawn afresh over the same words."""

    def key(each: Footprint) -> tuple[int, str, str, str] | None:
        is_bare = each.quote and not each.writing
        return (each.page, each.mark, each.typed, each.quote) if is_bare else None

    used = set(names.values())
    waiting = defaultdict(list)
    for name, old in free.items():
        if name not in used and key(old):
            waiting[key(old)].append(name)
    for index, footprint in enumerate(fresh):
        if index not in names and (candidates := waiting.get(key(footprint))):
            names[index] = candidates.pop(0)


def _from_corner(boxes: Sequence[Box]) -> list[Box]:
    x, y, _, _ = Box.union(boxes)
    return [Box(box.x0 - x, box.y0 - y, box.x1 - x, box.y1 - y) for box in boxes]


def _alike(one: Box, other: Box) -> bool:
    if abs(one.y0 - other.y0) > MOST_SLACK:
        return False
    slack = min(LEAST_SLACK + SLACK_BY_SIZE * max(one.width, one.height), MOST_SLACK)
    return bool(max(map(abs, map(sub, one, other))) <= slack)
