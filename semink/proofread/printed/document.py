"""Read the proofreading marks on a document's print."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from semink.analysis.notes import Reader
from semink.formats.document import Document, Page
from semink.ink.box import Box
from semink.page.quotes import quote_boxes
from semink.proofread.edit import Unresolved
from semink.proofread.printed.direct import (
    find_long_strikes,
    find_spacing,
    find_strikes,
)
from semink.proofread.printed.doubts import find_doubts
from semink.proofread.printed.indents import find_indents
from semink.proofread.printed.interlinear import find_carets, with_text_above
from semink.proofread.printed.margins import with_margin_text
from semink.proofread.printed.marked_page import MarkedPage, Request
from semink.proofread.printed.pairs import find_pairs
from semink.proofread.printed.proof import Proof, TextEdit
from semink.proofread.printed.running_text import RunningText
from semink.proofread.printed.swaps import find_swaps
from semink.proofread.printed.typed import find_typed
from semink.proofread.printed.wording import DoubtError, edit_for


def proofread_document(document: Document, reader: Reader) -> Proof:
    pages: dict[int, str] = {}
    edits: list[TextEdit] = []
    unresolved: list[Unresolved] = []
    for page in document.pages:
        strokes = [stroke for stroke in page.strokes if not stroke.highlighter]
        marked = MarkedPage(RunningText.of(page.printed), strokes)
        pages[page.number] = marked.text.text
        if marked.lines and (strokes or page.markups):
            found, doubts = _proofread_page(page, marked, reader)
            edits += found
            unresolved += [
                _unresolved(page, box, reason)
                for box, reason in sorted(doubts, key=lambda doubt: doubt[0].y0)
            ]
    return Proof(document.title or document.path.stem, pages, tuple(edits), tuple(unresolved))


def _proofread_page(
    page: Page, marked: MarkedPage, reader: Reader
) -> tuple[list[TextEdit], list[tuple[Box, str]]]:
    requests, astray = find_typed(marked, page.markups)
    requests += _pen_requests(marked)
    doubts = [*find_doubts(marked), *((box, "it lies on no text") for box in astray)]
    edits = []
    for request in _united(marked, requests):
        try:
            edits.append(edit_for(request, marked, page.number, reader))
        except DoubtError as doubt:
            doubts.append((request.boxes[0], str(doubt)))
    edits, clashing = _without_clashes(edits)
    return edits, doubts + [(e.boxes[0], "another mark changes the same words") for e in clashing]


def _pen_requests(marked: MarkedPage) -> list[Request]:
    """A repeated symbol may have any shape, so pairs come first. The order is one of certainty."""
    pairs = find_pairs(marked)
    requests = find_swaps(marked) + find_indents(marked) + with_margin_text(marked, pairs)
    strikes = find_long_strikes(marked)
    requests += find_spacing(marked) + find_carets(marked)
    requests += with_text_above(marked, strikes)
    return requests + with_text_above(marked, find_strikes(marked)) + find_spacing(marked)


def _united(marked: MarkedPage, requests: list[Request]) -> Iterator[Request]:
    """Two arcs are one merge, and a strike that runs on over a line's end is one strike."""
    last = None
    for request in sorted(requests, key=lambda request: (request.words, not request.writing)):
        if last and _continues(marked, last, request):
            words = last.words[0], max(last.words[1], request.words[1])
            letters = last.letters if last.letters == request.letters else None
            fuller = request if request.action == "replace" else last
            last = replace(fuller, words=words, letters=letters, boxes=last.boxes + request.boxes)
            continue
        if last:
            yield last
        last = request
    if last:
        yield last


def _continues(marked: MarkedPage, last: Request, request: Request) -> bool:
    actions = {last.action, request.action}
    if actions == {"merge"}:
        return last.words == request.words
    if actions not in ({"delete"}, {"delete", "replace"}) or last.exact or request.exact:
        return False
    if request.words[0] < last.words[1]:
        return True
    is_next = request.words[0] <= last.words[1] + 1 and not (last.letters or request.letters)
    has_no_copy = len(last.boxes) == 1 or len(request.boxes) == 1
    return is_next and has_no_copy and request.boxes[0].x1 < last.boxes[0].x0


def _without_clashes(edits: Sequence[TextEdit]) -> tuple[list[TextEdit], list[TextEdit]]:
    ordered = sorted(edits, key=lambda edit: (edit.start, edit.end))
    kept: list[TextEdit] = []
    clashing: list[TextEdit] = []
    reached = 0
    for edit in ordered:
        if edit.start == reached - 1 and not edit.replacement:  # both would take the same space
            edit = replace(edit, start=reached)
        if edit.start < reached:
            clashing += [kept.pop(), edit] if kept and kept[-1].end > edit.start else [edit]
        else:
            kept.append(edit)
        reached = max(reached, edit.end)
    return kept, clashing


def _unresolved(page: Page, box: Box, reason: str) -> Unresolved:
    quote = quote_boxes(page.printed, [box], whole_words=True)
    return Unresolved(page.number, box, reason, quote.exact if quote else "")
