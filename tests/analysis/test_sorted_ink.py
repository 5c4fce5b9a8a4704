import numpy as np
import pytest

from semink.analysis.networks.graph import clusters
from semink.analysis.pages import analyze_page
from semink.analysis.sorted_ink import find_lines
from semink.formats.document import Page, TranscriptWord
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from tests.analysis.pages import Listener, annotate, write


@pytest.mark.parametrize("seed", range(12))
def test_no_stroke_of_random_ink_is_lost(seed):
    random = np.random.default_rng(seed)
    strokes = [
        Stroke(random.uniform(50, 500, 2) + random.normal(0, size, (count, 2)).cumsum(axis=0))
        for size, count in zip(random.uniform(0.3, 8, 30), random.integers(3, 40, 30), strict=True)
    ]
    in_lines = [stroke for line in find_lines(strokes) for stroke in line.strokes]
    assert set(in_lines) == set(strokes)
    kept = {stroke for each in annotate(strokes) for stroke in (*each.writing, *each.mark_strokes)}
    assert kept >= {stroke for stroke in strokes if stroke.length > 50}


def test_one_wrong_edge_between_two_groups_is_outvoted():
    neighbours = np.array([[1, 2], [0, 3], [3, 0], [2, 1]])
    log_odds = np.array([[5.0, 1.0], [5.0, -3.0], [5.0, 1.0], [5.0, -3.0]])
    assert sorted(clusters(neighbours, log_odds, [0] * 4)) == [[0, 1], [2, 3]]


def test_an_app_s_transcript_reaches_the_reader_of_its_own_note_only():
    first, second = write("call her", 40, 100, 6), write("book a room", 300, 500, 6)
    page = Page(1, 600, 800, [*first, *second])
    page.transcript = [TranscriptWord("call", Box.union(stroke.box for stroke in first))]
    reader = Listener()
    analyze_page(page, reader)
    assert sorted(reader.transcripts) == ["", "call"]


def test_a_page_whose_writing_cannot_be_read_says_so():
    page = Page(3, 600, 800, write("\n".join(["the other column goes on"] * 4), 40, 100, 6))
    assert analyze_page(page, Listener()).warnings == ()
    (warning,) = analyze_page(page, Listener(legibility=0.0)).warnings
    assert warning.startswith("page 3: most of the handwriting was not read")
