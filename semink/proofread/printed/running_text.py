"""A page's print as running text, in which an edit is a range of characters."""

from __future__ import annotations

import re
from dataclasses import dataclass

from semink.ink.box import Box
from semink.page.hyphens import HYPHENS, SOFT_HYPHEN
from semink.page.printed import PrintedPage, Word

PARAGRAPH_BREAK = "\n\n"
LONGEST_WORD = 200  # characters to look back for a word's start

Range = tuple[int, int]

_OPENING = re.compile("[\"'(\\[{\u2018\u201c\u00ab\u00bf\u00a1]*")
_CLOSING = "\"')]}.,;:!?\u2019\u201d\u00bb\u2026"
_TO_SPACE = re.compile(r"\S*")


@dataclass(frozen=True)
class RunningText:
    """Lines are joined, and so are the words that a line's end breaks."""

    printed: PrintedPage
    text: str
    ranges: tuple[Range, ...]  # of each printed word

    @classmethod
    def of(cls, printed: PrintedPage) -> RunningText:
        parts, ranges, length = [], [], 0
        for word, following in zip(printed.words, [*printed.words[1:], None], strict=False):
            text, link = _linked(printed, word, following) if following else (word.text, "")
            parts += [text, link]
            ranges.append((length, length + len(text)))
            length += len(text) + len(link)
        return cls(printed, "".join(parts), tuple(ranges))

    def offset(self, word: Word, letter: int = 0) -> int:
        start, end = self.ranges[word.index]
        return min(start + letter, end)

    def range_of(self, first: Word, last: Word) -> Range:
        return self.ranges[first.index][0], self.ranges[last.index][1]

    def widened(self, start: int, end: int) -> Range:
        """Out to the spaces on either side."""
        before = _TO_SPACE.match(self.text[max(start - LONGEST_WORD, 0) : start][::-1])
        after = _TO_SPACE.match(self.text, end)
        return start - len(before[0] if before else ""), after.end() if after else end

    def whole_words(self, start: int, end: int) -> Range:
        """The words that hold this range, without the punctuation around them."""
        left, right = self.widened(start, end)
        opening = _OPENING.match(self.text, left)
        bare = (
            opening.end() if opening else left,
            left + len(self.text[left:right].rstrip(_CLOSING)),
        )
        return bare if bare[0] < bare[1] else (left, right)

    def word_before(self, start: int) -> str:
        words = self.text[max(start - LONGEST_WORD, 0) : start]
        earlier = words.split()[: None if words[-1:].isspace() or self._ends_word(start) else -1]
        return earlier[-1] if earlier else ""

    def _ends_word(self, offset: int) -> bool:
        return self.whole_words(offset, offset)[1] <= offset

    def boxes(self, start: int, end: int) -> list[Box]:
        """One for each line that the range touches."""
        lines: dict[int, list[Box]] = {}
        for word, (first, last) in zip(self.printed.words, self.ranges, strict=True):
            if first < end and start < last:
                lines.setdefault(word.line, []).append(word.box)
        return [Box.union(boxes) for boxes in lines.values()]


def _linked(printed: PrintedPage, word: Word, following: Word) -> tuple[str, str]:
    """The word as it stands in running text, and what follows it."""
    if word.line == following.line:
        return word.text, " "
    goes_on = printed.lines[word.line].paragraph == printed.lines[following.line].paragraph
    if len(word.text) > 1 and word.text[-1] in HYPHENS and (goes_on or following.text[0].islower()):
        head = word.text[:-1]
        link = (
            "" if word.text[-1] == SOFT_HYPHEN else printed.hyphenation.link(head, following.text)
        )
        return head + link.rstrip(), " " * link.endswith(" ")
    return word.text, " " if goes_on else PARAGRAPH_BREAK
