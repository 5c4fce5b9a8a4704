"""What holds for every `Document`, whichever format gave it."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np

from semink.errors import InputError, LimitError
from semink.formats import limits
from semink.formats.document import Document, Page

MOST_WARNINGS = 50  # for one document


def check_document(document: Document) -> None:
    """Refuse what is past the limits. Take out, with a warning, what has no place on a page."""
    path, pages = document.path, document.pages
    strokes = [stroke for page in pages for stroke in page.strokes]
    limits.refuse_past(limits.MOST_PAGES, len(pages), "pages", path)
    limits.refuse_past(limits.MOST_STROKES, len(strokes), "strokes", path)
    limits.refuse_past(limits.MOST_POINTS, sum(len(s.points) for s in strokes), "points", path)
    for page in pages:
        document.warnings += [f"page {page.number}: {loss}" for loss in _drop_unplaced(page)]
        if not _reach(page) <= limits.FARTHEST_POINTS:
            far = f"more than the limit of {limits.FARTHEST_POINTS:,} points from its corner"
            raise LimitError(path, f"page {page.number} reaches {far}")
    if strokes and not any(page.strokes or page.markups or page.text for page in pages):
        raise InputError(path, "damaged: every stroke has points that are not finite numbers")
    document.warnings = _condensed(document.warnings)


def _drop_unplaced(page: Page) -> list[str]:
    strokes = [s for s in page.strokes if math.isfinite(s.width) and np.isfinite(s.points).all()]
    markups = [markup for markup in page.markups if np.isfinite(markup.boxes).all()]
    lost = len(page.strokes) - len(strokes) + len(page.markups) - len(markups)
    page.strokes, page.markups = [stroke for stroke in strokes if len(stroke.points)], markups
    return ["ink at a position that is no finite number is left out"] * lost


def _reach(page: Page) -> float:
    boxes = [stroke.box.grown(abs(stroke.width)) for stroke in page.strokes]
    boxes += [box for markup in page.markups for box in markup.boxes]
    return float(np.abs([(0, 0, page.width, page.height), *boxes]).max())


def _condensed(warnings: list[str]) -> list[str]:
    counts = Counter(warnings)
    lines = [text if count == 1 else f"{text} ({count} times)" for text, count in counts.items()]
    if len(lines) > MOST_WARNINGS:
        lines[MOST_WARNINGS:] = [f"and {len(lines) - MOST_WARNINGS} more warnings"]
    return lines
