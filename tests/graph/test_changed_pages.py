"""A document and its notes keep their IRIs when its pages are rearranged, cropped or turned."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader, PdfWriter
from pypdf.generic import RectangleObject

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.pimo.fingerprints import counterparts
from semink.workspace.notes import correct
from semink.workspace.sync import sync

pytestmark = pytest.mark.usefixtures("reader")

SUBJECTS = ("mills", "locks", "weirs", "dykes")


def page(folder, subject, marks=(), scan=None):
    lines = [] if scan else [f"{subject}{n} stand near {subject}{n * 7} today" for n in range(20)]
    return PdfReader(write_paper(folder / f"{subject}.pdf", lines, marks, scan)).pages[0]


def bind(path, pages, change=lambda page: None):
    writer = PdfWriter()
    for each in pages:
        change(writer.add_page(each) if each is not None else writer.add_blank_page(612, 792))
    writer.write(path)
    return path


@pytest.fixture
def pages(tmp_path):
    """Each has a highlight of the same size at the same place, and a note of its own."""
    return [
        page(tmp_path, subject, [Typed(2), Scribble(9, seed)])
        for seed, subject in enumerate(SUBJECTS)
    ]


def corrected(store, path):
    first = sync(store, path).documents[0]
    for number, note in enumerate(first.annotations):
        correct(store, note.iri, f"text {number}")
    return sync(store, path).documents[0]


def placed(document):
    return {note.iri: (note.page, note.text) for note in document.annotations}


@pytest.mark.parametrize(
    "order",
    [(0, None, 1, 2), (3, 0, 1, 2), (2, 0, 1), (1, 2), (2,), (3, 2, 1)],
    ids=["blank", "inserted", "reordered", "removed", "one left", "all at once"],
)
def test_notes_follow_their_pages(store, tmp_path, pages, order):
    first = corrected(store, bind(tmp_path / "a.pdf", pages[:3]))
    path = bind(tmp_path / "a.pdf", [None if at is None else pages[at] for at in order])
    later = sync(store, path).documents[0]
    assert (later.iri, later.state) == (first.iri, "updated")
    assert {iri: place for iri, place in placed(later).items() if iri in placed(first)} == {
        iri: (order.index(number - 1) + 1, text)
        for iri, (number, text) in placed(first).items()
        if number - 1 in order
    }
    assert len(later.warnings) == 2 * len({0, 1, 2} - set(order))  # the corrections that are kept


def crop(page):
    page.cropbox = RectangleObject([40, 560, 580, 760])  # cuts off some lines too


@pytest.mark.parametrize(
    "change",
    [crop, lambda page: page.rotate(90), lambda page: crop(page.rotate(180))],
    ids=["cropped", "turned", "both"],
)
def test_a_new_frame_changes_no_note(store, tmp_path, pages, change):
    first = corrected(store, bind(tmp_path / "a.pdf", pages[:2]))
    later = sync(store, bind(tmp_path / "a.pdf", pages[:2], change)).documents[0]
    assert (later.iri, placed(later), later.warnings) == (first.iri, placed(first), ())


def test_pages_without_text_are_followed_by_their_ink(store, tmp_path):
    scans = [page(tmp_path, f"scan{n}", [Scribble(9, n)], scan=n) for n in (1, 2)]
    first = corrected(store, bind(tmp_path / "a.pdf", scans))
    later = sync(store, bind(tmp_path / "a.pdf", scans[::-1], crop)).documents[0]
    assert later.iri == first.iri
    assert placed(later) == {iri: (3 - at, text) for iri, (at, text) in placed(first).items()}


def test_a_moved_file_with_a_new_page_is_known(store, tmp_path, pages):
    first = corrected(store, bind(tmp_path / "a.pdf", pages[:2]))
    first.path.unlink()
    assert sync(store, bind(tmp_path / "b.pdf", pages[::-1])).documents[0].iri == first.iri


def test_another_highlight_of_the_same_size_inherits_nothing(store, tmp_path):
    first = corrected(store, bind(tmp_path / "a.pdf", [page(tmp_path, "mills", [Typed(2)])]))
    later = sync(store, bind(first.path, [page(tmp_path, "mills", [Typed(3)])])).documents[0]
    assert [note.text for note in later.annotations] == [None]


@given(st.permutations(range(6)), st.integers(1, 6))
def test_every_kept_page_finds_its_place(order, kept):
    old = [f"page about topic{n} and nothing but topic{n}" for n in range(6)]
    new = [old[at] for at in order[:kept]]
    assert counterparts(old, new) == {at + 1: to for to, at in enumerate(order[:kept], 1)}
