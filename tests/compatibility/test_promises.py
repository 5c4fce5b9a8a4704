"""Programs and workspaces of earlier releases keep working. Never edit what these compare with."""

import shutil
from pathlib import Path

import pyoxigraph
import pytest

from semink import Workspace
from semink.workspace.storage.folder import FORMAT
from semink.workspace.store import WorkspaceStore
from tests.compatibility.surface import PINNED, surface
from tests.web.conftest import serving

HERE = Path(__file__).parent


def test_nothing_public_has_gone_or_changed():
    assert set(PINNED.read_text().splitlines()) - surface() == set()


def test_everything_public_is_pinned():
    unpinned = surface() - set(PINNED.read_text().splitlines())
    assert unpinned == set(), "if these are meant to last: python -m tests.compatibility.surface"


@pytest.fixture(params=range(1, FORMAT + 1))
def frozen(request):
    return HERE / f"format-{request.param}"


@pytest.fixture
def old(frozen, tmp_path):
    """It has imports, a bibliography entry, typed and written notes, corrections and edits."""
    return Workspace(shutil.copytree(frozen, tmp_path / "workspace"))


def test_each_format_opens_whole(frozen, old):
    stored = {quad for file in frozen.glob("sources/*/*") for quad in pyoxigraph.parse(path=file)}
    as_stored = pyoxigraph.Store()  # which writes numbers and dates in their canonical form
    as_stored.extend(stored)
    assert len(stored) > 500
    assert set(pyoxigraph.parse(old.export("nquads"), pyoxigraph.RdfFormat.N_QUADS)) == set(
        as_stored
    )


def test_each_format_keeps_its_meaning(old, semink):
    notes = {note.text: note for note in old.notes()}
    corrected = notes["Did Mossotti ask this in Turin?"]
    assert (corrected.status, corrected.mark, corrected.page) == ("corrected", "sidebar", 1)
    assert "https://example.org/engines/mossotti" in corrected.links
    assert (notes["Author"].status, notes["Author"].quote) == ("confirmed", "Ada Lovelace")
    assert notes["Todo compare with Scheutz"].status == "unconfirmed"
    assert old.search("Mossotti").results[0].iri == corrected.iri
    assert old.query("ASK { [] oa:motivatedBy oa:editing }").boolean
    assert "Bernoulli" in [entry.word for entry in old.dictionary(about="Ada Lovelace")]
    semink("check")


def test_each_format_knows_its_paper_and_corrections_at_the_next_sync(old):
    before = next(note for note in old.notes() if note.status == "corrected")
    (paper,) = old.sync(HERE / "format-1.pdf", reread=True).documents
    assert paper.iri == before.document
    assert (before.iri, before.text) in [(note.iri, note.text) for note in paper.annotations]


def test_the_public_routes(old):
    key = old.notes()[0].iri.removeprefix("urn:semink:annotation:")
    ask = {"query": "ASK { [] a oa:Annotation }"}
    with serving(WorkspaceStore(old.folder)) as (_, client):
        assert client.get(f"/notes/{key}").status_code == 200
        assert client.get("/sparql", params=ask).json()["boolean"] is True
        assert client.post("/sparql", data=ask).json()["boolean"] is True
