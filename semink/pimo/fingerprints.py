"""What lies under the ink. It stays the same however a document is marked, moved or saved."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from semink.formats.document import Document
from semink.pimo.namespaces import key_of
from semink.pimo.terms import writable

if TYPE_CHECKING:
    import pypdfium2

TELLING_TEXT = 300  # characters; a page with fewer is known by what is drawn on it too
FIRST_OBJECTS = 64  # of a page; ink that is flattened into it comes after them
MOST_DRAWN_PAGES = 50
MOST_GROWTH = 1.25  # in words; flattening turns typed notes into print
LEAST_KEPT = 0.8  # of its words and pictures, by a revised document that has kept its marks too

_DIGEST_LENGTH = 8  # hexadecimal digits


@dataclass(frozen=True)
class ContentFingerprint:
    pages: tuple[str, ...]
    pictures: tuple[str, ...]

    @cached_property
    def digest(self) -> str | None:
        """None for blank pages, which tell nothing."""
        letters = ["".join(page.split()) for page in self.pages]
        return key_of(*letters, *self.pictures) if any(letters) or self.pictures else None

    @cached_property
    def words(self) -> Counter[str]:
        return Counter(word for page in self.pages for word in page.split())

    def grew_from(self, old: ContentFingerprint) -> bool:
        """All of the old is here, on as many pages, with little text added."""
        return (
            len(self.pages) == len(old.pages)
            and self.words.total() <= MOST_GROWTH * old.words.total()
            and self._kept(old) == 1
        )

    def resembles(self, old: ContentFingerprint) -> bool:
        return self._kept(old) >= LEAST_KEPT

    def _kept(self, old: ContentFingerprint) -> float:
        pairs = (old.words, self.words), (Counter(old.pictures), Counter(self.pictures))
        shares = [(before & now).total() / before.total() for before, now in pairs if before]
        return min(shares, default=1.0)


def fingerprint_of(document: Document, file_digest: str) -> ContentFingerprint:
    pages = tuple(writable(page.text) for page in document.pages)
    if document.format == "picture":
        return ContentFingerprint(pages, (file_digest,))
    bare = [
        page.pdf_page for page in document.pages if page.pdf_page and len(page.text) < TELLING_TEXT
    ]
    return ContentFingerprint(pages, tuple(_pictures(document, bare[:MOST_DRAWN_PAGES])))


def _pictures(document: Document, numbers: Sequence[int]) -> Iterator[str]:
    if not (document.pdf and numbers):
        return
    from semink.page.pdfium import open_page, open_pdf

    with open_pdf(document.path, document.pdf) as pdf:
        for number in numbers:
            with open_page(pdf, number) as page:
                drawn = _drawn(page)
            yield from (hashlib.sha256(each).hexdigest()[:_DIGEST_LENGTH] for each in drawn)


def _drawn(page: pypdfium2.PdfPage) -> list[bytes]:
    """The page's images, as a scan has; or else where its paths lie."""
    import pypdfium2.raw as raw

    kinds = (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_PATH)
    objects = list(islice(page.get_objects(kinds), FIRST_OBJECTS))
    images = [each for each in objects if each.type == raw.FPDF_PAGEOBJ_IMAGE]
    if images:
        return [bytes(image.get_data(decode_simple=True)) for image in images]
    return [str([round(edge) for edge in each.get_bounds()]).encode() for each in objects]
