"""What a viewer shows is what is read: layers, clips, flags, appearances and encryption."""

import io

import numpy as np
import pytest
from pypdf import PdfReader, PdfWriter

from semink.formats.drawing import render_page
from semink.formats.pdf import read_pdf
from semink.formats.pdf.searchable import pdf_stream
from semink.page.quotes import quote_boxes
from tests.pdf.making import PATH, form, make_pdf, quad, read, text
from tests.pdf.test_annotations import OVER_BETA, page_with

GROUPS = ["<< /Type /OCG /Name (same name) >>"] * 2  # object 3 is on, and 4 off
CONFIGURATIONS = [
    "/OFF [4 0 R]",
    "/BaseState /OFF /ON [3 0 R]",
]
LAYERS = {
    "3 0 R": True,
    "4 0 R": False,
    "<< /Type /OCMD /OCGs [3 0 R 4 0 R] >>": True,
    "<< /Type /OCMD /OCGs [3 0 R 4 0 R] /P /AllOn >>": False,
    "<< /Type /OCMD /OCGs 4 0 R /P /AllOff >>": True,
    "<< /Type /OCMD /VE [/And 3 0 R [/Not 3 0 R]] >>": False,
}


def appearance(content, box="0 0 612 792"):
    return pdf_stream(content, f"/Subtype /Form /BBox [{box}]")


@pytest.mark.parametrize("configuration", CONFIGURATIONS)
@pytest.mark.parametrize(("layer", "shown"), LAYERS.items())
def test_a_layer_decides_for_text_forms_and_annotations(layer, shown, configuration):
    document = read(
        f"{text('always')} /OC /L BDC {text('marked', y=600)} EMC /F Do",
        extra=[*GROUPS, form(text("formed", y=500), f"/OC {layer}")],
        catalog=f"/OCProperties << /OCGs [3 0 R 4 0 R] /D << {configuration} >> >>",
        resources=f"/Properties << /L {layer} >> /XObject << /F 5 0 R >>",
        annotations=[f"<< /Subtype /Ink /Rect [0 0 99 99] /InkList [[9 9 90 90]] /OC {layer} >>"],
    )
    page, meant = document.pages[0], ["always", "marked", "formed"] if shown else ["always"]
    assert page.text.split() == [word.text for word in page.printed.words] == meant
    assert len(page.strokes) == shown
    assert (render_page(document, 1, 1) != render_page(read(text("always")), 1, 1)) == shown


def test_text_that_is_clipped_away_is_not_read():
    figure = pdf_stream(
        text("inside", y=300) + text("beyond", y=100), "/Subtype /Form /BBox [0 280 612 320]"
    )
    content = f"q 0 650 612 99 re W n {text('kept')} {text('cut', y=600)} Q 1 0 0 1 0 50 cm /F Do"
    page = read(content, extra=[figure], resources="/XObject << /F 3 0 R >>").pages[0]
    assert page.text.split() == [word.text for word in page.printed.words] == ["kept", "inside"]


@pytest.mark.parametrize("hiding", ["/F 2", "/F 32", "/CA 0", "/AP << /N 5 0 R >>"])
def test_marks_that_do_not_show_are_left_out(hiding):
    page = page_with(
        f"/Subtype /Highlight {OVER_BETA} {hiding}",
        f"/Subtype /Ink /Rect [0 0 99 99] /InkList [[9 9 90 90]] {hiding}",
        extra=[appearance("")],
    )
    assert (page.markups, page.strokes) == ([], [])


def test_replies_are_hidden_with_their_thread():
    reply = "/Subtype /Text /Rect [0 0 9 9] /Contents (yes) /IRT 3 0 R"
    assert page_with(f"/Subtype /Highlight {OVER_BETA} /F 32", reply).markups == []


@pytest.mark.parametrize("quads", ["", "0 0 0 0 0 0 0 0"])
def test_a_mark_whose_quads_were_emptied_is_gone(quads):
    assert page_with(f"/Subtype /Underline /Rect [0 0 612 792] /QuadPoints [{quads}]").markups == []


def test_a_moved_highlight_is_where_it_shows_and_has_the_colour_that_it_shows():
    page = page_with(
        f"/Subtype /Highlight /Rect [136 697 160 709] /QuadPoints [{quad(136, 97, 160, 109)}]"
        " /C [1 1 0] /AP << /N 4 0 R >>",
        extra=[appearance("0 1 0 rg 0 0 24 12 re f", "0 0 24 12")],
    )
    [mark] = page.markups
    assert (quote_boxes(page.printed, mark.boxes).exact, mark.color) == ("beta", "#00ff00")


@pytest.mark.parametrize(
    ("rectangle", "drawn", "meant"),
    [
        ("200 300 240 340", "0 0 m 40 0 l 0 40 m 40 40 l S", [(200, 492), (200, 452)]),
        ("0 0 80 80", "0 0 m 40 0 l 0 40 m 40 40 l S", [(0, 792), (0, 712)]),
        ("0 0 40 40", "0 40 m 40 40 l S", [(0, 752)]),
    ],
    ids=["moved", "enlarged", "erased"],
)
def test_ink_is_read_from_its_appearance_where_the_list_is_stale(rectangle, drawn, meant):
    ink = f"/Subtype /Ink /Rect [{rectangle}] /InkList [[0 0 40 0] [0 40 40 40]] /AP << /N 4 0 R >>"
    strokes = page_with(ink, extra=[appearance(drawn, "0 0 40 40")]).strokes
    assert np.array([stroke.points[0] for stroke in strokes]) == pytest.approx(np.array(meant))


def test_a_mark_that_was_saved_twice_counts_once_but_not_with_other_words():
    mark = f"/Subtype /Highlight {OVER_BETA} /Contents "
    ink = "/Subtype /Ink /InkList [[9 9 90 90]]"
    page = page_with(f"{mark}(one)", ink, f"{mark}(one) /M (D:2020)", f"{mark}(two)", ink)
    assert ([markup.comment for markup in page.markups], len(page.strokes)) == (["one", "two"], 1)


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_a_file_that_opens_without_its_password_reads_like_a_plain_one(algorithm):
    line = "<< /Subtype /Line /Rect [0 0 50 50] /L [10 20 30 40] /LE [/OpenArrow /None] >>"
    plain = make_pdf(text("words"), annotations=[line], page="/UserUnit 2")
    writer, locked = PdfWriter(clone_from=PdfReader(io.BytesIO(plain))), io.BytesIO()
    writer.encrypt("", "owner", algorithm=algorithm)
    writer.write(locked)
    [page], [meant] = read_pdf(PATH, locked.getvalue()).pages, read_pdf(PATH, plain).pages
    assert (page.width, page.markups) == (1224, meant.markups)
    assert page.markups[0].arrowhead
