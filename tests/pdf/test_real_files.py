import json

import pytest

from benchmarks.flattened import has_flattened_marks
from semink.extraction.pixels.ink import find_ink
from semink.formats.pdf import read_pdf
from semink.page.quotes import quote_boxes
from semink.text.words import words_of
from tests.pdf.flatten import flattened, ribbon
from tests.pdf.test_flattened import assert_same_ways


def opened(path):
    return read_pdf(path, path.read_bytes())


def quotes_of(document):
    marks = [(page, markup) for page in document.pages for markup in page.markups]
    return [q.exact for page, markup in marks if (q := quote_boxes(page.printed, markup.boxes))]


def test_every_expected_quote_is_found_word_for_word(data):
    folder = data / "pdf" / "pdfannots"
    for name, quotes in json.loads((folder / "quotes.json").read_text("utf-8")).items():
        found = [words_of(quote.lower()) for quote in quotes_of(opened(folder / name))]
        assert [quote for quote in quotes if words_of(quote.lower()) not in found] == [], name


def test_every_annotated_sample_gives_its_marks(data):
    bare = [
        path.name
        for path in sorted(data.glob("pdf/*/*.pdf"))
        if not any(page.strokes or page.markups for page in opened(path).pages)
    ]
    assert bare == ["habibi-rotated.pdf", "multicolumn.pdf"]


def test_a_drawing_saved_as_a_picture_is_traced_and_not_taken_for_a_frame(data):
    document = opened(data / "pdf" / "pdfannots" / "issue46.pdf")
    assert [markup.kind for markup in document.pages[0].markups] == ["highlight"] * 2
    assert find_ink(document.pages[0].load_picture()).marks


def test_a_flattened_paper_gives_marks_and_typed_notes_but_not_its_plots(data):
    pages = opened(data / "flattened" / "is_batchnorm_unique.pdf").pages
    assert [page.number for page in pages if page.strokes] == [1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 15]
    assert {stroke.color for stroke in pages[12].strokes} == {"#ffff00"}
    assert "Still unanswered" in [markup.comment for markup in pages[7].markups]
    assert "unanswered" not in pages[7].text


def test_real_ink_survives_flattening(data):
    [path] = data.glob("annotated/Tracing*.pdf")
    source, flat = opened(path), read_pdf(path, flattened(path, ribbon))
    for before, after in zip(source.pages, flat.pages, strict=True):
        assert len(after.strokes) == pytest.approx(len(before.strokes), abs=3)
        pairs = zip(after.strokes[::-1], before.strokes[::-1], strict=False)
        for found, drawn in pairs:
            if drawn.length > 6 * drawn.width:
                assert_same_ways([found], [drawn])


def test_unmarked_documents_get_no_marks(data):
    paths = sorted(data.glob("layout/**/*.pdf"))
    assert len(paths) > 100
    assert [path.name for path in paths if has_flattened_marks(path)] == []
