import pytest

from semink.errors import WorkspaceError
from semink.workspace.reader_setup import settings_in
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from tests.handwriting.test_commands import rows_of, sample, write_lines


@pytest.fixture
def store(semink, tmp_path):
    return WorkspaceStore(tmp_path / "workspace")


def test_the_setting_lasts_and_the_option_overrules_it(semink, tmp_path):
    ink = write_lines(tmp_path / "ink.jsonl", [sample("a", "die ubung")])

    def read(*options):
        return rows_of(semink("recognize", ink, "--json", *options))[0]["text"].lower()

    assert read("--language", "de") == "die übung"
    assert semink("language").stdout == "auto\n"
    semink("language", "en")
    assert semink("language").stdout == "en\n"
    assert "ü" not in read()
    assert read("--language", "de") == "die übung"
    semink("language", "auto")
    assert read() == "die übung"


def test_an_unknown_language_is_refused_and_the_setting_stays(semink):
    semink("language", "fr")
    assert "one of en, de" in semink("language", "xx", code=2).stderr
    assert semink("language").stdout == "fr\n"


def test_a_damaged_setting_is_named_and_can_be_set_again(semink, store):
    (store.folder / "language.txt").write_bytes(b"\xff")
    assert "language.txt" in semink("language", code=WorkspaceError.exit_code).stderr
    assert semink("language", "nl").stdout == "nl\n"


def test_the_languages_of_notes_are_counted_and_those_of_books_are_not(semink, store, tmp_path):
    path = tmp_path / "notes.ttl"
    path.write_text(
        """@prefix dc: <http://purl.org/dc/elements/1.1/> .
        @prefix oa: <http://www.w3.org/ns/oa#> .
        <urn:x:note> oa:hasBody <urn:x:body> . <urn:x:body> dc:language "de" .
        <urn:x:book> dc:language "fr" ."""
    )
    semink("import", path)
    assert settings_in(store, ReadingOptions()).note_languages == (("de", 1),)
