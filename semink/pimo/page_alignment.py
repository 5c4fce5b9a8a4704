"""Where the annotations of a document lie after its pages were reordered, cropped or turned."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from semink.ink.box import Box
from semink.pimo.fingerprints import counterparts
from semink.pimo.footprints import FEWEST_TELLING_STROKES, BoxIndex, Footprint

NOWHERE = 0  # the page number of an annotation whose page was removed
LEAST_IN_PLACE = 0.5  # of the strokes that a page had, or of those that it has, if they are fewer
MOST_VOTERS = 40  # strokes of a page, the largest, that vote on how it has moved
SIZE_SLACK = 0.2  # points; moving a page leaves the size of its strokes alone


@dataclass(frozen=True)
class _Move:
    page: int
    turns: int = 0  # quarter turns
    shift: tuple[float, float] = (0.0, 0.0)

    def box(self, box: Box) -> Box:
        for _ in range(self.turns):
            box = Box(-box.y1, box.x0, -box.y0, box.x1)
        x, y = self.shift
        return Box(box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y)

    def footprint(self, old: Footprint) -> Footprint:
        if self == _Move(old.page):
            return old
        writing, marks = tuple(map(self.box, old.writing)), tuple(map(self.box, old.marks))
        return replace(old, page=self.page, writing=writing, marks=marks)


def aligned(
    known: Mapping[str, Footprint],
    old_pages: Sequence[str],
    fresh: Sequence[Footprint],
    new_pages: Sequence[str],
) -> dict[str, Footprint]:
    """The known footprints as they would lie in the new file.

    A page is found by its text, or else by its ink. The ink also tells how it was cropped or
    turned, since nothing else is stored of a page's frame.
    """
    by_text = counterparts(old_pages, new_pages)
    before, now = _by_page(known.values()), _by_page(fresh)
    taken = set(by_text.values())
    moves = {}
    for page, old in before.items():
        free = [each for each in now if each not in taken]
        candidates = [by_text[page]] if page in by_text else sorted(free, key=page.__ne__)
        moves[page] = _move(old, {each: now.get(each, []) for each in candidates})
    taken.update(move.page for move in moves.values() if move)
    for page in before:
        stays = NOWHERE if page in taken else page
        moves[page] = moves[page] or _Move(by_text.get(page, stays))
    return {name: (moves[old.page] or _Move(NOWHERE)).footprint(old) for name, old in known.items()}


def _by_page(footprints: Iterable[Footprint]) -> dict[int, list[Footprint]]:
    pages = defaultdict(list)
    for footprint in footprints:
        pages[footprint.page].append(footprint)
    return dict(pages)


def _move(old: Sequence[Footprint], pages: Mapping[int, Sequence[Footprint]]) -> _Move | None:
    """The first move that puts most of the strokes onto those of one of the pages."""
    boxes = [box for each in old for box in each.boxes]
    indexes = {page: BoxIndex(fresh) for page, fresh in pages.items() if fresh}

    def fits(move: _Move) -> bool:
        index = indexes[move.page]
        is_likely = len(pages) == 1 or move.page == old[0].page
        share = math.ceil(LEAST_IN_PLACE * min(len(boxes), len(index)))
        needed = max(share, 0 if is_likely else FEWEST_TELLING_STROKES)
        found = (box for box in boxes if index.alike(move.box(box)))
        return len([*islice(found, needed)]) == needed

    in_place = next(filter(fits, map(_Move, indexes)), None)
    voted = (move for page in indexes for move in _voted(old, pages[page], page))
    return in_place or next(filter(fits, voted), None)


def _voted(old: Sequence[Footprint], fresh: Sequence[Footprint], page: int) -> Iterator[_Move]:
    """For each turn, the shift that most pairs of strokes of equal size agree on."""
    voters = sorted(_pieces(old), key=lambda piece: -piece[0].area)[:MOST_VOTERS]
    targets = list(_pieces(fresh))
    for turns in range(4):
        votes: Counter[tuple[int, int]] = Counter()
        shifts = {}
        for box, label in voters:
            turned = _Move(page, turns).box(box)
            for other, other_label in targets:
                if _same_size(turned, other) and (label == other_label or not label):
                    shift = other.x0 - turned.x0, other.y0 - turned.y0
                    cell = round(shift[0]), round(shift[1])
                    votes[cell] += FEWEST_TELLING_STROKES if label else 1
                    shifts[cell] = shift
        for cell, count in votes.most_common(1):
            if count >= FEWEST_TELLING_STROKES:
                yield _Move(page, turns, shifts[cell])


def _pieces(footprints: Iterable[Footprint]) -> Iterator[tuple[Box, str]]:
    """Highlights of whole lines are all of one size, so a mark must keep its words too."""
    for each in footprints:
        yield from ((box, "") for box in each.writing)
        yield from ((box, each.typed or each.quote) for box in each.marks)


def _same_size(one: Box, other: Box) -> bool:
    return abs(one.width - other.width) <= SIZE_SLACK >= abs(one.height - other.height)
