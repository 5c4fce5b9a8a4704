"""The unmarked copy of a PDF, whose pages may have been reordered or added to since."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from semink.extraction.paths.difference import TOLERANCE, Unmarked
from semink.files import read_bytes
from semink.formats.document import Markup
from semink.formats.pdf.annotations import read_annotations
from semink.formats.pdf.dictionaries import Dictionaries
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.glyphs import read_text
from semink.page.objects import objects_of
from semink.page.pdfium import Frame, open_page, open_pdf

LEAST_SHARED_WORDS = 0.6  # of an unmarked page's words, for a marked page to be the same


@dataclass(frozen=True)
class OriginalPage:
    number: int
    words: frozenset[str]
    content: Unmarked
    annotated: Sequence[Box]  # where it came with annotations of its own

    def has(self, mark: Stroke | Markup) -> bool:
        box = mark.box if isinstance(mark, Stroke) else mark.boxes[0]
        return any(
            all(abs(a - b) < TOLERANCE for a, b in zip(box, own, strict=True))
            for own in self.annotated
        )


def read_original(path: Path) -> list[OriginalPage]:
    data = read_bytes(path)
    dictionaries = Dictionaries(data)
    pages = []
    with open_pdf(path, data) as pdf:
        for number in range(1, len(pdf) + 1):
            with open_page(pdf, number) as page:
                frame = Frame.of(page, dictionaries.user_unit(number))
                strokes, markups, _ = read_annotations(page, number, frame, dictionaries)
                boxes = [stroke.box for stroke in strokes] + [m.boxes[0] for m in markups]
                words = frozenset(read_text(page).split())
                pages.append(
                    OriginalPage(number, words, Unmarked.of(objects_of(page, frame)), boxes)
                )
    return pages


def counterpart(pages: Sequence[OriginalPage], number: int, text: str) -> OriginalPage | None:
    """The page with the most words in common, and of those the nearest by number."""
    words = set(text.split())

    def likeness(page: OriginalPage) -> tuple[float, int]:
        shared = len(page.words & words)
        return shared / max(len(page.words | words), 1), -abs(page.number - number)

    candidates = [p for p in pages if len(p.words & words) >= LEAST_SHARED_WORDS * len(p.words)]
    return max(candidates, key=likeness, default=None)
