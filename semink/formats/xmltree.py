"""XML within limits: no entity is expanded, and nothing outside the file is read."""

from __future__ import annotations

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, indent, tostring
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from semink.errors import InputError
from semink.formats import limits
from semink.formats.packing import unpacked
from semink.text.decoding import decode

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_xml(data: bytes, path: Path) -> Element:
    """The root of plain or packed XML. Names lose their namespaces, so `xml:id` is `id`."""
    text = decode(unpacked(data, path), path)
    body = text.lstrip()
    parser = DefusedXMLParser(target=_LimitedBuilder(path))
    try:
        parser.feed(body)
        root: Element = parser.close()
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        raise InputError(path, f"not valid XML: {ErrorString(error.code)}", line) from error
    except DefusedXmlException as error:
        raise InputError(path, "it declares XML entities, which are never read") from error
    except UnicodeError as error:
        raise InputError(path, "not valid XML: it holds broken characters") from error
    return root


def serialize_xml(root: Element) -> bytes:
    indent(root)
    text = _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


class _LimitedBuilder:
    def __init__(self, path: Path):
        self._path, self._depth, self._count = path, 0, 0
        self._builder = TreeBuilder()
        self.data, self.close = self._builder.data, self._builder.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._count += 1
        limits.refuse_past(limits.MOST_DEPTH, self._depth, "levels of nesting", self._path)
        limits.refuse_past(limits.MOST_XML_ELEMENTS, self._count, "XML elements", self._path)
        self._builder.start(_local(tag), {_local(key): value for key, value in attributes.items()})

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._builder.end(_local(tag))


def _local(name: str) -> str:
    return name.rpartition("}")[2]
