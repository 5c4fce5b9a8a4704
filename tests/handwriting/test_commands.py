import json

import pytest
from PIL import Image

from sample_pimo.pen import Pen
from semink.bundled import SAMPLE_PIMO
from semink.pimo.held_out_notes import without_test_notes
from semink.pimo.wordlists import all_texts
from semink.workspace.store import WorkspaceStore

TURIN = "https://example.org/engines/turin-congress"


def write_lines(path, rows, encoding="utf-8"):
    path.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding)
    return path


def sample(name, text, **fields):
    strokes = [stroke.round(2).tolist() for stroke in Pen().write(text, 0, 20)]
    return {"id": name, "text": text, "strokes": strokes, **fields}


def rows_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def graph(semink, tmp_path):
    path = tmp_path / "graph.ttl"
    path.write_text(
        f"""@prefix nao: <http://www.semanticdesktop.org/ontologies/2007/08/15/nao#> .
        <{TURIN}> nao:prefLabel "Turin congress" ; nao:description "Mossotti met Plana there." .
        <urn:x:logic> nao:prefLabel "Logic" ; nao:description "Gödel wrote on proofs." ."""
    )
    semink("import", path)


def test_recognize_reads_each_row_with_its_own_topic(semink, graph, tmp_path):
    rows = [sample("a", "ask Godel", about="Logic"), sample("b", "ask Godel", about=TURIN)]
    path = write_lines(tmp_path / "ink.jsonl", [*rows, sample("c", "ask Godel", about="Logic")])
    found = rows_of(semink("recognize", path, "--json"))
    assert [row["id"] for row in found] == ["a", "b", "c"]
    assert ["Gödel" in row["text"] for row in found] == [True, False, True]
    assert set(found[0]) == {"id", "text", "confidence", "alternatives"}
    assert all(
        "Gödel" in row["text"] for row in rows_of(semink("recognize", path, "--static", "--json"))
    )


def test_recognize_goes_on_past_an_unknown_topic_unless_it_was_asked_for(semink, tmp_path):
    path = write_lines(tmp_path / "ink.jsonl", [sample("a", "good idea", about="urn:x:none")])
    result = semink("recognize", path, "--json")
    assert rows_of(result)[0]["text"] == "good idea"
    assert "without a wordlist" in result.stderr
    assert "Nowhere" in semink("recognize", path, "--about", "Nowhere", code=2).stderr


def test_recognize_reads_pages_and_stores_nothing(semink):
    found = rows_of(semink("recognize", SAMPLE_PIMO / "paper.pdf", "--json"))
    assert (found[0]["text"], found[0]["page"]) == ("Author", 1)
    assert (
        json.loads(semink("query", "ASK { ?s ?p ?o }", "--format", "json").stdout)["boolean"]
        is False
    )


@pytest.mark.parametrize(
    "rows",
    [
        [
            {
                "id": 7,
                "hypotheses": [
                    {"text": "by Model", "score": 0.6},
                    {"text": "by godel", "score": 0.4},
                ],
            }
        ],
        [{"id": 7, "hypotheses": [["by Model", -3.1], ["by godel", -3.5]]}],
        [{"id": 7, "text": "by Model", "score": 60}, {"id": 7, "text": "by godel", "score": 40}],
        [{"id": 7, "text": "by Model", "alternatives": ["by godel"]}],
    ],
)
def test_rerank(semink, graph, tmp_path, rows):
    path = write_lines(tmp_path / "other.jsonl", rows, "utf-16")
    (best,) = rows_of(semink("rerank", path, "--about", "Logic", "--json"))
    assert (best["id"], best["text"], best["alternatives"]) == (7, "by Gödel", ["by Model"])
    assert rows_of(semink("rerank", path, "--about", TURIN, "--json"))[0]["text"] == "by Model"
    assert rows_of(semink("rerank", path, "--weight", "0", "--json"))[0]["text"] == "by Model"


@pytest.mark.parametrize(
    "bad", [{"id": 2}, {"text": 5}, {"text": "a", "score": "high"}, {"hypotheses": 1}]
)
def test_rerank_names_the_bad_line(semink, tmp_path, bad):
    path = write_lines(tmp_path / "other.jsonl", [{"text": "fine", "score": 1}, bad])
    assert "other.jsonl, line 2" in semink("rerank", path, code=3).stderr


def test_evaluate_prints_every_trial_and_draws_them(semink, graph, tmp_path):
    rows = [sample("a", "Mossotti met there", about=TURIN), sample("b", "good idea", about=TURIN)]
    path, plot = write_lines(tmp_path / "ink.jsonl", rows), tmp_path / "plot.png"
    result = json.loads(semink("evaluate", path, "--json", "--plot", plot).stdout)
    trials = {(t["wordlist"], t["depth"], t["vocabulary"]): t for t in result["trials"]}
    assert (len(trials), result["words"]) == (13, 5)
    assert trials["dynamic", 1, "both"]["size"] == 6 < trials["static", None, "both"]["size"]
    assert trials["dynamic", 1, "both"]["scores"]["word_accuracy"] == 100
    assert trials["dynamic", 1, "personal"]["scores"]["word_accuracy"] <= 60
    assert len(Image.open(plot).getcolors(1 << 20)) > 10
    assert "depth 5" in semink("evaluate", path).stdout


def test_evaluate_hides_the_tested_notes_from_the_graph(semink, tmp_path):
    assert "review" in semink("evaluate", code=2).stderr
    (document,) = json.loads(semink("sync", SAMPLE_PIMO / "paper.pdf", "--json").stdout)[
        "documents"
    ]
    note = next(note for note in document["annotations"] if note["mark"] == "sidebar")
    semink("correct", note["iri"], "ask Zorblax #quuxtag")
    transcript = tmp_path / "transcript.txt"
    transcript.write_text("Keepsake. One, two, Frobnitz four five. Heirloom")
    semink("import", transcript)

    with WorkspaceStore(tmp_path / "workspace").reading() as graph:
        hidden = without_test_notes(graph, ["Ask zorblax #quuxtag", "one two frobnitz four five"])
        before, after = (" ".join(each.text for each in all_texts(g)) for g in (graph, hidden))
    for word in ("Zorblax", "quuxtag", "Frobnitz"):
        assert word in before
        assert word not in after
    assert all(word in after for word in ("Keepsake", "Heirloom", "Bernoulli"))
    assert json.loads(semink("evaluate", "--json", "--depth", "1").stdout)["samples"] == 1
