import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.sketches import load_gestures, share_read_rightly
from semink.errors import UsageError
from semink.ink.box import Box
from semink.layout.blocks import BlockType
from semink.search.sketches.grammar import MOST_STROKES, read_sketch
from tests.layout.ink import PAGE, rectangle, sketch_of, through
from tests.layout.pages import ARTICLE, LETTER, REPORT, assert_alike, blocks_of

RANDOM = np.random.default_rng


def types_in(strokes):
    return [block.type for block in read_sketch(strokes, PAGE).blocks]


@settings(max_examples=40)
@given(
    st.sampled_from([ARTICLE, REPORT, LETTER]),
    st.integers(0, 1000),
    st.integers(1, 4),
    st.booleans(),
    st.sampled_from([0.01, 1, 300]),
)
def test_wobbly_shapes_in_any_number_of_strokes_and_any_unit(meant, seed, pieces, upright, scale):
    strokes = sketch_of(meant, seed, pieces=pieces, upright_cross=upright)
    sketch = read_sketch([s * scale for s in strokes], Box(*np.multiply(PAGE, scale)))
    assert_alike(sketch.blocks, meant)
    assert not sketch.ignored


@pytest.mark.parametrize("seed", range(5))
def test_the_order_and_direction_of_strokes_do_not_matter(seed):
    strokes, random = sketch_of(ARTICLE, seed, pieces=4), RANDOM(seed)
    shuffled = [strokes[i][:: random.choice([1, -1])] for i in random.permutation(len(strokes))]
    assert_alike(read_sketch(shuffled, PAGE).blocks, ARTICLE)


def test_frames_may_touch():
    meant = blocks_of(("image", (0.1, 0.1, 0.5, 0.4)), ("table", (0.5, 0.1, 0.9, 0.4)))
    assert_alike(read_sketch(sketch_of(meant, pieces=4), PAGE).blocks, meant)


def test_a_frame_and_its_diagonal_in_one_stroke():
    corners = [(100, 100), (400, 100), (400, 300), (100, 300), (100, 100), (400, 300)]
    assert types_in([through(corners, RANDOM(0))]) == ["image"]


def test_a_zigzag_down_the_page_is_text():
    corners = [(100 + 300 * (row % 2), 100 + 25 * row) for row in range(9)]
    assert types_in([through(corners, RANDOM(0))]) == ["text"]


def test_a_wide_title_does_not_tie_two_columns_together():
    meant = blocks_of(
        ("text", (0.1, 0.1, 0.9, 0.13)),
        ("text", (0.1, 0.17, 0.46, 0.8)),
        ("text", (0.54, 0.17, 0.9, 0.8)),
    )
    assert_alike(read_sketch(sketch_of(meant), PAGE).blocks, meant)


def test_a_line_in_two_strokes_is_one_rule():
    halves = [[(60, 400), (300, 400)], [(303, 401), (540, 400)]]
    assert types_in([through(half, RANDOM(0), wobble=0.5) for half in halves]) == ["hline"]


def test_an_outline_around_the_sketch_is_the_page():
    strokes = [*rectangle(PAGE, RANDOM(0)), *sketch_of(ARTICLE)]
    assert_alike(read_sketch([s * 0.6 + (150, 40) for s in strokes], PAGE).blocks, ARTICLE)


def test_what_has_no_meaning_is_reported_and_not_guessed():
    turn = np.linspace(0, 2 * np.pi, 60)
    circle = np.stack([np.cos(turn), np.sin(turn)], axis=1) * 60
    frames = [*rectangle((50, 50, 250, 250), RANDOM(0)), *rectangle((300, 50, 500, 250), RANDOM(1))]
    slash = through([(100, 700), (300, 500)], RANDOM(0))
    sketch = read_sketch([*frames, circle + 150, circle + 450, slash], PAGE)
    assert (sketch.blocks, len(sketch.ignored)) == ((), 4)


@given(st.lists(st.lists(st.tuples(*[st.integers(-2, 8)] * 2), max_size=7), max_size=6))
def test_any_ink_gives_blocks_within_the_page(strokes):
    sketch = read_sketch([np.reshape(stroke, (-1, 2)) * 100.0 for stroke in strokes], PAGE)
    assert all(0 <= edge <= 1 for block in sketch.blocks for edge in block.box)


def test_a_page_of_writing_is_refused_quickly():
    with pytest.raises(UsageError, match="strokes at most"):
        read_sketch([np.zeros((2, 2))] * (MOST_STROKES + 1), PAGE)


def test_real_rectangles_triangles_crosses_and_lines(data):
    gestures = load_gestures(data, half=0)
    assert min(share_read_rightly(kind, gestures, trials=30) for kind in BlockType) >= 0.9
