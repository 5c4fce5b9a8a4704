"""Small files under the names that the manual's examples give to a user's own."""

import json
import shutil

from pypdf import PdfWriter

from sample_pimo.pen import Pen
from semink.bundled import SAMPLE_PIMO
from semink.formats.document import Page
from semink.formats.inkml.writer import write_inkml
from semink.ink.stroke import Stroke
from tests.formats.devices.made import FINELINER, anoto, bundle, early_page, unpack, xournal, zipped
from tests.pixels.made import written

PAPER_NAMES = ["paper.pdf", "exported.pdf", "papers/close.pdf"]
PRINT_NAMES = ["moved/paper.pdf", "printed.pdf", "clean.pdf"]
GRAPH = """@prefix nao: <http://www.semanticdesktop.org/ontologies/2007/08/15/nao#> .
<urn:x:meeting> nao:prefLabel "Project meeting" ."""
CARD = "BEGIN:VCARD\nVERSION:3.0\nFN:Ada Lovelace\nN:Lovelace;Ada\nEND:VCARD\n"
EVENT = "BEGIN:VEVENT\nUID:1\nSUMMARY:Lecture\nDTSTART:18400915T100000Z\nEND:VEVENT"


def make_stand_ins(folder):
    shutil.copytree(SAMPLE_PIMO, folder / "sample_pimo")
    ink = Pen().write("good idea", 100, 100, 12)
    notebook = bundle(
        {"pages": ["a"], "fileType": "notebook"},
        {"a": early_page([(FINELINER, stroke * 3) for stroke in ink])},
    )
    picture = [(50, 50), (300, 50), (300, 250), (50, 250), (50, 50)], [(50, 50), (300, 250)]
    strokes = [stroke.tolist() for stroke in ink]
    inkml = write_inkml([Page(1, 595, 842, [*map(Stroke, ink)])])
    files = {
        **dict.fromkeys(PAPER_NAMES, (SAMPLE_PIMO / "paper.pdf").read_bytes()),
        **{f"backup/xochitl/{name}": content for name, content in notebook.items()},
        "notes.rmdoc": zipped(notebook),
        **dict.fromkeys(["pen.inkml", "notes.inkml"], inkml),
        "notes.xml": _anoto(ink),
        "later.xml": _anoto([[(98, 95), (125, 93), (150, 95)]]),
        "review.xopp": _xournal(ink),
        "memory.xopp": _xournal(picture),
        "mine.ttl": GRAPH,
        "library.bib": "@book{a, title={Passages}, author={Babbage, Charles}}",
        "contacts.vcf": CARD,
        "calendar.ics": f"BEGIN:VCALENDAR\nVERSION:2.0\n{EVENT}\nEND:VCALENDAR\n",
        "Vault/Turin.md": "A city.",
        "labelled.jsonl": json.dumps({"id": "a", "text": "good idea", "strokes": strokes}),
        "hypotheses.jsonl": json.dumps({"id": 1, "hypotheses": ["ask Plane", "ask Plana"]}),
    }
    unpack(files, folder)
    for name in ("whiteboard.jpg", "scan.pdf"):
        written().save(folder / name)
    for name in [*PRINT_NAMES, "books/other.pdf"]:
        writer = PdfWriter()
        for _ in range(1 if name in PRINT_NAMES else 4):
            writer.append(SAMPLE_PIMO / "paper.pdf")
        writer.remove_annotations(None)
        (folder / name).parent.mkdir(exist_ok=True)
        writer.write(folder / name)


def _xournal(strokes):
    points = (" ".join(f"{x} {y}" for x, y in stroke) for stroke in strokes)
    drawn = "".join(
        f'<stroke tool="pen" color="black" width="1">{each}</stroke>' for each in points
    )
    return xournal(f"<layer>{drawn}</layer>")


def _anoto(strokes):
    return anoto(*([" ".join(map(str, axis)) for axis in zip(*s, strict=True)] for s in strokes))
