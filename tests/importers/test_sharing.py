"""push and pull, against servers that these tests start on loopback."""

import hashlib
import re
import shutil
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
import pytest

from semink.bundled import SAMPLE_PIMO
from semink.errors import UsageError
from semink.pimo.graph_store import GraphStore
from tests.importers.helpers import ask, card, paper

GRAPH = "urn:team:ann"
NOTES = "?a oa:hasBody/rdf:value ?x"


@pytest.fixture
def stand_in():
    """A server that gives the answer that the test sets, and notes who asks."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            listener.credentials.append(self.headers["Authorization"])
            status, headers, body = listener.answer
            if listener.admits(self.headers["Authorization"] or "", self.path):
                status, headers, body = 200, {"Content-Type": "text/turtle"}, b"<a> <b> <c> ."
            time.sleep(listener.delay)
            if status:
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.credentials, listener.delay = [], 0
        listener.admits = lambda credentials, path: False
        listener.url = f"http://127.0.0.1:{listener.server_port}/store"
        threading.Thread(target=listener.serve_forever, args=(0.01,), daemon=True).start()
        yield listener
        listener.shutdown()


def test_chosen_sources_reach_a_colleague_and_nothing_else_does(
    semink, sparql_server, tmp_path, monkeypatch
):
    (tmp_path / "private.vcf").write_text(card("FN:Private Person"))
    (tmp_path / "a.bib").write_text("@misc{a, title={On fens}, author={Ann Lee}, file={p.pdf}}")
    pdf = paper(
        tmp_path / "p.pdf",
        ["On fens", "Fens are wet.", "word " * 12, "Unmarked print."],
        {1: "Ça va"},
    )
    semink("import", tmp_path / "private.vcf", tmp_path / "a.bib")
    semink("sync", pdf)
    semink("push", sparql_server, pdf, tmp_path / "a.bib", "--graph", GRAPH)
    held = httpx.get(sparql_server, params={"graph": GRAPH}, trust_env=False).text
    assert "Fens are wet." in held
    assert not any(text in held for text in ["Private", "Unmarked", str(tmp_path)])

    semink("pull", sparql_server, "--graph", GRAPH)
    assert ask(semink, f"GRAPH ?g {{ {NOTES} }}") == ["Ça va"]  # one's own is not doubled

    with monkeypatch.context() as colleague:
        colleague.setenv("SEMINK_WORKSPACE", str(tmp_path / "colleague"))
        semink("pull", sparql_server, "--graph", GRAPH)
        assert ask(semink, NOTES) == ["Ça va"]
        semink(
            "push",
            sparql_server,
            tmp_path / "a.bib",
            "--graph",
            GRAPH,
            "--workspace",
            tmp_path / "workspace",
        )
        semink("pull", sparql_server, "--graph", GRAPH)
        assert ask(semink, NOTES) == []
        assert ask(semink, "?e nao:creator/nao:prefLabel ?x") == ["Ann Lee"]
        semink("forget", GRAPH)
        assert ask(semink, "?x ?p ?o") == []


def test_unconfirmed_readings_are_sent_only_when_asked(semink, sparql_server, tmp_path):
    pdf = shutil.copy(SAMPLE_PIMO / "paper.pdf", tmp_path)
    semink("sync", pdf)
    for flags in [[], ["--unconfirmed"]]:
        result = semink("push", sparql_server, pdf, "--graph", GRAPH, *flags)
        held = httpx.get(sparql_server, params={"graph": GRAPH}, trust_env=False).text
        assert ('"unconfirmed"' in held) == bool(flags)
        assert ("left out" in result.stderr) != bool(flags)


def test_a_graph_that_the_server_lacks_is_an_error(semink, sparql_server):
    assert "no such graph" in semink("pull", sparql_server, "--graph", "urn:none", code=5).stderr


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((401, {}, b""), "SEMINK_SPARQL_TOKEN"),
        ((500, {}, b"disk full"), "500 Internal Server Error. disk full"),
        ((302, {"Location": "/elsewhere"}, b""), "points to /elsewhere"),
        ((200, {"Content-Type": "text/html"}, b"<p>"), "text/html, not RDF"),
        ((200, {"Content-Type": "text/turtle"}, b"<urn:a> <urn:b"), "malformed RDF"),
        ((None, {}, b""), "cannot be reached"),
    ],
)
def test_a_bad_answer_is_a_clear_error_and_loses_nothing(semink, stand_in, answer, message):
    stand_in.answer = (
        200,
        {"Content-Type": "text/turtle"},
        b'<urn:a> <urn:b> "kept", <file:///a> .',
    )
    semink("pull", stand_in.url, "--graph", GRAPH)
    stand_in.answer = answer
    assert message in semink("pull", stand_in.url, "--graph", GRAPH, code=5).stderr
    assert ask(semink, "<urn:a> ?p ?x") == ["kept"]


def test_a_slow_server_is_given_up(semink, stand_in):
    stand_in.answer, stand_in.delay = (None, {}, b""), 0.5
    result = semink("pull", stand_in.url, "--graph", GRAPH, "--timeout", "0.1", code=5)
    assert "did not answer within 0.1 s" in result.stderr


def test_credentials_come_from_the_environment(semink, stand_in, monkeypatch):
    stand_in.answer = (403, {}, b"")
    for name, value in [("USER", "ann"), ("PASSWORD", "secret"), ("TOKEN", "t0ken")]:
        monkeypatch.setenv(f"SEMINK_SPARQL_{name}", value)
        assert value not in semink("pull", stand_in.url, "--graph", GRAPH, code=5).stderr
    assert stand_in.credentials == ["Basic YW5uOg==", "Basic YW5uOnNlY3JldA==", "Bearer t0ken"]


def test_a_digest_challenge_is_answered(semink, stand_in, monkeypatch):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def admits(credentials, path):
        said = dict(re.findall(r'(\w+)="?([^",]*)', credentials))
        nonces = [said.get(name, "") for name in ("nonce", "nc", "cnonce", "qop")]
        return said.get("response") == md5(md5("ann", "team", "secret"), *nonces, md5("GET", path))

    challenge = {"WWW-Authenticate": 'Digest realm="team", nonce="abc", qop="auth"'}
    stand_in.answer, stand_in.admits = (401, challenge, b""), admits
    monkeypatch.setenv("SEMINK_SPARQL_USER", "ann")
    for password, code in [("wrong", 5), ("secret", 0)]:
        monkeypatch.setenv("SEMINK_SPARQL_PASSWORD", password)
        semink("pull", stand_in.url, "--graph", "http://team.example/ann", code=code)


def test_unsafe_addresses_are_refused_before_anything_is_sent(stand_in, monkeypatch):
    for address in ["file:///store", "store", stand_in.url.replace("//", "//ann:secret@")]:
        with pytest.raises(UsageError):
            GraphStore.at(address, 1, {})
    monkeypatch.setattr("semink.pimo.graph_store._THIS_MACHINE", ())
    with pytest.raises(UsageError, match="only over https"):
        GraphStore.at(stand_in.url, 1, {"SEMINK_SPARQL_TOKEN": "t"})
    assert stand_in.credentials == []
