"""From a page's sorted ink to its marks, arrows, stars, notes and drawings."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from semink.analysis.drawings import drawings_of
from semink.analysis.findings import Findings, Pointer
from semink.analysis.marks import (
    USUAL_STRIKE,
    banded_words,
    barred_words,
    circled_words,
    ruled_words,
)
from semink.analysis.networks.roles import Role
from semink.analysis.passages import PenMark, drawn_mark, passages_of
from semink.analysis.print_index import PrintIndex
from semink.analysis.sorted_ink import InkGroup, SortedInk, find_notes
from semink.analysis.writing import notes_of

SHORT_OF_LINES = 0.5  # by which an arrow starts short of what it means


def pen_findings(ink: SortedInk, print_index: PrintIndex, page: int) -> Findings:
    found = Findings()
    marks: list[PenMark] = []
    loose: list[InkGroup] = []
    bullets = {shape for line in ink.lines for shape in line.bullet}
    for group in ink.groups:
        if group.role == Role.STAR:
            found.stars.append(drawn_mark("star", group.shapes, page))
        elif group.role == Role.ARROW and print_index.lines:
            found.pointers.append(_pointer(group, print_index, page))
        elif own := list(_marks(group, print_index)):
            marks += own
        elif not bullets.issuperset(group.shapes):
            loose.append(group)
    found.marks = passages_of(marks, print_index, page)
    elsewhere = {
        s
        for each in (*found.stars, *(p.annotation for p in found.pointers))
        for s in each.mark_strokes
    }
    blocks = find_notes(ink.lines, print_index.geometry)
    found.notes, strays = notes_of(blocks, loose, elsewhere, page)
    found.notes += drawings_of(strays, page, print_index)
    return found


def _marks(group: InkGroup, print_index: PrintIndex) -> Iterator[PenMark]:
    """None if it marks no print, unless that is no surprise for its kind."""
    shapes = group.shapes
    if group.role == Role.HIGHLIGHT:
        for band in shapes:
            yield PenMark("highlight", (band,), tuple(banded_words(band, print_index)))
    elif group.role == Role.CIRCLE and print_index.lines:  # it may be around a picture
        yield PenMark("circle", shapes, tuple(circled_words(shapes, print_index)))
    elif group.role == Role.SIDEBAR and (words := barred_words(group.box, print_index)):
        yield PenMark("sidebar", shapes, tuple(words))
    elif group.role == Role.UNDERLINE:
        ruled = [(shape, ruled_words(shape.path, print_index)[1]) for shape in shapes]
        if any(words for _, words in ruled):
            yield from (PenMark("underline", (shape,), tuple(words)) for shape, words in ruled)
    elif group.role == Role.STRIKE:
        ruled = [(s, ruled_words(s.path, print_index, USUAL_STRIKE)[1]) for s in shapes]
        if any(words for _, words in ruled):
            yield from (PenMark("strike", (shape,), tuple(words)) for shape, words in ruled)


def _pointer(arrow: InkGroup, print_index: PrintIndex, page: int) -> Pointer:
    """The tip is the end of the shaft that has more ink around it."""
    shaft, reach = arrow.main.path, SHORT_OF_LINES * print_index.line_height

    def ink_around(end: np.ndarray) -> float:
        near = ((np.hypot(*(s.path - end).T) < 2 * reach).mean() * s.length for s in arrow.shapes)
        return float(sum(near))

    if ink_around(shaft[0]) > ink_around(shaft[-1]) + reach / 2:
        shaft = shaft[::-1]
    back = shaft[0] - shaft[len(shaft) // 4]
    x, y = (shaft[0] + back * reach / max(float(np.hypot(*back)), 1e-6)).tolist()
    return Pointer((x, y), tuple(shaft[-1].tolist()), drawn_mark("arrow", arrow.shapes, page))
