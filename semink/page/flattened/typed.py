"""Notes that were typed onto the page and then flattened."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.ink.box import Box
from semink.page.objects import Drawn
from semink.page.pdfium import string_from

# In font sizes.
NOTE_GAP = 1.6  # between pieces of one note
WORD_GAP = 0.18
SAME_LINE = 0.5


@dataclass(frozen=True)
class TypedNote:
    text: str
    box: Box
    color: str | None


def likely_typed(texts: Sequence[Drawn], objects: Sequence[Drawn]) -> list[Drawn]:
    """Of the texts that come after the print, those in a colour and a font of their own."""
    late = set(texts)
    print_fonts = {drawn.font for drawn in objects if drawn.is_text and drawn not in late}
    return [
        drawn
        for drawn in texts
        if drawn.fill and drawn.fill.colourful and drawn.font not in print_fonts
    ]


def typed_notes(page: pdfium.PdfPage, texts: Sequence[Drawn]) -> list[TypedNote]:
    if not texts:
        return []
    notes: list[TypedNote] = []
    last = texts[0]
    with closing(page.get_textpage()) as characters:
        for drawn in texts:
            text = string_from(partial(raw.FPDFTextObj_GetText, drawn.handle, characters))
            if not text:
                continue
            size, color = drawn.font_size, drawn.fill.color if drawn.fill else None
            note = notes[-1] if notes else None
            if note and note.color == color and note.box.distance_to(drawn.box) < NOTE_GAP * size:
                level = abs(drawn.matrix[2, 1] - last.matrix[2, 1]) < SAME_LINE * size
                joined = level and drawn.box.x0 - last.box.x1 < WORD_GAP * size
                text = note.text + ("" if joined else " ") + text
                notes[-1] = TypedNote(text, Box.union([note.box, drawn.box]), color)
            else:
                notes.append(TypedNote(text, drawn.box, color))
            last = drawn
    return [note for note in notes if any(map(str.isalnum, note.text))]
