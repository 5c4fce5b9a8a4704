"""A document's title: from its metadata if that names one, else from its first page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from statistics import median

from semink.formats.document import Document, Page
from semink.page.printed import Line, PrintedPage
from semink.page.quotes import quote_words
from semink.text.words import fold, words_of

LARGER = 1.12  # than the running text
SAME_SIZE = 0.92
UPPER_PART = 0.6  # of the page's height
TITLE_GAP = 1.2  # line heights between a title's lines
LONGEST_TITLE = 300  # characters
FEWEST_LETTERS = 4
TELLING_LETTERS = 16
FRONT_PAGES = 2
COVER_TEXT = 500  # characters; a cover sheet has fewer

_FOOTNOTE_MARKS = "*\u2217\u22c6\u2020\u2021\u00b9 "
_MATHEMATICAL = re.compile("[\U0001d400-\U0001d7ff]")
_SECTION = re.compile(
    r"[\d. ]*(abstract|summary|introduction|(table of )?contents|overview)", re.IGNORECASE
)
_NO_TITLE = re.compile(
    r"^(untitled|unknown|unbenannt|no title|title|document|slide|layout|presentation)?[\W\d]*$"
    r"|^(microsoft \w+|powerpoint) (-|presentation)"
    r"|\.(pdf|docx?|dvi|tex|ps|eps|odt|rtf|indd|qxd|pptx?|xlsx?|txt|md|html?|fm)$"
    r"|\\[a-z]{2}|^\S*_\S*$|^(overleaf|acm|ieee)\b.*(example|template)|^paper title"
    r"|^(doi:|pii:|arxiv:|https?://|[a-z]:\\)",
    re.IGNORECASE,
)


def stated_title(title: str) -> str | None:
    """Programs fill the entry with file names and placeholders."""
    title = " ".join(title.split())
    return None if len(title) > LONGEST_TITLE or _NO_TITLE.search(title) else title


def best_title(document: Document) -> str | None:
    """Templates leave their own titles in the metadata, so the print must bear a title out."""
    if document.format != "pdf":
        return document.title
    front = [page for page in document.pages[:FRONT_PAGES] if page.text.strip()]
    if not front:
        return document.title
    # A cover sheet has little text. A reading app's may wrap the next page's title in other words.
    full = next((page for page in front if len(page.text) >= COVER_TEXT), front[0])
    inner = None if full is front[0] else printed_title(full.printed, full.height)
    if inner and len(_letters(inner)) >= TELLING_LETTERS and _is_printed(inner, front[:1]):
        is_borne_out = document.title and _is_printed(document.title, [full])
        return document.title if is_borne_out else inner
    if document.title and _is_printed(document.title, front):
        return document.title
    if printed := printed_title(front[0].printed, front[0].height) or inner:
        return printed
    own, text = set(words_of(fold(document.title or ""))), fold(document.text)
    is_brief = len(text) < COVER_TEXT
    return document.title if is_brief or 2 * sum(word in text for word in own) > len(own) else None


def _is_printed(title: str, pages: Sequence[Page]) -> bool:
    """Within a line's worth of text, a short title would be found by chance."""
    letters = _letters(title)
    if len(letters) >= TELLING_LETTERS:
        return any(letters in _letters(page.text) for page in pages)
    return any(letters == _letters(line) for page in pages for line in page.text.splitlines())


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", fold(text))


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
    title = quote_words(printed, words).exact.rstrip(_FOOTNOTE_MARKS)
    return stated_title(title.replace(" : ", ": "))


def _size(line: Line) -> float:
    return median(word.box.height for word in line.words)


def _is_text(line: Line) -> bool:
    """Formulas and a section's heading may be printed larger than the title."""
    text = " ".join(word.text for word in line.words)
    letters = sum(map(str.isalpha, _MATHEMATICAL.sub("", text)))
    return letters >= FEWEST_LETTERS and not _SECTION.fullmatch(text)
