import io
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from semink.errors import InputError
from semink.ink.box import Box
from semink.proofread.outputs.export import export
from semink.proofread.outputs.patching import patched
from semink.proofread.outputs.prose import Prose
from semink.proofread.outputs.source import Source
from semink.proofread.printed.proof import Proof, TextEdit

WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def proof_of(marked, action="replace"):
    """From a page in which `|old|new|` stands for its one edit."""
    before, old, new, after = marked.split("|")
    edit = TextEdit(
        page=1,
        action=action,
        old=old.strip(),
        new=new.strip(),
        boxes=(Box(0, 0, 1, 1),),
        after="",
        start=len(before),
        end=len(before + old),
        replacement=new,
    )
    return Proof("Draft", {1: before + old + after}, (edit,), ())


@pytest.mark.parametrize(
    ("name", "source", "marked", "expected"),
    [
        (
            "a.tex",
            "We like \\emph{modern\n fisics}~\\cite{fisics} a lot. % modern fisics a lot",
            "We like modern |fisics|physics| [3] a lot.",
            "We like \\emph{modern\n physics}~\\cite{fisics} a lot. % modern fisics a lot",
        ),
        (
            "a.tex",
            "It is a \\emph{very} big idea.",
            "It is a| very|| big idea.",
            "It is a big idea.",
        ),
        ("a.tex", "It is a\nvery\nbig idea.", "It is a| very|| big idea.", "It is a\nbig idea."),
        (
            "a.tex",
            "It is \\textbf{a very} very big idea.",
            "It is a| very very|| big idea.",
            "It is \\textbf{a} big idea.",
        ),
        (
            "a.tex",
            'We cite G\\"odel Kurt in full here.',
            "We cite |Gödel Kurt|Kurt Gödel| in full here.",
            'We cite Kurt G\\"odel in full here.',
        ),
        (
            "a.TEX",
            "We pay \\emph{about} more for it.",
            "We pay about|| 5% & $2| more for it.",
            "We pay \\emph{about} 5\\% \\& \\$2 more for it.",
        ),
        (
            "a.tex",
            "The ﬁrst data\nset is new.",
            "The first |data set|dataset| is new.",
            "The ﬁrst dataset is new.",
        ),
        (
            "a.md",
            "See the [harddisk](http://x.org/harddisk) and **its** case.",
            "See the |harddisk|hard disk| and its case.",
            "See the [hard disk](http://x.org/harddisk) and **its** case.",
        ),
        ("a.md", "It is a **very** big idea.", "It is a| very|| big idea.", "It is a big idea."),
        (
            "a.txt",
            "It was over. We went on.",
            "It was over. ||Then |We went on.",
            "It was over. Then We went on.",
        ),
        (
            "a.txt",
            "We see the the end of it.",
            "We see the| the|| end of it.",
            "We see the end of it.",
        ),
    ],
)
def test_a_patch_goes_through_markup_and_line_ends(name, source, marked, expected):
    assert patched(Prose.of(source, Path(name)), proof_of(marked)) == (expected, [])


def test_an_indent_starts_a_paragraph():
    proof = proof_of("It was over.| |\n\n\t|We went on.", "indent")
    assert patched(Prose.of("It was over.\nWe went on.", Path("a.tex")), proof)[0] == (
        "It was over.\n\nWe went on."
    )


@pytest.mark.parametrize(
    ("source", "marked", "reason"),
    [
        (
            "We saw a red fox there. We saw a red fox there.",
            "We saw a |red|grey| fox there.",
            "ambiguous",
        ),
        ("Nothing red is like it at all.", "We saw a |red|grey| fox there.", "not in the source"),
        ("We saw a big red fox there.", "We saw a|| big| red fox there.", "already"),
        ("We see the end of it.", "We see the| the|| end of it.", "already"),
    ],
)
def test_an_uncertain_place_is_reported_and_left(source, marked, reason):
    text, (unplaced,) = patched(Prose.of(source, Path("a.txt")), proof_of(marked))
    assert text == source
    assert reason in unplaced.reason


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_applying_keeps_encoding_line_ends_and_every_backup(tmp_path, encoding):
    path, old = tmp_path / "a.tex", "The café\r\nis red, they say.\r\n".encode(encoding)
    path.write_bytes(old)
    (tmp_path / "a.tex.bak").write_bytes(b"earlier")
    backup = Source.read(path).patch(proof_of("The café is |red|grey|, they say.")).apply()
    assert path.read_bytes() == "The café\r\nis grey, they say.\r\n".encode(encoding)
    assert (backup.read_bytes(), (tmp_path / "a.tex.bak").read_bytes()) == (old, b"earlier")


def test_a_source_that_changed_meanwhile_is_left(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("The fox is red, they say.")
    patch = Source.read(path).patch(proof_of("The fox is |red|grey|, they say."))
    path.write_text("newer work")
    with pytest.raises(InputError, match="changed"):
        patch.apply()
    assert path.read_text() == "newer work"


def test_the_docx_tracks_each_edit_and_keeps_text_as_text():
    data = export(proof_of("If a < b\x0c, |red|<grey>| wins.\n\nNext."), "docx")
    root = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml"))
    assert root.findtext(f".//{WORD}del//{WORD}delText") == "red"
    assert root.findtext(f".//{WORD}ins//{WORD}t") == "<grey>"
    assert len(root.findall(f".//{WORD}p")) == 2


def test_the_pdf_has_the_new_text_and_says_that_it_is_set_anew():
    data = export(proof_of("If a < b, |red|<b>grey| wins."), "pdf")
    text = PdfReader(io.BytesIO(data)).pages[0].extract_text()
    assert "If a < b, <b>grey wins." in text
    assert "set anew" in text


def test_the_diff_shows_only_the_changed_sentence_as_changed():
    diff = export(proof_of("One stays. A |red|grey| fox. So does this."), "diff").decode()
    assert diff.splitlines()[3:] == [" One stays.", "-A red fox.", "+A grey fox.", " So does this."]
