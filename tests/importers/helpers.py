"""Small sources and papers, and short ways to ask what became of them."""

import json

from pypdf import PdfWriter
from pypdf.annotations import Highlight
from pypdf.generic import ArrayObject, FloatObject, NameObject, TextStringObject
from reportlab.pdfgen.canvas import Canvas

from semink.pimo import importers
from semink.pimo.graph import Graph

LINE_PITCH = 24


class Read:
    """One source, imported into memory."""

    def __init__(self, path, text=None):
        if text is not None:
            path.write_text(text, encoding="utf-8")
        imported = importers.read(path)
        self.statements = imported.statements
        self.graph = Graph.of(imported.statements)
        self.problems = [(problem.line, problem.cause) for problem in imported.problems]

    def values(self, pattern):
        return values(self.graph, pattern)


def values(graph, pattern):
    """The sorted values of ?x."""
    return sorted(row["x"].value for row in graph.select(f"SELECT ?x {{ {pattern} }}"))


def ask(semink, pattern):
    answer = json.loads(semink("query", f"SELECT ?x {{ {pattern} }}", "--format", "json").stdout)
    return sorted(row["x"]["value"] for row in answer["results"]["bindings"])


def card(*lines):
    return "\n".join(["BEGIN:VCARD", "VERSION:3.0", *lines, "END:VCARD", ""])


def event(*lines):
    return "\n".join(["BEGIN:VEVENT", *lines, "END:VEVENT", ""])


def calendar(*events):
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{''.join(events)}END:VCALENDAR\n"


def paper(path, lines, comments=None):
    """A PDF of these lines. `comments` highlights lines, by their index, with a typed note."""
    canvas = Canvas(str(path), pagesize=(600, 800), invariant=True)
    for number, line in enumerate(lines):
        canvas.drawString(60, 740 - LINE_PITCH * number, line)
    canvas.save()
    writer = PdfWriter(clone_from=path)
    for number, comment in (comments or {}).items():
        low, high = 737 - LINE_PITCH * number, 751 - LINE_PITCH * number
        corners = ArrayObject(map(FloatObject, [58, high, 560, high, 58, low, 560, low]))
        highlight = Highlight(rect=(58, low, 560, high), quad_points=corners)
        highlight[NameObject("/Contents")] = TextStringObject(comment)
        writer.add_annotation(0, highlight)
    writer.write(path)
    return path
