"""Remarks to the author, which change no text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from semink.analysis.notes import Reader
from semink.ink.box import Box
from semink.proofread.printed.added_text import AddedText
from semink.proofread.printed.marked_page import MarkedPage
from semink.proofread.printed.proof import Comment

LEAST_LEGIBILITY = 0.45
FEWEST_LETTERS = 3
REMARK = re.compile(
    r".*\?.*|(add |needs? |missing )?(cit(e|ations?)|refs?|references?|source)( needed)?"
    r"|re(word|phrase|write)( this)?|awk(ward)?|unclear|vague|redundant|explain|expand|clarify"
    r"|typo|spelling|grammar|tense|su(per|b)script|italics?|bold|font|good|nice|stet|ok",
    re.IGNORECASE,
)


def is_remark(text: str) -> bool:
    return bool(REMARK.fullmatch(text.strip(" .!()")))


def read_comments(
    texts: Sequence[AddedText], marked: MarkedPage, page: int, reader: Reader
) -> Iterator[Comment]:
    for text in texts:
        ink = [[marked.strokes[stroke].points for stroke in line] for line in text.lines]
        reading = reader.read(ink, page=marked.text.text)
        is_worded = sum(map(str.isalpha, reading.text)) >= FEWEST_LETTERS or "?" in reading.text
        if is_worded and reading.legibility >= LEAST_LEGIBILITY:
            yield comment_at(text.box, reading.text, marked, page)


def comment_at(box: Box, text: str, marked: MarkedPage, page: int) -> Comment:
    """Its passage is the printed line nearest to the box."""
    level = box._replace(y1=min(box.y1, box.y0 + 2 * marked.unit))
    line = min(
        marked.lines,
        key=lambda line: line.box.distance_to(level) + abs(line.box.centre[1] - level.centre[1]),
    )
    start, end = marked.text.range_of(line.words[0], line.words[-1])
    return Comment(page, box, text, marked.text.text[start:end], end)
