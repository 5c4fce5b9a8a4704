"""Each mark that the manual shows does what the manual says."""

from semink.proofread.printed.document import proofread_document
from semink.proofread.written.document import tidy_document
from tests.proofread import pictures
from tests.proofread.pages import Dictated

MANUAL = (pictures.FOLDER.parent / "proofreading.md").read_text(encoding="utf-8")


def check(kind, documents, correct):
    for name, document in documents:
        actions = [edit.action for edit in correct(document, Dictated("word")).edits]
        assert actions == [name.split("-")[0]], name
        assert f"(marks/{kind}-{name}.png)" in MANUAL
        assert (pictures.FOLDER / f"{kind}-{name}.png").is_file()


def test_the_marks_on_print(tmp_path):
    check("print", pictures.on_print(tmp_path), proofread_document)


def test_the_marks_in_handwriting():
    check("handwriting", pictures.in_handwriting(), tidy_document)
