import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.supernote import device_words_found
from semink.errors import InputError
from semink.formats.reading import find_documents, read_document
from tests.formats.devices import made
from tests.formats.devices.made import read, supernote, supernote_stroke

MILLIMETRE = 72 / 25.4
LINE = [(10, 20), (50, 20)]
PEN = supernote_stroke(LINE)


def word(label, x=None):
    box = {"bounding-box": {"x": x, "y": 10, "width": 10, "height": 5}} if x else {}
    return {"label": label, **box}


def test_ink_has_its_real_size_and_place(tmp_path):
    marker = supernote_stroke(LINE, pen=11, shade=202, width=3000)
    document = read(tmp_path, supernote({1: [PEN, marker]}))
    (page,) = document.pages
    assert (page.width, page.height) == pytest.approx((120 * MILLIMETRE, 160 * MILLIMETRE))
    assert page.strokes[0].points / MILLIMETRE == pytest.approx(np.array(LINE))
    assert [(s.color, s.highlighter) for s in page.strokes] == [
        ("#000000", False),
        ("#cacaca", True),
    ]
    assert document.native_id == "F1"


@pytest.mark.parametrize("unseen", [{"status": -99}, {"shade": 255}, {"pen": 4}, {"pen": 0}])
def test_erased_ink_and_tools_that_leave_none_are_left_out(tmp_path, unseen):
    (page,) = read(tmp_path, supernote({1: [PEN, supernote_stroke(LINE, **unseen)]})).pages
    assert len(page.strokes) == 1


def test_white_ink_hides_what_it_covers(tmp_path):
    white = supernote_stroke([(5, 20), (55, 20)], pen=11, shade=254, width=3000)
    assert read(tmp_path, supernote({1: [PEN, white]})).pages[0].strokes == []


def test_the_devices_reading_keeps_punctuation_with_its_word(tmp_path):
    reading = [word("Why", 10), word("?", 20), word(" "), word("No", 40)]
    (page,) = read(tmp_path, supernote({1: [PEN]}, reading=reading)).pages
    assert [each.text for each in page.transcript] == ["Why?", "No"]
    assert np.divide(page.transcript[0].box, MILLIMETRE) == pytest.approx([10, 10, 30, 15])


def test_marks_lie_centred_on_their_page_of_the_pdf_beside_them(tmp_path):
    made.unpack({"paper.pdf": made.pdf("one", "two", "three", size=(500, 800))}, tmp_path)
    middle = supernote_stroke([(60, 0), (60, 160)])
    document = read(tmp_path, supernote({2: [middle]}, "mark"), "paper.pdf.mark")
    assert [(p.text.strip(), len(p.strokes)) for p in document.pages] == [
        ("one", 0),
        ("two", 1),
        ("three", 0),
    ]
    assert document.pages[1].strokes[0].points == pytest.approx(np.array([[250, 0], [250, 800]]))
    assert list(find_documents([tmp_path])) == [document.path]


def test_marks_without_their_pdf_are_read_with_a_warning(tmp_path):
    document = read(tmp_path, supernote({1: [PEN]}, "mark"), "paper.pdf.mark")
    assert len(document.pages[0].strokes) == 1
    assert "paper.pdf is missing" in document.warnings[0]


def test_a_damaged_stroke_costs_only_the_rest_of_its_page(tmp_path):
    document = read(tmp_path, supernote({1: [PEN, PEN[:100]], 2: [PEN]}))
    assert [len(page.strokes) for page in document.pages] == [1, 1]
    assert document.warnings == ["page 1: damaged ink is left out: it is cut short"]


def test_a_file_that_was_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match="damaged Supernote file"):
        read(tmp_path, supernote({1: [PEN]})[:-9])


@given(st.data())
def test_any_changed_bytes_give_a_document_or_a_clear_error(tmp_path_factory, data):
    content = bytearray(supernote({1: [PEN]}, reading=[word("a", 10)]))
    for place in data.draw(st.lists(st.integers(24, len(content) - 1), max_size=4)):
        content[place] = data.draw(st.integers(0, 255))
    try:
        document = read(tmp_path_factory.mktemp("note"), bytes(content))
    except InputError as error:
        assert error.cause
    else:
        assert all(np.isfinite(s.points).all() for page in document.pages for s in page.strokes)


def test_a_real_landscape_page_without_its_erased_strokes(data):
    (page,) = read_document(data / "supernote" / "erase-n6-20230015-horizontal-1270.note").pages
    assert page.width > page.height
    assert len(page.strokes) == 61


def test_real_english_notes_give_the_devices_words(data):
    assert device_words_found(data, with_transcript=True).percent >= 90
