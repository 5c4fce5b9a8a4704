import re
import shutil

import pytest

from semink.web import guard
from semink.web.assets import STATIC
from tests.web.conftest import document_named, key_of, note_on, serving

LINK = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:9"}, 200),  # as through a tunnel
        ({"Host": "[::1]:9"}, 200),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example"}, 403),
        ({"Host": "other.example@localhost"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:9", "Origin": "http://localhost:8"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "image"}, 403),
        (LINK, 403),
    ],
)
def test_only_the_page_itself_and_programs_may_read(visitor, headers, status):
    answer = visitor.get("/api/documents", headers=headers)
    assert answer.status_code == status
    assert ("Analytical" in answer.text) == (status == 200)
    assert "access-control-allow-origin" not in answer.headers


def test_another_site_may_link_to_a_note_but_not_change_it(client):
    note = note_on(client, "silk loom")
    key = key_of(note["iri"])
    assert client.get(f"/notes/{key}", headers=LINK).status_code == 200
    assert client.get("/sparql?query=ASK{}", headers=LINK).status_code == 403
    other = {"Origin": "http://other.example"}
    assert client.put(f"/api/notes/{key}", json={"text": "x"}, headers=other).status_code == 403
    assert note_on(client, "silk loom") == note


@pytest.mark.parametrize("path", ["/", "/static/js/main.js", "/api/version", "/sparql", "/nothing"])
def test_every_answer_carries_the_policy(visitor, path):
    headers = visitor.get(path).headers
    assert headers["content-security-policy"].startswith("default-src 'none'")
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["x-content-type-options"] == "nosniff"


def test_the_page_names_no_other_host_and_parses_no_markup():
    source = "".join(file.read_text("utf-8") for file in STATIC.rglob("*.*"))
    assert set(re.findall(r"https?://[^\"]+", source)) == {"http://www.w3.org/2000/svg"}
    assert not re.search("innerHTML|outerHTML|insertAdjacentHTML|<style|style=", source)


def test_beyond_loopback_everything_needs_the_token(store):
    with serving(store, "0.0.0.0") as (server, client):
        assert len(server.token) >= 22
        assert all(url.endswith(f"/?token={server.token}") for url in server.urls)
        for path in ("/", "/static/icon.svg", "/api/version", "/sparql?query=ASK{}", "/?token=é"):
            assert client.get(path).status_code == 401
        bearer = {"Authorization": f"Bearer {server.token}"}
        assert client.get("/api/version", headers=bearer).status_code == 200
        assert client.get("/api/version", headers=bearer | {"Host": "a.example"}).status_code == 403
        assert client.get(f"/api/version?token={server.token}").status_code == 200

        entry = client.get(f"/review?token={server.token}")
        assert entry.headers["location"] == f"{client.base_url}/review"
        assert "HttpOnly" in entry.headers["set-cookie"]
        assert client.get("/api/version").status_code == 200


def test_no_route_takes_a_path(visitor, sample):
    path = str(sample / "paper.pdf")
    assert visitor.get("/static/%2e%2e/app.py").status_code == 404
    assert visitor.get("/api/documents/paper.pdf/pages/1").status_code == 404
    assert visitor.delete("/api/documents/paper.pdf").status_code == 404
    assert visitor.get("/api/pen", params={"document": path}).status_code == 404
    assert visitor.post("/api/find", json={"like": path}).status_code == 400
    assert visitor.post("/api/find", json={"blocks": path}).status_code == 400


def test_a_file_that_took_a_documents_place_is_not_shown_as_it(client, semink, sample, tmp_path):
    semink("forget", sample / "paper.pdf")
    semink("sync", shutil.copy(sample / "paper.pdf", tmp_path / "mine.pdf"))
    old = key_of(document_named(client, "mine.pdf")["iri"])
    semink("sync", shutil.copy(sample / "draft.pdf", tmp_path / "mine.pdf"))
    for kind in ("page", "print", "thumbnail"):
        assert client.get(f"/api/documents/{old}/pages/1?kind={kind}").status_code == 422


@pytest.mark.parametrize(
    "name", ["../../../out.ttl", "C:\\dir\\out.ttl", "/out.ttl", "é" * 300 + ".ttl"]
)
def test_an_upload_stays_in_its_folder_whatever_its_name(client, store, name):
    (received,) = client.post(guard.UPLOADS, files={"files": (name, b"<a:a> <a:b> 1 .")}).json()
    (kept,) = store.folder.parent.rglob("*.ttl")
    assert (received["state"], kept.parent.parent) == ("imported", store.folder / "files/uploads")


@pytest.mark.parametrize("stated", [True, False])
def test_an_upload_past_the_limit_is_refused(client, store, monkeypatch, stated):
    monkeypatch.setattr(guard, "LARGEST_UPLOAD_BYTES", 1_000_000)
    call = client.build_request("POST", guard.UPLOADS, files={"files": ("a.txt", b"a" * 10**6)})
    body, kind = call.read(), {"Content-Type": call.headers["Content-Type"]}
    answer = client.post(guard.UPLOADS, content=body if stated else iter([body]), headers=kind)
    assert (answer.status_code, answer.text) == (413, "larger than the limit of 1 MB")
    assert not (store.folder / "files").exists()
