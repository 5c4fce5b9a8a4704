import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.formats.pdf import printed_pages
from semink.formats.pdf.title import stated_title
from semink.ink.box import Box
from semink.page.hyphens import Hyphenation
from semink.page.quotes import quote_boxes, quote_words
from tests.pdf.making import PATH, make_pdf, read, text

LEFT = [f"left column line number {n} is here" for n in "abcde"]
RIGHT = [f"right column line number {n} is too" for n in "abcde"]
TITLE = "A title that runs right across both columns"
LINES = [
    text(TITLE, x=120, y=740, size=14),
    *(text(line, x=90, y=700 - 12 * n) for n, line in enumerate(LEFT)),
    *(text(line, x=304, y=700 - 12 * n) for n, line in enumerate(RIGHT)),
]


def lines_of(page):
    return [" ".join(word.text for word in line.words) for line in page.printed.lines]


def word_named(printed, name):
    return next(word for word in printed.words if word.text == name)


@given(st.permutations(LINES))
def test_columns_are_read_in_turn_whatever_the_order_in_the_file(lines):
    assert lines_of(read("".join(lines)).pages[0]) == [TITLE, *LEFT, *RIGHT]


def test_a_file_that_runs_across_its_columns_is_parted_at_the_gutter():
    rows = "".join(a + b for a, b in zip(LINES[1:6], LINES[6:], strict=True))
    assert lines_of(read(rows).pages[0]) == [*LEFT, *RIGHT]


def test_a_heading_across_both_columns_starts_them_afresh():
    below = f"q 1 0 0 1 0 -130 cm {''.join(LINES)} Q"
    assert lines_of(read("".join(LINES) + below).pages[0]) == [TITLE, *LEFT, *RIGHT] * 2


def test_an_indent_or_a_gap_starts_a_paragraph():
    full = "words words words words words words"
    content = (
        text(full, full) + text(full[3:], x=118, y=676) + text(full, y=664) + text(full, y=630)
    )
    assert [line.paragraph for line in read(content).pages[0].printed.lines] == [0, 0, 1, 1, 2]


@pytest.mark.parametrize(
    ("entries", "size", "centre"),
    [
        ("", (612, 792), (115, 89)),
        ("/Rotate 90", (792, 612), (703, 115)),
        ("/Rotate 180", (612, 792), (497, 703)),
        ("/Rotate -90", (792, 612), (89, 497)),
        ("/CropBox [50 300 450 750]", (400, 450), (65, 47)),
        ("/CropBox [50 300 450 750] /Rotate 90", (450, 400), (403, 65)),
        ("/UserUnit 2", (1224, 1584), (230, 178)),
    ],
)
def test_words_lie_where_they_are_displayed(entries, size, centre):
    page = read(text("first word", "second line"), page=entries).pages[0]
    assert (page.width, page.height) == size
    assert lines_of(page) == ["first word", "second line"]
    first = page.printed.words[0]
    assert first.box.centre == pytest.approx(centre, abs=1.5)
    assert quote_boxes(page.printed, [Box.union(first.letters[1:3])]).exact == "ir"


def test_print_that_is_cropped_away_is_not_quoted():
    page = read(text("kept") + text("lost", y=100), page="/CropBox [0 400 612 792]").pages[0]
    assert lines_of(page) == ["kept"]


@pytest.mark.parametrize(
    ("before", "after", "whole"),
    [
        ("recog", "nition", "recognition"),
        ("hand", "writing", "handwriting"),
        ("with", "out", "without"),
        ("embed", "dings", "embeddings"),
        ("Zygo", "morphix", "Zygomorphix"),
        ("well", "known", "well-known"),
        ("long", "term", "long-term"),
        ("task", "specific", "task-specific"),
        ("state-of", "the-art", "state-of-the-art"),
        ("RDF", "based", "RDF-based"),
        ("anti", "Bayesian", "anti-Bayesian"),
        ("GPT", "3", "GPT-3"),
        ("pre", "and post", "pre- and post"),
    ],
)
def test_a_broken_word_is_joined_and_a_real_hyphen_stays(before, after, whole):
    page = read(text(f"one {before}-", f"{after} two")).pages[0]
    assert page.text == f"one {whole} two"
    assert quote_boxes(page.printed, [Box(0, 0, 612, 792)]).exact == f"one {whole} two"


def test_the_document_s_own_spelling_decides_a_hyphen():
    assert Hyphenation(["We use (hand-writing)."]).link("hand", "writing") == "-"
    assert Hyphenation(["It is taskspecific."]).link("task", "specific") == ""


def test_ligatures_and_loose_accents_become_plain_letters():
    accented = "BT /Courier 10 Tf 100 688 Td [(G\\310) 600 (odel)] TJ ET"
    page = read(text("e\\257uent \\256rst") + accented).pages[0]
    assert page.text.split() == lines_of(page)[0].split() + lines_of(page)[1:]
    assert page.text.split() == ["efluent", "first", "Gödel"]
    assert all(len(word.letters) == len(word.text) for word in page.printed.words)


def test_a_selection_keeps_its_letters_and_a_pen_takes_whole_words():
    printed = read(text("alpha beta gamma delta")).pages[0].printed
    box = Box(148, 84, 178, 94)
    selection = quote_boxes(printed, [box])
    assert (selection.prefix, selection.exact, selection.suffix) == (
        "alpha be",
        "ta ga",
        "mma delta",
    )
    assert quote_boxes(printed, [box], whole_words=True).exact == "beta gamma"
    assert quote_boxes(printed, [Box(300, 300, 400, 310)]) is None


def test_half_a_broken_word_brings_the_other_half():
    printed = read(text("on recog-", "nition of ink")).pages[0].printed
    for half in ("recog-", "nition"):
        quote = quote_words(printed, [word_named(printed, half)])
        assert (quote.exact, len(quote.boxes)) == ("recognition", 2)


def test_a_quote_runs_across_columns_whatever_the_order_of_its_boxes():
    printed = read("".join(LINES)).pages[0].printed
    boxes = [printed.lines[6].words[0].box, printed.lines[5].words[-1].box]
    assert quote_boxes(printed, boxes).exact == "here right"


def test_a_tall_box_does_not_take_the_lines_that_it_grazes():
    printed = read(text("above", "meant", "below")).pages[0].printed
    assert quote_boxes(printed, [word_named(printed, "meant").box.grown(6)]).exact == "meant"


def test_labels_and_the_printed_title():
    labels = "/PageLabels << /Nums [0 << /S /r /St 12 >> 1 << /S /D >>] >>"
    document = read("".join(LINES), text("more"), catalog=labels)
    assert [page.label for page in document.pages] == ["xii", "1"]
    assert document.title == TITLE
    assert read(text(*LEFT)).title is None


@pytest.mark.parametrize("title", ["", "Untitled-1", "Microsoft Word - draft3", "main.dvi", "123"])
def test_a_placeholder_is_no_title(title):
    assert stated_title(title) is None
    assert stated_title(" On  Ink\n") == "On Ink"


def test_pages_travel_to_other_processes_and_load_in_threads():
    pages = printed_pages(PATH, make_pdf(*(text(f"page {n}") for n in range(24))))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lines_of, pickle.loads(pickle.dumps(pages))))
    assert found == [[f"page {n}"] for n in range(24)]
