import json
import shutil

import pytest

from semink.formats.inkml.writer import write_inkml
from semink.formats.reading import read_document
from tests.conftest import ROOT
from tests.proofread.pages import Writing, inked, line

EDITS = """SELECT ?action ?old WHERE {
    ?edit oa:motivatedBy oa:editing ; semink:action ?action ;
        oa:hasTarget/oa:hasSelector/oa:exact ?old } ORDER BY ?action"""


@pytest.fixture
def draft(tmp_path, monkeypatch):
    for name in ("draft.pdf", "draft.tex"):
        shutil.copy(ROOT / "sample_pimo" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "draft.tex"


@pytest.fixture
def notes(tmp_path, monkeypatch):
    writing = Writing("we never saw those green horses")
    x0, x1 = writing.span("never")
    strike = line((x0 - 2, 96), (x1 + 2, 94))
    files = {"first": writing.strokes, "later": [strike], "both": [*writing.strokes, strike]}
    for name, strokes in files.items():
        (tmp_path / f"{name}.inkml").write_bytes(write_inkml(inked(strokes).pages))
    monkeypatch.chdir(tmp_path)


def test_edits_are_printed_and_filed_once_and_outlive_a_sync(semink, draft):
    semink("proofread", "draft.pdf")
    result = json.loads(semink("proofread", "draft.pdf", "--json").stdout)
    assert [(e["page"], e["action"], e["old"], e["new"], e["after"]) for e in result["edits"]] == [
        (1, "delete", "the", "", "the"),
        (1, "replace", "astrologer", "astronomer", "the"),
        (1, "swap", "mornings several", "several mornings", "for"),
        (1, "insert", "", "of", "account"),
    ]
    assert "printed account of the engine." in result["text"]
    semink("sync", "draft.pdf")
    rows = json.loads(semink("query", EDITS, "--format", "json").stdout)["results"]["bindings"]
    assert [row["old"]["value"] for row in rows] == ["the", "", "astrologer", "mornings several"]


def test_only_apply_changes_the_source_and_only_once(semink, draft):
    original = draft.read_text()
    patch = semink("proofread", "draft.pdf", "--source", "draft.tex").stdout
    assert "+His host was the \\emph{astronomer} Giovanni" in patch
    assert draft.read_text() == original
    semink("proofread", "draft.pdf", "--source", "draft.tex", "--apply")
    changed = draft.read_text()
    again = semink("proofread", "draft.pdf", "--source", "draft.tex", "--apply", "--json")
    assert "account of the engine" in changed == draft.read_text()
    assert draft.with_name("draft.tex.bak").read_text() == original
    assert len(json.loads(again.stdout)["unplaced"]) == 4


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--apply"], "--source"), (["-o", "draft.pdf"], "is an input"), (["-o", "a.odt"], ".docx")],
)
def test_wrong_requests_are_refused(semink, draft, options, message):
    assert message in semink("proofread", "draft.pdf", *options, code=2).stderr


def test_handwriting_is_sent_to_tidy(semink, notes):
    assert "semink tidy" in semink("proofread", "both.inkml", code=3).stderr


@pytest.mark.parametrize("name", ["out.inkml", "out.PDF"])
def test_tidy_lays_a_second_file_over_and_writes_ink(semink, notes, tmp_path, name):
    run = semink("tidy", "first.inkml", "--corrections", "later.inkml", "-o", name, "--json")
    result = json.loads(run.stdout)
    assert [edit["action"] for edit in result["edits"]] == ["delete"]
    assert result["text"] == "we saw those green horses" == semink("tidy", name).stdout.strip()
    old, new = (read_document(tmp_path / file).pages[0].strokes for file in ("first.inkml", name))
    assert len(old) - len(new) == len("never")


def test_sync_leaves_a_struck_word_out(semink, notes):
    (document,) = json.loads(semink("sync", "both.inkml", "--json").stdout)["documents"]
    assert [note["text"] for note in document["annotations"]] == ["we saw those green horses"]
