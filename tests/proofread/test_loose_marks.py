"""Marks as a supervisor makes them on a double-spaced draft. The ink is synthetic."""

import io
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest

from semink.handwriting.reading import Reading
from semink.ink.stroke import Stroke
from semink.proofread.outputs.docx import write_docx
from semink.proofread.printed.context import fit
from semink.proofread.printed.decisions import Decision, place_of, with_decisions
from semink.proofread.printed.document import proofread_document
from tests.proofread.pages import MARGIN, Dictated, Draft, bow, line, summary

TEXT = (
    "The values need to specified before the solver starts, and each of them is checked once. "
    "Several library offer such a solver, and we compare them with great care in this chapter. "
    "Nobody has ever counted them all, although many people have tried to do so."
)
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


class Unsure:
    def __init__(self, reading):
        self.reading = reading

    def read(self, lines, **context):
        return self.reading


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path, TEXT, leading=28)


def strike(draft, words):
    first, *_, last = draft.find(words) * 2
    draft.ink([line((first.x0, first.centre[1] + 1), (last.x1, last.centre[1]))])
    return first


def hook(draft, phrase, text):
    x, y = draft.gap(phrase)
    rise = line((x, y + 1), (x, y - 7), (x + 2, y - 11), (x + 8, y - 13))
    draft.ink([rise, *draft.pen.write(text, x + 11, y - 10, 4)])


@pytest.mark.parametrize("drop", [-2, 24])
def test_new_words_stand_above_or_below_a_strike(draft, drop):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("contrast", box.x0, box.y0 + drop, 4))
    assert summary(draft.proof("contrast")) == [("replace", "compare", "contrast", "we")]


def test_a_strike_whose_new_words_cannot_be_read_deletes_nothing(draft):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("contrast", box.x0, box.y0 - 2, 4))
    proof = draft.proof("")
    assert (proof.text, len(proof.unresolved)) == (proof.original, 1)


def test_a_bare_hook_inserts(draft):
    hook(draft, "ever counted", "really")
    assert summary(draft.proof("really")) == [("insert", "", "really", "ever")]


def test_the_sentence_chooses_among_readings(draft):
    hook(draft, "to specified", "be")
    proof = proofread_document(draft.document(), Unsure(Reading("he", 0.5, ("be", "lee"))))
    assert summary(proof) == [("insert", "", "be", "to")]
    assert fit("need to", "be", " specified") > 0 > fit("need to", "he", " specified")


def test_a_letter_at_a_words_end_is_its_ending(draft):
    box = draft.find("chapter")[0]
    draft.ink(draft.pen.write("s", box.x1 - 2, box.y0 + 3, 5))
    assert summary(draft.proof("5")) == [("insert", "chapter", "chapters", "this")]


def test_remarks_and_questions_are_comments_also_in_the_word_file(draft):
    hook(draft, "ever counted", "citation")
    draft.ink(draft.pen.write("why not", MARGIN, draft.find("The values")[0].y1, 5))
    proof = draft.proof("citation", "why <not>?")
    assert proof.edits == ()
    assert [comment.text for comment in proof.comments] == ["why <not>?", "citation"]
    assert "counted" in proof.comments[1].passage
    with zipfile.ZipFile(io.BytesIO(write_docx(proof))) as archive:
        body, comments = (
            ElementTree.fromstring(archive.read(f"word/{name}.xml"))
            for name in ("document", "comments")
        )
    texts = {each.get(f"{WORD}id"): "".join(each.itertext()) for each in comments}
    references = body.iter(f"{WORD}commentReference")
    assert [texts[each.get(f"{WORD}id")] for each in references] == ["why <not>?", "citation"]


def test_an_opaque_highlighter_band_strikes_nothing(draft):
    first, last = draft.find("many people")
    document = draft.document()
    band = bow(first.x0, last.x1, first.centre[1], 0.3)
    document.pages[0].strokes.append(Stroke(band, 11, "#ffff00"))
    assert proofread_document(document, Unsure(Reading("", 0.0))).edits == ()


@pytest.mark.parametrize(
    ("new", "result"),
    [
        ("contrast", "we contrast them"),
        ("weigh up", "we weigh up them"),
        ("", "we them"),
        (None, "we compare them"),
    ],
)
def test_a_doubtful_edit_is_offered_and_follows_the_decision(draft, new, result):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("contrast", box.x0, box.y0 - 2, 4))
    proof = proofread_document(draft.document(), Unsure(Reading("contrast", 0.02)))
    (offered,) = proof.offered
    assert (proof.edits, offered.new, len(proof.unresolved)) == ((), "contrast", 1)
    decided = with_decisions(proof, [Decision(place_of(offered, proof), new)])
    assert result in decided.text
    assert decided.offered == decided.unresolved == ()


@pytest.mark.parametrize(("keys", "result"), [("e\nweigh\n", "we weigh them"), ("n\n", "compare")])
def test_an_answer_in_the_terminal_lasts(semink, draft, monkeypatch, keys, result):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("R2D2 47", box.x0, box.y0 - 2, 4))
    draft.document()
    assert len(json.loads(semink("proofread", draft.path, "--json").stdout)["offered"]) == 1
    monkeypatch.setattr("sys.stdin", io.StringIO(keys))
    semink("proofread", draft.path, "--review")
    semink("sync", draft.path)
    later = json.loads(semink("proofread", draft.path, "--json").stdout)
    assert result in later["text"]
    assert later["offered"] == []


def test_illegible_new_words_are_offered_with_the_best_guess(draft):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("contrast", box.x0, box.y0 - 2, 4))
    proof = proofread_document(draft.document(), Unsure(Reading("contrast", 0.9, legibility=0.1)))
    assert (proof.edits, [edit.new for edit in proof.offered]) == ((), ["contrast"])


def test_circled_words_move_to_where_their_arrow_points(draft):
    (word,) = draft.find("ever")
    turn = np.linspace(0.5, 7.2, 40)
    radii = word.width / 2 + 3, word.height / 2 + 2
    ring = word.centre + np.column_stack([np.cos(turn), -np.sin(turn)]) * radii
    x, y = draft.gap("them all")
    left, top = word.centre[0] + 5, word.y0 - 2
    shaft = line((left, top), (left + 12, top - 9), (x - 12, top - 9), (x - 2, top - 4), (x, y - 3))
    draft.ink([ring, shaft, line((x - 4, y - 7), (x, y - 3), (x + 3, y - 8))])
    proof = draft.proof("")
    assert [edit.action for edit in proof.edits] == ["move"]
    assert "Nobody has counted them ever all, although" in proof.text


def test_a_slanted_strike_is_no_swap(draft):
    first, last = draft.find("great care")
    draft.ink([line((first.x0, first.centre[1] + 5), (last.x1, last.centre[1] - 4))])
    assert summary(draft.proof()) == [("delete", "great care", "", "with")]


def test_words_in_the_margin_replace_a_strike_if_they_suit_the_sentence(draft):
    box = strike(draft, "compare")
    draft.ink(draft.pen.write("discuss", MARGIN, box.y1, 5))
    document = draft.document()
    sure, doubtful, remarked = (
        proofread_document(document, Dictated(text)) for text in ("compared", "jargon", "redundant")
    )
    assert summary(sure) == [("replace", "compare", "compared", "we")]
    assert (doubtful.edits, [edit.new for edit in doubtful.offered]) == ((), ["jargon"])
    assert [edit.action for edit in remarked.offered] == ["delete"]
    assert [comment.text for comment in remarked.comments] == ["redundant"]


def test_a_leader_from_a_strike_to_the_margin_makes_one_edit(draft):
    box = strike(draft, "compare")
    y = box.y0 - 7
    draft.ink([line((box.x1 - 3, box.y0 + 3), (box.x1 + 4, y), (MARGIN - 8, y))])
    draft.ink(draft.pen.write("discuss", MARGIN, y + 3, 5))
    assert summary(draft.proof("discuss")) == [("replace", "compare", "discuss", "we")]
