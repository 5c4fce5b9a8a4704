"""From a document's ink and markup to its annotations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from semink.analysis.annotation import Annotation
from semink.analysis.classification import classify_strokes
from semink.analysis.drawings import gather_drawings
from semink.analysis.markups import add_ink_comments, sort_markups
from semink.analysis.notes import Reader, read_items, read_note
from semink.analysis.order import in_reading_order, main_direction
from semink.analysis.print_index import PrintIndex
from semink.analysis.samples import sample_lines
from semink.analysis.ties import tie
from semink.analysis.upright import Upright
from semink.formats.document import Document, Page
from semink.handwriting.reading import Reading
from semink.ink.stroke import Stroke


@dataclass(frozen=True)
class PageAnalysis:
    page: Page
    annotations: tuple[Annotation, ...]  # in reading order
    warnings: tuple[str, ...] = ()  # about ink that may have been missed


def analyze(document: Document, reader: Reader) -> list[PageAnalysis]:
    """One result for each page that has marks or notes."""
    return [
        PageAnalysis(page, tuple(_interpret_page(page, reader)))
        for page in document.pages
        if page.strokes or page.markups
    ]


def annotations_of(document: Document, reader: Reader) -> list[Annotation]:
    return [found for page in analyze(document, reader) for found in page.annotations]


def _interpret_page(shown: Page, reader: Reader) -> list[Annotation]:
    upright = Upright(shown)
    page = upright.page
    print_index = PrintIndex(page)
    found = sort_markups(page, print_index)
    found.add(classify_strokes(page, print_index))
    notes = tie(found, print_index, page.strokes)
    if print_index.lines:
        annotations = [read_note(note, reader, page.text) for note in notes]
    else:
        annotations = [item for note in notes for item in read_items(note, reader, page.text)]
    annotations = add_ink_comments(gather_drawings(annotations, print_index), page)
    return [
        upright.as_shown(a)
        for a in in_reading_order(annotations, print_index, main_direction(notes))
    ]


def read_sample(strokes: Sequence[Stroke], recognizer: Reader) -> Reading:
    """Read ink that is known to be writing and nothing else, in one line or several."""
    return recognizer.read(sample_lines(strokes))
