import numpy as np
import pytest

from semink.ink.box import Box
from semink.ink.stroke import Stroke
from tests.analysis.pages import (
    LEFT,
    RIGHT,
    annotate,
    arrow,
    banded,
    box,
    boxes,
    draw,
    oval,
    ruled,
    star,
    summary,
    write,
)

LONG = "We watched one pond for a year and wrote down the height of its water each hour."


@pytest.mark.parametrize(
    ("kind", "make"),
    [("underline", ruled), ("strike", lambda phrase: ruled(phrase, 0.55)), ("highlight", banded)],
)
@pytest.mark.parametrize("phrase", ["one pond", LONG])
def test_a_mark_over_one_line_or_several_is_one_passage(kind, make, phrase):
    assert summary(annotate(make(phrase))) == [(kind, phrase)]
    assert summary(annotate(make(phrase)[::-1])) == [(kind, phrase)]


def test_an_underline_in_pieces_or_doubled_is_one_mark():
    strokes = ruled("one pond") + ruled("for a year") + ruled("one pond for a year", 1.2)
    assert summary(annotate(strokes)) == [("underline", "one pond for a year")]


def test_a_wavy_underline():
    b = box("one pond for a year")
    x = np.linspace(b.x0, b.x1, 200)
    wave = Stroke(np.column_stack([x, b.y1 + 1 + 1.5 * np.sin(x)]))
    assert summary(annotate([wave])) == [("underline", "one pond for a year")]


def test_a_clipped_word_is_taken_whole_but_an_overshoot_takes_none():
    b = box("watched one")
    assert summary(annotate([draw((b.x0 + 20, b.y1), (b.x1 + 8, b.y1))])) == [
        ("underline", "watched one")
    ]


def test_bands_part_by_colour_but_not_by_a_shade():
    first, second = banded("We watched one"), "pond for a year"
    assert len(annotate(first + banded(second, "#00ff00"))) == 2
    assert len(annotate(first + banded(second, "#fffe01"))) == 1


def test_a_very_broad_pen_is_a_highlighter():
    assert summary(annotate(ruled("one pond", 0.5, width=9))) == [("highlight", "one pond")]


def test_words_written_with_a_highlighter_are_writing():
    strokes = write("check that", 20, 400, size=9, highlighter=True, width=4)
    (note,) = annotate(strokes)
    assert (note.mark, note.writing) == (None, tuple(strokes))


def test_circles_and_boxes():
    x0, y0, x1, y1 = box("one pond").grown(2)
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
    halves = [draw(*corners[:3]), draw(corners[0], corners[3], corners[2])]
    sides = [draw(*corners[i : i + 2]) for i in range(4)]
    for strokes in [oval(box("one pond"))], [draw(*corners)], halves, sides:
        assert summary(annotate(strokes)) == [("circle", "one pond")]


@pytest.mark.parametrize("x", [LEFT - 10, RIGHT + 10])
def test_side_bars_and_brackets_quote_their_lines(x):
    top, bottom = box("Our gauge").y0, box("from the record.").y1
    bar, twin = draw((x, top), (x + 1, bottom)), draw((x + 3, top), (x + 4, bottom))
    bracket = draw((x + 5, top), (x, top), (x, bottom), (x + 5, bottom))
    for strokes in [bar], [bar, twin], [bracket]:
        ((kind, quote),) = summary(annotate(strokes))
        assert (kind, quote[:9], quote[-7:]) == ("sidebar", "Our gauge", "record.")


@pytest.mark.parametrize("text", ["?", "!", "all fill", "I think"])
def test_tall_letters_and_lone_signs_are_no_side_bars(text):
    strokes = write(text, RIGHT + 10, box("The wind").y1, size=8)
    (note,) = annotate(strokes)
    assert (note.mark, note.writing) == (None, tuple(strokes))


@pytest.mark.parametrize("style", ["separate", "barbs", "single", "closed"])
@pytest.mark.parametrize("towards_note", [True, False])
def test_an_arrow_ties_a_distant_note_and_its_head_is_not_read(style, towards_note):
    note = write("how deep", 40, 420)
    ends = [(LEFT - 4, box("Our gauge").centre[1]), (70, 405)]
    (found,) = annotate(arrow(*(ends if towards_note else ends[::-1]), style) + note)
    assert (found.mark, found.writing) == ("arrow", tuple(note))
    assert found.quote.exact.startswith("Our gauge was a float")


def test_a_small_crooked_arrow_before_a_note_is_no_letter():
    end = boxes("rise twice a day.")[-1]
    x, y = end.x1 - 10, end.y1 + 1
    crook = [
        draw((x, y), (x, y + 6), (x + 10, y + 6)),
        draw((x + 7, y + 3), (x + 11, y + 6), (x + 7, y + 9)),
    ]
    note = write("so small", x + 15, y + 8, size=3)
    (found,) = annotate(banded("rise twice a day.") + crook + note)
    assert (found.quote.exact, found.writing) == ("rise twice a day.", tuple(note))


def test_a_star_marks_the_print_or_stars_the_mark_beside_it():
    y = box("one pond").centre[1]
    asterisk = [
        draw((125 - dx, y - dy), (125 + dx, y + dy)) for dx, dy in ((0, 6), (5, 3), (5, -3))
    ]
    for strokes in [star(125, y)], asterisk:
        (alone,) = annotate(strokes)
        assert (alone.mark, alone.starred) == ("star", True)
        assert "one pond" in alone.quote.exact
        (both,) = annotate(strokes + banded("one pond"))
        assert (both.mark, both.starred, both.quote.exact) == ("highlight", True, "one pond")


def test_a_loop_around_a_picture_is_a_circle_with_no_quote():
    assert summary(annotate([oval(Box(200, 500, 320, 580))])) == [("circle", None)]


@pytest.mark.parametrize("depth", [0.35, 0.5, 0.6])
def test_a_long_line_through_the_letters_is_a_strike_on_every_line(depth):
    phrase = "wrote down the height of its water each hour. The wind moved it more than the moon"
    assert summary(annotate(ruled(phrase, depth))) == [("strike", phrase)]
