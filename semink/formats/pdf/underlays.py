"""Adding a form under a page's content, which itself stays as it is, byte for byte."""

from __future__ import annotations

import io
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from pypdf import PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject

from semink.errors import InputError
from semink.page.expansion import lenient_reader
from semink.page.pdfium import rewritten


def with_underlays(
    path: Path, data: bytes, forms: Mapping[int, bytes], outdated: Collection[int], tag: str
) -> bytes:
    """`forms` has a PDF for each page number, whose catalogue names a /Form.

    Each is marked with `tag`. What has that mark on the `outdated` pages is removed.
    """
    output = io.BytesIO()
    try:
        writer = _writer(rewritten(data))
        for number in outdated:
            _remove(writer, writer.pages[number - 1], tag)
        for number, source in forms.items():
            form = lenient_reader(source).root_object["/Form"].clone(writer)
            _add(writer, writer.pages[number - 1], form.indirect_reference, tag)
        writer.write(output)
    except (PyPdfError, LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(path, "damaged PDF: text cannot be added to its pages") from error
    return output.getvalue()


def _writer(data: bytes) -> PdfWriter:
    """It appends what changes to the file."""
    reader = lenient_reader(data)
    if not isinstance(reader.trailer.get("/Info"), DictionaryObject):
        return PdfWriter(reader, incremental=True)
    metadata = reader.trailer.pop("/Info")  # pypdf expects a reference here
    writer = PdfWriter(reader, incremental=True)
    writer.add_metadata(metadata)
    return writer


def _add(writer: PdfWriter, page: Any, form: Any, tag: str) -> None:
    # Other pages may share or inherit these dictionaries, so the page gets its own.
    resources = _copy(page.get_inherited("/Resources"))
    objects = _copy(resources.get("/XObject"))
    objects[NameObject(f"/{tag}")] = form
    resources[NameObject("/XObject")] = objects
    page[NameObject("/Resources")] = resources
    # It goes first, as a page's content may leave any transformation or clip in force.
    call = _stream(writer, f"/{tag} BMC q /{tag} Do Q EMC\n".encode())
    page[NameObject("/Contents")] = ArrayObject([call, *_contents(page)])


def _remove(writer: PdfWriter, page: Any, tag: str) -> None:
    marked = re.compile(rb"/%s\s+BMC\b.*?\bEMC\b" % tag.encode(), re.DOTALL)
    contents = ArrayObject()
    for part in _contents(page):
        rest, found = marked.subn(b"", part.get_object().get_data())
        if rest.strip():
            contents.append(_stream(writer, rest) if found else part)
    page[NameObject("/Contents")] = contents


def _contents(page: Any) -> list[Any]:
    contents: Any = page.raw_get("/Contents") if "/Contents" in page else ArrayObject()
    parts: Any = contents.get_object() if isinstance(contents.get_object(), list) else [contents]
    return [part for part in parts if isinstance(part.get_object(), StreamObject)]


def _copy(entries: Any) -> DictionaryObject:
    entries = entries.get_object() if entries is not None else None
    return DictionaryObject(entries.items() if isinstance(entries, dict) else ())


def _stream(writer: PdfWriter, content: bytes) -> Any:
    stream = StreamObject()
    stream.set_data(content)
    return writer._add_object(stream)  # pypdf has no public way to add an object
