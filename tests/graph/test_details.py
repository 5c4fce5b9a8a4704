"""The index leaves out the details of annotations, and no answer shows it."""

import pyoxigraph
import pytest

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.pimo.namespaces import OA
from semink.workspace.check import check
from semink.workspace.importing import import_paths
from semink.workspace.notes import correct, notes
from semink.workspace.query import query
from semink.workspace.storage import in_memory
from semink.workspace.storage.index import MOST_NEW_TABLES
from semink.workspace.sync import sync
from semink.workspace.things import describe
from semink.workspace.wordlists import dictionary
from tests.graph.conftest import LINES


@pytest.fixture
def papers(store, tmp_path, reader):
    marks = [Typed(0, "Why? #tag"), Scribble(9)]
    paths = [write_paper(tmp_path / f"{n}.pdf", [f"paper {n}", *LINES], marks) for n in "ab"]
    sync(store, paths)


def indexed_quotes(store):
    with store.reading() as graph:
        return len(graph.subjects(OA.exact))


def assert_queries_see_the_files(store):
    files = pyoxigraph.Store()
    files.extend(quad for name in store.stamps() for quad in store.files.quads(name))
    named = query(store, "SELECT ?s ?p ?o ?g { GRAPH ?g { ?s ?p ?o } }").rows
    union = query(store, "SELECT ?s ?p ?o { ?s ?p ?o }").rows
    assert set(named) == set(map(tuple, files))
    assert sorted(union, key=str) == sorted({row[:3] for row in named}, key=str)
    assert check(store) == []


@pytest.mark.parametrize("is_large", [False, True])
def test_a_query_sees_every_statement_after_each_change(store, papers, monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr(in_memory, "MOST_SOURCE_BYTES", 0)
    listed = notes(store)
    assert indexed_quotes(store) == 0
    assert_queries_see_the_files(store)
    for note in listed:
        correct(store, note.iri, "changed")
        assert_queries_see_the_files(store)
    assert indexed_quotes(store) == is_large * sum(bool(note.quote) for note in listed)


def test_a_tag_still_knows_what_its_notes_are(store, papers):
    assert {each.thing.kind for each in describe(store, "tag").neighbours} == {
        "annotation",
        "document",
    }


def test_a_users_rule_can_take_words_from_quotes(store, papers, turtle):
    def uses():
        return sum(entry.count for entry in dictionary(store))

    before = uses()
    import_paths(store, turtle(f"<{OA.exact.value}> <urn:semink:terms#givesWords> true ."))
    assert uses() > before


def test_many_changes_leave_the_index_small(store, papers):
    iri = notes(store)[0].iri
    for turn in range(12):
        correct(store, iri, f"text {turn}")
        assert len([*store.folder.glob("cache/graph/store/*.sst")]) <= MOST_NEW_TABLES
    assert notes(store)[0].text == "text 11"
    assert check(store) == []
