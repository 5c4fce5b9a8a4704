"""Strike-outs and carets that were made with a PDF viewer's tools."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from semink.formats.document import Markup
from semink.ink.box import Box
from semink.proofread.printed.marked_page import MarkedPage, Request
from semink.proofread.printed.places import letter_edge, nearest_gap, word_at
from semink.proofread.printed.running_text import Range

CARET_TIP = 0.25  # of a caret's box, from its top
GAP_SLACK = 0.1  # line heights


def find_typed(marked: MarkedPage, markups: Sequence[Markup]) -> tuple[list[Request], list[Box]]:
    """The requests, and the boxes of the annotations that lie on no text.

    A caret that touches a strike-out gives its replacement. A strike-out's comment is a comment.
    """
    requests: list[Request] = []
    astray = []
    for markup in sorted(markups, key=lambda markup: markup.kind == "caret"):
        if markup.kind not in ("strike", "caret"):
            continue
        request = _strike(marked, markup) if markup.kind == "strike" else _caret(marked, markup)
        if request is None:
            astray.append(Box.union(markup.boxes))
            continue
        for number, strike in enumerate(requests if markup.kind == "caret" else ()):
            start, end = strike.letters or strike.words
            if strike.action == "delete" and start - 1 <= request.words[0] <= end + 1:
                requests[number] = replace(strike, action="replace", typed=request.typed)
                break
        else:
            requests.append(request)
    return requests, astray


def _strike(marked: MarkedPage, markup: Markup) -> Request | None:
    ranges = [found for box in markup.boxes if (found := _letters_under(marked, box))]
    if not ranges:
        return None
    letters = min(start for start, _ in ranges), max(end for _, end in ranges)
    typed = " ".join((markup.comment or "").split()) if markup.replaces else ""
    words = marked.text.widened(*letters)
    return Request(
        "replace" if typed else "delete", words, markup.boxes, letters, typed=typed, exact=True
    )


def _letters_under(marked: MarkedPage, box: Box) -> Range | None:
    line = marked.line_at(*box.centre, slack=0)
    offsets = [
        marked.text.offset(word, place)
        for word in (line.words if line else ())
        for place, letter in enumerate(word.letters)
        if box.x0 <= letter.centre[0] <= box.x1
    ]
    return (min(offsets), min(max(offsets) + 1, len(marked.text.text))) if offsets else None


def _caret(marked: MarkedPage, markup: Markup) -> Request | None:
    box = Box.union(markup.boxes)
    x = box.centre[0]
    line = marked.line_at(x, box.y0 + CARET_TIP * box.height - marked.unit / 8)
    if not line:
        return None
    offset, distance = nearest_gap(marked, line, x)
    if distance > GAP_SLACK:
        word = word_at(line, x)
        offset = marked.text.offset(word, letter_edge(word, x))
    typed = " ".join((markup.comment or "").split())
    return Request("insert", (offset, offset), (box,), typed=typed, exact=True)
