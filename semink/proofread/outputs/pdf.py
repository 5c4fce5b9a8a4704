"""New PDFs: the corrected text, and reflowed ink."""

from __future__ import annotations

import io
from collections.abc import Sequence
from xml.sax.saxutils import escape

from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, NumberObject
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate

from semink.formats.document import Page
from semink.proofread.printed.proof import INDENT, Proof
from semink.proofread.printed.running_text import PARAGRAPH_BREAK

NOTICE = "Corrected text, set anew by semink. Layout, figures and formulas are not the original's."
NOTICE_PLACE = (72, 40)  # points from the bottom left
HIGHLIGHTER_OPACITY = 0.4
PRINTED = 4  # the flag without which an annotation is left off paper

_BODY = ParagraphStyle("body", fontName="Times-Roman", fontSize=11, leading=15, spaceAfter=8)
_INDENTED = ParagraphStyle("indented", _BODY, firstLineIndent=22)


def write_text_pdf(proof: Proof) -> bytes:
    buffer = io.BytesIO()
    paragraphs = [
        Paragraph(escape(text), _INDENTED if text.startswith(INDENT) else _BODY)
        for text in proof.text.split(PARAGRAPH_BREAK)
    ]
    template = SimpleDocTemplate(buffer, pagesize=A4, title=proof.title, subject=NOTICE, author="")
    template.build(paragraphs, onFirstPage=_draw_notice, onLaterPages=_draw_notice)
    return buffer.getvalue()


def _draw_notice(canvas: Canvas, _: object) -> None:
    canvas.setFont("Times-Italic", 9)
    canvas.drawString(*NOTICE_PLACE, NOTICE)


def write_ink_pdf(pages: Sequence[Page]) -> bytes:
    """The ink as annotations, which semink and other programs can read again."""

    def numbers(*values: float) -> ArrayObject:
        return ArrayObject(FloatObject(round(value, 3)) for value in values)

    writer = PdfWriter()
    for number, page in enumerate(pages):
        writer.add_blank_page(page.width, page.height)
        for stroke in page.strokes:
            x0, y0, x1, y1 = stroke.box.grown(stroke.width)
            points = stroke.points * (1, -1) + (0, page.height)
            points = (
                points.repeat(2, axis=0) if len(points) == 1 else points
            )  # or a dot is not drawn
            entries = {
                "/Type": NameObject("/Annot"),
                "/Subtype": NameObject("/Ink"),
                "/F": NumberObject(PRINTED),
                "/Rect": numbers(x0, page.height - y1, x1, page.height - y0),
                "/C": numbers(*(part / 255 for part in bytes.fromhex(stroke.color[1:7]))),
                "/CA": FloatObject(HIGHLIGHTER_OPACITY if stroke.highlighter else 1),
                "/Border": numbers(0, 0, stroke.width),
                "/InkList": ArrayObject([numbers(*points.ravel().tolist())]),
            }
            annotation = DictionaryObject({NameObject(k): v for k, v in entries.items()})
            writer.add_annotation(number, annotation)
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()
