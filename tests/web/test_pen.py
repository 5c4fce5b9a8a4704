import json

import numpy as np
import pytest

from sample_pimo.pen import Pen
from sample_pimo.sheet import Sheet
from semink.ink.box import Box
from tests.web.conftest import column, document_named, key_of


def sent(strokes):
    return [{"points": np.asarray(points).tolist()} for points in strokes]


def save(client, strokes, document=None, page=1, **rest):
    place = {"page": page} | ({"document": document} if document else {})
    revision = client.get("/api/pen", params=place).json()["revision"]
    return client.put("/api/pen", json={**place, "strokes": strokes, "revision": revision, **rest})


def scratched_out(text, word):
    """A line of synthetic writing with a zigzag over one word."""
    pen, x, strokes = Pen(seed=4), 60, []
    for each in text.split():
        written = pen.write(each, x, 120, 9)
        box = Box.around(np.concatenate(written))
        strokes, x = strokes + written, box.x1 + 14
        if each == word:
            turns = np.linspace(box.x0, box.x1, 14)
            scratch = np.array([(at, (108, 123)[n % 2]) for n, at in enumerate(turns)])
    return [*strokes, scratch]


@pytest.fixture
def clean(semink, store, tmp_path):
    """A synced PDF with no marks, and the sheet that it was printed from."""
    sheet = Sheet("On looms")
    sheet.print("The cards of a loom are laced into a very long chain.", size=12, leading=26)
    sheet.save(tmp_path / "clean.pdf")
    synced = json.loads(semink("sync", tmp_path / "clean.pdf", "--json").stdout)
    return synced["documents"][0]["iri"], sheet


def test_ink_is_read_with_and_without_the_graph(client, semink, tmp_path):
    ink = {"strokes": sent(Pen(seed=2, unsteadiness=0.075).write("see Kvorbjelsk", 60, 90, 9))}
    (before,) = client.post("/api/pen/notes", json=ink).json()
    (tmp_path / "more.ttl").write_text(
        '<a:k> <http://xmlns.com/foaf/0.1/name> "Kv\\u00f6rbjelsk" .'
    )
    semink("import", tmp_path / "more.ttl")
    (after,) = client.post("/api/pen/notes", json=ink).json()
    assert after["reading"]["text"].endswith("Kvörbjelsk")  # only the graph knows of the dots
    assert "ö" not in before["reading"]["text"] + after["without_graph"]


def test_a_blank_page_is_a_source_that_grows_and_keeps_its_corrections(client, semink, store):
    first = sent(Pen(seed=1).write("ask Somerville", 60, 90, 9))
    saved = save(client, first, title="Ideas <&>").json()
    iri, (note,) = saved["iri"], saved["annotations"]
    assert note["links"] == ["https://example.org/engines/somerville"]
    semink("correct", note["iri"], "ask Mary")

    again = save(client, sent(Pen(seed=1).write("second page", 60, 90, 9)), iri, page=2).json()
    assert (again["iri"], again["title"]) == (iri, "Ideas <&>")
    assert again["annotations"][0]["text"] == "ask Mary"
    assert len(client.get("/api/pen", params={"document": iri}).json()["strokes"]) == len(first)
    resynced = json.loads(semink("sync", store.folder / "files", "--json").stdout)["documents"]
    assert [(each["iri"], len(each["annotations"])) for each in resynced] == [(iri, 2)]
    semink("check")


def test_a_stale_window_cannot_overwrite_a_page(client):
    iri = save(client, sent([[(50, 50), (90, 90)]])).json()["iri"]
    stale = client.get("/api/pen", params={"document": iri}).json()["revision"]
    save(client, sent([[(50, 50), (90, 90)], [(10, 10), (20, 20)]]), iri)
    refused = client.put("/api/pen", json={"document": iri, "strokes": [], "revision": stale})
    assert "another window" in refused.text
    assert len(client.get("/api/pen", params={"document": iri}).json()["strokes"]) == 2


def test_ink_on_a_clean_pdf_becomes_its_notes_and_the_file_is_unchanged(client, clean, tmp_path):
    (iri, sheet), before = clean, (tmp_path / "clean.pdf").read_bytes()
    box = Box.union(sheet.find("long chain"))
    saved = save(client, sent([[(box.x0, box.y1 + 1), (box.x1, box.y1 + 1)]]), iri).json()
    assert saved["iri"] == iri
    assert [(each["mark"], each["quote"]) for each in saved["annotations"]] == [
        ("underline", "long chain.")
    ]
    assert (tmp_path / "clean.pdf").read_bytes() == before
    (tmp_path / "clean.pdf").unlink()
    assert client.get("/api/pen", params={"document": iri}).json()["has_print"]
    assert save(client, [], iri).json()["annotations"] == []


def test_ink_on_a_marked_pdf_leaves_its_notes_alone(client):
    paper = document_named(client, "paper.pdf")
    strokes = sent(Pen(seed=1).write("see Ludgate", 470, 230, 6))
    layer = save(client, strokes, paper["iri"]).json()
    after = document_named(client, "paper.pdf")
    assert after["notes"] == paper["notes"]
    assert [each["iri"] for each in after["companions"]] == [layer["iri"]]
    assert column(client, f"SELECT ?thing {{ <{layer['iri']}> semink:mentions ?thing }}") == [
        "https://example.org/engines/ludgate"
    ]
    reopened = client.get("/api/pen", params={"document": paper["iri"]}).json()
    assert len(reopened["strokes"]) == len(strokes)


def test_the_pen_goes_on_in_a_copy_of_a_tablets_document(client, semink, data):
    semink("sync", data / "remarkable" / "remarks" / "rotated-90.rmn")
    original = document_named(client, ".rmn")
    sheet = client.get("/api/pen", params={"document": original["iri"]}).json()
    strokes = sheet["strokes"] + sent(Pen(seed=1).write("more", 20, 30, 6))
    copy = save(client, strokes, original["iri"]).json()["iri"]
    shown = client.get(f"/api/documents/{key_of(copy)}").json()
    assert (shown["warnings"], shown["pages"]) == ([], original["pages"])
    assert client.get("/api/pen", params={"document": copy}).json()["has_print"]


def test_only_accepted_edits_change_the_print(client, clean):
    iri, sheet = clean
    boxes = [sheet.find(word)[0] for word in ("laced", "very")]
    strikes = [np.linspace((b.x0 - 1, b.centre[1] + 1), (b.x1 + 1, b.centre[1]), 12) for b in boxes]
    ink = {"document": iri, "strokes": sent(strikes)}
    edits = client.post("/api/pen/edits", json=ink).json()["edits"]
    assert [(each["action"], each["old"]) for each in edits] == [
        ("delete", "laced"),
        ("delete", "very"),
    ]
    accepted = [[edits[1][part] for part in ("page", "start", "end")]]
    text = client.post("/api/pen/proof", json=ink | {"accepted": accepted, "format": "txt"}).text
    assert "are laced into a long chain" in text


def test_an_accepted_correction_closes_the_gap_in_the_handwriting(visitor):
    ink = {"strokes": sent(scratched_out("the engine never reads the cards", "never"))}
    assert [e["action"] for e in visitor.post("/api/pen/edits", json=ink).json()["edits"]] == [
        "delete"
    ]
    reflowed = visitor.post("/api/pen/reflow", json=ink | {"chosen": [0]}).json()["strokes"]
    right = [max(x for each in s for x, _ in each["points"]) for s in (ink["strokes"], reflowed)]
    assert right[1] < right[0] - 30
    assert visitor.post("/api/pen/edits", json={"strokes": reflowed}).json()["edits"] == []
