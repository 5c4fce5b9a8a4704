"""XML within limits: no entity is expanded, and nothing outside the file is read."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder, indent, tostring
from xml.parsers import expat

from semink.errors import InputError
from semink.formats import limits
from semink.formats.packing import unpacked
from semink.text.decoding import decode

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_xml(data: bytes, path: Path) -> Element:
    """The root of plain or packed XML. Names lose their prefixes, so `xml:id` is `id`."""
    # Apps copy control characters from pasted text into their files, which XML forbids.
    text = _NOT_IN_XML.sub(" ", decode(unpacked(data, path), path))
    body = text.lstrip()
    builder = _LimitedBuilder(path)
    # With no handler for external entities, expat fetches none.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.tree.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = builder.refuse_declaration
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(path, f"not valid XML: {expat.ErrorString(error.code)}", line) from error
    return builder.tree.close()


def serialize_xml(root: Element) -> bytes:
    indent(root)
    text = _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


class _LimitedBuilder:
    def __init__(self, path: Path):
        self._path, self._depth, self._count = path, 0, 0
        self.tree = TreeBuilder()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._count += 1
        limits.refuse_past(limits.MOST_DEPTH, self._depth, "levels of nesting", self._path)
        limits.refuse_past(limits.MOST_XML_ELEMENTS, self._count, "XML elements", self._path)
        self.tree.start(_local(tag), {_local(key): value for key, value in attributes.items()})

    def end(self, tag: str) -> None:
        self._depth -= 1
        self.tree.end(_local(tag))

    def refuse_declaration(self, *_: object) -> NoReturn:
        """Entities and default attributes can both make much out of little."""
        raise InputError(self._path, "it declares XML entities or attributes, which are never read")


def _local(name: str) -> str:
    return name.rpartition(":")[2]
