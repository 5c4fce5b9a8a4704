import html
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from semink.analysis.annotation import Annotation
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.documents import StoredDocument, StoredFile
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.exporters.obsidian import Surroundings, vault_note
from semink.pimo.exporters.wiki_links import Names, note_name
from tests.importers.helpers import Read, card, paper

LINES = ["On fens", "Fens are wet.", "Bogs are acid.", "Peat is slow."]


@pytest.fixture
def export(semink, tmp_path):
    """Marks the paper with these comments, syncs it and exports."""
    (tmp_path / "a.vcf").write_text(card("FN:Ann Lee"))
    (tmp_path / "a.bib").write_text("@misc{a, title={Fens: why?}, author={A. Lee}, file={p.pdf}}")
    semink("import", tmp_path / "a.vcf", tmp_path / "a.bib")

    def run(comments):
        semink("sync", paper(tmp_path / "p.pdf", LINES, comments))
        return semink("export", "--format", "markdown", "-o", tmp_path / "vault")

    return run


def note_for(**found):
    document = StoredDocument("urn:d", "T", "pdf", 1, StoredFile(Path("/a.pdf"), ""))
    note = StoredAnnotation("urn:a", "urn:d", Annotation(1, Box(0, 0, 9, 9), **found))
    exported = DocumentExport(document, "T", [], [], None, None, None, [note], {})
    return vault_note(exported, Names({}), Surroundings())


def test_a_note_has_quotes_wiki_links_and_page_links(export, tmp_path):
    export({1: "ask Ann Lee #wet"})
    text = (tmp_path / "vault" / "Fens why.md").read_text(encoding="utf-8")
    assert "- Authors: [[Ann Lee]]" in text
    assert "> Fens are wet.\n\nask Ann Lee #wet\n" in text
    assert f"[p. 1]({(tmp_path / 'p.pdf').as_uri()}#page=1) · highlight · [[Ann Lee]]" in text


def test_exporting_again_keeps_what_the_user_wrote_where_they_wrote_it(export, tmp_path):
    export({1: "first", 3: "last"})
    path = (tmp_path / "vault" / "Fens why.md").rename(tmp_path / "vault" / "Renamed.md")
    head, first, last, _ = path.read_text(encoding="utf-8").split("<!-- /semink -->\n")
    edited = [head, first, "My thought.\n" + last.replace("last", "last, I think"), "My end."]
    path.write_text("<!-- /semink -->\n".join(edited), encoding="utf-8")

    result = export({1: "first again", 2: "middle"})
    text = path.read_text(encoding="utf-8")
    wanted = ["first again", "My thought.", "last, I think", "My end."]
    assert sorted(wanted, key=text.index) == wanted
    assert text.count("middle") == 1
    assert "you edited" in result.stderr
    assert list(path.parent.glob("*.md")) == [path]

    assert export({1: "first again", 2: "middle"}).stdout == ""
    assert path.read_text(encoding="utf-8") == text
    (imported,) = Read(path).values("?n nie:plainTextContent ?x")
    assert "My thought." in imported
    assert "middle" not in imported


def test_a_users_own_file_of_that_name_is_left_alone(export, tmp_path):
    (tmp_path / "vault").mkdir()
    (tmp_path / "vault" / "fens why.md").write_text("Mine.")
    export({1: "first"})
    assert (tmp_path / "vault" / "fens why.md").read_text() == "Mine."
    assert "first" in (tmp_path / "vault" / "Fens why 2.md").read_text(encoding="utf-8")


def test_unreadable_ink_is_shown_as_a_picture():
    note = note_for(writing=(Stroke(np.array([[100.0, 200.0], [130.0, 210.0]])),))
    ((name, picture),) = note.pictures.items()
    assert f"![Handwriting](ink/{name})" in "".join(note.sections.values())
    assert b'd="M3 3L33 13"' in picture


@given(st.text("ab1 .)#*_-+=<>![]()`&;~\\/|$%", min_size=1).map(str.strip).filter(bool))
def test_a_users_text_stays_text(text):
    section = list(note_for(typed=text).sections.values())[1]
    shown = MarkdownIt("commonmark").enable("strikethrough").render(section)
    assert shown.startswith(f"<p>{html.escape(text, quote=False)}</p>")


def test_names_stay_inside_the_folder():
    assert note_name("../../a/b: [c]?") == "a b c"
    assert note_name("CON") == "CON note"
    assert len(note_name("ü" * 500).encode()) == 150
