import csv
import io
import json
import shutil

import networkx as nx
import pypdfium2
import pytest
import rdflib
from rdflib.compare import isomorphic

from semink.bundled import SAMPLE_PIMO
from tests.importers.helpers import card, paper

OA = rdflib.Namespace("http://www.w3.org/ns/oa#")
NOTES = {1: '=HYPERLINK("x") <b>&', 2: "ask Åsa Berg", 3: "1-2"}


@pytest.fixture
def filled(semink, tmp_path):
    (tmp_path / "a.vcf").write_text(card("FN:Åsa Berg"), encoding="utf-8")
    (tmp_path / "a.bib").write_text("@misc{a, title={On fens}, author={A. Berg}, file={p.pdf}}")
    lines = ["On fens", "Fens are wet.", "Bogs are acid.", "Peat is slow."]
    paper(tmp_path / "p.pdf", lines, NOTES)
    semink("import", tmp_path / "a.vcf", tmp_path / "a.bib")
    semink("sync", tmp_path / "p.pdf")
    return semink


def bodies(graph):
    return {str(text) for text in graph.objects(None, OA.hasBody / rdflib.RDF.value)}


def test_turtle_holds_the_notes_and_comes_back_the_same(filled, tmp_path):
    graph = rdflib.Graph().parse(data=filled("export", "--format", "turtle").stdout)
    assert bodies(graph) == set(NOTES.values())
    filled("export", "-o", tmp_path / "all.ttl")
    assert isomorphic(graph, rdflib.Graph().parse(tmp_path / "all.ttl"))


def test_nquads_give_the_same_graph_in_an_empty_workspace(filled, tmp_path):
    filled("export", "-o", tmp_path / "all.nq")
    filled("import", tmp_path / "all.nq", "--workspace", tmp_path / "other")
    again = filled("export", "--format", "nquads", "--workspace", tmp_path / "other").stdout
    assert "Fens are wet." in again
    assert again == (tmp_path / "all.nq").read_text(encoding="utf-8")


def test_jsonld_means_web_annotations_under_the_standards_context(filled, data):
    collection = json.loads(filled("export", "--format", "jsonld").stdout)
    assert collection["@context"][0] == "http://www.w3.org/ns/anno.jsonld"
    context = json.loads((data / "vocabularies/web-annotation/anno.jsonld").read_text())
    collection["@context"][0] = context["@context"] | {"id": "@id", "type": "@type"}
    graph = rdflib.Graph().parse(data=json.dumps(collection), format="json-ld")
    assert bodies(graph) == set(NOTES.values())
    quotes = graph.objects(None, OA.hasTarget / OA.hasSelector / OA.exact)
    assert set(map(str, quotes)) == {"Fens are wet.", "Bogs are acid.", "Peat is slow."}
    linked = graph.objects(None, OA.hasBody / OA.hasSource)
    assert list(map(str, linked)) == ["urn:semink:person:asa-berg"]


def test_csv_cells_stay_text(filled):
    text = filled("export", "--format", "csv", "On fens").stdout.removeprefix("\ufeff")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["text"] for row in rows] == [f"'{NOTES[1]}", NOTES[2], "'1-2"]
    assert (rows[1]["page"], rows[1]["links"]) == ("1", "Åsa Berg")


def test_graphml_links_a_note_to_its_person(filled):
    network = nx.parse_graphml(filled("export", "--format", "graphml").stdout)
    labels = nx.get_node_attributes(network, "label")
    assert NOTES[1] in labels.values()
    assert (NOTES[2], "Åsa Berg") in {(labels[a], labels[b]) for a, b in network.edges()}


@pytest.mark.parametrize("format", ["turtle", "nquads", "jsonld", "csv", "graphml"])
def test_an_empty_workspace_exports(semink, format):
    assert "urn:semink:annotation" not in semink("export", "--format", format).stdout


def test_mistakes_are_named_and_no_file_of_the_users_is_overwritten(filled, tmp_path):
    pdf = tmp_path / "p.pdf"
    before = pdf.read_bytes()
    assert "choose another" in filled("export", pdf, "-o", pdf, code=2).stderr
    assert pdf.read_bytes() == before
    assert "--output" in filled("export", "--format", "markdown", code=2).stderr
    assert "whole graph" in filled("export", pdf, code=2).stderr
    assert "not a synced" in filled("export", "--format", "csv", "Åsa Berg", code=2).stderr
    assert "cannot be written" in filled("export", "-o", tmp_path / "no" / "a.ttl", code=3).stderr


def test_a_viewer_finds_handwriting_in_the_copy(semink, tmp_path):
    pdf = shutil.copy(SAMPLE_PIMO / "paper.pdf", tmp_path)
    (synced,) = json.loads(semink("sync", pdf, "--json").stdout)["documents"]
    note = next(note for note in synced["annotations"] if note["handwritten"])
    semink("correct", note["iri"], "zebra crossing")
    semink("export", pdf, "-o", tmp_path / "copy.pdf")
    with pypdfium2.PdfDocument(tmp_path / "copy.pdf") as copy:
        assert copy[note["page"] - 1].get_textpage().search("zebra crossing").get_next()
