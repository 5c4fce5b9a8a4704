"""What each note is about: where its arrow leads, a mark beside it, or the print beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from semink.analysis.adjoining import Adjoining
from semink.analysis.annotation import Annotation, Mark
from semink.analysis.findings import Findings, Note, Pointer
from semink.analysis.labels import part_labels
from semink.analysis.print_index import PrintIndex
from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.stroke import Stroke

POINTER_REACH_LINES = 3.0  # from an arrow's end to its note
TAIL_PENALTY_LINES = 1.0  # arrows more often point at their note than away from it
SHORT_MARK_WORDS = 3
LABEL = re.compile(r"[^?!:]+:.*|\w[\w.]*( [\w.]+)?")  # "Author", "see Smith", "Todo: call her"
STAR_REACH_SIZES = 1.2
TAKEN_PENALTY_LINES = 0.7  # a mark that has a note is less likely to have another


def tie(found: Findings, print_index: PrintIndex, strokes: Sequence[Stroke]) -> list[Note]:
    """All that the page holds, each with its quote. A lone mark comes as a note with no lines."""
    ties = _Ties(found, print_index, strokes)
    for pointer in found.pointers:
        ties.follow(pointer)
    ties.adjoin()
    for star in found.stars:
        ties.place_star(star)
    return ties.result()


def with_whole_sentence(
    read: Annotation, mark: Annotation | None, print_index: PrintIndex
) -> list[Annotation]:
    """A comment on a word or two quotes their sentence, and their mark then stands alone.

    A label keeps the exact words, as those are its value.
    """
    if not (mark and mark.quote and read.reading) or LABEL.fullmatch(read.reading.text):
        return [read]
    marked = [
        word
        for box in mark.quote.boxes
        for line in print_index.lines_in(box)
        for word in line.words
        if box.contains(*word.box.centre)
    ]
    sentence = print_index.sentences(sorted(set(marked), key=lambda word: word.index))
    if len(sentence) <= len(marked):
        return [read]
    rest = tuple(stroke for stroke in read.mark_strokes if stroke not in mark.mark_strokes)
    kind: Mark | None = ("star" if read.starred else "arrow") if rest else None
    return [mark, replace(read, mark=kind, mark_strokes=rest, quote=print_index.quote(sentence))]


class _Ties:
    def __init__(self, found: Findings, print_index: PrintIndex, strokes: Sequence[Stroke]):
        self.print_index, self.marks = print_index, list(found.marks)
        self.adjoining = Adjoining(found.marks, print_index, strokes)
        notes = [part for note in found.notes for part in part_labels(note, self.adjoining)]
        self.notes = {note: note.annotation for note in notes}
        self.lone = list(found.settled)
        self.taken: set[int] = set()
        self.absorbed: dict[int, Note] = {}  # marks, by their index, that became part of a note
        self.short_marks: dict[Note, Annotation] = {}
        self.tied: set[Note] = set()
        self.owners = [note for note in notes for _ in note.boxes]
        self.boxes = [box for note in notes for box in note.boxes]

    def follow(self, pointer: Pointer) -> None:
        arrow = pointer.annotation
        note, far = self._owner_of(pointer)
        index = self.adjoining.mark_at(far)
        quote = self.adjoining.quote_at(far) if index is None else self.marks[index].quote
        # A note's second arrow marks a second passage.
        if note is None or not _may_merge(self.notes[note], arrow) or note in self.tied:
            self.lone.append(replace(arrow, quote=quote))
        else:
            self.notes[note] = _with_mark(self.notes[note], replace(arrow, quote=quote))
            if index is not None:
                self._give(note, index)
            elif quote:
                self.tied.add(note)

    def _owner_of(self, pointer: Pointer) -> tuple[Note | None, Box]:
        """The note at one end of the pointer, if any, and the other end."""
        tip, tail = (Box(*end, *end) for end in (pointer.tip, pointer.tail))
        height = self.print_index.line_height
        near_tip, near_tail = neighbours([tip, tail], self.boxes, POINTER_REACH_LINES * height, 4)
        options = [
            (end.distance_to(self.boxes[i]) + penalty - height * bool(self.owners[i].lines), i, far)
            for end, far, near, penalty in (
                (tip, tail, near_tip, 0.0),
                (tail, tip, near_tail, TAIL_PENALTY_LINES * height),
            )
            for i in near
            if end.distance_to(self.boxes[i]) <= far.distance_to(self.boxes[i])
        ]
        if not options:
            return None, tip if self.adjoining.quote_at(tip) else tail
        _, index, far = min(options)
        return self.owners[index], far

    def adjoin(self) -> None:
        costs = {note: self.adjoining.costs(note) for note in self.notes if note not in self.tied}
        for note in sorted(costs, key=lambda note: min(costs[note].values(), default=0)):
            options = [
                (c + TAKEN_PENALTY_LINES * (i in self.taken), i) for i, c in costs[note].items()
            ]
            if options:
                self._give(note, min(options)[1])
            else:
                others = [other.annotation.box for other in self.notes if other is not note]
                quote = self.print_index.quote(
                    self.print_index.words_by(note.annotation.box, others)
                )
                self.notes[note] = replace(self.notes[note], quote=quote)

    def _give(self, note: Note, index: int) -> None:
        mark, annotation = self.marks[index], self.notes[note]
        self.tied.add(note)
        self.taken.add(index)
        is_drawing = annotation.writing and not note.lines
        if _may_merge(annotation, mark) and not is_drawing:
            self.notes[note] = _with_mark(annotation, mark)
            self.absorbed[index] = note
            if mark.quote and len(mark.quote.exact.split()) <= SHORT_MARK_WORDS:
                self.short_marks[note] = mark
        else:
            self.notes[note] = replace(annotation, quote=mark.quote)

    def place_star(self, star: Annotation) -> None:
        """A star goes to the note or the mark beside it, and else marks the print by itself."""
        reach = STAR_REACH_SIZES * max(star.box.width, star.box.height)
        beside = [self.owners[i] for i in neighbours([star.box], self.boxes, reach, 1)[0]]
        index = None if beside else self.adjoining.likeliest(Note(star))
        if index in self.absorbed:
            beside = [self.absorbed[index]]
        if beside:
            self.notes[beside[0]] = _starred(self.notes[beside[0]], star)
        elif index is not None:
            self.marks[index] = _starred(self.marks[index], star)
        else:
            self.lone.append(
                replace(star, quote=self.print_index.quote(self.print_index.words_by(star.box)))
            )

    def result(self) -> list[Note]:
        marks = [mark for i, mark in enumerate(self.marks) if i not in self.absorbed]
        notes = [
            replace(note, annotation=annotation, short_mark=self.short_marks.get(note))
            for note, annotation in self.notes.items()
        ]
        return [*notes, *map(Note, [*marks, *self.lone])]


def _may_merge(note: Annotation, mark: Annotation) -> bool:
    """A mark with words of its own, or from another hand, stays an annotation of its own."""
    is_foreign = note.author and mark.author and note.author != mark.author
    return not (mark.typed or mark.replies or mark.tags or is_foreign)


def _starred(annotation: Annotation, star: Annotation) -> Annotation:
    strokes = (*annotation.mark_strokes, *star.mark_strokes)
    return replace(annotation, mark=annotation.mark or "star", mark_strokes=strokes, starred=True)


def _with_mark(note: Annotation, mark: Annotation) -> Annotation:
    strokes = (*note.mark_strokes, *mark.mark_strokes)
    color = mark.color if mark.mark == "highlight" else note.color
    return replace(note, mark=mark.mark, quote=mark.quote, mark_strokes=strokes, color=color)
