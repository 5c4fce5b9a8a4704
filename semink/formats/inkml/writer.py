"""Pages of ink as InkML that reads back exactly."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from semink.formats.document import Page
from semink.formats.inkml import pages as names
from semink.formats.values import spell_number
from semink.formats.xmltree import serialize_xml
from semink.ink.stroke import Stroke

NAMESPACE = "http://www.w3.org/2003/InkML"
HIGHLIGHTER_TRANSPARENCY = 127  # of 255, as Office has it


def write_inkml(
    pages: Sequence[Page], *, title: str | None = None, pdf: Path | None = None
) -> bytes:
    """The strokes of `pages`, in points. `pdf` is their print: absolute, or from the new file."""
    root = Element("ink", xmlns=NAMESPACE)
    _annotate(root, names.PDF, None if pdf is None else pdf.as_posix())
    _annotate(root, names.TITLE, title)
    definitions = SubElement(root, "definitions")
    layout = SubElement(SubElement(definitions, "context", {"xml:id": "points"}), "traceFormat")
    for channel in "XY":
        SubElement(layout, "channel", name=channel, type="decimal", units="pt")
    brushes: dict[tuple[float, str, bool], str] = {}
    for page in pages:
        group = SubElement(root, "traceGroup", contextRef="#points")
        _annotate(group, names.PAGE, str(page.number))
        _annotate(group, names.PAGE_WIDTH, spell_number(page.width))
        _annotate(group, names.PAGE_HEIGHT, spell_number(page.height))
        _annotate(group, names.PDF_PAGE, None if page.pdf_page is None else str(page.pdf_page))
        for stroke in page.strokes:
            pen = stroke.width, stroke.color, stroke.highlighter
            if pen not in brushes:
                brushes[pen] = f"brush{len(brushes) + 1}"
                definitions.append(_brush(brushes[pen], stroke))
            trace = SubElement(group, "trace", brushRef=f"#{brushes[pen]}")
            trace.text = ",".join(" ".join(map(spell_number, p)) for p in stroke.points.tolist())
    return serialize_xml(root)


def _annotate(parent: Element, kind: str, text: str | None) -> None:
    if text:
        SubElement(parent, "annotation", type=kind).text = text


def _brush(name: str, stroke: Stroke) -> Element:
    brush = Element("brush", {"xml:id": name})
    for side in ("width", "height"):
        SubElement(brush, "brushProperty", name=side, value=spell_number(stroke.width), units="pt")
    settings = {"color": stroke.color}
    if stroke.highlighter:
        settings |= {"transparency": str(HIGHLIGHTER_TRANSPARENCY), "tip": "rectangle"}
    for setting, value in settings.items():
        SubElement(brush, "brushProperty", name=setting, value=value)
    return brush
