"""The XML of Anoto pens: `XMLStroke` elements in writing order, each with an `X` and a `Y` list."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from semink.errors import InputError
from semink.formats import limits
from semink.formats.document import Document, Page
from semink.formats.paper import A4, document_of_sheets
from semink.formats.source import FileHead, Source
from semink.formats.values import parse_numbers
from semink.formats.xmltree import parse_xml
from semink.ink.stroke import Stroke

GRID_UNIT = 0.3 / 25.4 * 72  # points: the dots of Anoto paper are 0.3 mm apart

_STROKE_TAG = re.compile(r"<(?:[\w.-]{1,100}:)?XMLStroke")


def recognizes(head: FileHead) -> bool:
    return head.xml_root is not None and _STROKE_TAG.search(head.text) is not None


def read(source: Source) -> Document:
    root = parse_xml(source.data, source.path)
    lists = [each.text or "" for each in root.iter() if each.tag.upper() in ("X", "Y")]
    limits.check_stroke_texts(lists, " ", 2, source.path)
    groups = [e for e in root.iter() if e.tag.lower() in ("page", "xmlpage")]
    in_groups = [stroke for group in groups for stroke in group.iter("XMLStroke")]
    if not groups or in_groups != list(root.iter("XMLStroke")):
        groups = [root]
    limits.refuse_past(limits.MOST_PAGES, len(groups), "pages", source.path)
    warnings: list[str] = []
    sheets = [Page(number, *A4, _strokes(each, warnings)) for number, each in enumerate(groups, 1)]
    if warnings and not any(sheet.strokes for sheet in sheets):
        raise InputError(source.path, f"no stroke can be read; {warnings[0]}")
    return document_of_sheets(source, "anoto", sheets, warnings)


def _strokes(group: Element, warnings: list[str]) -> list[Stroke]:
    strokes = []
    for number, element in enumerate(group.iter("XMLStroke"), start=1):
        try:
            x, y = (_axis(element, name) for name in "XY")
            if len(x) != len(y):
                raise ValueError(f"it has {len(x)} X and {len(y)} Y values")
            if len(x):
                strokes.append(Stroke(np.column_stack([x, y]) * GRID_UNIT))
        except ValueError as error:
            warnings.append(f"stroke {number} is left out: {error}")
    return strokes


def _axis(stroke: Element, name: str) -> NDArray[np.float64]:
    for spelling in (name, name.lower()):
        if (values := stroke.find(f".//{spelling}")) is not None:
            return parse_numbers(values.text)
    raise ValueError(f"it has no {name}")
