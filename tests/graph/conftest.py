import pytest

from semink.handwriting.reading import Reading
from semink.workspace.store import WorkspaceStore

PREFIXES = """
@prefix : <urn:x:> .
@prefix nao: <http://www.semanticdesktop.org/ontologies/2007/08/15/nao#> .
@prefix nco: <http://www.semanticdesktop.org/ontologies/2007/03/22/nco#> .
@prefix nie: <http://www.semanticdesktop.org/ontologies/2007/01/19/nie#> .
@prefix pimo: <http://www.semanticdesktop.org/ontologies/2007/11/01/pimo#> .
@prefix semink: <urn:semink:terms#> .
"""
LINES = [f"Line {n} tells of the engine and of card number {n * n}." for n in range(30)]


@pytest.fixture
def store(tmp_path):
    """The workspace that the `semink` fixture uses."""
    return WorkspaceStore(tmp_path / "workspace")


@pytest.fixture
def turtle(tmp_path):
    def write(text, name="graph.ttl"):
        (tmp_path / name).write_text(PREFIXES + text)
        return tmp_path / name

    return write


class ScriptedReader:
    """Stands in for the recogniser, whose readings of meaningless loops would be arbitrary."""

    image_model = None

    def __init__(self):
        self.text, self.wordlists = "misread", []

    def __call__(self, wordlist, settings):
        self.wordlists.append(wordlist)
        return self

    def read(self, lines, **context):
        return Reading(self.text, 0.6, ("runnerup",))


@pytest.fixture
def reader(monkeypatch):
    scripted = ScriptedReader()
    monkeypatch.setattr("semink.workspace.document_reader.Recognizer", scripted)
    return scripted


def files_of(store):
    return {name: store.files.path(name).read_bytes() for name in store.stamps()}
