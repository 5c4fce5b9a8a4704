"""From a document's ink and markup to its annotations."""

from __future__ import annotations

from collections.abc import Sequence

from semink.formats.document import Document, Page
from semink.handwriting.reading import Reading
from semink.ink.stroke import Stroke
from semink.interpret.annotation import Annotation
from semink.interpret.drawings import gather_drawings
from semink.interpret.markups import add_ink_comments, sort_markups
from semink.interpret.notes import Reader, read_items, read_note
from semink.interpret.order import in_reading_order, main_direction
from semink.interpret.samples import sample_lines
from semink.interpret.sheet import Sheet
from semink.interpret.sorting import sort_ink
from semink.interpret.ties import tie
from semink.interpret.upright import Upright


def interpret(document: Document, recognizer: Reader) -> list[Annotation]:
    """All marks and notes, in reading order."""
    return [
        annotation
        for page in document.pages
        if page.strokes or page.markups
        for annotation in _interpret_page(page, recognizer)
    ]


def _interpret_page(shown: Page, reader: Reader) -> list[Annotation]:
    upright = Upright(shown)
    page = upright.page
    sheet = Sheet(page)
    found = sort_markups(page, sheet)
    found.add(sort_ink(page, sheet))
    notes = tie(found, sheet, page.strokes)
    if sheet.lines:
        annotations = [read_note(note, reader, page.text) for note in notes]
    else:
        annotations = [item for note in notes for item in read_items(note, reader, page.text)]
    annotations = add_ink_comments(gather_drawings(annotations, sheet), page)
    return [
        upright.as_shown(a) for a in in_reading_order(annotations, sheet, main_direction(notes))
    ]


def read_sample(strokes: Sequence[Stroke], recognizer: Reader) -> Reading:
    """Read ink that is known to be writing and nothing else, in one line or several."""
    return recognizer.read(sample_lines(strokes))
