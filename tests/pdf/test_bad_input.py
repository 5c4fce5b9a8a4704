import io

import pytest
from pypdf import PdfWriter

from semink.errors import InputError, LimitError
from semink.formats.pdf import read_pdf, reader
from semink.formats.pdf.searchable import pdf_file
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


def test_too_many_pages():
    count = MOST_PAGES + 1
    tree = f"<< /Type /Pages /Kids [{'3 0 R ' * count}] /Count {count} >>"
    with pytest.raises(LimitError, match="20,000 pages"):
        read_pdf(PATH, pdf_file(["<< /Type /Catalog /Pages 2 0 R >>", tree, "<< /Type /Page >>"]))


@pytest.mark.parametrize("what", reader.LIMITS)
def test_limits_hold_for_the_whole_document(what, monkeypatch):
    monkeypatch.setitem(reader.LIMITS, what, 3)
    dots = ["<< /Subtype /Ink /InkList [[5 5]] >>"] * 2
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


def test_the_fuzzer_s_seeds_reach_the_marks():
    assert all(exercise(seed) for seed in SEEDS)
