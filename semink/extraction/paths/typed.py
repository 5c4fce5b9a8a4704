"""Notes that were typed onto the page and then flattened."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from functools import partial

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.extraction.paths.selections import ToolMark
from semink.ink.box import Box
from semink.page.objects import Drawn
from semink.page.pdfium import string_from

# In font sizes.
NOTE_GAP = 1.6  # between pieces of one note
WORD_GAP = 0.18
SAME_LINE = 0.5


def likely_typed(printed: Sequence[Drawn], later: Sequence[Drawn]) -> list[Drawn]:
    """Of the texts that come after the print, those in a colour and a font of their own."""
    fonts = {drawn.font for drawn in printed if drawn.is_text}
    texts = [drawn for drawn in later if drawn.is_seen_text and drawn.font not in fonts]
    return [drawn for drawn in texts if drawn.fill and drawn.fill.colourful]


def typed_notes(page: pdfium.PdfPage, texts: Sequence[Drawn]) -> list[ToolMark]:
    if not texts:
        return []
    notes: list[ToolMark] = []
    last = texts[0]
    with closing(page.get_textpage()) as characters:
        for drawn in texts:
            text = string_from(partial(raw.FPDFTextObj_GetText, drawn.handle, characters))
            if not text:
                continue
            size, color = drawn.font_size, drawn.fill.color if drawn.fill else None
            note = notes[-1] if notes else None
            if (
                note
                and note.color == color
                and note.boxes[0].distance_to(drawn.box) < NOTE_GAP * size
            ):
                level = abs(drawn.baseline - last.baseline) < SAME_LINE * size
                joined = level and abs(drawn.box.x0 - last.box.x1) < WORD_GAP * size
                text = f"{note.text}{'' if joined else ' '}{text}"
                notes[-1] = ToolMark("text", (Box.union([*note.boxes, drawn.box]),), color, text)
            else:
                notes.append(ToolMark("text", (drawn.box,), color, text))
            last = drawn
    return [note for note in notes if any(map(str.isalnum, note.text or ""))]
