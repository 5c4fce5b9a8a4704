"""Small PDFs with typed annotations."""

import io
from dataclasses import dataclass

from pypdf import PdfWriter
from pypdf.annotations import Highlight
from pypdf.generic import ArrayObject, FloatObject, NameObject, TextStringObject
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

FONT = ("Helvetica", 12)


@dataclass
class Marked:
    phrase: str
    comment: str | None = None
    colour: str = "ffd400"
    date: str | None = None  # such as "20240131"


def write_paper(path, pages, marks=()):
    """`pages` are texts with line breaks. Each mark highlights the first place of its phrase."""
    canvas = Canvas(printed := io.BytesIO(), invariant=True)
    canvas.setTitle(pages[0].splitlines()[0])
    lines = []
    for number, page in enumerate(pages):
        canvas.setFont(*FONT)
        for row, line in enumerate(page.splitlines()):
            canvas.drawString(72, 760 - 30 * row, line)
            lines.append((number, 760 - 30 * row, line))
        canvas.showPage()
    canvas.save()
    writer = PdfWriter(clone_from=printed)
    for mark in marks:
        number, y, line = next(each for each in lines if mark.phrase in each[2])
        x0 = 72 + stringWidth(line[: line.index(mark.phrase)], *FONT)
        x1, y0, y1 = x0 + stringWidth(mark.phrase, *FONT), y - 3, y + 11
        quad = ArrayObject(map(FloatObject, [x0, y1, x1, y1, x0, y0, x1, y0]))
        highlight = Highlight(rect=(x0, y0, x1, y1), quad_points=quad, highlight_color=mark.colour)
        for key, value in [("/Contents", mark.comment), ("/M", mark.date and f"D:{mark.date}12Z")]:
            if value:
                highlight[NameObject(key)] = TextStringObject(value)
        writer.add_annotation(number, highlight)
    writer.write(path)
    return path
