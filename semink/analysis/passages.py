"""Pen marks on print, and how those of several strokes and lines become one passage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from semink.analysis.annotation import Annotation, Mark
from semink.analysis.print_index import PrintIndex
from semink.ink.box import Box
from semink.ink.colors import is_same_pen
from semink.ink.neighbours import connected, neighbours
from semink.ink.shapes import Shape, box_around
from semink.page.printed import Word
from semink.page.quotes import Quote

SKIPPED_LETTERS = 3  # at a line's turn, the pen may leave out a word this short
DOUBLE_BAR_LINES = 1.0
LIFTED_LINES = 0.6  # a pen lifted within a line comes down again this near


@dataclass(frozen=True, eq=False)
class PenMark:
    kind: Mark
    shapes: tuple[Shape, ...]
    words: tuple[Word, ...] = ()  # in reading order

    @cached_property
    def box(self) -> Box:
        return box_around(self.shapes)

    def is_like(self, other: PenMark) -> bool:
        mine, theirs = self.shapes[0].stroke, other.shapes[0].stroke
        return self.kind == other.kind and is_same_pen(mine, theirs)


def passages_of(marks: Sequence[PenMark], print_index: PrintIndex, page: int) -> list[Annotation]:
    marks = sorted(marks, key=lambda mark: (mark.words[0].index if mark.words else -1, mark.box))
    boxes = [mark.box for mark in marks]
    links = [
        (i, j)
        for i, near in enumerate(
            neighbours(boxes, boxes, DOUBLE_BAR_LINES * print_index.line_height)
        )
        for j in near
        if marks[i].is_like(marks[j]) and _are_one(marks[i], marks[j], print_index)
    ]
    for i, mark in enumerate(marks):
        following = (j for j in range(i + 1, len(marks)) if mark.is_like(marks[j]))
        j = next(following, None) if mark.words else None
        if j is not None and _runs_on(mark, marks[j], print_index):
            links.append((i, j))
    return [_passage(group, print_index, page) for group in connected(marks, links)]


def _are_one(one: PenMark, other: PenMark, print_index: PrintIndex) -> bool:
    """Whether they mark the same thing twice, or one takes up where the other left off."""
    if not one.words or not other.words:
        return one.box.distance_to(other.box) <= one.shapes[0].stroke.width
    if {word.index for word in one.words} & {word.index for word in other.words}:
        return True
    return (
        one.kind != "circle"
        and one.words[-1].index + 1 == other.words[0].index
        and one.box.distance_to(other.box) < LIFTED_LINES * print_index.line_height
    )


def _runs_on(one: PenMark, other: PenMark, print_index: PrintIndex) -> bool:
    """Whether the other carries the passage on, word by word or in the next line."""
    last, first = one.words[-1], other.words[0]
    if one.kind in ("circle", "sidebar"):
        return False
    if last.line == first.line:
        return first.index == last.index + 1 and not last.text.endswith((",", ";", "."))
    skipped = print_index.printed.words[last.index + 1 : first.index]
    lines = print_index.printed.lines
    is_new_thought = lines[last.line].paragraph != lines[first.line].paragraph and not (
        first.text[0].islower() or lines[last.line].words[-1].text.endswith(("-", ","))
    )
    return not is_new_thought and sum(len(word.text) for word in skipped) <= SKIPPED_LETTERS


def _passage(marks: Sequence[PenMark], print_index: PrintIndex, page: int) -> Annotation:
    shapes = sorted((shape for mark in marks for shape in mark.shapes), key=lambda s: s.order)
    words = [word for mark in marks for word in mark.words]
    for one, other in pairwise(marks):
        if one.words and _runs_on(one, other, print_index):
            words += print_index.printed.words[one.words[-1].index + 1 : other.words[0].index]
    return drawn_mark(marks[0].kind, shapes, page, print_index.quote(words))


def drawn_mark(
    kind: Mark, shapes: Sequence[Shape], page: int, quote: Quote | None = None
) -> Annotation:
    first = shapes[0].stroke
    return Annotation(
        page,
        box_around(shapes),
        mark=kind,
        quote=quote,
        mark_strokes=tuple(shape.stroke for shape in shapes),
        starred=kind == "star",
        color=first.color,
        author=first.author,
        created=first.created,
    )
