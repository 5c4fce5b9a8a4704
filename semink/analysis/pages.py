"""The one analysis of a page: from its ink and markup to its annotations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from semink.analysis.annotation import Annotation
from semink.analysis.doubts import doubts_about
from semink.analysis.drawings import gather_drawings
from semink.analysis.findings import Note
from semink.analysis.markups import add_ink_comments, sort_markups
from semink.analysis.notes import Reader, read_items, read_note
from semink.analysis.order import in_reading_order, main_direction
from semink.analysis.pen_findings import pen_findings
from semink.analysis.pixels import add_pixel_content
from semink.analysis.print_index import PrintIndex
from semink.analysis.samples import sample_lines
from semink.analysis.sorted_ink import SortedInk, sort_ink
from semink.analysis.ties import tie, with_whole_sentence
from semink.analysis.upright import Upright
from semink.formats.document import Document, Page
from semink.handwriting.reading import Reading
from semink.ink.stroke import Stroke


@dataclass(frozen=True)
class SortedPage:
    """A page before anything is read. Proofreading and tidying go their own ways from here."""

    upright: Upright  # all else is placed on `upright.page`, whose print runs left to right
    print_index: PrintIndex
    ink: SortedInk


@dataclass(frozen=True)
class PageAnalysis:
    page: Page
    annotations: tuple[Annotation, ...]  # in reading order, and placed on the page as shown
    warnings: tuple[str, ...] = ()  # about handwriting that may have been missed


def sort_page(shown: Page) -> SortedPage:
    upright = Upright(shown)
    page, print_index = upright.page, PrintIndex(upright.page)
    return SortedPage(
        upright, print_index, sort_ink(page.strokes, print_index.geometry, page.pixel_lines)
    )


def analyze(document: Document, reader: Reader) -> list[PageAnalysis]:
    """One result for each page that has marks, notes or a warning."""
    warnings = add_pixel_content(document.pages, reader.image_model)
    pages = [p for p in document.pages if p.strokes or p.markups or p.number in warnings]
    return [
        replace(found, warnings=(*warnings.get(page.number, ()), *found.warnings))
        for page in pages
        for found in [analyze_page(page, reader)]
    ]


def annotations_of(document: Document, reader: Reader) -> list[Annotation]:
    return [found for page in analyze(document, reader) for found in page.annotations]


def analyze_page(shown: Page, reader: Reader) -> PageAnalysis:
    sorted_page = sort_page(shown)
    page, print_index, ink = sorted_page.upright.page, sorted_page.print_index, sorted_page.ink
    found = sort_markups(page, print_index)
    found.add(pen_findings(ink, print_index, page.number))
    notes = [_with_transcript(note, page) for note in tie(found, print_index, page.strokes)]
    read = [each for note in notes for each in _read(note, reader, page, print_index)]
    annotations = add_ink_comments(gather_drawings(_once_each(read), print_index), page)
    ordered = in_reading_order(annotations, print_index, main_direction(notes))
    warnings = tuple(f"page {page.number}: {doubt}" for doubt in doubts_about(ink, ordered))
    return PageAnalysis(shown, tuple(map(sorted_page.upright.as_shown, ordered)), warnings)


def read_sample(strokes: Sequence[Stroke], reader: Reader) -> Reading:
    """Read ink that is known to be writing and nothing else, in one line or several."""
    return reader.read(sample_lines(strokes))


def _with_transcript(note: Note, page: Page) -> Note:
    words = [
        word.text
        for word in (page.transcript if note.lines else ())
        if any(line.box.contains(*word.box.centre) for line in note.lines)
    ]
    return replace(note, transcript=" ".join(words)) if words else note


def _read(note: Note, reader: Reader, page: Page, print_index: PrintIndex) -> list[Annotation]:
    if not print_index.lines:
        return read_items(note, reader, page.text)
    return with_whole_sentence(read_note(note, reader, page.text), note.short_mark, print_index)


def _once_each(annotations: Sequence[Annotation]) -> list[Annotation]:
    """Two comments may have set the same mark free."""
    return list({id(annotation): annotation for annotation in annotations}.values())
