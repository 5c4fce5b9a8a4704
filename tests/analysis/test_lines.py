import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.analysis.samples import sample_lines
from semink.analysis.sorted_ink import find_lines
from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from tests.analysis.pages import write

ROWS = ["the quick grey dog", "jumps over it, twice", "and lies down"]


def paragraph(angle=0.0, size=4):
    return [
        write(text, *turned(np.array([0, 3.2 * size * row]), -angle), size=size, angle=angle)
        for row, text in enumerate(ROWS)
    ]


@given(st.floats(-0.5, 0.5) | st.sampled_from([np.pi / 2, -np.pi / 2]), st.floats(0.05, 500))
def test_lines_are_found_at_any_size_and_slant(angle, size):
    rows = paragraph(angle, size)
    lines = find_lines([stroke for row in rows for stroke in row])
    assert [list(line.strokes) for line in lines] == rows
    assert [line.angle for line in lines] == pytest.approx([angle] * 3, abs=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_strokes_in_no_order_are_grouped_and_put_left_to_right(seed):
    rows = paragraph()
    strokes = [stroke for row in rows for stroke in row]
    random.Random(seed).shuffle(strokes)
    lines = find_lines(strokes)
    assert [set(line.strokes) for line in lines] == [set(row) for row in rows]
    for line in lines:
        assert np.diff([stroke.box.x0 for stroke in line.strokes]).min() > -line.height / 2


def test_a_sample_of_one_line_is_untouched_and_one_of_several_is_split():
    rows = paragraph()
    (line,) = sample_lines(rows[0])
    assert all(points is stroke.points for points, stroke in zip(line, rows[0], strict=True))
    lines = sample_lines([stroke for row in rows for stroke in row])
    assert list(map(len, lines)) == list(map(len, rows))
    assert sample_lines([]) == []
    assert len(sample_lines([Stroke(np.zeros((1, 2)))])) == 1


corner = st.integers(0, 300)
some_boxes = st.lists(st.builds(lambda x, y, w, h: Box(x, y, x + w / 9, y + h / 9), *[corner] * 4))


@given(some_boxes, some_boxes, st.integers(0, 80))
def test_neighbours_are_those_that_comparing_every_pair_finds(boxes, others, reach):
    boxes = boxes * 20  # more than one block
    for box, near in zip(boxes, neighbours(boxes, others, reach + 0.05, len(others)), strict=True):
        assert set(near) == {i for i, o in enumerate(others) if box.distance_to(o) <= reach + 0.05}
