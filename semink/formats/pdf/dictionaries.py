"""The few entries that PDFium does not hand out. pypdf reads them, and is loaded only then."""

from __future__ import annotations

import io
import logging
import re
import zlib
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import getitem
from typing import TYPE_CHECKING, Any

from semink.files import MEGABYTE
from semink.page.pdfium import FARTHEST

if TYPE_CHECKING:
    from pypdf import PdfReader

LARGEST_USER_UNIT = 75_000  # as in Acrobat
MOST_SEARCHED_BYTES = 200 * MEGABYTE  # of packed objects, once inflated

_PACKED_OBJECTS = re.compile(rb"/ObjStm.{0,400}?stream\r?\n", re.DOTALL)


def lenient_reader(data: bytes) -> PdfReader:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it reports each fault that it mends
    return PdfReader(io.BytesIO(data))


class Dictionaries:
    """Pages count from 1, and annotations from 0. What cannot be read counts as absent."""

    def __init__(self, data: bytes):
        self._data = data

    def user_unit(self, page: int) -> float:
        if not self._mentions_user_unit:
            return 1.0
        unit = self._read(page, lambda entries: float(entries["/UserUnit"]))
        return unit if unit and 0 < unit <= LARGEST_USER_UNIT else 1.0

    def names(self, page: int, annotation: int, key: str) -> list[str]:
        return self._entry(page, annotation, [key], lambda array: list(map(str, array))) or []

    def numbers(self, page: int, annotation: int, *keys: str) -> list[float]:
        """The array, or the single number, at the end of a path of keys."""

        def floats(value: Any) -> list[float]:
            items = value if isinstance(value, list) else [value]
            return [float(item.get_object()) for item in items]

        numbers = self._entry(page, annotation, keys, floats) or []
        return numbers if all(abs(number) < FARTHEST for number in numbers) else []

    def _entry(
        self, page: int, annotation: int, keys: Sequence[str], convert: Callable[[Any], Any]
    ) -> Any:
        def pick(entries: Any) -> Any:
            return convert(reduce(getitem, keys, entries["/Annots"][annotation].get_object()))

        return self._read(page, pick)

    def _read(self, page: int, pick: Callable[[Any], Any]) -> Any:
        try:
            return self._reader and pick(self._reader.pages[page - 1])
        except Exception:  # on damaged files pypdf raises nearly every built-in error
            return None

    @cached_property
    def _reader(self) -> PdfReader | None:
        try:
            return lenient_reader(self._data)
        except Exception:
            return None

    @cached_property
    def _mentions_user_unit(self) -> bool:
        """Hardly any file does, and looking is far quicker than parsing."""
        if b"/UserUnit" in self._data:
            return True
        budget = MOST_SEARCHED_BYTES
        for match in _PACKED_OBJECTS.finditer(self._data):
            packed = memoryview(self._data)[
                match.end() : self._data.find(b"endstream", match.end())
            ]
            try:
                objects = zlib.decompressobj().decompress(packed, budget)
            except zlib.error:
                return True  # encrypted, or packed in another way
            budget -= len(objects) + len(packed)
            if b"/UserUnit" in objects or budget <= 0:
                return True
        return False
