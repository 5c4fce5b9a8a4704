import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pyoxigraph import Literal, NamedNode, Triple

from semink.errors import InputError, UsageError
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NAO
from semink.pimo.rdf_files import read_rdf
from semink.pimo.sparql import run_query

GRAPH = Graph.of([Triple(NamedNode("urn:x:a"), NAO.prefLabel, Literal("=room service"))])


@pytest.fixture(scope="module")
def server():
    """A server on loopback that notes every request."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

        do_POST = do_GET  # noqa: N815

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        threading.Thread(target=listening.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{listening.server_port}/", requests
        listening.shutdown()


def test_the_four_forms_in_the_usual_formats(semink, turtle, tmp_path):
    semink("import", turtle(':a nao:prefLabel "=1+[red]" .'))
    select = "SELECT ?name ?none { ?s nao:prefLabel ?name }"
    (tmp_path / "q.rq").write_text(select, "utf-16")
    results = json.loads(semink("query", tmp_path / "q.rq", "--format", "json").stdout)
    assert results["results"]["bindings"] == [{"name": {"type": "literal", "value": "=1+[red]"}}]
    assert "=1+[red]" in semink("query", select).stdout
    assert semink("query", select, "--format", "csv").stdout.split() == ["name,none", "'=1+[red],"]
    assert json.loads(semink("query", "ASK {}", "--format", "json").stdout)["boolean"] is True
    assert 'nao:prefLabel "=1+[red]"' in semink("query", "DESCRIBE <urn:x:a>").stdout
    construct = "CONSTRUCT WHERE { ?s nao:prefLabel ?o }"
    assert semink("query", construct, "--format", "ntriples").stdout.startswith("<urn:x:a> <http")
    assert "choose turtle" in semink("query", construct, "--format", "csv", code=2).stderr
    assert "line 1, column" in semink("query", "SELECT {", code=2).stderr


@pytest.mark.parametrize(
    "sparql",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "ASK { sErViCe SILENT<URL>{} }",
        "PREFIX : <URL> ASK { SERVICE:x {} }",
        "ASK { VALUES ?u { <URL> } FILTER EXISTS { SERVICE # why not\n ?u {} } }",
        "ASK { ?s ?p ?o FILTER(1<2)SERVICE<URL#>{} }",
        "ASK { \\u0053ERVICE <URL> {} }",
        "LOAD <URL>",
        "INSERT DATA { <urn:a> <urn:b> <urn:c> }",
    ],
)
def test_what_would_use_the_network_or_write_is_refused(server, sparql):
    url, requests = server
    with pytest.raises(UsageError, match=r"refused|not valid"):
        run_query(GRAPH, sparql.replace("URL", url))
    assert requests == []


def test_from_and_a_remote_context_fetch_nothing(server, tmp_path):
    url, requests = server
    assert run_query(GRAPH, f"SELECT * FROM <{url}> {{ ?s ?p ?o }}").rows == []
    (tmp_path / "a.jsonld").write_text(json.dumps({"@context": url, "@id": "urn:x:a"}))
    with pytest.raises(InputError, match="fetches nothing"):
        read_rdf(tmp_path / "a.jsonld")
    assert requests == []


def test_a_dataset_that_is_given_apart():
    def count(pattern, **dataset):
        return len(run_query(GRAPH, f"SELECT * {{ {pattern} }}", **dataset).rows)

    own = ["urn:semink:source:memory/all"]
    assert (
        count("?s ?p ?o", default_graphs=own) == count("GRAPH ?g {?s ?p ?o}", named_graphs=own) == 1
    )
    assert (
        count("?s ?p ?o", named_graphs=own) == count("GRAPH ?g {?s ?p ?o}", default_graphs=own) == 0
    )


def test_the_word_service_is_no_clause():
    sparql = 'SELECT ?service { ?service ?p "=room service" } # SERVICE <x> {}'
    assert run_query(GRAPH, sparql).rows == [(NamedNode("urn:x:a"),)]


@pytest.mark.parametrize(
    "expression",
    ["(" * 5_000 + "1" + ")" * 5_000, "1" + "+1" * 40_000, "!" * 40_000 + "true"],
    ids=["brackets", "sum", "negations"],
)
def test_a_query_that_would_overflow_the_stack_is_refused(expression):
    with pytest.raises(UsageError, match="limit"):
        run_query(GRAPH, f"ASK {{ FILTER ({expression}) }}")
