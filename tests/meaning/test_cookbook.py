import pytest

from semink.workspace.cookbook import recipe, recipes
from semink.workspace.query import query
from semink.workspace.store import WorkspaceStore

SKETCH, LETTERS = "Sketch of the Engine", "Letters on Weaving"
ANSWERS = {
    "open-questions": [(SKETCH, "1", "Did Menabrea say so?")],
    "on-their-papers": [
        (LETTERS, "1", "Todo time it #done"),
        (LETTERS, "1", "Which silk?"),
        (SKETCH, "1", "Did Menabrea say so?"),
        (SKETCH, "2", "* key claim"),
        (SKETCH, "2", "Memory, as Gödel knew #design"),
        (SKETCH, "2", "Todo ask Menabrea"),
        (SKETCH, "2", "Why a mill? #answered"),
    ],
    "tasks": [("ask Menabrea", SKETCH, "2")],
    "starred": [(SKETCH, "2", "originates nothing", "* key claim")],
    "tagged": [(SKETCH, "2", "Memory, as Gödel knew #design", "the store")],
    "naming": [(SKETCH, "1", "Did Menabrea say so?"), (SKETCH, "2", "Todo ask Menabrea")],
    "most-named": [("Luigi Menabrea", "2"), ("Ada Lovelace", "1"), ("Charles Babbage", "1")],
    "reading-list": [("Passages of a Life", "1864"), ("Tables of Logarithms", None)],
    "by-month": [("2024-01", "1", "2"), ("2024-03", "1", "1"), ("undated", "2", "6")],
    "questions-on-cited": [],  # tests/papers has a library with citations
    "cited-unmarked": [],
    "provenance": [
        (SKETCH, "YEAR", "1843", "1", "typed"),
        (SKETCH, "author", "Ada Lovelace", "1", "typed"),
        (SKETCH, "author", "Charles Babbage", "1", "typed"),
    ],
}


@pytest.mark.parametrize("name", [each.name for each in recipes()])
def test_answers(pending, name):
    rows = query(WorkspaceStore(pending / "workspace"), recipe(name).sparql).rows
    assert [tuple(cell and cell.value for cell in row) for row in rows] == ANSWERS[name]


def test_the_command(semink):
    assert all(name in semink("cookbook").stdout for name in ANSWERS)
    assert semink("cookbook", "tasks").stdout == recipe("tasks").sparql
    assert "open-questions" in semink("cookbook", "soup", code=2).stderr
