from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from semink.analysis.corrections.before_reading import corrected_lines
from semink.analysis.sorted_ink import sort_ink
from semink.handwriting.recognizer import Recognizer
from semink.ink.shapes import turned
from semink.proofread.written.document import tidy_document
from semink.proofread.written.overlay import overlaid
from tests.proofread.pages import Dictated, Writing, bow, inked, line, oval

ROW = Writing("we never saw those green horses")
READER = Recognizer()


def outcome(*marks, writing=ROW):
    tidied = tidy_document(writing.document(*marks), READER)
    return [edit.action for edit in tidied.edits], tidied.text.lower()


def strike(word):
    x0, x1 = ROW.span(word)
    return line((x0 - 2, 96), (x1 + 2, 94))


def caret(x, left=6, right=6):
    return line((x - left, 102 + left * 1.6), (x, 102), (x + right, 102 + right * 1.6))


def above(text, x):
    return ROW.pen.write(text, x - 3.5 * len(text), 76, 8)


def deletions():
    x0, x1 = ROW.span("green")
    zigzag = [(x, 88 + 14 * (i % 2)) for i, x in enumerate(np.linspace(x0, x1, 14))]
    yield [strike("green")]
    yield [line((x0, 85), (x1, 105), (x0, 105), (x1, 85))]
    yield [line((x0, 85), (x1, 105)), line((x1, 85), (x0, 105))]
    yield [line(*zigzag)]


@pytest.mark.parametrize("marks", list(deletions()))
def test_strikes_loops_crosses_and_scribbles_delete(marks):
    assert outcome(*marks) == (["delete"], "we never saw those horses")


def test_text_above_a_deletion_replaces():
    marks = [strike("green"), *above("brown", np.mean(ROW.span("green")))]
    assert outcome(*marks) == (["replace"], "we never saw those brown horses")


@pytest.mark.parametrize(
    ("legs", "text", "expected"),
    [((6, 6), "two", "those two green"), ((4, 9), "ever", "those evergreen")],
)
def test_a_caret_inserts_and_its_longer_leg_joins(legs, text, expected):
    x = ROW.gap("those", "green")
    assert outcome(caret(x, *legs), *above(text, x)) == (
        ["insert"],
        f"we never saw {expected} horses",
    )


def test_a_circle_and_line_move():
    (x0, x1), x = ROW.span("never"), ROW.gap("saw", "those")
    ring = oval((x0 + x1) / 2, 95, (x1 - x0) / 2 + 6, 13)
    leader = line(((x0 + x1) / 2, 82), (x1, 72), (x - 5, 72), (x, 86))
    assert outcome(ring, leader) == (["move"], "we saw never those green horses")


def test_a_square_curve_swaps():
    x0, x, x1 = ROW.span("never")[0] - 4, ROW.gap("never", "saw"), ROW.span("saw")[1] + 4
    curve = line((x0, 97), (x0, 84), (x, 84), (x, 106), (x1, 106), (x1, 93))
    assert outcome(curve) == (["swap"], "we saw never those green horses")


def test_a_cup_merges_even_words_that_make_no_word():
    x = ROW.gap("green", "horses")
    assert outcome(bow(x - 10, x + 10, 103, 6)) == (["merge"], "we never saw those greenhorses")


def test_a_step_separates():
    writing = Writing("we saw someone run")
    x = np.concatenate(writing.words["someone"][:4])[:, 0].max() + 1
    step = line((x - 7, 83), (x, 83), (x, 107), (x + 7, 107))
    assert outcome(step, writing=writing) == (["separate"], "we saw some one run")


def test_joined_up_writing_is_cut_at_the_deletion():
    joined = np.concatenate(ROW.words["never"])
    start = np.concatenate(ROW.words["never"][:1])[:, 0].max() + 1
    x0 = ROW.span("never")[0] - 1
    rest = [s for word, ink in ROW.words.items() for s in ([joined] if word == "never" else ink)]
    loop = line((x0, 85), (start, 105), (x0, 105), (start, 85))
    kept = tidy_document(inked([*rest, loop]), Dictated()).document.pages[0].strokes
    whole, cut = np.ptp(joined[:, 0]), max(stroke.box.width for stroke in kept)
    assert whole - cut == pytest.approx(start - x0, abs=4)


def test_late_bars_and_dots_and_the_letter_v_are_no_marks():
    writing = Writing("that little vivid kitten went at it")
    flat = [stroke for stroke in writing.strokes if np.ptp(stroke[:, 1]) < 4]
    tall = [stroke for stroke in writing.strokes if np.ptp(stroke[:, 1]) >= 4]
    document = inked(tall + flat)
    tidied = tidy_document(document, Dictated())
    assert (tidied.edits, tidied.unresolved) == ((), ())
    assert tidied.document.pages == document.pages


def test_doubtful_marks_are_reported_and_keep_their_ink():
    x0, x1 = ROW.span("never")
    marks = oval((x0 + x1) / 2, 95, (x1 - x0) / 2 + 6, 13), caret(ROW.gap("saw", "those"), 8, 8)
    tidied = tidy_document(ROW.document(*marks, strike("green")), READER)
    assert (len(tidied.unresolved), tidied.text) == (2, "we never saw those horses")
    assert len(tidied.document.pages[0].strokes) == len(ROW.strokes) - len(ROW.words["green"]) + 2


def test_a_long_row_wraps_and_the_next_makes_way():
    x, below = ROW.gap("saw", "those"), Writing("and we never will again", baseline=150)
    marks = [caret(x), *above("any one of", x)]
    document = inked([*ROW.strokes, *below.strokes, *marks])
    reflowed = tidy_document(document, READER).document
    assert tidy_document(reflowed, READER).text.splitlines() == [
        "we never saw any one of those",
        "green horses",
        "and we never will again",
    ]
    assert len(document.pages[0].strokes) == len(ROW.strokes) + len(below.strokes) + len(marks)


def test_only_the_chosen_edits_are_applied():
    tidied = tidy_document(ROW.document(strike("never"), strike("green")), READER, only=[1])
    assert [edit.old for edit in tidied.edits] == ["never", "green"]
    assert tidied.text == "we never saw those horses"


@pytest.mark.parametrize("angle", [0, np.pi / 2])
def test_a_note_is_read_without_its_struck_word(angle):
    strokes = inked([turned(s, angle) for s in [*ROW.strokes, strike("never")]]).pages[0].strokes
    assert READER.read(corrected_lines(sort_ink(strokes).lines)).text == "we saw those green horses"


def test_later_ink_is_laid_over_however_its_own_file_was_placed():
    later = inked([points * 4 + (30, -7) for points in (strike("never"), ROW.strokes[0])])
    later.pages[0] = replace(later.pages[0], placement=(4, 30, -7))
    both = overlaid(ROW.document(), later)
    assert len(both.pages[0].strokes) == len(ROW.strokes) + 1
    assert tidy_document(both, READER).text == "we saw those green horses"


@settings(max_examples=40)
@given(
    st.lists(
        st.lists(st.tuples(st.integers(40, 380), st.integers(60, 125)), min_size=1, max_size=6),
        min_size=1,
        max_size=8,
    ),
    st.booleans(),
)
def test_any_scrawl_leaves_finite_ink_and_never_adds_any(scrawls, on_writing):
    document = inked([*ROW.strokes * on_writing, *(line(*corners) for corners in scrawls)])
    before, after = (
        d.pages[0].strokes for d in (document, tidy_document(document, Dictated()).document)
    )
    assert all(np.isfinite(stroke.points).all() for stroke in after)
    assert sum(s.length for s in after) <= sum(s.length for s in before) + 1e-6
