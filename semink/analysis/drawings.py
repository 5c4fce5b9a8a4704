"""Ink that is not read is kept, each drawing or formula as one annotation."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from semink.analysis.annotation import Annotation
from semink.analysis.findings import Note
from semink.analysis.print_index import PrintIndex
from semink.analysis.writing import SPECK_POINTS, note_of
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.neighbours import connected, neighbours
from semink.ink.shapes import Shape

DRAWING_GAP_LINES = 1.0
MOST_LABEL_WORDS = 4
FIGURE_LABEL_HEIGHTS = 3.0  # the least size of a drawing that takes the words at its edge
# A reading without one of these, within a drawing, is a part of the drawing.
WORD_OR_OUTCRY = re.compile(r"[^\W\d]{3}|[?!]")


def drawings_of(shapes: Sequence[Shape], page: int, print_index: PrintIndex) -> list[Note]:
    return [
        note_of([], group, page)
        for group in connected(shapes, _near_pairs([shape.box for shape in shapes], print_index))
        if len(group) > 2 or any(shape.span > SPECK_POINTS for shape in group)
    ]


def gather_drawings(annotations: Sequence[Annotation], print_index: PrintIndex) -> list[Annotation]:
    """Once it is known what cannot be read, join the pieces of it that lie together."""
    pieces = [annotation for annotation in annotations if _may_be_drawn(annotation)]
    near = _near_pairs(list(map(_extent, pieces)), print_index)
    links = [(i, j) for i, j in near if _takes_in(pieces[i], pieces[j])]
    drawings = [_joined(group) for group in connected(pieces, links)]
    return [*(annotation for annotation in annotations if not _may_be_drawn(annotation)), *drawings]


def _extent(piece: Annotation) -> Box:
    """An arrow that leads to no print is a part of the drawing."""
    return Box.union([piece.box, *(stroke.box for stroke in piece.mark_strokes if not piece.quote)])


def _takes_in(drawing: Annotation, piece: Annotation) -> bool:
    """A drawing takes the unread ink next to it, and the few words that label it."""
    if not drawing.writing or drawing.text:
        return False
    if not WORD_OR_OUTCRY.search(piece.text or ""):
        return not piece.text or drawing.box.distance_to(piece.box) == 0
    is_figure = min(drawing.box.width, drawing.box.height) > FIGURE_LABEL_HEIGHTS * piece.box.height
    is_inside = drawing.box.contains(*piece.box.centre) and drawing.box.area > piece.box.area
    return is_inside or (is_figure and drawing.box.distance_to(piece.box) == 0)


def _near_pairs(boxes: Sequence[Box], print_index: PrintIndex) -> list[tuple[int, int]]:
    near = neighbours(boxes, boxes, DRAWING_GAP_LINES * print_index.line_height)
    return [(i, j) for i, indices in enumerate(near) for j in indices if i != j]


def _may_be_drawn(annotation: Annotation) -> bool:
    if annotation.typed or annotation.replies or annotation.mark not in (None, "arrow"):
        return False
    if not annotation.writing:
        return bool(annotation.mark_strokes) and not annotation.quote
    is_tied = annotation.mark and annotation.quote and WORD_OR_OUTCRY.search(annotation.text or "")
    return not is_tied and len((annotation.text or "").split()) <= MOST_LABEL_WORDS


def _joined(parts: Sequence[Annotation]) -> Annotation:
    if len(parts) == 1:
        return parts[0]
    main = max(parts, key=lambda part: (bool(part.mark and part.quote), part.box.area))
    is_tied = bool(main.mark and main.quote)
    marking = main.mark_strokes if is_tied else ()
    ink = [s for part in parts for s in (*part.writing, *part.mark_strokes) if s not in marking]
    box = Box.union(stroke.box for stroke in ink)
    mark = main.mark if is_tied else None
    return replace(
        main, box=box, mark=mark, reading=_labels(parts), writing=tuple(ink), mark_strokes=marking
    )


def _labels(parts: Sequence[Annotation]) -> Reading | None:
    """The words in a drawing, from the top down."""
    readings = [
        part.reading
        for part in sorted(parts, key=lambda part: (part.box.y0, part.box.x0))
        if part.reading and WORD_OR_OUTCRY.search(part.reading.text)
    ]
    if len(readings) < 2:
        return readings[0] if readings else None
    return replace(
        readings[0],
        text=" ".join(reading.text for reading in readings),
        confidence=math.prod(reading.confidence for reading in readings),
        alternatives=(),
        words=tuple(word for reading in readings for word in reading.words),
    )
