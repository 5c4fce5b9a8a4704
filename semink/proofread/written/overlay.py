"""Lay corrections that were made later, and saved apart, over the pages that they correct."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from semink.errors import InputError
from semink.formats.document import Document, Page

SAME_POINT_DECIMALS = 2  # of a point


def overlaid(document: Document, later: Document) -> Document:
    """Pages go by their numbers. Strokes that both files hold count once."""
    pages = {page.number: page for page in document.pages}
    for page in later.pages:
        if page.strokes and page.number not in pages:
            cause = f"it has ink on page {page.number}, which {document.path.name} does not have"
            raise InputError(later.path, cause)
        if page.strokes:
            pages[page.number] = _with_ink_of(pages[page.number], page)
    warnings = document.warnings + [f"{later.path.name}: {warning}" for warning in later.warnings]
    return replace(document, pages=list(pages.values()), warnings=warnings)


def _with_ink_of(page: Page, later: Page) -> Page:
    """A file that states no page was placed by its own ink, and so each one differently."""
    (scale, *shift), (later_scale, *later_shift) = page.placement, later.placement
    added = [
        replace(stroke, points=(stroke.points - later_shift) * (scale / later_scale) + shift)
        for stroke in later.strokes
    ]
    known = {np.round(stroke.points, SAME_POINT_DECIMALS).tobytes() for stroke in page.strokes}
    new = [s for s in added if np.round(s.points, SAME_POINT_DECIMALS).tobytes() not in known]
    return replace(page, strokes=page.strokes + new)
