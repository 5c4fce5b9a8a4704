"""Labels such as "Author" and "Title" often stand so close together that they look like one note.

They are parted if each has a short mark of its own, exactly beside it, above it or below it.
"""

from __future__ import annotations

from semink.analysis.adjoining import Adjoining
from semink.analysis.findings import Note
from semink.analysis.writing import note_of, parted
from semink.ink.box import Box
from semink.ink.lines import TextLine
from semink.ink.shapes import Shape

MOST_LABELS = 12
LONGEST_LABEL_HEIGHTS = 8.0
LABEL_GAP_HEIGHTS = 1.2  # between two labels in one line
OVER_MARK_LINES = 1.5
MOST_LABELLED_LINES = 3  # of a title, which is a paragraph of its own; other marks have one


def part_labels(note: Note, adjoining: Adjoining) -> list[Note]:
    if not 0 < len(note.lines) <= MOST_LABELS or not adjoining.marks:
        return [note]
    for lines in [piece for line in note.lines for piece in _pieces(line)], note.lines:
        if 1 < len(lines) <= MOST_LABELS:
            labels = [note_of([line], [], note.annotation.page) for line in lines]
            marks = {_own_mark(label, adjoining) for label in labels}
            if None not in marks and len(marks) == len(labels):
                return parted(note, [[line] for line in lines])
    return [note]


def _pieces(line: TextLine) -> list[TextLine]:
    pieces: list[list[Shape]] = []
    right = -float("inf")
    for shape in sorted(line.shapes, key=lambda shape: shape.box.x0):
        if shape.box.x0 - right > LABEL_GAP_HEIGHTS * line.height:
            pieces.append([])
        pieces[-1].append(shape)
        right = max(right, shape.box.x1)
    return [TextLine(tuple(sorted(p, key=lambda s: s.order)), line.angle) for p in pieces]


def _own_mark(label: Note, adjoining: Adjoining) -> int | None:
    box, print_index = label.annotation.box, adjoining.print_index
    index = adjoining.likeliest(label)
    quote = None if index is None else adjoining.marks[index].quote
    if not quote or not quote.boxes or box.width > LONGEST_LABEL_HEIGHTS * label.lines[0].height:
        return None
    marked = Box.union(quote.boxes)
    is_paragraph = any(
        len(lines) == len(quote.boxes) <= MOST_LABELLED_LINES and around.contains(*marked.centre)
        for around, lines in print_index.paragraphs
    )
    is_beside = box.y_overlap(marked) > min(box.height, marked.height) / 3
    is_over = (
        box.x_overlap(marked) > 0
        and box.distance_to(marked) < OVER_MARK_LINES * print_index.line_height
    )
    return index if (len(quote.boxes) == 1 or is_paragraph) and (is_beside or is_over) else None
