"""Which place each piece of added text is for: a strike, a caret, a leader's end or a word's end.

Every place bids for the texts near it, and the lowest costs win. A cost is in line heights.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from semink.ink.box import Box
from semink.proofread.printed.added_text import AddedText, Leader, find_texts_and_leaders
from semink.proofread.printed.carets import Caret
from semink.proofread.printed.clashes import united
from semink.proofread.printed.marked_page import Group, MarkedPage, Request, axis_of
from semink.proofread.printed.places import letter_edge, nearest_gap, word_at

# In line heights.
OFF_STRIKE = 0.35  # from a strike to the middle of its text
STRIKE_REACH = 1.1
CARET_REACH = 1.3
MARGIN_REACH = 3.0  # for text beside the line's end
LEADER_REACH = 1.5  # from a leader's end to its text
ON_STRIKE = 0.6  # from its other end to a strike
IN_GAP = 0.45
LONGEST_HOOK = 4.0  # a longer leader more often goes to a comment
LETTER_SIZES = (0.2, 1.4)
ENDING_REACH = 0.6
LINE_END_REACH = 1.5
FARTHEST_MARGIN = 12.0  # from a line's end to the middle of the words beside it

BELOW_COST = 0.5
OFF_CENTRE_COST = 0.15
MARGIN_COST = 1.9
UNMARKED_COST = 2.0  # for a place that nothing points to
MOST_LETTER_STROKES = 2


@dataclass(frozen=True)
class _Bid:
    cost: float
    text: AddedText
    request: Request
    strokes: Group = ()  # of the caret or the leader
    strike: Request | None = None


def with_added_text(
    marked: MarkedPage, strikes: Sequence[Request], carets: Sequence[Caret]
) -> tuple[list[Request], list[AddedText]]:
    """The strikes, as replacements where they have text, and the insertions; then the rest."""
    texts, leaders = find_texts_and_leaders(marked)
    bids = [
        bid
        for text in texts
        for bid in (
            *_by_strikes(marked, text, strikes),
            *_from_margin(marked, text, strikes),
            *_by_carets(marked, text, carets),
            *_by_leaders(marked, text, leaders, strikes),
            *_by_nearness(marked, text),
        )
    ]
    requests, bare = [], list(strikes)
    for bid in sorted(bids, key=lambda bid: bid.cost):
        rows = [tuple(s for s in row if s not in bid.strokes) for row in bid.text.lines]
        used = bid.strokes + sum(rows, ())
        if all(rows) and marked.taken.isdisjoint(used) and bid.strike in (None, *bare):
            marked.taken.update(used)
            bare = [strike for strike in bare if strike != bid.strike]
            boxes = (*bid.request.boxes, bid.text.box)
            requests.append(replace(bid.request, boxes=boxes, writing=tuple(rows)))
    for leader in leaders:  # one that only repeats what a strike says is no mark of its own
        if any(_leads_to(marked, leader, request.boxes[-1]) for request in requests):
            marked.taken.update(leader.strokes)
    rest = [text for text in texts if marked.taken.isdisjoint(text.strokes)]
    unplaced = [text.box for text in rest] + [r.boxes[-1] for r in requests if r.unmarked]
    return requests + [_as_deletion(marked, strike, unplaced) for strike in bare], rest


def _leads_to(marked: MarkedPage, leader: Leader, text: Box) -> bool:
    return min(map(text.distance_to, leader.ends)) < ON_STRIKE * marked.unit


def _as_deletion(marked: MarkedPage, strike: Request, unplaced: Sequence[Box]) -> Request:
    reach = STRIKE_REACH * marked.unit
    if any(strike.boxes[0].distance_to(text) < reach for text in unplaced):
        return replace(strike, doubt="the writing beside this strike may replace its words")
    return strike


def _by_strikes(marked: MarkedPage, text: AddedText, strikes: Sequence[Request]) -> Iterator[_Bid]:
    for strike in strikes:
        box = strike.boxes[0]
        rise = (box.centre[1] - text.box.centre[1]) / marked.unit
        gap = box.distance_to(text.box) / marked.unit
        is_over = text.box.x_overlap(box) > min(text.box.width, box.width) / 4 or strike.letters
        if is_over and gap < STRIKE_REACH and (abs(rise) > OFF_STRIKE or strike.letters):
            shift = min(abs(text.box.x0 - box.x0), abs(text.box.centre[0] - box.centre[0]))
            cost = gap + BELOW_COST * (rise < 0) + OFF_CENTRE_COST * shift / marked.unit
            yield _Bid(cost, text, replace(strike, action="replace"), strike=strike)


def _from_margin(marked: MarkedPage, text: AddedText, strikes: Sequence[Request]) -> Iterator[_Bid]:
    """A few words in the margin, level with the only strike of their line."""
    box = text.box
    if len(text.lines) > 1 or not marked.is_clear_of_print(box):
        return
    line = marked.line_at(*box.centre, slack=FARTHEST_MARGIN)
    if not line or _beside(box, line.box) < ENDING_REACH * marked.unit:
        return
    level = [s for s in strikes if marked.line_at(*s.boxes[0].centre) is line]
    is_one = len(list(united(level))) == 1 and not level[0].letters
    if is_one and abs(box.centre[1] - axis_of(line)) < marked.unit:
        request = replace(level[0], action="replace", may_be_comment=True, must_fit=True)
        yield _Bid(MARGIN_COST, text, request, strike=level[0])


def _by_carets(marked: MarkedPage, text: AddedText, carets: Sequence[Caret]) -> Iterator[_Bid]:
    for caret in carets:
        rest = [stroke for stroke in text.strokes if stroke not in caret.strokes]
        if not rest or caret.is_letter_of(marked.box(rest), marked.unit):
            continue
        box = marked.box(rest)
        is_beside = marked.is_clear_of_print(box) and box.y_overlap(caret.zone) > 0
        gap = box.distance_to(caret.zone) / marked.unit
        if gap < (MARGIN_REACH if is_beside else CARET_REACH):
            yield _Bid(gap + caret.cost, text, caret.request, caret.strokes)


def _by_leaders(
    marked: MarkedPage, text: AddedText, leaders: Sequence[Leader], strikes: Sequence[Request]
) -> Iterator[_Bid]:
    for leader in leaders:
        near, far = sorted(leader.ends, key=text.box.distance_to)
        gap = near.distance_to(text.box) / marked.unit
        line = marked.line_at(far.x0, far.y0)
        if gap > LEADER_REACH or not line:
            continue
        strike = min(strikes, key=lambda strike: far.distance_to(strike.boxes[0]), default=None)
        offset, off_gap = nearest_gap(marked, line, far.x0)
        off_strike = far.distance_to(strike.boxes[0]) / marked.unit if strike else ON_STRIKE
        box = marked.box(leader.strokes)
        is_long = max(box.width, box.height) > LONGEST_HOOK * marked.unit
        if strike and off_strike < ON_STRIKE:
            request = replace(strike, action="replace", may_be_comment=is_long)
            yield _Bid(gap + off_strike / 2, text, request, leader.strokes, strike)
        if off_gap < IN_GAP and not leader.has_head:
            request = Request(
                "insert", (offset, offset), (box,), may_be_comment=True, must_fit=is_long
            )
            if len(text.lines) > 1:
                request = replace(request, doubt="this may be a comment")
            yield _Bid(gap + max(off_gap, 0) + ON_STRIKE / 2, text, request, leader.strokes)


def _by_nearness(marked: MarkedPage, text: AddedText) -> Iterator[_Bid]:
    """A letter on or after a word's end, or words just before or after a line."""
    box, unit = text.box, marked.unit
    line = marked.line_at(box.centre[0], box.y1, slack=LINE_END_REACH + box.width / unit / 2)
    if not line or len(text.lines) > 1:
        return
    word = word_at(line, box.x0)
    end = marked.text.whole_words(*marked.text.ranges[word.index])[1]
    last = word.letters[: max(end - marked.text.ranges[word.index][0], 1)][-1]
    is_letter = len(text.strokes) <= MOST_LETTER_STROKES and (
        LETTER_SIZES[0] < box.height / unit < LETTER_SIZES[1] > box.width / unit
    )
    is_raised = box.y0 < axis_of(line)  # a comma is not
    if is_letter and is_raised and _beside(box, last) < ENDING_REACH * unit:
        at = marked.text.offset(word, letter_edge(word, box.centre[0]))
        yield _Bid(
            UNMARKED_COST, text, Request("insert", (end, end), (box,), (at, at), unmarked=True)
        )
    elif box.y0 < axis_of(line) < box.y1 and 0 < _beside(box, line.box) < LINE_END_REACH * unit:
        offset, _ = nearest_gap(marked, line, box.centre[0])
        request = Request("insert", (offset, offset), (box,), may_be_comment=True, unmarked=True)
        yield _Bid(UNMARKED_COST, text, request)


def _beside(one: Box, other: Box) -> float:
    return max(one.x0 - other.x1, other.x0 - one.x1, 0)
