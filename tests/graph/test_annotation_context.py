"""Web Annotation JSON-LD is read without the network."""

import json

import pyoxigraph
import pytest

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.errors import LimitError
from semink.pimo.annotation_context import with_annotation_context
from semink.pimo.exporters.web_annotation import CONTEXT
from tests.graph.conftest import LINES

NOTES = "SELECT ?t { [] oa:hasBody/rdf:value ?t ; oa:hasTarget/oa:hasSelector/oa:exact [] }"


def test_exported_annotations_import_again(semink, tmp_path):
    semink("sync", write_paper(tmp_path / "a.pdf", LINES, [Typed(0, CONTEXT)]))
    semink("export", "--output", tmp_path / "notes.jsonld")
    other = ("--workspace", tmp_path / "other")
    semink("import", tmp_path / "notes.jsonld", *other)
    assert semink("query", NOTES, "--format", "csv", *other).stdout.split() == ["t", CONTEXT]
    semink("check", *other)


def test_an_unconfirmed_reading_that_comes_back_enters_no_wordlist(semink, tmp_path, reader):
    reader.text = "misread"
    semink("sync", write_paper(tmp_path / "a.pdf", LINES, [Typed(0, "trusted"), Scribble(9)]))
    semink("export", "--output", tmp_path / "notes.jsonld")
    assert "misread" in (tmp_path / "notes.jsonld").read_text()
    other = ("--workspace", tmp_path / "other")
    semink("import", tmp_path / "notes.jsonld", *other)
    words = semink("dictionary", "--static", "--format", "text", *other).stdout.split()
    assert {"trusted", "misread"}.intersection(words) == {"trusted"}


def test_each_term_means_what_the_published_context_says(data, tmp_path):
    published = json.loads((data / "vocabularies/web-annotation/anno.jsonld").read_text())
    context = published["@context"] | {"id": "@id", "type": "@type"}
    said = {key: "tagging" for key in context if key not in ("id", "type")}

    def statements(context):
        text = json.dumps({"@context": context, "id": "urn:x:a", **said})
        text = with_annotation_context(text, tmp_path)
        quads = pyoxigraph.parse(text, pyoxigraph.RdfFormat.JSON_LD, base_iri="http://x.example/")
        return {
            (quad.predicate, None if isinstance(quad.object, pyoxigraph.BlankNode) else quad.object)
            for quad in quads
        }

    assert statements(CONTEXT) == statements(context)
    assert len(statements(CONTEXT)) > 100


def test_a_context_repeated_without_end_is_refused(tmp_path):
    with pytest.raises(LimitError, match="@context"):
        with_annotation_context(json.dumps([{"@context": CONTEXT}] * 50_000), tmp_path)
