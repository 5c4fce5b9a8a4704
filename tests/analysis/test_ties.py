from dataclasses import replace

import numpy as np
import pytest

from semink.analysis.upright import QUARTER_TURN_BACK
from semink.formats.document import Markup, Reply
from semink.ink.box import Box
from tests.analysis.pages import (
    LEFT,
    PRINT,
    RIGHT,
    TEXT,
    Listener,
    annotate,
    banded,
    box,
    boxes,
    draw,
    oval,
    ruled,
    summary,
    write,
)


def highlight(phrase, **fields):
    return Markup("highlight", tuple(boxes(phrase)), **fields)


@pytest.mark.parametrize("mark", [ruled, banded, lambda name: [oval(box(name))]])
@pytest.mark.parametrize("x", [60, 300, RIGHT + 20])
def test_a_label_gets_exactly_the_marked_name(mark, x):
    label = write("Author", x, box("Bruno Marsh").y1)
    (found,) = annotate(mark("Bruno Marsh") + label)
    assert (found.quote.exact, found.writing) == ("Bruno Marsh", tuple(label))
    assert found.box == Box.union(stroke.box for stroke in label)


def test_stacked_labels_each_keep_their_own_mark():
    phrases = {
        "Title": "On the Tides of Small Lakes",
        "Author": "Ada Quill",
        "Date": "Second of March",
    }
    labels = [write(label, 80, box(phrase).y1, size=6) for label, phrase in phrases.items()]
    marks = [stroke for phrase in phrases.values() for stroke in ruled(phrase)]
    found = annotate(marks + [stroke for label in labels for stroke in label])
    assert [a.quote.exact for a in found] == list(phrases.values())
    assert [list(a.writing) for a in found] == labels


def test_labels_side_by_side_above_their_names():
    names = ["Ada Quill", "Bruno Marsh"]
    labels = [write("Author", box(name).x0 + 12, box(name).y0 - 2) for name in names]
    found = annotate([*ruled(names[0]), *ruled(names[1]), *labels[0], *labels[1]])
    assert [(a.quote.exact, list(a.writing)) for a in found] == list(
        zip(names, labels, strict=True)
    )


def test_a_narrow_note_beside_one_mark_stays_whole():
    note = write("not\nso\nsure", 110, box("one pond").y1)
    assert [a.writing for a in annotate(banded("one pond") + note) if a.writing] == [tuple(note)]


def test_a_comment_on_a_word_or_two_quotes_their_sentence():
    found = annotate(banded("one pond") + write("not\nso\nsure", 110, box("one pond").y1))
    mark, comment = sorted(found, key=lambda annotation: len(annotation.writing))
    assert (mark.mark, mark.quote.exact, mark.writing) == ("highlight", "one pond", ())
    assert comment.quote.exact.startswith("We watched one pond for a year")


def test_a_free_comment_is_about_the_sentences_beside_it_and_they_steer_its_reading():
    reader = Listener()
    (found,) = annotate(write("really", RIGHT + 15, box("in the frost").y1 - 2), reader=reader)
    assert found.mark is None
    assert "It stuck in the frost of January, and those days are left out." in found.quote.exact
    assert [call[1:] for call in reader.calls] == [(found.quote.exact, TEXT)]


def test_a_note_far_below_the_print_is_about_none_of_it():
    assert summary(annotate(write("a thought", 200, 600))) == [(None, None)]


def test_a_side_bar_wins_over_a_highlight_within_it():
    top, bottom = box("Our gauge").y0, box("from the record.").y1
    strokes = [
        *banded("a float"),
        draw((LEFT - 8, top), (LEFT - 8, bottom)),
        *write("method", 100, top + 10),
    ]
    assert [(a.mark, a.handwritten) for a in annotate(strokes)] == [
        ("sidebar", True),
        ("highlight", False),
    ]


def test_a_line_without_a_head_leads_from_a_note_too():
    leader = draw((90, 410), (120, 300), (LEFT - 3, box("Our gauge").centre[1]))
    (found,) = annotate([*write("how deep", 50, 422), leader])
    assert found.quote.exact.startswith("Our gauge")


def test_a_mark_with_typed_words_is_not_swallowed_by_a_note():
    markup = highlight("one pond", comment="which?", replies=(Reply("the near one"),))
    found = annotate(write("small", 100, box("one pond").y1), [markup])
    assert {a.text for a in found} == {"which?", "word"}
    assert {a.quote.exact for a in found} == {"one pond"}
    assert [a.replies for a in found if a.typed] == [markup.replies]


def test_markup_of_every_kind_in_reading_order():
    pipe, frost = box("pipe,"), box("frost")
    markups = [
        Markup("shape", (box("Nothing else").grown(1),)),
        Markup("caret", (Box(frost.x1, frost.y0 + 6, frost.x1 + 4, frost.y1 + 2),), "and ice"),
        Markup("line", (pipe,), ends=((pipe.x0, pipe.y1), (pipe.x1, pipe.y1))),
        Markup("strike", tuple(boxes("faint"))),
        Markup("squiggly", tuple(boxes("The wind"))),
        highlight("Ada Quill"),
        Markup("comment", (Box(100, 120, 112, 132),), "who?"),
    ]
    found = annotate(markups=markups)
    assert [(a.mark, a.quote.exact, a.text) for a in found] == [
        ("highlight", "Ada Quill", "who?"),
        ("underline", "The wind", None),
        ("strike", "faint", None),
        ("underline", "pipe,", None),
        (None, "frost", "and ice"),
        ("circle", "Nothing else", None),
    ]


def test_a_callout_is_about_what_it_points_at():
    target = box("a float").centre
    text = Markup(
        "text", (Box(20, 500, 90, 520),), "cork?", ends=((90, 500), target), arrowhead=True
    )
    (found,) = annotate(markups=[text, highlight("a float")])
    assert (found.text, found.quote.exact) == ("cork?", "a float")


def test_selected_text_is_kept_where_there_is_no_print_under_it():
    markup = Markup("highlight", (Box(10, 600, 90, 610),), selected="from the device")
    assert summary(annotate(markups=[markup])) == [("highlight", "from the device")]


def test_a_comment_typed_on_ink_joins_the_mark_that_the_ink_is():
    strokes = ruled("one pond")
    (found,) = annotate(
        strokes, [Markup("comment", (strokes[0].box,), "why one?", strokes=tuple(strokes))]
    )
    assert (found.mark, found.quote.exact, found.text) == ("underline", "one pond", "why one?")


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_a_page_shown_on_its_side_gives_the_same_annotations(turns):
    matrix = np.linalg.matrix_power(QUARTER_TURN_BACK.T, turns)

    def turn(box):
        return Box.around(np.reshape(box, (2, 2)) @ matrix + 800)

    def word(w):
        return replace(w, box=turn(w.box), letters=tuple(map(turn, w.letters)))

    lines = [
        replace(n, words=tuple(map(word, n.words)), box=turn(n.box), turns=turns)
        for n in PRINT.lines
    ]
    strokes = ruled("one pond") + write("which one", 80, box("one pond").y1)
    shown = [replace(stroke, points=stroke.points @ matrix + 800) for stroke in strokes]
    (found,) = annotate(shown, printed=replace(PRINT, lines=tuple(lines)))
    assert (found.mark, found.quote.exact, found.writing) == (
        "underline",
        "one pond",
        tuple(shown[1:]),
    )
    assert found.box == pytest.approx(Box.union(stroke.box for stroke in shown[1:]))
    assert found.quote.boxes[0] == pytest.approx(turn(box("one pond")))
