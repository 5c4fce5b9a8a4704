"""What the user has said of a note outlasts a new analysis of its ink."""

import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.analysis.annotation import Annotation
from semink.analysis.pages import PageAnalysis
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.workspace.filing import parsing
from semink.workspace.notes import correct, hide, notes
from semink.workspace.search import search
from semink.workspace.sync import sync
from tests.graph.conftest import LINES

LETTERS = [
    Stroke(np.array([[10.0 * n, 50], [10.0 * n + 4, 60], [10.0 * n + 8, 50]])) for n in range(12)
]


def note(text, strokes):
    box = Box.union(stroke.box for stroke in strokes)
    return Annotation(1, box, reading=Reading(text, 0.5), writing=tuple(strokes))


def in_halves(strokes):
    return [replace(s, points=s.points[at : at + 2] + 0.6) for s in strokes for at in (0, 1)]


@pytest.fixture
def analysed(store, tmp_path, monkeypatch):
    """Syncs one unchanged file, as if each time a newer release found these annotations."""
    path = write_paper(tmp_path / "a.pdf", LINES)

    def run(*found, warnings=()):
        for source in store.folder.glob("sources/documents/*.trig"):
            source.write_text(re.sub(r".*semink:analysisVersion.*\n", "", source.read_text()))
        monkeypatch.setattr(
            parsing, "analyze", lambda read, _: [PageAnalysis(read.pages[0], found, warnings)]
        )
        return sync(store, path).documents[0]

    return run


def texts(document):
    return [each.text for each in document.annotations]


def test_an_older_analysis_is_renewed_once(store, analysed):
    first = analysed(note("old", LETTERS[:4]))
    later = analysed(note("better", LETTERS[:4]), note("more", LETTERS[8:]), warnings=("look",))
    assert (later.iri, later.state, texts(later)) == (first.iri, "updated", ["better", "more"])
    assert later.annotations[0].iri == first.annotations[0].iri
    assert sync(store, later.path).documents[0].state == "unchanged"


@pytest.mark.parametrize("draw", [list, in_halves])
def test_a_corrected_note_that_is_split_stays_whole(store, analysed, draw):
    (first,) = analysed(note("misread", LETTERS)).annotations
    correct(store, first.iri, "all of it")
    later = analysed(note("all", draw(LETTERS[:4])), note("of it", draw(LETTERS[4:])))
    assert [(each.iri, each.text) for each in later.annotations] == [(first.iri, "all of it")]
    assert later.warnings == ()


@pytest.mark.parametrize("draw", [list, in_halves])
def test_corrected_notes_that_are_merged_stay_apart(store, analysed, draw):
    first = analysed(note("a", LETTERS[:4]), note("b", LETTERS[4:8]), note("c", LETTERS[8:]))
    correct(store, first.annotations[0].iri, "one")
    correct(store, first.annotations[2].iri, "three")
    later = analysed(note("a b c", draw(LETTERS)))
    assert (texts(later), later.warnings) == (["one", "b", "three"], ())
    assert [each.iri for each in later.annotations] == [each.iri for each in first.annotations]


def test_a_redrawn_note_stays_confirmed(store, analysed):
    (first,) = analysed(note("right", LETTERS)).annotations
    correct(store, first.iri, "right")
    assert analysed(note("wrong", in_halves(LETTERS))).warnings == ()
    assert [(each.iri, each.status) for each in notes(store)] == [(first.iri, "confirmed")]


def test_a_correction_whose_ink_grows_or_goes_is_reported(store, analysed):
    (first,) = analysed(note("a", LETTERS[:4])).annotations
    correct(store, first.iri, "mine")
    assert '"mine" still stands' in analysed(note("a b c", LETTERS)).warnings[0]
    assert "the correction is kept" in analysed().warnings[0]


def test_a_hidden_stroke_does_not_hide_the_note_that_takes_it_in(store, analysed):
    hide(store, analysed(note("stray", LETTERS[:1])).annotations[0].iri)
    assert texts(analysed(note("a real note", LETTERS))) == ["a real note"]


def test_warnings_last(semink, store, analysed):
    path = analysed(warnings=("page 10: unread", "page 9: unread")).path
    (again,) = json.loads(semink("sync", path, "--json").stdout)["documents"]
    assert (again["title"], again["warnings"]) == ("a", ["page 9: unread", "page 10: unread"])
    assert f"{path}: page 9: unread" in semink("status").stdout


def test_a_hidden_note_stays_hidden_until_that_is_undone(semink, store, tmp_path, reader):
    path = write_paper(tmp_path / "a.pdf", LINES, [Scribble(9), Typed(20, "kept")])
    stray = sync(store, path).documents[0].annotations[0]
    correct(store, stray.iri, "smudge")
    semink("hide", stray.iri.rpartition(":")[2][:8])
    write_paper(path, LINES, [Scribble(9), Typed(20, "kept"), Typed(22, "new")])
    later = sync(store, path, reread=True).documents[0]
    assert (texts(later), later.warnings) == (["kept", "new"], ())
    assert search(store, "smudge").total == 0
    assert semink("query", f"ASK {{ <{stray.iri}> a oa:Annotation }}").stdout == "false\n"
    assert "smudge" in semink("notes", "--hidden").stdout
    semink("check")
    shutil.rmtree(store.folder / "sources" / "documents")
    assert texts(sync(store, path).documents[0]) == ["kept", "new"]
    path.unlink()
    semink("hide", "--undo", stray.iri)
    assert [each.text for each in notes(store)] == ["smudge", "kept", "new"]


def test_a_sync_of_many_files_says_what_to_do_next(semink, tmp_path, reader):
    for number in range(4):
        write_paper(tmp_path / f"in/{number}.pdf", [*LINES, f"Paper {number}"], [Scribble(9)])
    result = semink("sync", tmp_path / "in", "--jobs", "1")
    assert len(result.stdout.splitlines()) == 4
    assert "4 annotations, 4 handwritten" in result.stderr
    assert re.search("semink review +check the 4 readings", result.stderr)


def test_notes_takes_the_names_of_its_flags(store, tmp_path, reader):
    path = write_paper(tmp_path / "a.pdf", LINES, [Typed(0), Scribble(20)])
    iri = sync(store, path).documents[0].iri
    assert [each.mark for each in notes(store, kind="highlight", about=iri)] == ["highlight"]
    assert notes(store, colour="purple") == []
