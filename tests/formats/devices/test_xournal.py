import gzip

import pytest

from semink.formats.reading import document_files, read_document
from tests.formats.devices import made
from tests.formats.devices.made import read, xournal

INK = '<layer><stroke tool="pen" color="red" width="2 1.5">10 20 110 20</stroke></layer>'


def over(name, domain="absolute", number="2ll"):
    return f'<background type="pdf" domain="{domain}" filename="{name}" pageno="{number}"/>{INK}'


@pytest.mark.parametrize(
    "pack", [bytes, gzip.compress, lambda data: made.zipped({"content.xml": data})]
)
def test_every_packing_gives_the_same_ink(tmp_path, pack):
    (page,) = read(tmp_path, pack(xournal(INK).encode())).pages
    assert made.points_of(page) == [[[10, 20], [110, 20]]]
    assert (page.strokes[0].color, page.strokes[0].width, page.height) == ("#ff0000", 2, 800)


@pytest.mark.parametrize(
    ("name", "domain", "place"),
    [
        ("/moved/away/R&amp;D.pdf", "absolute", "R&D.pdf"),
        (r"C:\Users\me\paper.pdf", "absolute", "paper.pdf"),
        ("print/paper.pdf", "absolute", "print/paper.pdf"),
        ("/renamed.pdf", "absolute", "notes.pdf"),
        ("bg.pdf", "attach", "notes.xopp.bg.pdf"),
    ],
)
def test_the_background_is_found(tmp_path, name, domain, place):
    made.unpack({place: made.pdf("one", "two")}, tmp_path)
    document = read(tmp_path, xournal(over(name, domain), INK), "notes.xopp")
    assert [(p.pdf_page, p.text.strip()) for p in document.pages] == [(2, "two"), (None, "")]
    assert document_files(document.path) == [document.path, tmp_path / place]


def test_a_missing_background_is_reported_and_can_be_named(tmp_path):
    document = read(tmp_path, xournal(over("/gone.pdf")))
    assert "--pdf" in document.warnings[0]
    assert len(document.pages[0].strokes) == 1
    (tmp_path / "found.pdf").write_bytes(made.pdf("one", "two"))
    document = read_document(document.path, pdf=tmp_path / "found.pdf")
    assert (document.pages[0].text.strip(), document.warnings) == ("two", [])


def test_tools_text_and_decimal_commas(tmp_path):
    layer = """<layer>
      <stroke tool="eraser" width="20">60 0 60 50</stroke>
      <stroke tool="highlighter" color="#FFFF007f" width="8,5">0,5 300 90 300</stroke>
      <stroke tool="highlighter" fill="255" width="1">1 2 9 2 9 8 1 8 1 2</stroke>
      <stroke tool="pen">1 2 3</stroke>
      <text size="10" x="5" y="6">see\x0c&lt;b&gt;</text>
      <teximage text="x^2" left="1" top="2" right="3" bottom="4"/></layer>"""
    document = read(tmp_path, xournal(INK + layer))
    left, right, band = document.pages[0].strokes
    assert (left.box.x1, right.box.x0) == pytest.approx((50, 70), abs=1.1)
    assert (band.highlighter, band.width, band.color, band.box.x0) == (True, 8.5, "#ffff00", 0.5)
    markups = [(markup.kind, markup.comment) for markup in document.pages[0].markups]
    assert markups == [("highlight", None), ("text", "see <b>"), ("text", "x^2")]
    assert document.warnings == [
        "page 1: a stroke is left out: its numbers are not pairs of x and y"
    ]


@pytest.mark.parametrize("name", ["new.xopp", "old.xopp"])
def test_real_attached_backgrounds(data, name):
    document = read_document(data / "xournal/xournalpp/packaged_xopp/pdfBackground" / name)
    assert "Xournal++" in document.pages[0].text
