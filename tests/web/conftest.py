import json
import lzma
import shutil
import threading
from contextlib import contextmanager
from itertools import islice

import httpx
import pytest

from semink.bundled import SAMPLE_PIMO
from semink.web.server import Server
from semink.workspace.importing import import_paths
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from tests.conftest import skip_or_fail
from tests.web.browsing import chromium, launch

PATIENCE_SECONDS = 90  # for a busy machine; nothing waits this long unless it fails


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """A copy of the sample's files, beside a workspace that has them filed."""
    folder = tmp_path_factory.mktemp("sample")
    for name in ("pimo.ttl", "paper.pdf", "draft.pdf"):
        shutil.copy(SAMPLE_PIMO / name, folder)
    store = WorkspaceStore(folder / "workspace")
    import_paths(store, folder / "pimo.ttl")
    assert not sync(store, [folder / "paper.pdf", folder / "draft.pdf"]).failures
    return folder


@pytest.fixture
def store(sample, tmp_path):
    """The workspace of the `semink` fixture too, holding the sample."""
    shutil.copytree(sample / "workspace" / "sources", tmp_path / "workspace" / "sources")
    return WorkspaceStore(tmp_path / "workspace")


@contextmanager
def serving(store, host="127.0.0.1", query_seconds=PATIENCE_SECONDS):
    server = Server(store, host, 0, query_seconds)
    thread = threading.Thread(target=server.run)
    thread.start()
    address = f"http://127.0.0.1:{server.port}"
    try:
        with httpx.Client(base_url=address, timeout=PATIENCE_SECONDS, trust_env=False) as client:
            yield server, client
    finally:
        server.stop()
        thread.join()


@pytest.fixture
def client(store):
    with serving(store) as (_, client):
        yield client


@pytest.fixture(scope="session")
def visitor(sample):
    """A client for tests that change nothing."""
    with serving(WorkspaceStore(sample / "workspace")) as (_, client):
        yield client


@pytest.fixture(scope="module")
def browser():
    if not chromium():
        skip_or_fail("no chromium on PATH; install Debian's package chromium")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright, launch(playwright) as browser:
        yield browser


@pytest.fixture
def page(browser, client):
    """Fails its test on an error in a script, a breach of the policy or a request elsewhere."""
    base, faults = str(client.base_url), []
    with browser.new_context(base_url=base, viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        page.on("request", lambda call: base in call.url or faults.append(call.url))
        yield page
    assert not faults


@pytest.fixture(scope="session")
def real_line(data):
    """The strokes of a line from UNIPEN, which the model may have been trained on."""
    with lzma.open(data / "handwriting" / "unipen-texts.jsonl.xz") as rows:
        found = (row for row in map(json.loads, islice(rows, 400)))
        return next(r["strokes"] for r in found if r["text"] == "and organizing time and work.")


def key_of(iri):
    return iri.rpartition(":")[2]


def document_named(client, name):
    listed = client.get("/api/documents").json()["documents"]
    (iri,) = (each["iri"] for each in listed if each["path"].endswith(name))
    return client.get(f"/api/documents/{key_of(iri)}").json()


def note_on(client, quote):
    """A note of the sample paper, by its passage: how the ink is read depends on the model."""
    notes = document_named(client, "paper.pdf")["notes"]
    return next(note for note in notes if quote in (note["quote"] or ""))


def column(client, sparql):
    rows = client.get("/sparql", params={"query": sparql}).json()["results"]["bindings"]
    return [term["value"] for row in rows for term in row.values()]
