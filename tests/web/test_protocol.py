import io

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from semink.web.negotiation import best_type
from tests.web.conftest import column, serving

ADA = "https://example.org/engines/lovelace"
NAME = f'SELECT (CONCAT(?label, " + é") AS ?name) {{ <{ADA}> nao:prefLabel ?label }}'
GRAPH = f"CONSTRUCT WHERE {{ <{ADA}> nao:prefLabel ?label }}"
DIRECT = {"Content-Type": "application/sparql-query; charset=utf-8"}


@pytest.mark.parametrize(
    ("method", "how"),
    [
        ("GET", {"params": {"query": NAME}}),
        ("POST", {"data": {"query": NAME}}),
        ("POST", {"content": NAME.encode(), "headers": DIRECT}),
    ],
)
def test_each_way_to_ask_gives_the_same_answer(visitor, method, how):
    answer = visitor.request(method, "/sparql", **how)
    assert answer.headers["content-type"] == "application/sparql-results+json"
    assert answer.json()["results"]["bindings"][0]["name"]["value"] == "Ada Lovelace + é"


@pytest.mark.parametrize(
    "kind", ["application/sparql-results+xml", "text/csv", "text/tab-separated-values"]
)
def test_a_table_comes_in_the_accepted_format(visitor, kind):
    answer = visitor.get(
        "/sparql", params={"query": NAME}, headers={"Accept": f"*/*;q=0.1, {kind}"}
    )
    assert answer.headers["content-type"].startswith(kind)
    rows = rdflib.query.Result.parse(io.BytesIO(answer.content), content_type=kind)
    assert [str(row.name) for row in rows] == ["Ada Lovelace + é"]


@pytest.mark.parametrize(
    "kind", ["text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"]
)
def test_a_graph_comes_in_the_accepted_format(visitor, kind):
    answer = visitor.get("/sparql", params={"query": GRAPH}, headers={"Accept": kind})
    assert answer.headers["content-type"].startswith(kind)
    graph = rdflib.Graph().parse(data=answer.text, format=kind)
    assert list(graph.objects()) == [rdflib.Literal("Ada Lovelace")]


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_is_a_client(visitor, method):
    store = SPARQLStore(f"{visitor.base_url}/sparql", method=method)
    assert [str(row.name) for row in store.query(NAME)] == ["Ada Lovelace + é"]


def test_the_protocols_dataset_replaces_the_querys_own(visitor):
    (source,) = column(visitor, f"SELECT ?g {{ GRAPH ?g {{ <{ADA}> a pimo:Person }} }}")

    def holds(query, **dataset):
        parameters = {f"{name}-graph-uri": iri for name, iri in dataset.items()}
        return visitor.get("/sparql", params={"query": query, **parameters}).json()["boolean"]

    assert holds("ASK FROM <urn:x> { ?who a pimo:Person }", default=source)
    assert not holds("ASK { ?note a oa:Annotation }", default=source)
    assert not holds("ASK { GRAPH ?g { ?note a oa:Annotation } }", named=source)


@pytest.mark.parametrize(
    ("how", "status", "reason"),
    [
        ({"data": {"query": "SELECT ?x WHERE {"}}, 400, "line 1, column"),
        ({"data": {"query": "CLEAR ALL"}}, 400, "updates are refused"),
        ({"data": {"update": "CLEAR ALL"}}, 400, "updates are refused"),
        ({"headers": {"Content-Type": "application/sparql-update"}}, 400, "updates are refused"),
        ({"data": {"query": "ASK { SERVICE <urn:x> { ?s ?p ?o } }"}}, 400, "SERVICE is refused"),
        ({"data": {"query": ["ASK {}", "ASK {}"]}}, 400, "exactly one query"),
        ({"data": {"other": "ASK {}"}}, 400, "exactly one query"),
        ({"content": "ASK {}".encode("utf-16"), "headers": DIRECT}, 400, "UTF-8"),
        ({"content": b"ASK {}", "headers": {"Content-Type": "text/plain"}}, 415, "sparql-query"),
        ({"data": {"query": "ASK {}"}, "headers": {"Accept": "text/turtle"}}, 406, "text/csv"),
    ],
)
def test_a_refusal_says_why(visitor, how, status, reason):
    answer = visitor.post("/sparql", **how)
    assert (answer.status_code, answer.headers["content-type"][:10]) == (status, "text/plain")
    assert reason in answer.text


def test_an_endless_query_is_stopped_and_lets_go_of_the_workspace(store, semink):
    endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }"
    with serving(store, query_seconds=0.2) as (_, client):
        answer = client.get("/sparql", params={"query": endless})
        assert answer.status_code == 503
        assert "time limit of 0.2 s" in answer.text
        semink("forget", "Chapter 3: The Journey to Turin")  # would wait for a query that runs on
        assert len(client.get("/api/documents").json()["documents"]) == 1


def test_only_the_pages_download_is_made_safe_for_spreadsheets(visitor):
    how = {"data": {"query": 'SELECT ("=1+1" AS ?x) {}'}, "headers": {"Accept": "text/csv"}}
    assert visitor.post("/sparql", **how).text == "x\r\n=1+1\r\n"
    assert visitor.post("/api/spreadsheet", **how).text == "x\r\n'=1+1\r\n"


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("", "a/x"),
        ("*/*, B/Y", "b/y"),
        ("a/x;q=0.5, b/*", "b/y"),
        ("a/x;q=0, */*", "b/y"),
        ("a/x; charset=utf-8; q=0.9, b/y;q=0.2", "a/x"),
        ("c/z", None),
    ],
)
def test_negotiation(accept, chosen):
    assert best_type(accept, ["a/x", "b/y"]) == chosen


@given(st.text("ax/*;q=0.1, "))
def test_any_accept_header_gives_an_offer_or_none(accept):
    assert best_type(accept, ["a/x"]) in ("a/x", None)
