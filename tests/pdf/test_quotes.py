"""Quotes read as the text does."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.formats.pdf.searchable import pdf_stream
from semink.ink.box import Box
from semink.page.quotes import quote_boxes, quote_words
from semink.page.scripts import runs_on
from tests.pdf.making import read, text

EVERYWHERE = [Box(0, 0, 800, 800)]
PROSE = [f"bees of hive {name} leave it early in the day" for name in "abcdefgh"]
TURNED = ["", "0 1 -1 0 700 0 cm", "-1 0 0 -1 612 792 cm", "0 -1 1 0 -100 792 cm"]


def quoted(content, **parts):
    printed = read(content, **parts).pages[0].printed
    return quote_boxes(printed, [line.box for line in printed.lines]).exact


def with_script(before, script, after, rise=4, y=700):
    x = 100 + 6 * len(before)
    small = text(script, x=x, y=y + rise, size=7)
    return text(before, y=y) + small + text(after, x=x + 4.2 * len(script), y=y)


@given(st.sampled_from(TURNED), st.sampled_from([0, 90, 180, 270]), st.booleans())
def test_no_space_is_lost_or_invented_at_any_turn_or_crop(turn, rotation, cropped):
    pieces = [("honey is sto", 100), ("r", 172), ("ed in", 178), ("wax", 214)]
    content = "".join(text(piece, x=x, y=500 - 11 * n) for n in range(8) for piece, x in pieces)
    entries = f"/Rotate {rotation} {'/CropBox [40 60 600 780]' * cropped}"
    page = read(f"{turn} {content}", page=entries).pages[0]
    meant = ["honey", "is", "stored", "in", "wax"] * 8
    assert page.text.split() == [word.text for word in page.printed.words] == meant


@pytest.mark.parametrize(
    ("parts", "meant"),
    [
        (("some 10", "6", " bees"), "some 10⁶ bees"),
        (("at 5 m", "-2", ", or less"), "at 5 m⁻², or less"),
        (("swarms.", "12,13", " Then"), "swarms.¹²,¹³ Then"),
        (("the queen", "b", " lays"), "the queenᵇ lays"),
        (("the 21", "st", " day"), "the 21st day"),
        (("", "3", "See below"), "³See below"),
        (("in H", "2", "O too", -2), "in H2O too"),
        (("is 101", "2", " in binary", -2), "is 101₂ in binary"),
    ],
)
def test_raised_and_lowered_characters_do_not_fuse_or_split_words(parts, meant):
    content = with_script(*parts)
    assert quoted(content) == " ".join(read(content).pages[0].text.split()) == meant


@pytest.mark.parametrize("matrix", ["0.7 0.7 -0.7 0.7 150 600", "1 0 0 1 120 650"])
def test_a_watermark_stays_out(matrix):
    mark = f"q 0.8 g {matrix} cm {text('DRAFT COPY', x=0, y=0, size=44)} Q "
    assert quoted(mark + text(*PROSE)) == " ".join(PROSE)
    assert quoted(text("BIG TITLE", y=730, size=44) + text(*PROSE)).startswith("BIG TITLE bees")


@pytest.mark.parametrize("x", [76, 370])
def test_line_numbers_stay_out(x):
    numbers = text(*range(118, 126), x=x)
    assert quoted(numbers + text(*PROSE)) == " ".join(PROSE)


def test_the_numbers_of_a_table_s_rows_are_no_line_numbers():
    table = text(*range(1, 7), x=76) + text(*"abcdef") + text(*"uvwxyz", x=400)
    assert quoted(table).startswith("1 a u 2 b v")


def test_a_selection_that_runs_off_the_page_leaves_out_its_head_and_foot():
    content = text("Bee World 12", y=760) + text(*PROSE) + text("47", x=300, y=30)
    printed = read(content).pages[0].printed
    assert quote_boxes(printed, EVERYWHERE).exact == " ".join(PROSE)
    assert quote_boxes(printed, [printed.lines[0].box]).exact == "Bee World 12"


def test_a_table_is_read_by_rows_and_a_wrapped_cell_stays_whole():
    content = (
        text("Carniolan", "", "Italian")
        + text("gentle and", "thrifty", "prolific", x=220)
        + text("1879", "", "1859", x=360)
    )
    meant = "Carniolan gentle and thrifty 1879 Italian prolific 1859"
    printed = read(content).pages[0].printed
    assert quoted(content) == quote_words(printed, printed.words).exact == meant


def test_columns_of_prose_are_no_table():
    left, right = [line[:33] for line in PROSE], [line[:33].upper() for line in PROSE]
    assert quoted(text(*left, x=60) + text(*right, x=320)).split() == " ".join(left + right).split()


@pytest.mark.parametrize(
    ("last", "first", "joined"),
    [
        ("swarm\u2014", "a", True),
        ("swarm", "\u2014a", True),
        ("\u2014", "a", False),
        ("40\u2013", "60", True),
        ("and/", "or", True),
        ("https://bees.", "example/wax", True),
        ("https://bees.example/", "The", False),
        ("https://bees.example.", "Then", False),
        ("蜜蜂", "采蜜", True),
        ("です。", "はちみつ", True),
        ("꿀벌은", "꽃을", False),
        ("bees", "fly", False),
    ],
)
def test_where_a_line_s_end_is_no_space(last, first, joined):
    assert runs_on(last, first) == joined


def test_chinese_lines_join_in_quotes_and_in_the_text():
    codes = "1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfrange <41> <5A> <8700>"
    font = "/Font << /Courier << /Subtype /Type1 /BaseFont /Courier /ToUnicode 3 0 R >> >>"
    parts = {"resources": font, "extra": [pdf_stream(f"begincmap {codes} endbfrange endcmap")]}
    meant = "".join(map(chr, range(0x8700, 0x8706)))
    content = text("ABC", "DEF")
    assert quoted(content, **parts) == read(content, **parts).pages[0].text == meant


@pytest.mark.parametrize(
    ("start", "end", "meant"),
    [(7, 17, "workers gather"), (3, 13, "workers"), (5, 21, "workers gather"), (6, 8, "workers")],
)
def test_a_hand_s_selection_means_whole_words(start, end, meant):
    printed = read(text("some workers gather pollen")).pages[0].printed
    box = Box(100 + 6 * start, 84, 100 + 6 * end, 94)
    assert quote_boxes(printed, [box], finish=True).exact == meant


def test_a_selection_that_stops_at_a_line_s_hyphen_takes_the_whole_word():
    printed = read(text("they polli-", "nate, then rest")).pages[0].printed
    assert quote_boxes(printed, [printed.lines[0].box], finish=True).exact == "they pollinate"
    assert quote_boxes(printed, [printed.lines[1].box], finish=True).exact == "pollinate, then rest"
