"""Ink and print that a page holds as pixels join its other ink and print, ahead of the analysis."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from semink.errors import LimitError
from semink.formats.document import Page
from semink.page.printed import PrintedPage

MOST_NAMED_PAGES = 5
LONGEST_STAMP = 40  # characters that a scanner's app prints on a page, such as its own name

DOUBTFUL = "its picture may hold handwriting that is too unclear to read; try a sharper scan"
NO_TEXT = (
    "the print is a picture that could not be read, so it cannot be quoted or searched; "
    "try `semink model fetch`, or add a text layer with an OCR program"
)


def add_pixel_content(pages: Sequence[Page], image_model: Path | None) -> dict[int, list[str]]:
    """Changes the pages. Returns warnings by page; one for several pages goes with the first."""
    numbers: dict[str, list[int]] = {}
    for page in pages:
        if page.pixel_warnings is None:
            page.pixel_warnings = _search(page, image_model)
        for cause in page.pixel_warnings:
            numbers.setdefault(cause, []).append(page.number)
    warnings: dict[int, list[str]] = {}
    for cause, having in numbers.items():
        warnings.setdefault(having[0], []).append(f"{_named(having)}: {cause}")
    return warnings


def _search(page: Page, image_model: Path | None) -> list[str]:
    try:
        picture = page.load_picture() if page.load_picture else None
    except LimitError as error:
        return [f"a picture is not read, as it has {error.cause}"]
    if picture is None:
        return []
    # Slow to import, and seldom needed.
    from semink.analysis.scanned_print import read_scanned_print, text_of
    from semink.extraction.pixels.detector import detector_in
    from semink.extraction.pixels.ink import find_ink
    from semink.handwriting.pictures.turning import is_upside_down

    has_no_text = len(page.text.strip()) <= LONGEST_STAMP
    ink = find_ink(picture, has_no_text, detector_in(image_model), is_upside_down)
    page.strokes = [*page.strokes, *(s for line in ink.lines for s in line.strokes), *ink.marks]
    page.pixel_lines = ink.lines
    scanned = read_scanned_print(ink.printed, (page.width, page.height), image_model)
    if scanned.lines:
        page.printed, page.text, page.has_ocr_text = scanned, text_of(scanned), True
    elif (ink.lines or ink.marks) and has_no_text and not picture.is_layer and not page.markups:
        page.printed = PrintedPage()  # no note is about the scanner's stamp
    return [DOUBTFUL] * ink.doubtful + [NO_TEXT] * (len(ink.printed) > 2 * len(scanned.lines) + 2)


def _named(numbers: Sequence[int]) -> str:
    listed, more = ", ".join(map(str, numbers[:MOST_NAMED_PAGES])), len(numbers) - MOST_NAMED_PAGES
    return f"page{'s' * (len(numbers) > 1)} {listed}" + (f" and {more} more" if more > 0 else "")
