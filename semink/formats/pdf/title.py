"""A document's title: from its metadata if that names one, else from its first page."""

from __future__ import annotations

import re
from itertools import groupby
from statistics import median

from semink.page.printed import Line, PrintedPage
from semink.page.quotes import quote_words

LARGER = 1.12  # than the running text
SAME_SIZE = 0.92
UPPER_PART = 0.6  # of the page's height
TITLE_GAP = 1.2  # line heights between a title's lines
LONGEST_TITLE = 300  # characters
FEWEST_LETTERS = 4

_NO_TITLE = re.compile(
    r"^(untitled|unknown|unbenannt|no title|title|document|slide|layout|presentation)?[\W\d]*$"
    r"|^(microsoft \w+|powerpoint) (-|presentation)"
    r"|\.(pdf|docx?|dvi|tex|ps|eps|odt|rtf|indd|qxd|pptx?|xlsx?|txt|md|html?|fm)$"
    r"|^(doi:|pii:|arxiv:|https?://|[a-z]:\\)",
    re.IGNORECASE,
)


def stated_title(title: str) -> str | None:
    """Programs fill the entry with file names and placeholders."""
    title = " ".join(title.split())
    return None if len(title) > LONGEST_TITLE or _NO_TITLE.search(title) else title


def printed_title(printed: PrintedPage, page_height: float) -> str | None:
    """The largest print in the upper part of the page, if it stands out."""
    upright = [line for line in printed.lines if not line.turns]
    upper = [line for line in upright if line.box.y1 < UPPER_PART * page_height and _is_text(line)]
    if not upper:
        return None
    largest = max(map(_size, upper))
    if largest < LARGER * median(word.box.height for line in upright for word in line.words):
        return None
    runs = groupby(upper, key=lambda line: _size(line) >= SAME_SIZE * largest)
    lines = next(list(run) for large, run in runs if large)
    words = list(lines[0].words)
    for line in lines[1:]:
        if line.box.y0 - words[-1].box.y1 > TITLE_GAP * largest:
            break
        words += line.words
    return stated_title(quote_words(printed, words).exact.rstrip("*\u2217\u2020 "))


def _size(line: Line) -> float:
    return median(word.box.height for word in line.words)


def _is_text(line: Line) -> bool:
    return sum(c.isalpha() for word in line.words for c in word.text) >= FEWEST_LETTERS
