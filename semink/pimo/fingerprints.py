"""What lies under the ink. It stays the same however a document is marked, moved or saved."""

from __future__ import annotations

import hashlib
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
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
LEAST_PAGE_KEPT = 0.6  # of the words of the shorter of two pages, for them to be one

_DIGEST_LENGTH = 8  # hexadecimal digits


@dataclass(frozen=True)
class ContentFingerprint:
    pages: tuple[str, ...]
    pictures: tuple[str, ...]

    @cached_property
    def digest(self) -> str | None:
        """None for blank pages, which tell nothing."""
        return key_of(*self.letters, *self.pictures) if any(self.letters) or self.pictures else None

    @cached_property
    def letters(self) -> list[str]:
        return [_letters(page) for page in self.pages]

    @cached_property
    def words(self) -> Counter[str]:
        return Counter(word for page in self.pages for word in _words(page))

    def grew_from(self, old: ContentFingerprint) -> bool:
        """All of the old is here, on as many pages, with little text added."""
        return (
            len(self.pages) == len(old.pages)
            and self.words.total() <= MOST_GROWTH * old.words.total()
            and self._kept(old) == 1
        )

    def resembles(self, old: ContentFingerprint) -> bool:
        return self._kept(old) >= LEAST_KEPT

    def resembles_in_text(self, old: ContentFingerprint) -> bool:
        return (old.words & self.words).total() >= LEAST_KEPT * old.words.total()

    def has_pages_of(self, old: ContentFingerprint) -> bool:
        """Pages were reordered, inserted or else removed, and the rest are as they were."""
        pages = Counter(filter(None, old.letters)), Counter(filter(None, self.letters))
        pictures = Counter(old.pictures), Counter(self.pictures)
        return any(
            pages[few] <= pages[1 - few] and pictures[few] <= pictures[1 - few]
            for few in (0, 1)
            if pictures[few] or sum(map(len, pages[few])) >= TELLING_TEXT or pages[0] == pages[1]
        ) and bool(pages[0] or pictures[0])

    def shares_pages_with(self, old: ContentFingerprint) -> bool:
        """Half of the pages of the shorter one are in the other, perhaps cropped."""
        fewest = min(sum(map(bool, each.letters)) for each in (self, old))
        return 2 * len(counterparts(old.pages, self.pages)) >= fewest > 0

    def _kept(self, old: ContentFingerprint) -> float:
        pairs = (old.words, self.words), (Counter(old.pictures), Counter(self.pictures))
        shares = [(before & now).total() / before.total() for before, now in pairs if before]
        return min(shares, default=1.0)


def counterparts(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """For each old page that its text tells, the number that it has among the new ones."""
    free: dict[str, list[int]] = defaultdict(list)
    for number, page in enumerate(new, 1):
        free[_letters(page)].append(number)
    before = Counter(map(_letters, old))
    found, changed = {}, []
    for number, page in enumerate(old, 1):
        letters = _letters(page)
        if letters and before[letters] == 1 == len(free.get(letters, ())):
            found[number] = free.pop(letters)[0]
        elif letters and letters not in free:  # pages that read alike are told apart by their ink
            changed.append(number)
    rest = [at for letters, held in free.items() if letters not in before for at in held]
    words = {number: set(_words(new[number - 1])) for number in rest}
    for number in changed:
        own = set(_words(old[number - 1]))
        shared = {at: len(own & other) for at, other in words.items()}
        best = max(
            words, key=lambda at: (shared[at] / len(own | words[at]), at == number), default=0
        )
        if best and shared[best] >= LEAST_PAGE_KEPT * min(len(own), len(words[best])) > 0:
            found[number] = best
            del words[best]
    return found


def _words(text: str) -> list[str]:
    """Raised digits and ligatures count as plain ones, since PDFs differ in how they give them."""
    return unicodedata.normalize("NFKC", text).split()


@lru_cache(maxsize=256)  # copies of a paper are compared with each other in turn
def _letters(text: str) -> str:
    return "".join(_words(text))


def fingerprint_of(document: Document, file_digest: str) -> ContentFingerprint:
    pages = tuple(writable(page.text) for page in document.pages)
    if document.format == "picture":
        return ContentFingerprint(pages, (file_digest,))
    bare = [
        page.pdf_page
        for page in document.pages
        if page.pdf_page and (page.has_ocr_text or len(page.text) < TELLING_TEXT)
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
