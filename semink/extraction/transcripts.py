"""An app's own reading of the handwriting, which it hides in the page to make it searchable."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from itertools import groupby

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.extraction.paths.runs import is_seen
from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.stroke import Stroke
from semink.page.objects import Drawn
from semink.page.pdfium import string_from

WRITTEN_SHARE = 0.4  # of a run's texts; apps place their words loosely, and misread drawings
LEAST_INK_WIDTHS = 1.0  # near a text, against its width
TALLEST_STROKE_HEIGHTS = 5.0
FLATTEST_STROKE_HEIGHTS = 0.3
SAMPLED_TEXTS = 60


def transcript_among(objects: Sequence[Drawn], strokes: Sequence[Stroke]) -> list[Drawn]:
    """The unseen texts that lie on handwriting.

    The OCR of a scan is unseen too, and so is the text over outlined letters, but those lie on
    print. Each layer is painted in one run, so a run is judged as a whole.
    """
    pen = [stroke for stroke in strokes if not stroke.highlighter]
    found = []
    for is_hidden, run in groupby(objects if pen else (), lambda d: d.is_text and not is_seen(d)):
        texts = list(run)
        if (
            is_hidden
            and _written_share(texts[:: len(texts) // SAMPLED_TEXTS + 1], pen) >= WRITTEN_SHARE
        ):
            found += texts
    return found


def _written_share(texts: Sequence[Drawn], strokes: Sequence[Stroke]) -> float:
    boxes = [drawn.box for drawn in texts if drawn.box.area]
    near = neighbours(boxes, [stroke.box for stroke in strokes], [box.height / 4 for box in boxes])
    written = [
        _ink_at(box, [strokes[i] for i in indices]) > LEAST_INK_WIDTHS * box.width
        for box, indices in zip(boxes, near, strict=True)
    ]
    return float(np.mean(written)) if written else 0.0


def _ink_at(box: Box, strokes: Sequence[Stroke]) -> float:
    """Underlines, strikes and large circles do not count, as they lie on print too."""
    return sum(
        stroke.length * min((max(box.x_overlap(stroke.box), 0) + 1) / (stroke.box.width + 1), 1)
        for stroke in strokes
        if FLATTEST_STROKE_HEIGHTS < stroke.box.height / box.height < TALLEST_STROKE_HEIGHTS
    )


def words_in(page: pdfium.PdfPage, texts: Sequence[Drawn]) -> list[tuple[str, Box]]:
    if not texts:
        return []
    with closing(page.get_textpage()) as characters:
        pieces = [
            string_from(partial(raw.FPDFTextObj_GetText, d.handle, characters)) for d in texts
        ]
    return [(piece, drawn.box) for piece, drawn in zip(pieces, texts, strict=True) if piece.strip()]
