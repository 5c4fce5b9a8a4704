import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.layouts import remembered
from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType
from semink.search.layouts import ranking
from semink.search.layouts.grid import coverage
from semink.search.layouts.method import Method
from semink.search.layouts.ranking import Query, describe, descriptions_from, rank
from tests.layout.pages import ARTICLE, LETTER, REPORT, blocks_of

MIRRORED = [Block(b.type, Box(1 - b.box.x1, b.box.y0, 1 - b.box.x0, b.box.y1)) for b in ARTICLE]
PARAGRAPHS = blocks_of(*(("text", (0.1, y, 0.9, y + 0.09)) for y in (0.1, 0.2, 0.3, 0.4)))
PAGES = [[], LETTER, REPORT, MIRRORED, ARTICLE, PARAGRAPHS]

EDGES = st.lists(st.floats(0, 1), min_size=2, max_size=2).map(sorted)
BOXES = st.builds(lambda xs, ys: Box(xs[0], ys[0], xs[1], ys[1]), EDGES, EDGES)
LAYOUTS = st.lists(st.builds(Block, st.sampled_from(BlockType), BOXES), min_size=1, max_size=20)


def ranked(query, method=Method.BOTH, pages=PAGES):
    return rank(query, descriptions_from([describe(page) for page in pages]), method, 10)


def test_the_grid_holds_how_much_of_each_cell_is_covered():
    cells = coverage(blocks_of(("table", (0.25, 0.1, 0.625, 0.25))))
    assert cells[BlockType.TABLE.ordinal, 1:3, 1:3] == pytest.approx(
        np.array([[1, 0.5], [0.5, 0.25]])
    )
    assert cells.sum() == pytest.approx(2.25)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(
    ("query", "meant"),
    [
        (ARTICLE[1:2], ARTICLE),
        (blocks_of(("graphic", (0.55, 0.05, 0.95, 0.3)), ("table", (0, 0.7, 1, 1))), ARTICLE),
        (blocks_of(("text", (0.1, 0.1, 0.9, 0.5))), PARAGRAPHS),
        (blocks_of(("text", (0.25, 0.3, 0.9, 0.5)), ("text", (0.25, 0.5, 0.9, 0.7))), LETTER),
        (blocks_of(("vline", (0.22, 0.2, 0.22, 0.9))), LETTER),
        (remembered(MIRRORED, np.random.default_rng(0)), MIRRORED),
    ],
    ids=["one block", "graphic for image", "joined", "split", "a rule", "misplaced"],
)
def test_a_loose_memory_finds_the_page(method, query, meant):
    assert PAGES[ranked(Query(query), method)[0].row] is meant


def test_verdicts_decide_between_pages_that_answer_equally():
    def first(**verdicts):
        return PAGES[ranked(Query(ARTICLE[3:], **verdicts))[0].row]

    assert first(near=[ARTICLE[:2]]) is first(wrong=[MIRRORED[:2]]) is ARTICLE
    assert first(near=[MIRRORED[:2]]) is first(wrong=[ARTICLE[:2]]) is MIRRORED


def test_the_shortlist_keeps_the_rows_of_the_best(monkeypatch):
    whole = ranked(Query(ARTICLE), pages=[LETTER] * 40 + PAGES)
    monkeypatch.setattr(ranking, "SHORTLIST", 12)
    assert ranked(Query(ARTICLE), pages=[LETTER] * 40 + PAGES)[:2] == pytest.approx(whole[:2])
    assert whole[0].row == 44


@given(LAYOUTS, st.lists(LAYOUTS, max_size=4), st.sampled_from(Method))
def test_scores_fall_and_lie_between_0_and_1(query, pages, method):
    scores = [hit.score for hit in ranked(Query(query), method, pages)]
    assert scores == sorted(scores, reverse=True)
    assert all(0 < score <= 1.0001 for score in scores)
