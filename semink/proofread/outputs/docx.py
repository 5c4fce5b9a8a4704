"""The text as a Word document, with each edit as a tracked change and with the comments."""

from __future__ import annotations

import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, tostring

from semink.proofread.printed.proof import INDENT, Proof
from semink.proofread.printed.running_text import PARAGRAPH_BREAK

AUTHOR = "semink"

_FORMATS = "http://schemas.openxmlformats.org"
_PACKAGE = {
    "[Content_Types].xml": f'<Types xmlns="{_FORMATS}/package/2006/content-types">'
    '<Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Override PartName="/word/document.xml" ContentType="application/'
    'vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>'
    '<Override PartName="/word/comments.xml" ContentType="application/'
    'vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"/></Types>',
    "word/_rels/document.xml.rels": "<Relationships "
    f'xmlns="{_FORMATS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_FORMATS}/officeDocument/2006/relationships/comments" '
    'Target="comments.xml"/></Relationships>',
    "_rels/.rels": f'<Relationships xmlns="{_FORMATS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_FORMATS}/officeDocument/2006/relationships/officeDocument" '
    'Target="word/document.xml"/></Relationships>',
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_docx(proof: Proof) -> bytes:
    namespace = {"xmlns:w": f"{_FORMATS}/wordprocessingml/2006/main"}
    document, comments = Element("w:document", namespace), Element("w:comments", namespace)
    body, numbers = SubElement(document, "w:body"), itertools.count(1)
    SubElement(body, "w:p")
    for run in proof.runs():
        if run.comment:
            number = {"w:id": str(next(numbers))}
            SubElement(SubElement(body[-1], "w:r"), "w:commentReference", number)
            comment = SubElement(comments, "w:comment", {**number, "w:author": AUTHOR})
            SubElement(comment, "w:p")
            _append(comment, run.comment.text, None, numbers)
        elif run.edit is None:
            _append(body, run.old, None, numbers)
        else:
            _append(body, run.old, "w:del", numbers)
            _append(body, run.new, "w:ins", numbers)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _PACKAGE.items():
            archive.writestr(name, content)
        for name, root in {"document": document, "comments": comments}.items():
            xml = tostring(root, "utf-8", xml_declaration=True)
            archive.writestr(f"word/{name}.xml", xml)
    return buffer.getvalue()


def _append(body: Element, text: str, change: str | None, numbers: Iterator[int]) -> None:
    def tracked(parent: Element) -> Element:
        if change is None:
            return parent
        return SubElement(parent, change, {"w:id": str(next(numbers)), "w:author": AUTHOR})

    for count, part in enumerate(text.split(PARAGRAPH_BREAK)):
        if count:
            if change:  # a paragraph's end is tracked in its properties
                body[-1].insert(0, Element("w:pPr"))
                tracked(SubElement(body[-1][0], "w:rPr"))
            SubElement(body, "w:p")
        if part:
            run = SubElement(tracked(body[-1]), "w:r")
            if part.startswith(INDENT):
                SubElement(run, "w:tab")
            tag = "w:delText" if change == "w:del" else "w:t"
            words = SubElement(run, tag, {"xml:space": "preserve"})
            words.text = _NOT_XML.sub("\ufffd", part.removeprefix(INDENT))
