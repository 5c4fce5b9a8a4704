"""Optional content (PDF 32000-1, 8.11): what lies in a layer that is off when the file opens.

PDFium lists such objects like any other, and draws such annotations. So it is given a copy of the
file in which they are flagged, emptied or tagged.
"""

from __future__ import annotations

import ctypes
import io
from collections.abc import Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.page.expansion import lenient_reader, mentions

DEEPEST_EXPRESSION = 32  # as in PDFium

_OFF = "SeminkOff"  # a key in the dictionary of each layer that is off


def with_layers_applied(data: bytes) -> bytes | None:
    """The copy, or None if all layers are on or they cannot be read."""
    if not mentions(data, b"/OCProperties"):
        return None
    try:
        reader = lenient_reader(data)
        return _applied(reader) if _groups_off(reader.root_object) else None
    except Exception:  # on damaged files pypdf raises nearly every built-in error
        return None


def hide_layers(page: pdfium.PdfPage) -> None:
    """Takes what is tagged out of a page of the copy, out of its text and out of its picture."""
    waiting = [raw.FPDFPage_GetObject(page, i) for i in range(raw.FPDFPage_CountObjects(page))]
    while waiting:
        if is_in_hidden_layer(handle := waiting.pop()):
            raw.FPDFPageObj_SetIsActive(handle, False)
        else:
            count = raw.FPDFFormObj_CountObjects(handle)
            waiting += [raw.FPDFFormObj_GetObject(handle, index) for index in range(count)]


def is_in_hidden_layer(handle: Any) -> bool:
    count = raw.FPDFPageObj_CountMarks(handle)
    marks = (raw.FPDFPageObj_GetMark(handle, index) for index in range(count))
    return any(
        raw.FPDFPageObjMark_GetParamIntValue(m, _OFF.encode(), ctypes.c_int()) for m in marks
    )


def _applied(reader: Any) -> bytes:
    from pypdf import PdfWriter
    from pypdf.generic import NameObject, NumberObject, StreamObject

    writer = PdfWriter(clone_from=reader)
    off = _groups_off(writer.root_object)
    for entries in _dictionaries(writer.root_object):
        if _entry(entries, "/Type") in ("/OCG", "/OCMD"):
            if not _is_on(entries, off):
                entries[NameObject(f"/{_OFF}")] = NumberObject(1)
        elif isinstance(layer := _entry(entries, "/OC"), dict) and not _is_on(layer, off):
            if isinstance(entries, StreamObject):  # a form or an image becomes an empty form
                entries.clear()
                entries[NameObject("/Subtype")] = NameObject("/Form")
                StreamObject.set_data(entries, b"")
            else:
                entries[NameObject("/F")] = NumberObject(raw.FPDF_ANNOT_FLAG_HIDDEN)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _dictionaries(root: Any) -> Iterator[Any]:
    seen, waiting = {id(root)}, [root]
    while waiting:
        if isinstance(holder := waiting.pop(), dict):
            yield holder
        for value in holder.values() if isinstance(holder, dict) else holder:
            value = value.get_object()
            if isinstance(value, dict | list) and id(value) not in seen:
                seen.add(id(value))
                waiting.append(value)


def _groups_off(catalogue: Any) -> set[int]:
    """By the identity of their dictionaries."""
    properties = _entry(catalogue, "/OCProperties")
    default = _entry(properties, "/D")
    groups = _items(_entry(properties, "/OCGs"))
    off = set(map(id, groups)) if _entry(default, "/BaseState") == "/OFF" else set()
    off -= set(map(id, _items(_entry(default, "/ON"))))
    off |= set(map(id, _items(_entry(default, "/OFF"))))
    for rule in _items(_entry(default, "/AS")):
        if _entry(rule, "/Event") == "/View":
            for group in _items(_entry(rule, "/OCGs")):
                if _entry(_entry(_entry(group, "/Usage"), "/View"), "/ViewState") == "/OFF":
                    off.add(id(group))
    return off


def _is_on(layer: Any, off: set[int]) -> bool:
    """A group, or a membership dictionary with its policy or its expression."""
    if _entry(layer, "/Type") != "/OCMD":
        return id(layer) not in off
    if expression := _entry(layer, "/VE"):
        return _holds(expression, off, DEEPEST_EXPRESSION)
    states = [
        id(each) not in off for each in _items(_entry(layer, "/OCGs")) if isinstance(each, dict)
    ]
    policies = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
    return not states or policies.get(_entry(layer, "/P"), any(states))


def _holds(expression: Any, off: set[int], depth: int) -> bool:
    if not isinstance(expression, list) or not depth:
        return id(expression) not in off
    operator, *operands = _items(expression)
    states = [_holds(operand, off, depth - 1) for operand in operands]
    return {"/And": all(states), "/Not": not all(states)}.get(operator, any(states))


def _entry(entries: Any, key: str) -> Any:
    return entries[key] if isinstance(entries, dict) and key in entries else None


def _items(value: Any) -> list[Any]:
    if isinstance(value, list):
        return [item.get_object() for item in value]
    return [] if value is None else [value]
