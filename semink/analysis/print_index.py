"""The print of a page, asked what lies under, beside or near a piece of ink."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from statistics import median

import numpy as np

from semink.analysis.networks.print_features import PrintedLines
from semink.formats.document import Page
from semink.ink.box import Box
from semink.page.printed import Line, Word
from semink.page.quotes import Quote, quote_words

USUAL_LINE_POINTS = 11.0  # where there is no print to measure
CLIPPED_WORD = 0.25  # a mark takes a word if it covers this share of it,
CLIPPED_LINES = 0.9  # or this much: a pen overshoots by less
LEVEL_LINES = 0.4  # how much of a line must be level with ink to be beside it
WRITTEN_OVER = 0.5  # of a note's width; print that reaches under more of it is not beside it
GAP_LINES = 2.0  # a lower space between two lines was not left for notes
FARTHEST_ABOVE_LINES = 5.0  # a note farther above or below all print is about none of it
RUNNING_HEAD_SHARE = 0.09  # of the page's height, at its top and its foot
MOST_ADDED_WORDS = 25  # on either side, to finish a sentence
MOST_LEVEL_WORDS = 60
SENTENCE_ENDS = (".", "?", "!")
ABBREVIATIONS = {"e.g.", "i.e.", "al.", "eq.", "fig.", "cf.", "vs.", "sec.", "dr.", "mr.", "no."}


class PrintIndex:
    def __init__(self, page: Page):
        self.printed = page.printed
        self.lines = [line for line in self.printed.lines if not line.turns]
        heights = [word.box.height for line in self.lines for word in line.words]
        self.line_height = max(median(heights), 1.0) if heights else USUAL_LINE_POINTS
        self._boxes = np.array([line.box for line in self.lines]).reshape(-1, 4)
        self._height = page.height
        self.geometry = PrintedLines(self._boxes, self.line_height)

    def quote(self, words: Sequence[Word]) -> Quote | None:
        return quote_words(self.printed, words) if words else None

    def lines_in(self, box: Box) -> list[Line]:
        meets = (self._boxes[:, 2:] >= box[:2]) & (self._boxes[:, :2] <= box[2:])
        return [self.lines[i] for i in np.flatnonzero(meets.all(axis=1))]

    @cached_property
    def paragraphs(self) -> list[tuple[Box, list[Line]]]:
        """The body of the page: running heads and page numbers are left out."""
        margin = RUNNING_HEAD_SHARE * self._height
        groups = [list(lines) for _, lines in groupby(self.lines, key=lambda line: line.paragraph)]
        boxed = [(Box.union(line.box for line in lines), lines) for lines in groups]
        body = [
            (box, lines)
            for box, lines in boxed
            if len(lines) > 1 or margin < box.centre[1] < self._height - margin
        ]
        return body or boxed

    def lines_beside(self, box: Box) -> list[Line]:
        """The lines level with the box, in the nearest column."""
        level = [
            (max(-box.x_overlap(around), 0), around, found)
            for around, lines in self.paragraphs
            if box.y_overlap(around) > 0
            and (found := [line for line in lines if _is_level(line.box, box)])
        ]
        if not level:
            return []
        # Line numbers and equation numbers are no column.
        wordy = [entry for entry in level if any(len(line.words) > 1 for line in entry[2])]
        _, column, _ = min(wordy or level, key=lambda entry: entry[0])
        return [
            line for _, around, found in level if around.x_overlap(column) > 0 for line in found
        ]

    def nearest_line(self, box: Box) -> Line | None:
        lines = (line for _, lines in self.paragraphs for line in lines)
        return min(lines, key=lambda line: box.distance_to(line.box), default=None)

    def words_by(self, box: Box, other_notes: Sequence[Box] = ()) -> list[Word]:
        """The sentences that ink in this place is about, if nothing else tells."""
        beside = [line for line in self.lines_beside(box) if _is_wordy(line)]
        if not beside or all(line.box.x_overlap(box) > WRITTEN_OVER * box.width for line in beside):
            beside = self._line_above_or_below(box, other_notes) or self.lines_beside(box)
        return self.sentences([word for line in beside for word in line.words][:MOST_LEVEL_WORDS])

    def _line_above_or_below(self, box: Box, other_notes: Sequence[Box]) -> list[Line]:
        """Notes that fill a gap, as in a handout, answer the passage above the gap."""
        body = [line for _, lines in self.paragraphs for line in lines]
        lines = [line for line in body if _is_wordy(line)] or body
        above, below = (
            min(part, key=lambda line: box.distance_to(line.box), default=None)
            for part in (
                [line for line in lines if line.box.centre[1] < box.centre[1]],
                [line for line in lines if line.box.centre[1] >= box.centre[1]],
            )
        )
        reach, top = FARTHEST_ABOVE_LINES * self.line_height, box.y0
        for other in sorted(other_notes, key=lambda other: -other.y1):
            if other.x_overlap(box) > 0 and 0 < top - other.y0 < other.height + reach:
                top = other.y0
        rise = top - above.box.y1 if above else np.inf
        drop = below.box.y0 - box.y1 if below else np.inf
        if (
            above
            and below
            and box.height + max(rise, 0) + max(drop, 0) < GAP_LINES * self.line_height
        ):
            return [above if rise < drop else below]  # it is squeezed between two lines
        if above and (rise < reach or (below and drop > reach)):
            return [above]
        return [below] if below and drop < reach else []

    def sentences(self, words: Sequence[Word]) -> list[Word]:
        """The words, with the rest of their first and last sentence."""
        if not words:
            return []
        first, last = words[0].index, words[-1].index
        start, end = first, last
        while start and first - start < MOST_ADDED_WORDS and not self._ends_sentence(start - 1):
            start -= 1
        while end - last < MOST_ADDED_WORDS and not self._ends_sentence(end):
            end += 1
        every = self.printed.words
        return [*every[start:first], *words, *every[last + 1 : end + 1]]

    def _ends_sentence(self, index: int) -> bool:
        every, lines = self.printed.words, self.printed.lines
        if index + 1 == len(every):
            return True
        word, following = every[index : index + 2]
        text = word.text.strip("\"'()[]\u201c\u201d\u2019").lower()
        is_initial = len(text) == 2 and word.text[0].isupper()
        return lines[word.line].paragraph != lines[following.line].paragraph or (
            text.endswith(SENTENCE_ENDS)
            and not (text in ABBREVIATIONS or is_initial or following.text[0].islower())
        )


def _is_wordy(line: Line) -> bool:
    """The numbers of a list, of lines and of equations are no passage."""
    return sum(character.isalpha() for word in line.words for character in word.text) > 3


def _is_level(line: Box, box: Box) -> bool:
    return line.y_overlap(box) >= LEVEL_LINES * min(line.height, box.height)


def words_between(words: Iterable[Word], left: float, right: float) -> list[Word]:
    """The words that a pen covered from `left` to `right`, clipped ones too."""
    return [
        word
        for word in words
        if min(word.box.x1, right) - max(word.box.x0, left)
        > min(CLIPPED_WORD * word.box.width, CLIPPED_LINES * word.box.height)
    ]
