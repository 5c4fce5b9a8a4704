import shutil

import pytest

from semink.workspace.importing import import_paths
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from tests.meaning.desk import HEAD, Desk
from tests.meaning.papers import Marked, write_paper

GRAPH = """
:book a pimo:Project ; nao:prefLabel "Engines book" ; pimo:hasPart :chapter .
:chapter a pimo:Project ; nao:prefLabel "Loom chapter" .
:ada a pimo:Person ; nao:prefLabel "Ada Lovelace" .
:luigi a pimo:Person ; nao:prefLabel "Luigi Menabrea" .
"""
BIBLIOGRAPHY = """
@article{letters, title = {Letters on Weaving}, author = {Lovelace, Ada}, year = 1844,
         file = {letters.pdf}}
@book{passages, title = {Passages of a Life}, author = {Babbage, Charles}, year = 1864}
"""
SKETCH = [
    "Sketch of the Engine\nAda Lovelace, Charles Babbage\nLondon, 1843\nThe engine weaves patterns",
    "Numbers rest in the store\nThe mill works on punched cards\nIt originates nothing",
]
SKETCH_MARKS = [
    Marked("Ada Lovelace, Charles Babbage", "author"),
    Marked("1843", "YEAR"),
    Marked("weaves patterns", "Did Menabrea say so?", "ff6666", "20240105"),
    Marked("the store", "Memory, as Gödel knew #design", date="20240131"),
    Marked("The mill", "Why a mill? #answered", date="20240301"),
    Marked("punched cards", "Todo ask Menabrea"),
    Marked("originates nothing", "* key claim"),
]
LETTERS = ["Letters on Weaving\nSilk is woven from punched cards\nThe loom is slow"]
LETTERS_MARKS = [Marked("Silk", "Which silk?"), Marked("The loom", "Todo time it #done")]


@pytest.fixture
def desk(tmp_path):
    """The workspace that the `semink` fixture's commands use."""
    return Desk(tmp_path / "workspace")


@pytest.fixture(scope="session")
def pending(tmp_path_factory):
    """A folder of papers and imports, with the workspace that was filled from them."""
    folder = tmp_path_factory.mktemp("shelf")
    store = WorkspaceStore(folder / "workspace")
    (folder / "pimo.ttl").write_text(HEAD + GRAPH)
    (folder / "library.bib").write_text(BIBLIOGRAPHY)
    (folder / "diary.md").write_text("Saw the mill at Turin today.")
    write_paper(folder / "letters.pdf", LETTERS, LETTERS_MARKS)
    write_paper(folder / "sketch.pdf", SKETCH, SKETCH_MARKS)
    write_paper(folder / "tables.pdf", ["Tables of Logarithms\nNo cards were punched"])
    import_paths(store, [folder / name for name in ("pimo.ttl", "library.bib", "diary.md")])
    assert not sync(store, folder / "sketch.pdf", about="Engines book").failures
    assert not sync(store, folder / "letters.pdf").failures
    assert not sync(store, folder / "tables.pdf", about="Loom chapter").failures
    return folder


@pytest.fixture
def library(pending, tmp_path):
    """A copy of the shelf's workspace, for the `semink` fixture's commands."""
    shutil.copytree(pending / "workspace", tmp_path / "workspace")
    return Desk(tmp_path / "workspace")
