import io
import zlib

import pytest
from pypdf import PdfWriter

from semink.errors import InputError, LimitError
from semink.formats.pdf import read_pdf, reader
from semink.formats.pdf.searchable import pdf_file, pdf_stream
from semink.page.pdfium import MOST_PAGES
from tests.fuzz.pdf import SEEDS, exercise
from tests.pdf.making import PATH, form, make_pdf, read, text

GOOD = make_pdf(text("some print"))


def encrypted(password):
    writer, output = PdfWriter(clone_from=io.BytesIO(GOOD)), io.BytesIO()
    writer.encrypt(password, "owner")
    writer.write(output)
    return output.getvalue()


REFUSED = {
    "is empty": b"",
    "not a PDF": b"<html>Please log in</html>",
    "cut short": GOOD[:60],
    "structure cannot be read": b"%PDF-1.7\nnothing\n%%EOF",
    "needs a password": encrypted("secret"),
    "no pages": make_pdf(),
    "none of its pages": GOOD.replace(b"/Kids [3", b"/Kids [9"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_file_and_cause(cause):
    with pytest.raises(InputError, match="cut short"):  # PDFium remembers its last error
        read_pdf(PATH, GOOD[:60])
    with pytest.raises(InputError, match=rf"^made\.pdf: .*{cause}"):
        read_pdf(PATH, REFUSED[cause])


@pytest.mark.parametrize(
    "data", [encrypted(""), b"\xef\xbb\xbfjunk\n" + GOOD, GOOD.replace(b"startxref", b"startover")]
)
def test_what_viewers_open_is_read(data):
    assert read_pdf(PATH, data).pages[0].text == "some print"


def test_a_damaged_page_is_reported_and_the_others_are_read():
    data = make_pdf(text("one"), text("two"), text("three")).replace(b"R 5 0 R", b"R 99 0 R")
    document = read_pdf(PATH, data)
    assert [page.text for page in document.pages] == ["one", "", "three"]
    assert document.warnings == ["page 2 is damaged and cannot be read"]


def test_a_crop_that_leaves_nothing_is_ignored():
    page = read(text("print"), page="/CropBox [700 1 9999 790]").pages[0]
    assert (page.width, page.height, page.text) == (612, 792, "print")


def test_too_many_pages():
    count = MOST_PAGES + 1
    tree = f"<< /Type /Pages /Kids [{'3 0 R ' * count}] /Count {count} >>"
    with pytest.raises(LimitError, match="20,000 pages"):
        read_pdf(PATH, pdf_file(["<< /Type /Catalog /Pages 2 0 R >>", tree, "<< /Type /Page >>"]))


@pytest.mark.parametrize("what", reader.LIMITS)
def test_limits_hold_for_the_whole_document(what, monkeypatch):
    monkeypatch.setitem(reader.LIMITS, what, 3)
    dots = [f"<< /Subtype /Ink /InkList [[5 {y}]] >>" for y in (5, 9)]
    assert len(read(text("ab"), annotations=dots).pages[0].strokes) == 2
    with pytest.raises(LimitError, match=f"limit of 3 {what}"):
        read(text("ab"), text("cd"), annotations=dots)


def test_a_form_that_draws_itself_ends():
    document = read(
        text("print") + "/Self Do",
        extra=[form("0 0 m 5 5 l S /Self Do")],
        resources="/XObject << /Self 3 0 R >>",
    )
    assert (document.pages[0].text, document.pages[0].strokes) == ("print", [])


def test_forms_that_multiply_are_refused_before_they_are_drawn():
    forms = [form(f"/F{level + 1} Do " * 10) for level in range(7)] + [form("0 0 m 5 5 l S ")]
    names = f"/XObject << {' '.join(f'/F{level} {3 + level} 0 R' for level in range(8))} >>"
    assert read(text("few") + "/F5 Do", extra=forms, resources=names).pages[0].text == "few"
    with pytest.raises(LimitError, match="page 2 draws more than the limit of 2,000,000 objects"):
        read(text("few"), "/F0 Do", extra=forms, resources=names)


def test_content_that_unpacks_to_a_flood_is_refused():
    packed = zlib.compress(zlib.compress(b" " * 80_000_000, 1)).hex() + ">"
    flood = pdf_stream(packed, "/Filter [/ASCIIHexDecode /FlateDecode /FlateDecode]")
    with pytest.raises(LimitError, match="page 1 unpacks to more than the limit of 70 MB"):
        read_pdf(PATH, make_pdf("", extra=[flood]).replace(b"/Contents 5", b"/Contents 3"))


def test_the_fuzzer_s_seeds_reach_the_marks():
    assert all(exercise(seed) for seed in SEEDS)
