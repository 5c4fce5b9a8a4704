"""What is left to the user: ink that no finder explains, and edits that may be wrong."""

from __future__ import annotations

import re
from collections.abc import Iterator

from semink.ink.box import Box
from semink.ink.forms import as_caret, is_line, is_ring, slope_of
from semink.proofread.printed import spelling
from semink.proofread.printed.context import fit
from semink.proofread.printed.marked_page import PEN_LIFT, Group, MarkedPage, Request, axis_of
from semink.proofread.printed.running_text import Range

# In line heights.
SYMBOL_HEIGHTS = (0.35, 3.0)
WIDEST_SYMBOL = 12.0
COMMENT_REACH = 2.0  # up or down

MOST_STROKES = 4  # more are writing
LEVEL_DEGREES = 15
LEAST_CONFIDENCE = 0.5
UNMARKED_CONFIDENCE = 0.8
POOREST_FIT = -2.0  # of words that are surely meant for the sentence
UNMARKED_FIT = 0.5
UNMARKED_ZIPF = 5.8  # such words as "the" and "can" are never a comment
MOST_INSERTED_WORDS = 4  # more of them, with no caret, may be a comment
WORD = re.compile(r"[(\"]?([^\W\d_]+(?:['\u2019-][^\W\d_]+)*)[)\",.;:]*")


def doubt_about(
    request: Request, text: str, span: Range, new: str, confidence: float | None
) -> str:
    """Why this change of the page's text may be wrong. Empty if it is sure enough to be made."""
    if request.doubt or request.is_copied or request.exact or request.is_ending:
        return request.doubt
    before, old, after = text[: span[0]], text[slice(*span)], text[span[1] :]
    if len(old) == 1 and old.isalnum() and old not in "aAI":
        return "this may be a part of a formula"
    if confidence is None:
        return ""
    if request.unmarked and (
        confidence < UNMARKED_CONFIDENCE
        or fit(before, new, after) < UNMARKED_FIT
        or spelling.commonness(new) < UNMARKED_ZIPF
    ):
        return "no mark says where these words go"
    is_long = len(new.split()) > MOST_INSERTED_WORDS
    if request.may_be_comment and (is_long or fit(before, new, after) < POOREST_FIT):
        return "this may be a comment"
    if (
        request.must_fit
        and fit(before, new, after) < UNMARKED_FIT
        and not spelling.is_respelling(new, old)
    ):
        return "this may be a comment"
    if not _are_words(new, text) or (new.endswith(",") and after.startswith(".")):
        return "its new text is no known word"
    return "its new text is hard to read" if confidence < LEAST_CONFIDENCE else ""


def _are_words(new: str, page_text: str) -> bool:
    words = [WORD.fullmatch(token) for token in new.split()]
    return all(
        word and (spelling.is_known(word[1]) or (len(word[1]) > 2 and word[1] in page_text))
        for word in words
    )


def find_doubts(marked: MarkedPage) -> Iterator[tuple[Box, str]]:
    for group in marked.groups([s for s in marked.free() if s not in marked.prose], PEN_LIFT):
        box = marked.box(group)
        is_sized = SYMBOL_HEIGHTS[0] < box.height / marked.unit < SYMBOL_HEIGHTS[1]
        if is_sized and len(group) <= MOST_STROKES and box.width < WIDEST_SYMBOL * marked.unit:
            reason = _reason(marked, group, box)
            if reason:
                yield box, reason


def _reason(marked: MarkedPage, group: Group, box: Box) -> str | None:
    line, curve = marked.line_at(*box.centre, slack=0), marked.curve(group)
    if not line:
        return None
    if curve is not None and as_caret(curve) and marked.clearance(group) > PEN_LIFT:
        return "a caret with no text by it"
    if not box.y0 < axis_of(line) < box.y1:
        return None
    if curve is not None and is_line(curve) and abs(slope_of(curve)) < LEVEL_DEGREES:
        return None
    if curve is not None and is_ring(curve) and _has_comment(marked, box):
        return None
    return "a symbol that no margin repeats"


def _has_comment(marked: MarkedPage, box: Box) -> bool:
    others = (marked.strokes[stroke].box for stroke in marked.free())
    return any(
        other.y_overlap(box) > -COMMENT_REACH * marked.unit and marked.is_clear_of_print(other)
        for other in others
    )
