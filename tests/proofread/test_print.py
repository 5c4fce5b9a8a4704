import pytest

from semink.formats.document import Markup
from semink.formats.reading import read_document
from semink.ink.box import Box
from semink.proofread.printed.document import proofread_document
from tests.proofread.pages import MARGIN, Dictated, Draft, bow, cross, line, oval, s_curve, summary

TEXT = (
    "Modern fisics, as we know, keeps each data set on a harddisk in the cellar. "
    "The file text is read wth care, and every page or sheet has its own number. "
    "Nobody has ever counted them all, although many people have tried to do so."
)


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path, TEXT)


def strike(box):
    return line((box.x0, box.centre[1] + 1), (box.x1, box.centre[1]))


def caret(x, y):
    return line((x - 4, y + 10), (x, y + 2), (x + 4, y + 10))


def test_a_repeated_symbol_replaces_a_word_and_leaves_its_comma(draft):
    box = draft.find("fisics")[0]
    draft.ink(cross(*box.centre, 7))
    draft.note(box.centre[1], "physics")
    proof = draft.proof("physics")
    assert summary(proof) == [("replace", "fisics", "physics", "Modern")]
    assert "Modern physics, as we" in proof.text


def test_a_changed_letter_is_told_as_whole_words(draft):
    box = draft.find("fisics")[0]
    draft.ink(cross(box.x0 + 3, box.centre[1], 4))
    draft.note(box.centre[1], "phy")
    assert summary(draft.proof("phy")) == [("replace", "fisics", "physics", "Modern")]


def test_a_repeated_symbol_without_text_deletes_from_either_margin(draft):
    box = draft.find("ever")[0]
    draft.ink(cross(*box.centre, 8))
    draft.note(box.centre[1], x=60)
    proof = draft.proof()
    assert summary(proof) == [("delete", "ever", "", "has")]
    assert "Nobody has counted" in proof.text


def test_a_symbol_between_words_inserts_text_of_two_lines(draft):
    x, y = draft.gap("many people")
    draft.ink(cross(x, y, 4))
    draft.note(y, "clever\nyoung")
    proof = draft.proof("clever young")
    assert summary(proof) == [("insert", "", "clever young", "many")]
    assert len(draft.reader.notes[0]) == 2
    assert "many clever young people" in proof.text


def test_shapes_pair_the_symbols_of_one_line_whatever_their_order(draft):
    first, second = draft.find("keeps")[0], draft.find("each")[0]
    y = first.centre[1]
    draft.ink([*cross(*first.centre, 6), oval(*second.centre, 13, 7)])
    draft.note(y - 9, symbol=lambda x, y: [oval(x, y, 4, 4)])
    draft.note(y + 9, "holds")
    assert summary(draft.proof("holds")) == [
        ("replace", "keeps", "holds", "know,"),
        ("delete", "each", "", "keeps"),
    ]


def test_a_caret_takes_the_text_above_it(draft):
    x, y = draft.gap("own number")
    draft.ink([caret(x, y), *draft.pen.write("even", x - 10, y - 8, 4)])
    assert summary(draft.proof("even")) == [("insert", "", "even", "own")]


def test_a_caret_inside_a_word_adds_a_letter(draft):
    box = draft.find("wth")[0]
    draft.ink([caret(box.x0 + 8.7, box.centre[1]), *draft.pen.write("i", box.x0 + 8, box.y0 - 2)])
    assert summary(draft.proof("i")) == [("insert", "wth", "with", "read")]


@pytest.mark.parametrize("side", [8, -8])
@pytest.mark.parametrize(
    ("words", "sides", "action", "new"),
    [
        ("file text", [1, -1], "swap", "text file"),
        ("and every page", [1, 0, -1], "broken_swap", "page every and"),
        ("and every page", [1, -1, 1], "broken_swap", "page every and"),
    ],
)
def test_s_curves_swap(draft, side, words, sides, action, new):
    boxes = draft.find(words)
    y = boxes[0].centre[1] + 1
    edges = [box.x0 - 1 for box in boxes] + [boxes[-1].x1 + 1]
    draft.ink([s_curve(edges, y, [side * way for way in sides])])
    assert [edit[:3] for edit in summary(draft.proof())] == [(action, words, new)]


@pytest.mark.parametrize("depths", [(4,), (-4,), (4, -4)])
def test_one_arc_or_two_make_one_merge(draft, depths):
    x, y = draft.gap("data set")
    draft.ink([bow(x - 6, x + 6, y + 1 + depth, depth) for depth in depths])
    assert summary(draft.proof()) == [("merge", "data set", "dataset", "each")]


def test_an_upright_stroke_separates(draft):
    box = draft.find("harddisk")[0]
    draft.ink([line((box.x0 + 22, box.y0 - 2), (box.x0 + 21, box.y1 + 2))])
    assert summary(draft.proof()) == [("separate", "harddisk", "hard disk", "a")]


def test_a_bracket_indents(draft):
    x0, y0, _, y1 = draft.find("Modern")[0]
    draft.ink([line((x0 - 3, y0), (x0 - 9, y0), (x0 - 9, y1), (x0 - 3, y1))])
    proof = draft.proof()
    assert [edit.action for edit in proof.edits] == ["indent"]
    assert "\tModern" in proof.text


def test_strikes_on_neighbouring_words_leave_one_space(draft):
    draft.ink([strike(box) for box in draft.find("ever counted")])
    assert "Nobody has them all" in draft.proof().text


def test_comments_underlines_and_arrows_are_no_edits(draft):
    under, ringed = draft.find("cellar")[0], draft.find("counted")[0]
    x, y = draft.gap("fisics as")
    draft.ink([line((under.x0, under.y1), (under.x1, under.y1)), oval(*ringed.centre, 22, 8)])
    draft.ink([line((x, y - 22), (x, y - 6)), line((x - 3, y - 10), (x, y - 5), (x + 3, y - 10))])
    draft.ink(draft.pen.write("why", x - 8, y - 26))
    draft.ink(draft.pen.write("only once", MARGIN, ringed.y1))
    assert draft.proof("why").edits == ()


def test_a_symbol_without_a_copy_is_unresolved_and_not_applied(draft):
    box = draft.find("cellar")[0]
    draft.ink(cross(*box.centre, 7))
    proof = draft.proof()
    assert proof.text == proof.original
    assert [(mark.page, mark.near) for mark in proof.unresolved] == [(1, "cellar.")]


def test_unreadable_new_text_is_unresolved(draft):
    box = draft.find("cellar")[0]
    draft.ink(cross(*box.centre, 7))
    draft.note(box.centre[1], "attic")
    proof = draft.proof("")
    assert (proof.edits, len(proof.unresolved)) == ((), 1)


def test_typed_annotations(draft):
    document = draft.document()
    x, y = draft.gap("own number")
    document.pages[0].markups = [
        Markup("strike", tuple(draft.find("ever")), comment="not needed"),
        Markup("strike", tuple(draft.find("keeps")), comment="holds", replaces=True),
        Markup("caret", (Box(x - 3, y, x + 3, y + 6),), comment="serial"),
        Markup("highlight", tuple(draft.find("Nobody")), comment="really?"),
    ]
    proof = proofread_document(document, Dictated())
    assert summary(proof) == [
        ("replace", "keeps", "holds", "know,"),
        ("insert", "", "serial", "own"),
        ("delete", "ever", "", "has"),
    ]
    assert "ever" in proof.only([0]).text.split()


def test_real_comments_are_no_edits(data):
    document = read_document(data / "annotated" / "Learning Backward Compatible Embeddings.pdf")
    assert sum(len(page.strokes) for page in document.pages) > 500
    assert proofread_document(document, Dictated(*["word"] * 50)).edits == ()
