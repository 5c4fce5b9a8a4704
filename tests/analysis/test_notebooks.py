import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.analysis.writing import SPECK_POINTS
from semink.handwriting.recognizer import Recognizer
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from tests.analysis.pages import Listener, annotate, arrow, draw, notebook, oval, write


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer()


def texts(annotations):
    return [a.text and a.text.lower() for a in annotations]


def around(strokes):
    return Box.union(stroke.box for stroke in strokes)


def test_paragraphs_columns_and_list_items_come_in_reading_order():
    parts = [
        write("Project meeting of the second week", 60, 40, size=7),
        write("we talked about\nthe budget", 40, 100),
        write("- call the printer", 40, 160),
        write("- order paper for\n   the office", 40, 173),
        write("- book a room", 40, 199),
        write("the other column\ngoes on\nfor a good\nwhile and\nthen some\nmore", 260, 110),
    ]
    found = notebook([stroke for part in parts[::-1] for stroke in part])
    assert [list(a.writing) for a in found] == parts


def test_a_paragraph_of_very_many_lines_is_cut_into_notes():
    found = notebook(write("\n".join(["the top"] * 50), 40, 40))
    assert [len(a.text.split()) for a in found] == [40, 10]


def test_numbered_items_are_parted_by_their_reading(recognizer):
    found = notebook(
        write("2. call the printer\n3. order paper for\n    the office", 40, 100), recognizer
    )
    assert [text.split()[-1] for text in texts(found)] == ["printer", "office"]


@pytest.mark.parametrize("angle", [0.4, -0.4, np.pi / 2, -np.pi / 2])
def test_slanted_and_turned_writing_is_read(angle, recognizer):
    strokes = write("along the edge\nof the page", 300, 300, angle=angle)
    assert texts(notebook(strokes, recognizer)) == ["along the edge of the page"]


def test_underlined_and_circled_words_are_read_and_keep_their_flourish(recognizer):
    first, second = write("ask the", 40, 100), write("manager", 82, 100)
    under = around(first)
    flourishes = [draw((under.x0, 103), (under.x1, 104)), oval(around(second).grown(2))]
    (found,) = notebook(first + second + flourishes, recognizer)
    assert (found.text.lower(), len(found.writing)) == ("ask the manager", len(first + second) + 2)


def test_a_struck_word_is_left_out(recognizer):
    words = [write("the", 40, 100), write("wrong", 65, 100), write("answer", 108, 100)]
    b = around(words[1])
    strike = draw((b.x0 - 1, 98), (b.x1 + 1, 97.5))
    assert texts(notebook([*words[0], *words[1], *words[2], strike], recognizer)) == ["the answer"]


def test_a_drawing_is_kept_apart_in_one_piece_and_gets_no_text(recognizer):
    corners = [(50, 200), (50, 150), (80, 120), (110, 150), (110, 200), (50, 200)]
    house = [draw(*corners[i : i + 2]) for i in range(5)] + [draw((50, 150), (110, 150))]
    shading = [draw((55 + 3 * i, 198), (65 + 3 * i, 175)) for i in range(8)]
    drawing = house + shading + arrow((115, 170), (170, 170)) + [oval(Box(180, 140, 240, 200))]
    caption, picture = notebook(write("our new house", 50, 105) + drawing, recognizer)
    assert texts([caption, picture]) == ["our new house", None]
    assert set(picture.writing) == set(drawing)


def test_a_lone_question_mark_is_a_note(recognizer):
    assert texts(annotate(write("?", 120, 190, size=8), reader=recognizer)) == ["?"]


def test_illegible_ink_keeps_its_strokes_and_place():
    strokes = write("scrawl", 40, 100)
    (found,) = notebook(strokes, Listener(legibility=0.2))
    assert (found.text, found.writing, found.box) == (None, tuple(strokes), around(strokes))


def test_an_equation_needs_more_legibility_than_words():
    bars = [draw((x, y), (x + 5, y)) for x in (48, 66) for y in (96.5, 99)]
    equation = write("a", 40, 100) + bars[:2] + write("b", 57, 100) + bars[2:] + write("c", 75, 100)
    assert texts(notebook(equation, Listener(legibility=0.8))) == [None]
    assert texts(notebook(write("a b c", 40, 100), Listener(legibility=0.8))) == ["word"]


step = st.tuples(st.integers(-40, 40), st.integers(-40, 40))
any_stroke = st.builds(
    lambda start, steps, scale, felt: Stroke(
        np.cumsum([(0, 0), *steps], axis=0) * scale + np.array(start) * 3.0 + 200, highlighter=felt
    ),
    step,
    st.lists(step, max_size=8),
    st.sampled_from([0, 1e-9, 0.1, 0.3, 1, 1e4]),
    st.booleans(),
)


@pytest.mark.filterwarnings("error")
@given(st.lists(any_stroke, max_size=25), st.sampled_from([annotate, notebook]))
def test_any_ink_is_kept_and_understood_the_same_way_each_time(strokes, understand):
    found = understand(strokes)
    kept = {stroke for a in found for stroke in (*a.writing, *a.mark_strokes)}
    assert all(stroke in kept for stroke in strokes if stroke.length > 10 * SPECK_POINTS)
    assert np.isfinite([a.box for a in found]).all()
    assert found == understand(strokes)
