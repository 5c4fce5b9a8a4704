"""The page as people use it, in a real Chromium."""

import json
import re

import numpy as np
import pytest
from pypdf import PdfWriter

from sample_pimo.sheet import Sheet
from semink.workspace.proofread import proofread
from semink.workspace.sync import sync
from tests.papers.test_library import BEES, WASPS, paper
from tests.web.browsing import draw, fitted
from tests.web.conftest import column, document_named, key_of, note_on
from tests.web.test_pen import save, scratched_out, sent

expect = pytest.importorskip("playwright.sync_api").expect

PAPER = "annotated/Tracing Knowledge in Language Models Back to the Training Data.pdf"
MARKUP = "<img src=x onerror=alert(1)>"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose_files(page, button, *files):
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files(files)


def test_upload_a_real_paper_correct_a_note_and_find_it_by_sparql(page, data):
    page.goto("/")
    choose_files(page, "Add files", data / PAPER)
    page.locator(".tray").get_by_role("link").click()
    expect(page.locator("h1")).to_contain_text("Tracing Knowledge")
    expect(page.get_by_alt_text("Page 1", exact=True)).not_to_have_js_property("naturalWidth", 0)

    page.locator("a.note", has_text="sure").first.click()
    expect(page.get_by_role("img", name="The handwriting")).to_be_visible()
    page.keyboard.press("e")
    page.keyboard.type("compare with Ludgate\n")
    expect(page.locator(".note.open")).to_contain_text("Corrected")
    expect(page.locator(".note.open").get_by_role("link", name="Percy Ludgate")).to_be_visible()
    address = page.url

    page.get_by_role("link", name="SPARQL").click()
    page.get_by_label("Query").fill('SELECT ?n { ?n oa:hasBody/rdf:value "compare with Ludgate" }')
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("heading", name="1 row")).to_be_visible()
    page.locator("td a").click()
    expect(page).to_have_url(address)
    page.reload()
    expect(page.get_by_label("Text of the note")).to_have_value("compare with Ludgate")


def test_real_strokes_are_read_at_once_erased_undone_and_saved(page, client, real_line):
    page.goto("/pen")
    strokes = fitted(real_line, 60, 70, 26)
    draw(page, strokes)
    ink = page.locator(".surface .stroke")
    expect(ink).to_have_count(len(strokes))
    expect(page.locator(".panel .text")).to_contain_text("organizing time and work")
    expect(page.locator(".unaided")).to_contain_text(re.compile("without your graph", re.I))

    page.keyboard.press("e")
    draw(page, [[(40, 85), (150, 85)]], "mouse")
    expect(ink).not_to_have_count(len(strokes))
    page.keyboard.press("Control+z")
    expect(ink).to_have_count(len(strokes))

    page.get_by_role("link", name="Library").click()
    page.get_by_role("dialog").get_by_role("button", name="Save").click()
    expect(page.locator(".cover", has_text="Notes of")).to_contain_text("1 note")
    assert "organizing" in document_named(client, ".inkml")["notes"][0]["text"]


def test_edits_are_accepted_on_print_and_reflow_handwriting(page, client):
    page.goto(f"/pen?document={document_named(client, 'draft.pdf')['iri']}")
    press(page, "Edits")
    page.locator(".edit", has_text="Swap").get_by_role("button", name="Accept").click()
    page.locator(".edit", has_text="Delete").get_by_role("button", name="Reject").click()
    with page.expect_download() as download:
        press(page, "Text")
    text = download.value.path().read_text()
    assert "several mornings" in text and "the the silk" in text

    strokes = sent(scratched_out("the engine never reads the cards", "never"))
    page.goto(f"/pen?document={save(client, strokes).json()['iri']}")
    press(page, "Edits")
    press(page, "Accept")
    expect(page.get_by_text("No edits on this page")).to_be_visible()
    assert 0 < page.locator(".surface .stroke").count() < len(strokes) - 1


def test_find_a_document_by_sketch(page, semink, data, tmp_path):
    semink("import", data / PAPER, data / "annotated/multi_head_cl.pdf")
    page.goto("/sketch")
    # The paper has two columns, with a diagram at the top of the right one.
    x = np.linspace(70, 290, 40)
    waves = [np.c_[x, y + 9 * np.sin(x / 6)] for y in range(300, 780, 55)]
    frame = [(305, 290), (525, 290), (525, 490), (305, 490), (305, 290)]
    draw(page, [*waves, frame, [(350, 455), (415, 325), (480, 455), (350, 455)]])
    expect(page.locator(".surface [data-type=graphic]")).to_have_count(1)
    press(page, "Text")
    draw(page, [[(305, 510), (525, 770)], [(90, 70), (505, 250)]], "mouse")
    expect(page.locator(".heading p")).to_have_text("The closest of 4 pages")
    expect(page.locator(".cover").first).to_contain_text("Tracing Knowledge")

    with page.expect_download() as download:
        press(page, "Save")
    download.value.save_as(tmp_path / "sketch.json")
    found = json.loads(semink("find", "--boxes", tmp_path / "sketch.json", "--json").stdout)
    assert found["results"][0]["path"].endswith(PAPER)
    press(page, "Clear")
    expect(page.get_by_text("Draw the page that you remember")).to_be_visible()
    choose_files(page, "Load", tmp_path / "sketch.json")
    expect(page.locator(".cover").first).to_contain_text("Tracing Knowledge")

    press(page, "Layouts")
    page.locator("li", has_text="Chapter 3").get_by_role("button", name="More like this").click()
    expect(page.locator(".cover").first).to_contain_text("Chapter 3")
    expect(page.locator(".cover .block").first).to_be_visible()


def test_review_takes_one_key_a_note(page, client):
    first, second, third, *_ = client.get("/api/review?below=1").json()
    page.goto("/review?all")
    for place, keys in enumerate(["2", "\n", "emine\n", "x"], 1):
        expect(page.locator(".heading p")).to_contain_text(f"{place} of")
        page.keyboard.type(keys)
    expect(page.locator(".heading p")).to_contain_text("5 of")
    page.keyboard.press("u")
    expect(page.locator(".heading p")).to_contain_text("4 of")
    expect(page.locator(".review .column").first).to_have_attribute("aria-busy", "false")
    now = [
        client.get(f"/api/notes/{key_of(n['iri'])}").json()["note"] for n in (first, second, third)
    ]
    assert [(note["status"], note["text"]) for note in now] == [
        ("corrected", first["alternatives"][0]),
        ("confirmed", second["text"]),
        ("corrected", "mine"),
    ]
    settled = 'SELECT ?n { ?n semink:status ?s FILTER(?s IN ("corrected", "confirmed")) }'
    assert len(column(client, settled)) == 3


def test_review_takes_keys_that_come_before_the_server_answers(page, client):
    notes = client.get("/api/review?below=1").json()[:4]
    held = []
    page.route(
        "**/api/notes/*",
        lambda call: held.append(call) if call.request.method == "PUT" else call.continue_(),
    )
    page.goto("/review?all")
    expect(page.locator(".heading p")).to_contain_text("1 of")
    page.keyboard.type("\nxuemine\ns\n")
    expect(page.locator(".heading p")).to_contain_text("5 of")
    (first,) = held  # the others wait for it, or an undo could overtake what it takes back
    first.continue_()
    page.unroute("**/api/notes/*")
    expect(page.locator(".review .column").first).to_have_attribute("aria-busy", "false")
    now = [client.get(f"/api/notes/{key_of(note['iri'])}").json()["note"] for note in notes]
    assert [note["status"] for note in now] == [
        "confirmed",
        "corrected",
        "unconfirmed",
        "confirmed",
    ]
    assert now[1]["text"] == "mine"


def test_review_asks_again_for_a_note_that_was_not_saved(page, client):
    notes = client.get("/api/review?below=1").json()
    page.route(
        "**/api/notes/*",
        lambda call: (
            call.fulfill(status=507, body="the disk is full")
            if call.request.method == "PUT"
            else call.continue_()
        ),
    )
    page.goto("/review?all")
    expect(page.locator(".heading p")).to_contain_text("1 of")
    page.keyboard.type("\n")
    expect(page.locator("#messages")).to_contain_text("the disk is full")
    page.keyboard.type("s" * (len(notes) - 1))
    expect(page.locator("button.reading").first).to_contain_text(notes[0]["text"])


def test_the_page_follows_the_command_line_and_keeps_text_as_text(page, client, semink, tmp_path):
    sheet = Sheet(MARKUP)
    sheet.print(f"A needle {MARKUP} here.")
    sheet.highlight("needle", f"Topic: {MARKUP}")
    sheet.save(tmp_path / f"{MARKUP}.pdf")
    page.goto("/")
    expect(page.locator(".cover")).to_have_count(2)
    semink("sync", tmp_path / f"{MARKUP}.pdf")
    page.locator(".cover", has_text=MARKUP).click()
    expect(page.locator("a.note")).to_contain_text(MARKUP)
    for path in ("/?q=needle", "/things", "/query"):
        page.goto(path)
        expect(page.locator("main")).to_contain_text(MARKUP)
        expect(page.locator("img[onerror]")).to_have_count(0)

    note = note_on(client, "silk loom")
    page.goto(f"/notes/{key_of(note['iri'])}")
    expect(page.locator(".origin").first).to_contain_text("Joseph Marie Jacquard")
    semink("correct", note["iri"], MARKUP)
    expect(page.get_by_label("Text of the note")).to_have_value(MARKUP)


def test_every_view_is_reached_by_keys_and_fits_a_tablet(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    page.goto("/notes/gone")
    expect(page.get_by_text("This is not in the workspace")).to_be_visible()
    views = {"l": "Library", "r": "Review", "p": "Pen", "t": "Ada", "s": "Sketch", "q": "SPARQL"}
    for key, title in views.items():
        page.keyboard.type(f"g{key}")
        expect(page).to_have_title(re.compile(title))
        expect(page.get_by_text("Loading…")).to_have_count(0)
        assert page.locator(".view").evaluate("(view) => view.scrollWidth") == 768
    page.keyboard.type("gd")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")


def test_a_stray_note_is_hidden_and_brought_back(page, client):
    note = note_on(client, "Bernoulli")
    page.goto(f"/notes/{key_of(note['iri'])}")
    press(page, "This is not a note")
    expect(page.locator(".notes")).not_to_contain_text("Bernoulli")
    assert client.get("/api/documents").json()["hidden"] == 1
    press(page, "Undo")
    expect(page.locator(".notes")).to_contain_text("Bernoulli")


def test_related_works_the_map_and_a_rejected_fact(page, client, store, tmp_path):
    paper(tmp_path / "in/bees.pdf", BEES, "Mara Voss, Tomas Ekdal", ["Bees are fast."])
    paper(tmp_path / "in/wasps.pdf", WASPS, "Kei Oda", ["So."], [f"[1] M. Voss. {BEES}. 2020."])
    sync(store, tmp_path / "in")
    page.goto("/map")
    expect(page.locator("path.cites")).to_have_count(1)
    page.locator(".graph a", has_text="Wasps").locator("circle").click()
    press(page, "Related")
    expect(page.locator(".related li")).to_contain_text([f"{BEES}Cited here"])
    press(page, "Facts")
    page.locator("li", has_text="Cites").get_by_role("button", name="Reject").click()
    expect(page.get_by_role("button", name="Accept again")).to_be_visible()
    assert client.get("/api/map").json()["links"] == []


def test_doubtful_edits_are_decided_by_key_and_every_output_follows(
    page, client, store, data, tmp_path
):
    writer = PdfWriter()
    writer.append(next((data / "proofs").glob("*.pdf")), pages=(0, 2))
    writer.write(tmp_path / "chapter.pdf")
    key = key_of(sync(store, tmp_path / "chapter.pdf").documents[0].iri)
    page.goto(f"/documents/{key}")
    page.get_by_role("link", name="Edits").click()
    expect(page.get_by_label("The new text")).to_be_visible()
    picture = page.get_by_label("The marked page").locator("image").get_attribute("href")
    assert page.request.get(picture).ok
    page.keyboard.press("e")
    page.keyboard.type("zebra\n")
    expect(page.locator("li.edit ins", has_text="zebra")).to_be_visible()
    with page.expect_download() as download:
        press(page, "Text")
    assert "zebra" in download.value.path().read_text().lower()
    assert "zebra" in proofread(store, tmp_path / "chapter.pdf").proof.text.lower()
