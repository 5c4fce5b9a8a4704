"""Annotations made with an app's tools, sorted into marks, notes and pointers."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.analysis.annotation import Annotation, Mark
from semink.analysis.findings import Findings, Note, Pointer
from semink.analysis.marks import CIRCLED_SHARE, barred_words, ruled_words
from semink.analysis.print_index import PrintIndex
from semink.formats.document import Markup, Page
from semink.ink.box import Box
from semink.page.printed import Word
from semink.page.quotes import Quote, quote_boxes

SELECTIONS: dict[str, Mark] = {
    "highlight": "highlight",
    "underline": "underline",
    "squiggly": "underline",
    "strike": "strike",
}
STRAIGHT_ASPECT = 6.0  # of a line that counts as level or upright
FRAMED_SHARE = 0.6  # of typed text's box that lies within a shape drawn around it


def sort_markups(page: Page, print_index: PrintIndex) -> Findings:
    found = Findings()
    typed = [Box.union(m.boxes) for m in page.markups if m.kind == "text" and m.boxes]
    for markup in page.markups:
        if not markup.boxes or markup.strokes:
            continue
        plain = annotation_of(markup, page.number)
        if markup.kind in SELECTIONS:
            quote = _selected(markup, print_index)
            found.marks.append(replace(plain, mark=SELECTIONS[markup.kind], quote=quote))
        elif markup.kind == "shape":
            quote = print_index.quote(_enclosed(plain.box, print_index))
            frames = any(box.shared_area(plain.box) > FRAMED_SHARE * box.area for box in typed)
            if quote or plain.typed or plain.replies or not frames:
                found.marks.append(replace(plain, mark="circle", quote=quote))
        elif markup.kind == "line":
            _sort_line(markup, plain, print_index, found)
        elif markup.kind == "caret":
            found.settled.append(
                replace(plain, quote=print_index.quote(_word_at(plain.box, print_index)))
            )
        elif plain.typed or plain.replies or plain.tags:
            found.notes.append(Note(plain))
            if markup.ends:
                found.pointers.append(
                    Pointer(*markup.ends, Annotation(page.number, plain.box, "arrow"))
                )
    return found


def add_ink_comments(annotations: Sequence[Annotation], page: Page) -> list[Annotation]:
    """Text typed on a piece of ink goes to the annotation that the ink became.

    Beside handwriting, which is a text already, it is an annotation of its own on the same passage.
    """
    result = list(annotations)
    owners = {s: i for i, a in enumerate(annotations) for s in (*a.writing, *a.mark_strokes)}
    for markup in page.markups:
        if not markup.strokes:
            continue
        comment = annotation_of(markup, page.number)
        index = next((owners[stroke] for stroke in markup.strokes if stroke in owners), None)
        if index is None:
            result.append(comment)
        elif result[index].text and comment.typed:
            result.append(replace(comment, quote=result[index].quote))
        else:
            replies = (*result[index].replies, *comment.replies)
            typed, tags = comment.typed or result[index].typed, (*result[index].tags, *comment.tags)
            result[index] = replace(result[index], typed=typed, replies=replies, tags=tags)
    return result


def annotation_of(markup: Markup, page: int) -> Annotation:
    return Annotation(
        page,
        Box.union(markup.boxes),
        typed=markup.comment,
        color=markup.color,
        author=markup.author,
        created=markup.created,
        replies=markup.replies,
        tags=markup.tags,
        edit="insert" if markup.kind == "caret" else "replace" if markup.replaces else None,
    )


def _selected(markup: Markup, print_index: PrintIndex) -> Quote | None:
    """A proofreader's strike means just its letters. Any other mark means whole words."""
    printed = print_index.printed
    if markup.selected:
        under = quote_boxes(printed, markup.boxes)
        if under is None or _letters(under.exact) != _letters(markup.selected):
            return replace(under or Quote("", boxes=markup.boxes), exact=markup.selected)
    return quote_boxes(printed, markup.boxes, finish=markup.kind != "strike")


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text)))


def _enclosed(box: Box, print_index: PrintIndex) -> list[Word]:
    return [
        word
        for line in print_index.lines_in(box)
        for word in line.words
        if box.y0 < word.box.centre[1] < box.y1
        and box.x_overlap(word.box) > CIRCLED_SHARE * word.box.width
    ]


def _word_at(caret: Box, print_index: PrintIndex) -> list[Word]:
    """The word after which, or in which, a caret stands."""
    x, y = caret.centre[0], caret.y0
    lines = print_index.lines_in(caret.grown(print_index.line_height))
    line = min(lines, key=lambda line: abs(line.box.centre[1] - y), default=None)
    if line is None:
        return []
    return [word for word in line.words if word.letters[0].centre[0] < x][-1:] or [line.words[0]]


def _sort_line(markup: Markup, plain: Annotation, print_index: PrintIndex, found: Findings) -> None:
    tail, tip = markup.ends or (plain.box[:2], plain.box[2:])
    path = np.array([tail, tip])
    box = Box.around(path)
    kind: Mark = "sidebar"
    words: list[Word] = []
    if not markup.arrowhead and box.width > STRAIGHT_ASPECT * box.height:
        kind, words = ruled_words(path, print_index)
    elif not markup.arrowhead and box.height > STRAIGHT_ASPECT * box.width:
        words = barred_words(box, print_index)
    if words:
        found.marks.append(replace(plain, mark=kind, quote=print_index.quote(words)))
    else:
        found.pointers.append(Pointer(tail, tip, replace(plain, mark="arrow")))
