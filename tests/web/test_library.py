import io
import shutil
import signal
import socket
import subprocess
import sys

import httpx
import pytest
from PIL import Image

from tests.web.conftest import column, document_named, key_of, note_on

XOURNAL = b"""<xournal><page width="595" height="842">
<background type="pdf" domain="absolute" filename="/elsewhere/under.pdf" pageno="1"/>
<layer><stroke tool="pen" color="blue" width="1">50 50 60 90 70 50</stroke></layer>
</page></xournal>"""


def upload(client, **files):
    named = [("files", (name.replace("_", "."), data)) for name, data in files.items()]
    return {each["name"]: each for each in client.post("/api/uploads", files=named).json()}


def test_serve_prints_its_url_and_stops_quietly(store):
    command = [sys.executable, "-m", "semink", "serve", "--port", "0", "--workspace", store.folder]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            url = run.stdout.readline().strip()
            assert url.startswith("http://127.0.0.1:")
            assert "<title>semink" in httpx.get(url, timeout=60, trust_env=False).text
        finally:
            run.send_signal(signal.SIGINT)
        assert "Traceback" not in run.stderr.read()
    assert run.returncode == 0


def test_a_port_that_is_taken_is_named(semink):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} is taken" in semink("serve", "--port", port, code=2).stderr


def test_the_server_and_the_command_line_see_each_others_changes(client, semink):
    note, before = note_on(client, "silk loom"), client.get("/api/version").json()
    semink("correct", note["iri"], "from the terminal")
    assert client.get("/api/version").json() != before
    assert note_on(client, "silk loom")["text"] == "from the terminal"

    address = f"/api/notes/{key_of(note['iri'])}"
    client.put(address, json={"text": "ask Somerville"})
    assert "ask Somerville" in semink("notes", "--json").stdout
    assert [link["label"] for link in client.get(address).json()["links"]] == ["Mary Somerville"]
    assert client.put(address, json={"text": None}).json()["text"] == note["text"]
    assert client.get("/api/review/count").json() == len(client.get("/api/review").json())


def test_a_word_is_traced_through_the_graph(visitor):
    key = key_of(note_on(visitor, "silk loom")["iri"])
    origin = visitor.get(f"/api/notes/{key}/origins").json()[0]
    way = [hop["label"] for hop in origin["hops"]][-3:]
    assert origin["word"] == "Vaucanson"
    assert way == ["Analytical Engine", "Joseph Marie Jacquard", "Jacques de Vaucanson"]


def test_each_depth_adds_a_ring_of_words(visitor):
    rings = visitor.get("/api/words", params={"about": "Percy Ludgate", "depth": 2}).json()
    assert [ring["distance"] for ring in rings] == [0, 1, 2]
    assert "Dublin" in rings[0]["heaviest"] and "his" not in rings[0]["heaviest"]
    assert "Jacquard" in rings[2]["heaviest"]


def test_a_page_is_drawn_once_until_its_file_changes(visitor):
    pages = f"/api/documents/{key_of(document_named(visitor, 'paper.pdf')['iri'])}/pages"
    answer = visitor.get(f"{pages}/1?width=300")
    picture = Image.open(io.BytesIO(answer.content))
    assert picture.width == 300 and picture.convert("L").getextrema()[0] < 128
    known = {"If-None-Match": answer.headers["etag"]}
    assert visitor.get(f"{pages}/1?width=300", headers=known).status_code == 304
    assert "has no page 2" in visitor.get(f"{pages}/2").text


def test_a_document_whose_file_is_gone_keeps_its_notes_and_its_text(
    client, semink, sample, tmp_path
):
    semink("forget", sample / "paper.pdf")
    semink("sync", shutil.copy(sample / "paper.pdf", tmp_path / "mine.pdf"))
    before = document_named(client, "mine.pdf")
    with (tmp_path / "mine.pdf").open("ab") as file:
        file.write(b"\n")
    assert "has changed" in document_named(client, "mine.pdf")["warnings"][0]
    (tmp_path / "mine.pdf").unlink()
    after = document_named(client, "mine.pdf")
    assert after["notes"] == before["notes"] != []
    assert "silk loom" in after["pages"][0]["text"]
    assert "No such file" in after["warnings"][0]


def test_uploads_are_imported_or_synced_and_a_bad_one_is_not_kept(client, store):
    card = b"BEGIN:VCARD\nVERSION:3.0\nFN:Grace Hopper\nN:Hopper;Grace\nEND:VCARD\n"
    received = upload(client, people_VCF=card, bad_pdf=b"no", empty_ttl=b"<")
    assert {name: each["state"] for name, each in received.items()} == {
        "people.VCF": "imported",
        "bad.pdf": "failed",
        "empty.ttl": "failed",
    }
    assert "named as a PDF" in received["bad.pdf"]["problems"][0]
    assert [file.name for file in store.folder.glob("files/uploads/*/*")] == ["people.VCF"]
    assert client.get("/api/things?containing=hopper").json()[0]["label"] == "Grace Hopper"


def test_two_uploads_of_one_name_are_both_kept(client):
    for number in (1, 2, 2):
        upload(client, graph_ttl=f"<a:a> <a:b> {number} .".encode())
    assert column(client, "SELECT ?n { GRAPH ?g { <a:a> <a:b> ?n } } ORDER BY ?n") == ["1", "2"]


def test_ink_that_is_uploaded_with_its_pdf_is_one_document(client, sample):
    received = upload(client, ink_xopp=XOURNAL, under_pdf=(sample / "draft.pdf").read_bytes())
    assert [(name, each["problems"]) for name, each in received.items()] == [("ink.xopp", [])]


def test_forgetting_drops_corrections_only_if_told_to(client, sample):
    note = note_on(client, "silk loom")
    client.put(f"/api/notes/{key_of(note['iri'])}", json={"text": "mine"})
    address = f"/api/documents/{key_of(note['document'])}"
    assert "1 of your corrections" in client.delete(address).text
    assert client.delete(f"{address}?drop_corrections=true").status_code == 200
    assert client.get(address).status_code == 404
    assert (sample / "paper.pdf").exists()


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("GET", "/api/notes/%20<>", None, 404),
        ("GET", "/api/thing?iri=nobody", None, 400),
        ("GET", "/api/words?about=Turin&depth=-1", None, 400),
        ("GET", "/api/review?below=nan", None, 400),
        ("PUT", "/api/notes/ab", "{", 400),
        ("PUT", "/api/notes/ab", '{"text": "\\ud800"}', 400),
        ("POST", "/api/find", '{"blocks": [{"type": "text", "box": [0, 0, 2, NaN]}]}', 400),
        ("POST", "/api/pen/notes", '{"strokes": [{"points": [[NaN, 1]]}]}', 400),
        ("POST", "/api/pen/notes", '{"strokes": [{"points": []}]}', 400),
        ("POST", "/api/pen/notes", '{"strokes": [], "page": 0}', 400),
    ],
)
def test_a_bad_request_gets_a_sentence(visitor, method, path, body, status):
    answer = visitor.request(
        method, path, content=body, headers={"Content-Type": "application/json"}
    )
    assert (answer.status_code, answer.headers["content-type"][:10]) == (status, "text/plain")
