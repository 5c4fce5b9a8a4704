import json

import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networkx import Graph as Network
from networkx import single_source_shortest_path_length
from pyoxigraph import NamedNode, Triple

from benchmarks.made_papers import write_paper
from semink.errors import UsageError
from semink.formats.document import Document, Page
from semink.pimo.graph import Graph
from semink.pimo.things import resolve
from semink.pimo.walk import HUB, walk
from semink.pimo.wordlists import near_texts, ranked
from semink.workspace.document_reader import document_wordlist
from semink.workspace.importing import import_paths
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from tests.graph.conftest import PREFIXES

CHAIN = """
:a nao:prefLabel "Alpha" ; :own :b . :b nao:prefLabel "Bravo" . :c :own :b ; nao:prefLabel "Gödel" .
:c pimo:isRelated :d . :d nao:prefLabel "Delta" ; :own :e . :e nao:prefLabel "Echo" ; :own :f .
:f nao:prefLabel "Foxtrot" .
"""


def graph_of(text):
    return Graph.of(pyoxigraph.parse(PREFIXES + text, pyoxigraph.RdfFormat.TURTLE))


def near_a(text):
    entries = ranked(near_texts(walk(graph_of(text), [NamedNode("urn:x:a")])), 50_000)
    return {entry.word: entry.distance for entry in entries}


def test_four_steps_both_ways_nearest_first():
    assert list(near_a(CHAIN).items()) == [
        *zip(["Alpha", "Bravo", "Gödel", "Delta", "Echo"], range(5), strict=True)
    ]


def test_a_class_connects_nothing():
    assert near_a(':a a :C . :b a :C ; nao:prefLabel "B" . :C nao:prefLabel "Class" .') == {}


def test_the_user_overrides_the_connectors():
    assert near_a(CHAIN + "pimo:isRelated semink:connects false .").keys() == {
        "Alpha",
        "Bravo",
        "Gödel",
    }
    assert near_a(CHAIN + ":own semink:joins true .")["Foxtrot"] == 1
    assert near_a(CHAIN + "nao: semink:givesWords false .") == {}


def test_a_contact_is_as_near_as_its_person():
    assert near_a(':a :knows [ pimo:occurrence [ nco:fullname "Noether" ] ] .') == {"Noether": 1}


def test_codes_and_addresses_give_no_words():
    text = ':a :p "BM25 at https://x.org/path me@mail.org 1984", 7, "<b>TF-IDF</b>"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#HTML> .'  # noqa: E501
    assert near_a(text).keys() == {"BM25", "at", "TF-IDF"}


@pytest.mark.parametrize("size", [HUB, HUB + 1])
def test_a_crowd_weighs_little_and_a_hub_is_not_passed(size):
    crowd = "".join(f':n{n} :tag :hub ; nao:prefLabel "noise{n}" .' for n in range(size))
    near = near_a(crowd + ':a :own :hub . :hub :own :b . :b :own [ nao:prefLabel "signal" ] .')
    assert next(iter(near)) == "signal"
    assert len(near) == (1 if size > HUB else size + 1)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), max_size=20), st.integers(0, 5))
def test_distances_are_those_of_shortest_paths(pairs, depth):
    edges = [(NamedNode(f"urn:x:{a}"), NamedNode(f"urn:x:{b}")) for a, b in [(0, 0), *pairs]]
    start, relation = edges[0][0], NamedNode("urn:x:relation")
    reached = walk(Graph.of(Triple(a, relation, b) for a, b in edges), [start], depth)
    assert reached.distances == single_source_shortest_path_length(Network(edges), start, depth)
    assert all(len(reached.path_to(node)) == steps for node, steps in reached.distances.items())


def test_things_are_found_by_iri_or_label():
    graph = graph_of(
        CHAIN + ':g nao:prefLabel "Delta" . :p pimo:occurrence :card . :card nco:fullname "Emmy" .'
        ':q nao:prefLabel "Kurt" ; pimo:occurrence :card2 . :card2 nco:fullname "Kurt" .'
    )
    for name, iri in [("urn:x:b", "b"), ("<urn:x:b>", "b"), (" GODEL", "c"), ("kurt", "q")]:
        assert resolve(graph, name).value == f"urn:x:{iri}"
    with pytest.raises(UsageError, match="names 2 things"):
        resolve(graph, "Delta")
    with pytest.raises(UsageError, match='Did you mean "Foxtrot"'):
        resolve(graph, "Foxtrott")


def test_formats_and_why_on_a_file_that_is_not_imported(semink, turtle, tmp_path, store):
    write_paper(tmp_path / "my paper.pdf", ["lemma lemma lemma lemma"])
    graph = turtle(CHAIN + ':b nie:url "my paper.pdf" .')

    def printed(*options, code=0):
        return semink("dictionary", "--graph", graph, *options, code=code).stdout

    near = ("--about", "Alpha", "--top", 2, "--format")
    assert json.loads(printed(*near, "json")) == [
        {"word": "lemma", "weight": 1.2, "count": 4, "distance": 1},
        {"word": "Alpha", "weight": 1.0, "count": 1, "distance": 0},
    ]
    assert printed(*near, "csv") == "word,weight,count,distance\nlemma,1.2,4,1\nAlpha,1.0,1,0\n"
    assert printed(*near, "hunspell") == "2\n" + printed(*near, "text") == "2\nlemma\nAlpha\n"
    assert "Foxtrot" in printed()
    assert printed("--about", "Alpha", "--why", "godel").splitlines() == [
        "Alpha",
        "  --urn:x:own--> Bravo  <urn:x:b>",
        "  <--urn:x:own-- Gödel  <urn:x:c>",
        '"Gödel", at distance 2: Gödel',
    ]
    assert printed("--about", "Alpha", "--why", "Foxtrot", code=1) == ""
    assert store.stamps() == {}


def test_a_notebooks_wordlist_follows_an_import(tmp_path):
    store = WorkspaceStore(tmp_path / "workspace")
    notebook = Document(tmp_path / "notes.inkml", "inkml", [Page(1, 600, 800)])
    for name in ("Plana", "Mossotti"):
        assert name not in document_wordlist(store, notebook, ReadingOptions()).weights
        (tmp_path / f"{name}.ttl").write_text(f'{PREFIXES} :{name} nao:prefLabel "{name}" .')
        import_paths(store, tmp_path / f"{name}.ttl")
        assert name in document_wordlist(store, notebook, ReadingOptions()).weights
