"""Finding a page that would exhaust memory, before PDFium tries to build it and is killed.

A few kilobytes can do that, by compression or by forms that draw each other many times over. A
quick look at the raw streams clears nearly every file; the others are weighed with pypdf.

Images and fonts are not weighed, so this does not stop every hostile file.
"""

from __future__ import annotations

import io
import logging
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from semink.files import MEGABYTE

if TYPE_CHECKING:
    from pypdf import PdfReader

MOST_OBJECTS = 2_000_000  # on one page, counting a form each time that it is drawn
LARGEST_CONTENT_BYTES = 70 * MEGABYTE  # of one page or form, unpacked
HARMLESS_BYTES = 20 * MEGABYTE  # of content, were every form drawn as often as it could be
DEEPEST_FORMS = 64  # PDFium goes no deeper
LONGEST_HEADER_BYTES = 20_000
MOST_SEARCHED_BYTES = 200 * MEGABYTE  # of packed objects, once inflated

_STREAM = re.compile(rb"stream\r?\n")
_NOT_CONTENT = re.compile(rb"/Subtype\s*/Image|/Length1|/EmbeddedFile")
_OTHER_FILTER = re.compile(rb"/Filter(?!\s*(/FlateDecode|\[\s*/FlateDecode\s*\]))")
_PAINTING = re.compile(rb"\s(?:[SsfFBb]\*?|T[jJ]|sh|EI)(?=\s)")
_FORM_CALL = re.compile(rb"(/[^\s/]+)\s+Do\b")


def lenient_reader(data: bytes) -> PdfReader:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it reports each fault that it mends
    return PdfReader(io.BytesIO(data))


def raw_streams(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """Each stream's dictionary and its packed bytes, found without parsing the file."""
    end = 0
    while match := _STREAM.search(data, end):
        earliest = max(end, match.start() - LONGEST_HEADER_BYTES)
        header = data[max(data.rfind(b" obj", earliest, match.start()), earliest) : match.start()]
        end = data.find(b"endstream", match.end())
        end = len(data) if end < 0 else end + len(b"endstream")
        yield header, memoryview(data)[match.end() : end]


def unpacked(header: bytes, packed: memoryview, limit: int) -> bytes | None:
    """Its first `limit` bytes, or None if it is encrypted or packed in a rare way."""
    if b"/Filter" not in header:
        return bytes(packed[:limit])
    with suppress(zlib.error):
        if not _OTHER_FILTER.search(header):
            return zlib.decompressobj().decompress(packed, limit)
    return None


def mentions(data: bytes, name: bytes) -> bool:
    """Whether a dictionary may hold this name. Looking is far quicker than parsing."""
    if name in data:
        return True
    budget = MOST_SEARCHED_BYTES
    for header, packed in raw_streams(data) if b"/ObjStm" in data else ():
        if b"/ObjStm" in header:
            objects = unpacked(header, packed, budget)
            if objects is None or name in objects or len(objects) == budget:
                return True
            budget -= len(objects)
    return False


def excess_in(data: bytes) -> str | None:
    """Which limit which page is past, if any."""
    if _is_harmless(data):
        return None
    from pypdf.errors import LimitReachedError

    weights: dict[int, int] = {}
    with suppress(Exception):  # pypdf fails on damage that PDFium mends, with any kind of error
        for number, page in enumerate(lenient_reader(data).pages, 1):
            try:
                contents = page.get_contents()
                content = b"" if contents is None else contents.get_data()
                if _weight(content, page.get("/Resources"), weights, 0) > MOST_OBJECTS:
                    return f"page {number} draws more than the limit of {MOST_OBJECTS:,} objects"
            except (LimitReachedError, OverflowError):
                limit = LARGEST_CONTENT_BYTES // MEGABYTE
                return f"page {number} unpacks to more than the limit of {limit} MB"
    return None


def _is_harmless(data: bytes) -> bool:
    total = largest_form = 0
    calls_by_page = calls_by_forms = 1
    for header, packed in raw_streams(data):
        if _NOT_CONTENT.search(header):
            continue
        content = unpacked(header, packed, HARMLESS_BYTES + 1)
        if content is None:
            return False
        total += len(content)
        if b"/Form" in header:
            largest_form = max(largest_form, len(content))
            calls_by_forms *= max(content.count(b"Do"), 1)
        elif b"/Type" not in header and b"/Subtype" not in header:
            calls_by_page = max(calls_by_page, content.count(b"Do"))
        if total + largest_form * calls_by_page * calls_by_forms > HARMLESS_BYTES:
            return False
    return True


def _weight(content: bytes, resources: Any, known: dict[int, int], depth: int) -> int:
    """How many objects the content draws."""
    if len(content) > LARGEST_CONTENT_BYTES:
        raise OverflowError
    weight = sum(1 for _ in zip(_PAINTING.finditer(content), range(MOST_OBJECTS + 1), strict=False))
    for name, count in Counter(_FORM_CALL.findall(content)).items():
        weight += count
        with suppress(KeyError, TypeError, AttributeError):
            form = resources.get_object()["/XObject"][name.decode("latin-1")]
            if form["/Subtype"] == "/Form" and depth < DEEPEST_FORMS:
                if id(form) not in known:
                    known[id(form)] = 0  # a form does not draw itself again
                    own = form.get("/Resources", resources)
                    known[id(form)] = _weight(form.get_data(), own, known, depth + 1)
                weight += count * known[id(form)]
    return weight
