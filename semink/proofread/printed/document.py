"""Read the proofreading marks on a document's print."""

from __future__ import annotations

from dataclasses import replace

from semink.analysis.networks.print_features import NO_PRINT
from semink.analysis.networks.roles import Role
from semink.analysis.notes import Reader
from semink.analysis.print_index import PrintIndex
from semink.analysis.sorted_ink import sort_ink
from semink.formats.document import Document, Page
from semink.ink.box import Box
from semink.page.quotes import quote_boxes
from semink.proofread.edit import Unresolved
from semink.proofread.printed.added_text import AddedText
from semink.proofread.printed.carets import find_carets
from semink.proofread.printed.clashes import united, without_clashes
from semink.proofread.printed.comments import comment_at, read_comments
from semink.proofread.printed.direct import find_spacing, find_strikes
from semink.proofread.printed.doubts import find_doubts
from semink.proofread.printed.indents import find_indents
from semink.proofread.printed.interlinear import with_added_text
from semink.proofread.printed.margins import with_margin_text
from semink.proofread.printed.marked_page import MarkedPage, Request
from semink.proofread.printed.moves import find_moves
from semink.proofread.printed.pairs import find_pairs
from semink.proofread.printed.proof import Proof
from semink.proofread.printed.running_text import RunningText
from semink.proofread.printed.swaps import find_swaps
from semink.proofread.printed.typed import find_typed
from semink.proofread.printed.wording import DoubtError, Remark, edit_for


def proofread_document(document: Document, reader: Reader) -> Proof:
    proofs = [_proofread_page(page, reader) for page in document.pages]
    return Proof(
        document.title or document.path.stem,
        {number: text for proof in proofs for number, text in proof.pages.items()},
        tuple(edit for proof in proofs for edit in proof.edits),
        tuple(mark for proof in proofs for mark in proof.unresolved),
        tuple(edit for proof in proofs for edit in proof.offered),
        tuple(comment for proof in proofs for comment in proof.comments),
    )


def _proofread_page(page: Page, reader: Reader) -> Proof:
    marked = _marked(page)
    pages = {page.number: marked.text.text}
    if not marked.lines or not (marked.strokes or page.markups):
        return Proof("", pages, (), ())
    requests, astray = find_typed(marked, page.markups)
    drawn, other_writing = _pen_requests(marked)
    doubts = [*find_doubts(marked), *((box, "it lies on no text") for box in astray)]
    found, comments = [], []
    waiting = list(united(requests + drawn))
    for request in waiting:
        try:
            result = edit_for(request, marked, page.number, reader)
        except DoubtError as doubt:
            doubts.append((request.boxes[0], str(doubt)))
            continue
        if isinstance(result, Remark):
            comments.append(comment_at(request.boxes[0], result.text, marked, page.number))
            if request.action == "replace":  # the strike stands, and the remark may be its reason
                strike = Request("delete", request.words, request.boxes[:1], request.letters)
                waiting.append(replace(strike, doubt="this strike has a remark beside it"))
        else:
            found.append(result)
    comments += read_comments(other_writing, marked, page.number, reader)
    edits, clashing = without_clashes([edit for edit in found if not edit.doubt])
    offered = [edit for edit in found if edit.doubt]
    offered += [replace(edit, doubt="another mark changes the same words") for edit in clashing]
    doubts += [(edit.boxes[0], edit.doubt) for edit in offered]
    return Proof(
        "",
        pages,
        tuple(edits),
        tuple(_unresolved(page, *doubt) for doubt in sorted(doubts, key=lambda d: d[0].y0)),
        tuple(sorted(offered, key=lambda edit: edit.start)),
        tuple(sorted(comments, key=lambda comment: comment.offset)),
    )


def _marked(page: Page) -> MarkedPage:
    strokes = [stroke for stroke in page.strokes if not stroke.highlighter]
    geometry = PrintIndex(page).geometry if strokes else NO_PRINT
    ink = sort_ink(page.strokes, geometry, page.pixel_lines)
    bands = {shape.stroke for group in ink.having(Role.HIGHLIGHT) for shape in group.shapes}
    strokes = [stroke for stroke in strokes if stroke not in bands]
    return MarkedPage(RunningText.of(page.printed), strokes, ink, geometry)


def _pen_requests(marked: MarkedPage) -> tuple[list[Request], list[AddedText]]:
    """What the ink asks for, and the writing that is no part of that.

    A repeated symbol may have any shape, so pairs come first. The order is one of certainty.
    """
    pairs = find_pairs(marked)
    requests = (
        find_moves(marked)
        + find_swaps(marked)
        + find_indents(marked)
        + with_margin_text(marked, pairs)
    )
    leaders = [shape for group in marked.ink.having(Role.ARROW) for shape in group.shapes]
    with marked.keeping_back(leaders):  # a hook is an arc too, and a merge only if it has no text
        requests += find_spacing(marked)
    strikes = find_strikes(marked)
    changes, other_writing = with_added_text(marked, strikes, list(find_carets(marked)))
    return requests + changes + find_spacing(marked), other_writing


def _unresolved(page: Page, box: Box, reason: str) -> Unresolved:
    quote = quote_boxes(page.printed, [box], whole_words=True)
    return Unresolved(page.number, box, reason, quote.exact if quote else "")
