"""New text that is written between the lines: by a caret, or above a strike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from semink.ink.box import Box
from semink.ink.curves import span_of
from semink.ink.forms import as_caret
from semink.proofread.printed.marked_page import SHAFT_DETOUR, Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import nearest_gap, place_of_caret

# In line heights.
CARET_SIZES = (0.22, 2.2)
TIP_REACH = 0.85  # from the middle of the small letters
LETTER_GAP = 0.9
TEXT_REACH = 1.3  # from the caret, or from the line at its tip
MARGIN_REACH = 3.0  # for text beside the line's end
TEXT_HEIGHTS = (0.25, 3.5)
LONGEST_BAR = 2.5
ABOVE_STRIKE = 0.45  # from the strike up to the middle of its text
INSIDE_WORD = 0.33  # a tip this far from any gap is as doubtful as can be

ARROW_STROKES = 3
AMONG_SHARE = 0.8  # of a caret's height; level with the text beside it, it is a letter v
WRITING_DENSITY = 2.0  # length of ink for each unit of width


@dataclass(frozen=True)
class _Caret:
    strokes: Group
    request: Request
    zone: Box  # the caret, and the height of the line at its tip
    cost: float


def find_carets(marked: MarkedPage) -> list[Request]:
    """Each run of writing goes to the likeliest caret near it."""
    bids = [
        (caret.cost + marked.box(run).distance_to(caret.zone) / marked.unit, caret, run)
        for caret in _carets(marked)
        for run in _runs_near(marked, caret.zone, caret.strokes)
        if not _is_among(marked, caret.strokes, run)
    ]
    requests = []
    for _, caret, run in sorted(bids, key=lambda bid: bid[0]):
        if marked.taken.isdisjoint(caret.strokes + run):
            marked.taken.update(caret.strokes + run)
            boxes = (*caret.request.boxes, marked.box(run))
            requests.append(replace(caret.request, boxes=boxes, writing=(run,)))
    return requests


def _carets(marked: MarkedPage) -> Iterator[_Caret]:
    free = [stroke for stroke in marked.free() if stroke not in marked.prose]
    in_two = [pair for pair in pairwise(free) if pair[1] in marked.gaps[pair[0]]]
    for group in [*in_two, *((stroke,) for stroke in free)]:
        box, curve = marked.box(group), marked.curve(group)
        if min(box.width, box.height) < CARET_SIZES[0] * marked.unit or curve is None:
            continue
        caret = (
            as_caret(curve) if max(box.width, box.height) < CARET_SIZES[1] * marked.unit else None
        )
        if not caret or marked.is_arrowhead(group):
            continue
        # A small caret stands off its line and points at it; a large one reaches through it.
        ahead = caret.y + (box.height - marked.unit) / 4 * (1 if caret.upward else -1)
        line = marked.line_at(caret.x, ahead)
        if line and abs(caret.y - axis_of(line)) < TIP_REACH * marked.unit:
            place = place_of_caret(marked, line, caret.x)
            off_gap = min(max(nearest_gap(marked, line, caret.x)[1], 0) / INSIDE_WORD, 1)
            zone = Box.union([box, line.box._replace(x0=box.x0, x1=box.x1)])
            request = Request("insert", place.words, (box,), place.letters)
            yield _Caret(group, request, zone, off_gap - marked.clearance(group))


def _is_among(marked: MarkedPage, caret: Group, run: Group) -> bool:
    box, text = marked.box(caret), marked.box(run)
    is_beside = text.x_overlap(box) > -LETTER_GAP * marked.unit / 2
    return is_beside and box.y_overlap(text) > AMONG_SHARE * box.height


def _runs_near(marked: MarkedPage, zone: Box, without: Group = ()) -> Iterator[Group]:
    for run in marked.groups([s for s in marked.free() if s not in without], LETTER_GAP):
        box = marked.box(run)
        is_beside = marked.is_clear_of_print(box) and box.y_overlap(zone) > 0
        is_near = box.distance_to(zone) < (MARGIN_REACH if is_beside else TEXT_REACH) * marked.unit
        if is_near and TEXT_HEIGHTS[0] < box.height / marked.unit < TEXT_HEIGHTS[1]:
            ink = sum(marked.strokes[stroke].length for stroke in run)
            is_dense = ink > min(WRITING_DENSITY * box.width, box.width + marked.unit)
            if is_dense and not _is_arrow(marked, run):
                yield run


def _is_arrow(marked: MarkedPage, run: Group) -> bool:
    """Or any other plain line that is longer than a letter's."""
    spans = ((span_of(marked.curves[s]), marked.strokes[s].length) for s in run)
    return any(
        span > max(LONGEST_BAR * marked.unit, length / SHAFT_DETOUR) and len(run) <= ARROW_STROKES
        for span, length in spans
    )


def with_text_above(marked: MarkedPage, strikes: Sequence[Request]) -> list[Request]:
    """The strikes again, as replacements where writing stands right above them."""
    requests = []
    for strike in strikes:
        box = strike.boxes[0]
        run = next((run for run in _runs_near(marked, box) if _is_above(marked, run, box)), None)
        if run:
            marked.taken.update(run)
            strike = replace(strike, action="replace", boxes=(box, marked.box(run)), writing=(run,))
        requests.append(strike)
    return requests


def _is_above(marked: MarkedPage, run: Group, strike: Box) -> bool:
    text = marked.box(run)
    return (
        text.x_overlap(strike) > min(text.width, strike.width) / 2
        and text.centre[1] < strike.centre[1] - ABOVE_STRIKE * marked.unit
        and strike.y0 - text.y1 < marked.unit
    )
