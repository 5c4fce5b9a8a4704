"""A PDF's bookmarks, and the chapters that a place lies in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.formats.pdf.dictionaries import Dictionaries
from semink.ink.box import Box
from semink.page.pdfium import Frame, open_page, open_pdf, plain_text

DEEPEST_LEVEL = 3
MOST_BOOKMARKS = 5_000
QUOTED_WORDS = 6  # enough to find a passage in its page's text


@dataclass(frozen=True)
class Chapter:
    titles: tuple[str, ...]  # its own, after those of the chapters around it
    page: int
    top: float  # of its heading, on the page as displayed


def read_chapters(path: Path, data: bytes) -> list[Chapter]:
    chapters, dictionaries = [], Dictionaries(data)
    titles: tuple[str, ...] = ()
    frames: dict[int, Frame] = {}
    with open_pdf(path, data) as pdf:
        for bookmark in islice(pdf.get_toc(DEEPEST_LEVEL), MOST_BOOKMARKS):
            titles = (*titles[: bookmark.level], " ".join(plain_text(bookmark.get_title()).split()))
            target = bookmark.get_dest()
            if target is None or (index := target.get_index()) is None or not titles[-1]:
                continue
            with suppress(pdfium.PdfiumError):
                if index not in frames:
                    with open_page(pdf, index + 1) as page:
                        frames[index] = Frame.of(page, dictionaries.user_unit(index + 1))
                chapters.append(Chapter(titles, index + 1, _top(target, frames[index])))
    return sorted(chapters, key=lambda chapter: chapter.page)


def _top(target: pdfium.PdfDest, frame: Frame) -> float:
    mode, numbers = target.get_view()
    place = {raw.PDFDEST_VIEW_XYZ: 1, raw.PDFDEST_VIEW_FITH: 0, raw.PDFDEST_VIEW_FITBH: 0}.get(mode)
    if place is None or place >= len(numbers) or not numbers[place] or frame.turns:
        return 0.0
    return float(frame.points([0, numbers[place]])[0, 1])


def chapter_at(
    chapters: Sequence[Chapter], page: int, box: Box, quote: str, page_text: str
) -> Chapter | None:
    """On the page where a chapter begins, the text's order decides, as it may have columns."""
    passage = _find(quote, page_text, "{}")
    found = None
    for chapter in chapters:
        has_begun = chapter.page < page
        if chapter.page == page:
            heading = _find(chapter.titles[-1], page_text, r"^[\dA-Z. ]{{0,9}}?{}(?:\W*$|\.)")
            is_known = heading is not None and passage is not None
            has_begun = (heading or 0) <= (passage or 0) if is_known else chapter.top <= box.y1
        if has_begun:
            found = chapter
    return found


def _find(words: str, text: str, pattern: str) -> int | None:
    """Where they stand in the text, if that is just once."""
    spaced = r"\s*".join(map(re.escape, words.split()[:QUOTED_WORDS]))
    found = list(re.finditer(pattern.format(spaced), text, re.MULTILINE | re.IGNORECASE))
    return found[0].start() if spaced and len(found) == 1 else None
