"""Searchable copies and pictures of pages."""

import io
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pytest
from pypdf import PdfReader

from semink.errors import InputError, UsageError
from semink.formats.document import Document, Page
from semink.formats.drawing import MOST_PIXELS, extent_of, render_page
from semink.formats.pdf import printed_pages, read_pdf
from semink.formats.pdf.searchable import Transcript, pdf_file, pdf_stream, searchable_copy
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.glyphs import read_glyphs
from semink.page.pdfium import Frame, open_page, open_pdf
from tests.pdf.flatten import painted, ribbon
from tests.pdf.making import DOWNWARD, PATH, form, make_pdf, read, text, writing

MARKED = f"{text('some print')} {DOWNWARD} {painted(writing(x=300), ribbon)}"
BOX = Box(200, 300, 330, 330)


def texts_seen_by_viewers(data):
    by_pdfium = pdfium.PdfDocument(data)[0].get_textpage().get_text_bounded()
    return [
        " ".join(t.split())
        for t in (by_pdfium, PdfReader(io.BytesIO(data)).pages[0].extract_text())
    ]


@pytest.mark.parametrize(
    "note",
    ["plain words", "Gödel (1931) \\ Привет", "".join(map(chr, range(0x4E00, 0x4E90))), "שלום"],
)
def test_viewers_find_any_text(note):
    copy = searchable_copy(PATH, make_pdf(MARKED), [Transcript(1, BOX, note)])
    for seen in texts_seen_by_viewers(copy):
        assert note in seen


@pytest.mark.parametrize(
    "entries", ["", "/Rotate 90", "/Rotate 180 /CropBox [50 50 600 780]", "/UserUnit 2"]
)
def test_hidden_text_lies_upright_under_the_writing(entries):
    copy = searchable_copy(PATH, make_pdf(MARKED, page=entries), [Transcript(1, BOX, "hidden")])
    with open_pdf(PATH, copy) as pdf, open_page(pdf, 1) as page:
        glyphs = read_glyphs(page, Frame.of(page, 2 if "Unit" in entries else 1))
    start = sum(map(len, glyphs.words[: glyphs.words.index("hidden")]))
    assert Box.union(glyphs.letters[start : start + 6]) == pytest.approx(BOX, abs=7)
    assert glyphs.turns[glyphs.words.index("hidden")] == 0


def test_a_copy_looks_and_reads_as_its_source_and_can_be_made_again():
    data = make_pdf(MARKED)
    first = searchable_copy(PATH, data, [Transcript(1, BOX, "mistaken")])
    second = searchable_copy(PATH, first, [Transcript(1, Box(600, 20, 700, 30), "corrected")])
    assert texts_seen_by_viewers(second)[0].split() == ["corrected", "some", "print"]
    source, copy = read_pdf(PATH, data), read_pdf(PATH, second)
    assert render_page(source, 1, 1) == render_page(copy, 1, 1)
    assert (len(copy.pages[0].strokes), copy.pages[0].markups) == (5, [])
    for page in (copy.pages[0], printed_pages(PATH, second)[0]):
        assert page.text.split() == [word.text for word in page.printed.words] == ["some", "print"]


def test_pages_that_share_their_resources_keep_them():
    font = "<< /F << /Subtype /Type1 /BaseFont /Courier >> >>"
    page = "<< /Type /Page /Parent 2 0 R /Contents {} 0 R >>"
    data = pdf_file(
        [
            "<< /Type /Catalog /Pages 2 0 R >>",
            "<< /Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 612 792]"
            " /Resources << /Font 7 0 R /XObject 8 0 R >> >>",
            *(page.format(5), page.format(6)),
            *(pdf_stream("0.5 0 0 0.5 0 0 cm q 0 0 9 9 re W n"), pdf_stream("/X Do")),
            *(font, "<< /X 9 0 R >>", form(f"1 0 0 rg 9 9 99 99 re f {text('figure', font='F')}")),
        ]
    )
    copy = searchable_copy(PATH, data, [Transcript(n, BOX, f"note{n}") for n in (1, 2)])
    source, copied = read_pdf(PATH, data), read_pdf(PATH, copy)
    assert all(render_page(source, n, 1) == render_page(copied, n, 1) for n in (1, 2))
    texts = [page.get_textpage().get_text_range().split() for page in pdfium.PdfDocument(copy)]
    assert texts == [["note1"], ["note2", "figure"]]


def test_a_transcript_for_a_missing_page_is_refused():
    with pytest.raises(InputError, match="no page 2"):
        searchable_copy(PATH, make_pdf(MARKED), [Transcript(2, BOX, "lost")])


def red_pixels(image):
    pixels = np.asarray(image).astype(int)
    return np.argwhere(pixels[..., 0] - pixels[..., 2] > 60)[:, ::-1]


@pytest.mark.parametrize(
    "parts",
    [
        {"content": MARKED},
        {
            "annotations": [
                "<< /Subtype /Ink /Rect [0 0 99 99] /C [1 0 0] /InkList [[9 9 90 90]] >>"
            ]
        },
    ],
)
def test_a_page_is_drawn_with_or_without_its_ink(parts):
    document = read(
        parts.get("content", text("some print")), annotations=parts.get("annotations", ())
    )
    assert len(red_pixels(render_page(document, 1, 2))) > 100
    assert render_page(document, 1, 2, ink=False) == render_page(read(text("some print")), 1, 2)


def test_ink_beyond_blank_paper_can_be_seen():
    page = Page(1, 100, 100, [Stroke(np.array([[-40.0, 50], [150, 50]]), 2, "#ff0000")])
    document = Document(Path("notes.xopp"), "xournal", [page])
    assert Box.around(red_pixels(render_page(document, 1, 2))) == pytest.approx(
        (0, 98, 199, 101), abs=1
    )
    whole = red_pixels(render_page(document, 1, 1, region=extent_of(page)))
    assert np.ptp(whole[:, 0]) == pytest.approx(191, abs=2)
    with pytest.raises(UsageError, match="no page 2"):
        render_page(document, 2, 1)


def test_an_enormous_page_gives_a_bounded_picture():
    image = render_page(Document(PATH, "inkml", [Page(1, 1e6, 1e6)]), 1, 2)
    assert image.width * image.height == pytest.approx(MOST_PIXELS, rel=0.01)
