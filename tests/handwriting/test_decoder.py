import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.errors import UsageError
from semink.handwriting.beam import search
from semink.handwriting.decoder import Decoder
from semink.handwriting.posteriors import Posteriors
from semink.handwriting.prefix_table import build_table, word_weight
from semink.handwriting.reading import ReaderSettings, Vocabulary
from semink.handwriting.symbols import SYMBOLS
from semink.handwriting.views import View
from semink.handwriting.wordlist import Wordlist
from tests.handwriting.made import read, seen, sight_of

PLAN_OR_PLANA = ("ask plan", {"e": 0.6, "a": 0.4})


def test_the_wordlist_settles_doubtful_ink():
    assert read(seen(*PLAN_OR_PLANA)).text == "ask plane"
    reading = read(seen(*PLAN_OR_PLANA), "Plana")
    assert reading.text == "ask Plana"
    assert "ask plane" in reading.alternatives
    assert [(w.source, w.listed_as) for w in reading.words] == [
        ("general", None),
        ("personal", "Plana"),
    ]


@pytest.mark.parametrize("settings", [{"weight": 0}, {"vocabulary": Vocabulary.GENERAL}])
def test_the_wordlist_can_be_turned_off(settings):
    ink = seen(*PLAN_OR_PLANA)
    assert read(ink, "Plana", passage="Plana", **settings) == read(ink)


def test_the_wordlist_brings_up_a_word_that_the_plain_hypotheses_lack():
    rivals = zip("mossotti", "nearaller", strict=False)
    ink = seen(*({right: 0.3, wrong: 0.4, "u": 0.3} for right, wrong in rivals))
    plain = read(ink)
    assert "mossotti" not in [text.lower() for text in (plain.text, *plain.alternatives)]
    assert read(ink, "Mossotti").text == "Mossotti"


def test_clear_ink_is_read_though_it_is_in_no_list():
    reading = read(seen("the zorblax"), "Zorblat")
    assert reading.text == "the zorblax"
    assert reading.words[1].source == "unlisted"


def test_the_personal_vocabulary_holds_only_listed_words():
    ink = seen("laz", {"e": 0.99, "y": 0.01}, " do", {"t": 0.99, "g": 0.01})
    assert read(ink, "Plana", vocabulary=Vocabulary.PERSONAL).text == "lazy dog"
    assert read(ink, vocabulary=Vocabulary.PERSONAL).text == ""


@pytest.mark.parametrize(
    ("written", "listed", "expected"),
    [
        ("godel", "Gödel", "Gödel"),
        ("goedel", "Gödel", "Gödel"),
        ("godel's proof", "Gödel", "Gödel's proof"),
        ("Tf-Idf", "TF-IDF", "TF-IDF"),
        ("tfidf", "TF-IDF", "TF-IDF"),
        ("use bm25", "BM25", "use BM25"),
        ("two gpus", "GPU", "two GPUs"),
        ("Erdos", "Erdős", "Erdős"),
        ("a model", "MODEL", "a model"),
        ("the end", "thé", "the end"),
        ("so i think", "", "so I think"),
        ("READ This", "", "READ This"),
    ],
)
def test_spelling(written, listed, expected):
    assert read(seen(written), listed).text == expected


@pytest.mark.parametrize(
    ("listed", "form"), [("quxel", "quxels"), ("quxels", "quxel"), ("quxle", "quxling")]
)
def test_a_word_helps_its_forms(listed, form):
    ink = seen("q", {"u": 0.2, "a": 0.8}, {"x": 0.2, "r": 0.8}, form[3:])
    assert read(ink).text != form
    assert read(ink, listed).text == form


def test_general_word_pairs_count():
    doubtful = {"a": 0.5, "o": 0.5}
    assert read(seen("credit c", doubtful, "rd")).text == "credit card"
    assert read(seen("spinal c", doubtful, "rd")).text == "spinal cord"


def test_phrases_from_the_graph_count():
    words = "zib blik. zob blek. " * 3
    assert read(seen("zib bl", {"i": 0.4, "e": 0.6}, "k"), words).text == "zib blik"
    assert read(seen("zob bl", {"i": 0.6, "e": 0.4}, "k"), words).text == "zob blek"


def test_the_tied_passage_outweighs_its_page():
    ink, page = seen("bl", {"i": 0.5, "e": 0.5}, "k"), "blik blek"
    assert read(ink, passage="blik", page=page).text == "blik"
    assert read(ink, passage="blek", page=page).text == "blek"


def test_a_word_broken_at_a_line_end_is_joined_and_a_real_hyphen_stays():
    reading = read(Posteriors.of_lines([seen("more improve-"), seen("ment here")]))
    assert [(word.text, word.line) for word in reading.words] == [
        ("more", 0),
        ("improvement", 0),
        ("here", 1),
    ]
    assert read(Posteriors.of_lines([seen("well-"), seen("known")])).text == "well-known"


def test_doubt_lowers_the_confidence():
    clear, doubtful = (
        read(seen("a big house")),
        read(seen("a b", {"i": 0.3, "a": 0.4, "u": 0.3}, "g")),
    )
    assert clear.confidence > 0.8 > doubtful.confidence > 0


def test_two_views_mend_each_other():
    first = seen("zib ", {"x": 0.9, "q": 0.1}, "uab")
    second = seen({"s": 0.9, "z": 0.1}, "ib quab")
    assert read(second).text == "sib quab"
    decoder = Decoder(Wordlist(), ReaderSettings())
    assert decoder.read(sight_of(View(first, 0.6), View(second, 0.6))).text == "zib quab"


@pytest.mark.parametrize(("chance_of_i", "expected"), [(0.3, "a bag"), (0.999, "a big")])
def test_only_a_close_call_gets_a_closer_look(chance_of_i, expected):
    first = View(seen("a b", {"i": chance_of_i, "u": 1 - chance_of_i}, "g"), 1.0)
    views = sight_of(first, closer=[View(seen("a bag"), 1.0)])
    assert Decoder(Wordlist(), ReaderSettings()).read(views).text == expected


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf])
def test_a_senseless_weight_is_refused(weight):
    with pytest.raises(UsageError, match="weight"):
        ReaderSettings(weight=weight)


@given(st.dictionaries(st.text("abc1", min_size=1, max_size=6), st.integers(1, 99)))
def test_a_table_gives_back_its_weights(words):
    table = build_table(words, list(words.values()), [], [])
    assert {word: word_weight(table, word) for word in words} == words
    assert word_weight(table, "d") == 0


@given(st.integers(0, 10_000))
def test_scores_agree_with_a_sum_over_all_paths(seed):
    letters = ["", "a", "t"]
    rows = np.random.default_rng(seed).dirichlet([1, 1, 1], size=5)
    chances = np.full((5, len(SYMBOLS)), 1e-30)
    chances[:, [0, SYMBOLS.index("a"), SYMBOLS.index("t")]] = rows
    posteriors = Posteriors(chances, chances, np.zeros(5, dtype=int))
    language, _ = Decoder(Wordlist(), ReaderSettings()).beside()
    totals = {}
    for path in itertools.product(range(3), repeat=5):
        text = "".join(letters[step] for step, _ in itertools.groupby(path))
        totals[text] = totals.get(text, 0) + rows[range(5), path].prod()
    expected = {text: math.log(total) + language.score(text) for text, total in totals.items()}

    best = search(chances, language)[0]
    assert best.text == max(expected, key=expected.get)
    assert best.score == pytest.approx(expected[best.text], abs=0.01)
    assert posteriors.score(best.text) == pytest.approx(math.log(totals[best.text]))
