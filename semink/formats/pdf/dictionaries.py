"""The few entries that PDFium does not hand out. pypdf reads them, and is loaded only then."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import getitem
from typing import TYPE_CHECKING, Any

from semink.page.expansion import lenient_reader, mentions
from semink.page.pdfium import FARTHEST, decrypted

if TYPE_CHECKING:
    from pypdf import PdfReader

LARGEST_USER_UNIT = 75_000  # as in Acrobat


class Dictionaries:
    """Pages count from 1, and annotations from 0. What cannot be read counts as absent."""

    def __init__(self, data: bytes):
        self._stored = data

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

    def replied_to(self, page: int, annotation: int) -> int | None:
        def place(entries: Any) -> int:
            listed = [each.get_object() for each in entries["/Annots"]]
            return [each is listed[annotation]["/IRT"] for each in listed].index(True)

        found: int | None = self._read(page, place)
        return found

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
    def _data(self) -> bytes:
        return decrypted(self._stored)

    @cached_property
    def _reader(self) -> PdfReader | None:
        try:
            return lenient_reader(self._data)
        except Exception:
            return None

    @cached_property
    def _mentions_user_unit(self) -> bool:
        return mentions(self._data, b"/UserUnit")
