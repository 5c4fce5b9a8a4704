"""Pages of ink as one SVG picture."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

from semink.formats.document import Page
from semink.formats.values import spell_number
from semink.formats.xmltree import serialize_xml
from semink.ink.box import Box
from semink.ink.stroke import Stroke

NAMESPACE = "http://www.w3.org/2000/svg"
PAGE_GAP = 12.0  # points
HIGHLIGHTER_OPACITY = 0.4
DECIMALS = 2


def write_svg(pages: Sequence[Page]) -> bytes:
    """The pages one below the other, each grown to show ink that leaves it."""
    root = Element("svg", {"xmlns": NAMESPACE, "stroke-linecap": "round"})
    root.attrib |= {"stroke-linejoin": "round", "fill": "none"}
    width, top = 1.0, 0.0
    for page in pages:
        inked = (stroke.box.grown(stroke.width) for stroke in page.strokes)
        area = Box.union([Box(0, 0, page.width, page.height), *inked])
        group = SubElement(root, "g", transform=f"translate({_spell(-area.x0, top - area.y0)})")
        sheet = {"x": area.x0, "y": area.y0, "width": area.width, "height": area.height}
        SubElement(group, "rect", {key: _spell(sheet[key]) for key in sheet}, fill="#ffffff")
        group.extend([_path(stroke) for stroke in page.strokes])
        width, top = max(width, area.width), top + area.height + PAGE_GAP
    height = max(top - PAGE_GAP, 1.0)
    root.attrib |= {"width": f"{_spell(width)}pt", "height": f"{_spell(height)}pt"}
    root.set("viewBox", _spell(0, 0, width, height))
    return serialize_xml(root)


def _path(stroke: Stroke) -> Element:
    points = [_spell(x, y) for x, y in stroke.points.tolist()]
    # A dot is a line to itself: a path that only moves draws nothing.
    path = Element("path", d=f"M{points[0]}L{' '.join(points[1:] or points)}", stroke=stroke.color)
    path.set("stroke-width", _spell(stroke.width))
    if stroke.highlighter:
        path.set("stroke-opacity", str(HIGHLIGHTER_OPACITY))
    return path


def _spell(*values: float) -> str:
    return " ".join(spell_number(round(value, DECIMALS) + 0.0) for value in values)
