"""Keeps a note that the user has corrected or hidden whole, however its ink is grouped now.

The user's text stands for exactly the strokes that they saw. On a part of those strokes, or on
more of them, it would repeat or hide words.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from semink.analysis.annotation import Annotation
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.pimo.footprints import LEAST_SHARED, MOST_SLACK, BoxIndex, Footprint

MOST_STRAY = 0.25  # of a note's strokes; so few that were in no old note stay with their neighbours

_Owners = list[str | None]  # for each stroke of a note's writing, the old note that held it


def regrouped(
    fresh: Sequence[Annotation],
    known: Mapping[str, Footprint],
    corrected: Collection[str],
    hidden: Collection[str],
    redrawn: bool,
) -> list[tuple[Annotation, str | None]]:
    """The annotations, each with its old IRI if it was put together again. Those have no reading.

    `redrawn` says that the ink is the same, though its strokes may be cut and traced otherwise.
    """
    settled = {name for name in (*corrected, *hidden) if name in known and known[name].writing}
    pages = {known[name].page for name in settled}
    owners = {
        index: _owners(found, known, redrawn)
        for index, found in enumerate(fresh)
        if found.writing and found.page in pages
    }
    holders = Counter(name for each in owners.values() for name in set(each))
    split = {name for name in settled if holders[name] > 1}
    to_cut = {
        index
        for index, each in owners.items()
        if split.intersection(each)
        or (settled.intersection(each) and len(set(each) - {None}) > 1)
        or (None in each and not set(hidden).isdisjoint(each))
    }
    # An old note that loses strokes to a cut one is put together again as well.
    while True:
        names = {name for index in to_cut for name in owners[index] if name}
        wider = {index for index, each in owners.items() if names.intersection(each)}
        if wider == to_cut:
            break
        to_cut = wider
    parts: dict[str, list[Annotation]] = defaultdict(list)
    slots: list[Annotation | str] = []
    for index, found in enumerate(fresh):
        for name, part in _cut(found, owners[index]) if index in to_cut else [(None, found)]:
            if name not in parts:
                slots.append(name or part)
            if name:
                parts[name].append(part)
    result: list[tuple[Annotation, str | None]] = []
    for slot in slots:
        result += _joined(slot, parts[slot]) if isinstance(slot, str) else [(slot, None)]
    # A note that is only redrawn keeps its name too, though few of its strokes' boxes may match.
    whole = {
        id(fresh[index]): name
        for index, each in owners.items()
        for name in settled.intersection(each)
        if redrawn and index not in to_cut
    }
    return [(found, name or whole.get(id(found))) for found, name in result]


def _owners(found: Annotation, known: Mapping[str, Footprint], redrawn: bool) -> _Owners:
    old = {name: each for name, each in known.items() if each.page == found.page and each.writing}
    names, index = list(old), BoxIndex([replace(each, marks=()) for each in old.values()])
    owners: _Owners = []
    for stroke in found.writing:
        exact = [names[place] for place in index.alike(stroke.box)]
        owners.append(min(exact) if exact else _covering(stroke.box, old) if redrawn else None)
    counts = Counter(filter(None, owners))
    if not redrawn:  # a few strokes may look like those of other writing by chance
        for name, count in list(counts.items()):
            if count < LEAST_SHARED * min(len(old[name].writing), len(owners)):
                del counts[name]
    if counts and len(owners) - counts.total() <= MOST_STRAY * len(owners):
        boxes = {name: Box.union(old[name].writing) for name in counts}
        return [
            owner if owner in counts else min(boxes, key=lambda n: boxes[n].distance_to(stroke.box))
            for owner, stroke in zip(owners, found.writing, strict=True)
        ]
    return [owner if owner in counts else None for owner in owners]


def _covering(box: Box, old: Mapping[str, Footprint]) -> str | None:
    """The note whose strokes' boxes cover most of this one."""
    grown = box.grown(MOST_SLACK)
    cover = {
        name: sum(grown.shared_area(each.grown(MOST_SLACK)) for each in footprint.writing)
        for name, footprint in old.items()
    }
    best = max(cover, key=cover.__getitem__, default=None)
    return best if best and cover[best] >= LEAST_SHARED * grown.area else None


def _cut(found: Annotation, owners: _Owners) -> Iterator[tuple[str | None, Annotation]]:
    """The largest part keeps the mark, and the reading if it is new ink."""
    strokes: dict[str | None, list[Stroke]] = defaultdict(list)
    for owner, stroke in zip(owners, found.writing, strict=True):
        strokes[owner].append(stroke)
    largest = max(strokes, key=lambda owner: len(strokes[owner]))
    for owner, own in strokes.items():
        part = _with_writing(found, own)
        if owner != largest:
            part = replace(part, mark=None, mark_strokes=(), typed=None, replies=(), reading=None)
        yield owner, part


def _joined(name: str, parts: Sequence[Annotation]) -> Iterator[tuple[Annotation, str | None]]:
    """One note of the parts. It can have one mark, so any other becomes a bare mark."""
    main = max(parts, key=lambda part: (part.mark is not None, len(part.writing)))
    whole = _with_writing(main, [stroke for part in parts for stroke in part.writing])
    yield replace(whole, reading=None), name
    for part in parts:
        if part is not main and part.mark and (marks := Footprint.of(part).marks):
            yield replace(part, box=Box.union(marks), writing=(), reading=None), None


def _with_writing(found: Annotation, strokes: Sequence[Stroke]) -> Annotation:
    return replace(found, writing=tuple(strokes), box=Box.union(each.box for each in strokes))
