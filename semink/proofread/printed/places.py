"""Which words, letters or gap a mark stands on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from semink.ink.box import Box
from semink.page.printed import Line, Word
from semink.proofread.printed.marked_page import MarkedPage, axis_of
from semink.proofread.printed.running_text import Range

COVERED_SHARE = 0.5  # of a word's width
PART_SHARE = 0.7  # a mark on less of a word may mean only the letters under it

# In line heights.
GAP_SLACK = 0.14  # a symbol centred this near a gap stands in it
CARET_SLACK = 0.2
WIDEST_INSERT = 1.7


@dataclass(frozen=True)
class Place:
    words: Range  # empty between two words or letters
    letters: Range | None = None

    @property
    def is_gap(self) -> bool:
        return self.words[0] == self.words[1]


def words_within(line: Line, x0: float, x1: float, share: float = COVERED_SHARE) -> list[Word]:
    return [
        word
        for word in line.words
        if min(x1, word.box.x1) - max(x0, word.box.x0) > share * word.box.width
    ]


def word_at(line: Line, x: float) -> Word:
    return min(line.words, key=lambda word: max(word.box.x0 - x, x - word.box.x1))


def overshoot(line: Line, box: Box) -> float:
    """How far a mark reaches past either end of its line, in points."""
    return max(line.box.x0 - box.x0, box.x1 - line.box.x1)


def letter_edge(word: Word, x: float) -> int:
    """How many of the word's letters lie left of `x`."""
    return sum(letter.centre[0] < x for letter in word.letters)


def nearest_gap(marked: MarkedPage, line: Line, x: float) -> tuple[int, float]:
    """The offset of the space or line end nearest to `x`, and how far its edge is."""
    first, last = line.words[0], line.words[-1]
    gaps = [(marked.text.ranges[first.index][0], x - first.box.x0)]
    gaps += [
        (marked.text.ranges[left.index][1], max(left.box.x1 - x, x - right.box.x0))
        for left, right in pairwise(line.words)
    ]
    gaps.append((marked.text.ranges[last.index][1], last.box.x1 - x))
    offset, distance = min(gaps, key=lambda gap: gap[1])
    return offset, distance / marked.unit


def place_of_caret(marked: MarkedPage, line: Line, x: float) -> Place:
    """`letters` is the place inside a word, where the tip is not squarely in a gap."""
    offset, distance = nearest_gap(marked, line, x)
    word = word_at(line, x)
    inside = marked.text.offset(word, letter_edge(word, x))
    if distance <= 0 or inside == offset:
        return Place((offset, offset))
    return Place((offset, offset) if distance < CARET_SLACK else (inside, inside), (inside, inside))


def place_of_cover(marked: MarkedPage, line: Line, box: Box) -> Place:
    """The words under a mark that is known to lie on words."""
    words = words_within(line, box.x0, box.x1) or [word_at(line, box.centre[0])]
    first, last = words[0], words[-1]
    if len(words) == 1 and box.x_overlap(first.box) < PART_SHARE * first.box.width:
        start, end = letter_edge(first, box.x0), letter_edge(first, box.x1)
        if start == end:  # narrower than the letter under it
            start = max(sum(letter.x0 < box.centre[0] for letter in first.letters) - 1, 0)
            end = start + 1
        letters = (
            marked.text.offset(first, start),
            marked.text.offset(first, end),
        )
        return Place(marked.text.range_of(first, last), letters)
    return Place(marked.text.range_of(first, last))


def place_of_symbol(marked: MarkedPage, line: Line, box: Box) -> Place:
    """A symbol between two words is wider than the space, so its centre decides."""
    x = box.centre[0]
    offset, distance = nearest_gap(marked, line, x)
    covered = words_within(line, box.x0, box.x1, PART_SHARE)
    if covered and _off_centre(covered, x) < max(distance * marked.unit, 0) + box.width / 6:
        return place_of_cover(marked, line, box)
    if distance < GAP_SLACK and box.width < WIDEST_INSERT * marked.unit:
        return Place((offset, offset), place_of_caret(marked, line, x).letters)
    spanned = [other for other in marked.lines if _is_spanned(other, box)]
    places = [place_of_cover(marked, other, box) for other in spanned]
    if len(places) > 1 and box.width > line.box.width / 2:
        return Place((places[0].words[0], places[-1].words[1]))
    return place_of_cover(marked, line, box)


def _off_centre(words: Sequence[Word], x: float) -> float:
    return abs((words[0].box.x0 + words[-1].box.x1) / 2 - x)


def _is_spanned(line: Line, box: Box) -> bool:
    return box.x_overlap(line.box) > 0 and box.y0 < axis_of(line) < box.y1
