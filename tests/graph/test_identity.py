"""Which file is which document."""

import shutil

import pytest

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.pimo.documents import documents
from semink.workspace.importing import import_paths
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.sync import sync
from tests.graph.conftest import LINES, files_of

pytestmark = pytest.mark.usefixtures("reader")

ONE, TWO = Typed(0, "one"), Typed(5, "two")


def synced(store, path):
    report = sync(store, path)
    assert not report.failures
    return report.documents[0]


def texts(document):
    return [note.text for note in document.annotations]


def test_a_moved_file_is_the_same_document_and_is_not_read_again(store, tmp_path, reader):
    first = synced(store, write_paper(tmp_path / "a.pdf", LINES, [Scribble(9)]))
    reader.text = "other"
    moved = synced(store, (tmp_path / "a.pdf").rename(tmp_path / "é #1.pdf"))
    assert (moved.iri, moved.annotations, moved.state) == (first.iri, first.annotations, "moved")
    with store.reading() as graph:
        assert [each.path.name for each in documents(graph)] == ["é #1.pdf"]


def test_moved_marked_further_and_flattened_at_once(store, tmp_path):
    first = synced(store, write_paper(tmp_path / "a.pdf", LINES, [ONE]))
    (tmp_path / "a.pdf").unlink()
    later = synced(store, write_paper(tmp_path / "b.pdf", [*LINES, "a baked text box"], [ONE, TWO]))
    assert later.iri == first.iri
    assert later.annotations[0] == first.annotations[0]


def test_different_pdfs_never_share_an_iri(store, tmp_path):
    write_paper(tmp_path / "in/scan1.pdf", [], scan=1)
    write_paper(tmp_path / "in/scan2.pdf", [], scan=2)
    write_paper(tmp_path / "in/form1.pdf", [*LINES, "Total 12"], [ONE])
    write_paper(tmp_path / "in/form2.pdf", [*LINES, "Total 21"], [ONE])
    write_paper(tmp_path / "in/blank1.pdf", [], [Scribble(3, seed=1)])
    write_paper(tmp_path / "in/blank2.pdf", [], [Scribble(20, seed=2)])
    assert len({each.iri for each in sync(store, tmp_path / "in").documents}) == 6


@pytest.mark.parametrize(("lines", "scan"), [([], 1), ([], None)], ids=["scan", "blank"])
def test_a_page_without_text_is_known_again(store, tmp_path, lines, scan):
    first = synced(store, write_paper(tmp_path / "a.pdf", lines, [Scribble(3)], scan))
    (tmp_path / "a.pdf").unlink()
    more = [Scribble(3), Scribble(20, seed=1)]
    assert synced(store, write_paper(tmp_path / "b.pdf", lines, more, scan)).iri == first.iri


@pytest.mark.parametrize("order", [1, -1])
def test_a_clean_copy_leaves_the_marked_one_its_notes(store, tmp_path, order):
    clean = write_paper(tmp_path / "clean.pdf", LINES)
    marked = write_paper(tmp_path / "marked.pdf", LINES, [ONE])
    for path in [clean, marked][::order]:
        synced(store, path)
    before = files_of(store)
    both = sync(store, [clean, marked]).documents
    assert [(each.state, texts(each)) for each in both] == [
        ("unchanged", []),
        ("unchanged", ["one"]),
    ]
    assert both[0].iri == both[1].iri
    assert files_of(store) == before
    with store.reading() as graph:
        assert catalogue(store, graph) == documents(graph)


def test_a_clean_download_does_not_wipe_the_notes_of_a_lost_file(store, tmp_path, semink):
    synced(store, write_paper(tmp_path / "marked.pdf", LINES, [ONE])).path.unlink()
    synced(store, write_paper(tmp_path / "clean.pdf", LINES))
    assert semink("query", 'ASK { ?note oa:hasBody/rdf:value "one" }').stdout == "true\n"


def test_copies_that_are_marked_differently_become_two_documents(store, tmp_path):
    mine = write_paper(tmp_path / "mine.pdf", LINES, [ONE])
    yours = shutil.copy(mine, tmp_path / "yours.pdf")
    first = sync(store, [mine, yours]).documents
    assert first[0].iri == first[1].iri
    assert texts(first[1]) == ["one"]
    write_paper(yours, LINES, [TWO])
    later = sync(store, [mine, yours]).documents
    assert [texts(each) for each in later] == [["one"], ["two"]]
    assert later[0].iri == first[0].iri != later[1].iri


@pytest.mark.parametrize("order", [1, -1])
def test_another_paper_takes_the_path_of_a_moved_one(store, tmp_path, order):
    path = write_paper(tmp_path / "download.pdf", LINES, [ONE])
    first = synced(store, path)
    kept = path.rename(tmp_path / "kept.pdf")
    write_paper(path, ["Quite another paper"], [ONE])
    iris = {each: synced(store, each).iri for each in [path, kept][::order]}
    assert iris[kept] == first.iri != iris[path]
    with store.reading() as graph:
        assert {each.path: each.iri for each in documents(graph)} == iris


def test_drafts_without_notes_do_not_pile_up(store, tmp_path):
    for version in ("first", "second"):
        synced(store, write_paper(tmp_path / "draft.pdf", [f"The {version} draft"]))
    with store.reading() as graph:
        assert len(documents(graph)) == 1


def test_an_import_files_text_and_leaves_marks_to_sync(store, tmp_path):
    path = write_paper(tmp_path / "a.pdf", LINES, [ONE])
    import_paths(store, path)
    assert texts(synced(store, path)) == ["one"]
    before = files_of(store)
    import_paths(store, write_paper(path, LINES, [ONE, TWO]))
    assert files_of(store) == before
    assert texts(synced(store, path)) == ["one", "two"]
