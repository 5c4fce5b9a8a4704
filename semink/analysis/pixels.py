"""Ink that a page holds as pixels joins its other ink, ahead of the analysis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from semink.errors import LimitError
from semink.formats.document import Page
from semink.ink.pixel_lines import PixelLine
from semink.page.printed import PrintedPage

MOST_NAMED_PAGES = 5
LONGEST_STAMP = 40  # characters that a scanner's app prints on a page, such as its own name

DOUBTFUL = "its picture may hold handwriting that is too unclear to read; try a sharper scan"
NO_TEXT = (
    "the print is a picture without text, so it cannot be quoted or searched; "
    "add a text layer with an OCR program"
)


class SearchedPage(NamedTuple):
    page: Page  # with the ink that was found among its strokes
    warnings: tuple[str, ...] = ()


def with_pixel_ink(pages: Sequence[Page]) -> list[SearchedPage]:
    """A warning that holds for several pages is given once, with the first of them."""
    searched = [_searched(page) for page in pages]
    numbers: dict[str, list[int]] = {}
    for page, causes in searched:
        for cause in causes:
            numbers.setdefault(cause, []).append(page.number)
    return [
        SearchedPage(
            page,
            tuple(f"{_named(numbers[c])}: {c}" for c in causes if numbers[c][0] == page.number),
        )
        for page, causes in searched
    ]


def _searched(page: Page) -> tuple[Page, list[str]]:
    try:
        picture = page.load_picture() if page.load_picture else None
    except LimitError as error:
        return page, [f"a picture is not read, as it has {error.cause}"]
    if picture is None:
        return page, []
    from semink.extraction.pixels.ink import find_ink  # slow to import, and seldom needed

    ink = find_ink(picture)
    has_no_text = len(page.text.strip()) <= LONGEST_STAMP
    if ink.lines or ink.marks:
        lines = _right_way_up(ink.lines)
        traced = [stroke for line in lines for stroke in line.strokes]
        page = replace(page, strokes=[*page.strokes, *traced, *ink.marks], pixel_lines=lines)
        if has_no_text and not picture.is_layer and not page.markups:
            page = replace(page, load_print=PrintedPage)  # no note is about the scanner's stamp
    return page, [DOUBTFUL] * ink.doubtful + [NO_TEXT] * (ink.has_print and has_no_text)


def _right_way_up(lines: list[PixelLine]) -> list[PixelLine]:
    from semink.handwriting.pictures.turning import is_upside_down

    if not is_upside_down([line.picture for line in lines]):
        return lines
    return [
        replace(
            line,
            strokes=line.strokes[::-1],
            picture=line.picture[::-1, ::-1],
            angle=math.remainder(line.angle + math.pi, math.tau),
        )
        for line in lines
    ]


def _named(numbers: Sequence[int]) -> str:
    listed, more = ", ".join(map(str, numbers[:MOST_NAMED_PAGES])), len(numbers) - MOST_NAMED_PAGES
    return f"page{'s' * (len(numbers) > 1)} {listed}" + (f" and {more} more" if more > 0 else "")
