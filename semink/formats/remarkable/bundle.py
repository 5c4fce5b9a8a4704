"""The files of a document, ID.content, ID.metadata, ID.pdf and ID/PAGE.rm, on disk or zipped."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from semink.errors import InputError
from semink.files import read_bytes
from semink.formats import limits
from semink.formats.packing import Archive
from semink.formats.paper import first_file
from semink.text.decoding import decode

CONTENT = ".content"

PLAIN_NAME = re.compile(r"[\w-]{1,100}")
UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@dataclass(frozen=True)
class Entry:
    """A page as the document lists it."""

    names: tuple[str, ...]  # what its files may be called
    pdf_page: int | None  # from 1; None if the page was inserted


class Bundle:
    def __init__(self, path: Path, archive: Archive | None = None):
        """`path` is the zip file of `archive`, or else a .content file."""
        self.path, self._archive = path, archive
        self._stem = path.stem if archive is None else _only_document(archive)
        self.id = self._stem.rpartition("/")[2]

    def read(self, ending: str, limit: int) -> bytes | None:
        """The file whose name is the document's id and then `ending`, if there is one."""
        if self._archive is not None:
            return self._archive.read(self._stem + ending, limit)
        names = [self._stem + ending, self._stem + ending.upper()]
        file = first_file([self.path.parent / name for name in names])
        return None if file is None else read_bytes(file, limit)

    def record(self, ending: str) -> dict[str, Any]:
        """A JSON file's object. A file that is missing or empty gives an empty one."""
        data = self.read(ending, limits.LARGEST_JSON_BYTES) or b""
        try:
            record = json.loads(decode(data, self.path).strip() or "{}")
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(self.path, f"{self.id}{ending} is not a valid JSON object")
        return record


def _only_document(archive: Archive) -> str:
    stems = [name.removesuffix(CONTENT) for name in archive.names if name.endswith(CONTENT)]
    if len(stems) != 1:
        cause = f"it holds {len(stems)} reMarkable documents: unpack it, and sync the folder"
        raise InputError(archive.path, cause)
    return stems[0]


def list_pages(content: dict[str, Any], pdf_pages: int, path: Path) -> list[Entry]:
    """The pages in the order shown. A PDF that was never opened has no list yet."""
    try:
        if (content.get("cPages") or {}).get("pages"):
            entries = _current_list(content["cPages"]["pages"])
        elif content.get("pages"):
            entries = _early_list(content["pages"], content.get("redirectionPageMap"))
        else:
            count = max(int(content.get("pageCount") or 0), pdf_pages)
            limits.refuse_past(limits.MOST_PAGES, count, "pages", path)
            entries = [Entry((str(index),), index + 1) for index in range(count)]
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError) as error:
        raise InputError(path, "its list of pages is damaged") from error
    limits.refuse_past(limits.MOST_PAGES, len(entries), "pages", path)
    if len({entry.names[0] for entry in entries}) < len(entries):
        raise InputError(path, "its list of pages is damaged: a page is listed twice")
    return entries


def _current_list(pages: list[dict[str, Any]]) -> list[Entry]:
    def value(page: dict[str, Any], key: str, default: Any) -> Any:
        return (page.get(key) or {}).get("value", default)

    kept = [page for page in pages if not value(page, "deleted", 0)]
    if all("idx" in page for page in kept):
        kept.sort(key=lambda page: value(page, "idx", ""))
    return [Entry((_name(page["id"]),), _from_one(value(page, "redir", -1))) for page in kept]


def _early_list(ids: list[str], redirections: list[int] | None) -> list[Entry]:
    indexes = dict(enumerate(redirections or range(len(ids))))
    return [
        Entry((_name(name), str(place)), _from_one(indexes.get(place, -1)))
        for place, name in enumerate(ids)
    ]


def _name(page_id: str) -> str:
    """An id becomes part of a path, and must not lead out of the document's folder."""
    if not PLAIN_NAME.fullmatch(page_id):
        raise ValueError("not a page id")
    return page_id


def _from_one(index: int) -> int | None:
    return int(index) + 1 if index >= 0 else None
