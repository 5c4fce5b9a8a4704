from datetime import UTC, datetime

import numpy as np
import pytest

from semink.formats.document import Reply
from semink.formats.pdf.entries import parse_date
from semink.formats.pdf.searchable import pdf_stream
from semink.page.quotes import quote_boxes
from tests.pdf.making import form, quad, read, text

PRINT = text("alpha beta gamma")
OVER_BETA = f"/Rect [136 697 160 709] /QuadPoints [{quad(136, 697, 160, 709)}]"


def page_with(*annotations, **parts):
    """The annotations are objects 3, 4 and so on."""
    extra = [f"<< /Type /Annot {entries} >>" for entries in annotations]
    references = [f"{3 + index} 0 R" for index in range(len(extra))]
    extra += parts.pop("extra", [])
    return read(PRINT, annotations=["null", *references], extra=extra, **parts).pages[0]


@pytest.mark.parametrize(
    "entries", ["", "/Rotate 90", "/Rotate 270 /CropBox [80 90 500 760]", "/UserUnit 3"]
)
@pytest.mark.parametrize(
    ("subtype", "kind"),
    [("Highlight",) * 2, ("Underline",) * 2, ("Squiggly",) * 2, ("StrikeOut", "strike")],
)
def test_a_selection_covers_its_word(subtype, kind, entries):
    page = page_with(f"/Subtype /{subtype} {OVER_BETA}", page=entries)
    [markup] = page.markups
    assert (markup.kind, quote_boxes(page.printed, markup.boxes).exact) == (kind.lower(), "beta")


def test_comment_colour_author_date_and_a_thread_of_replies():
    [markup] = page_with(
        "/Subtype /Text /Rect [0 0 9 9] /Contents (Then no) /IRT 5 0 R",
        f"/Subtype /Highlight {OVER_BETA} /Contents <FEFF004700F6000D0064> /C [1 0 0] /T (Ada)"
        " /CreationDate (D:20240229130000+01'00') /AP << /N 7 0 R >>",
        "/Subtype /Text /Rect [0 0 9 9] /Contents (Sure?) /T (Bo) /IRT 4 0 R",
        "/Subtype /Text /Rect [0 0 9 9] /Contents (Accepted by Bo) /State (Accepted) /IRT 4 0 R",
        extra=[form("")],
    ).markups
    assert (markup.comment, markup.color, markup.author) == ("Gö\nd", "#ff0000", "Ada")
    assert markup.created == datetime(2024, 2, 29, 12, tzinfo=UTC)
    assert set(markup.replies) == {Reply("Sure?", "Bo"), Reply("Then no")}


def test_replies_in_a_loop_are_all_kept():
    note = "/Subtype /Text /Rect [0 0 9 9] /Contents ({}) /IRT {} 0 R"
    assert [m.comment for m in page_with(note.format("a", 4), note.format("b", 3)).markups] == [
        "a",
        "b",
    ]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("D:2020", datetime(2020, 1, 1, tzinfo=UTC)),
        ("20201115153705Z00'00'", datetime(2020, 11, 15, 15, 37, 5, tzinfo=UTC)),
        ("D:202011151000-05'30", datetime(2020, 11, 15, 15, 30, tzinfo=UTC)),
        ("D:20201345", None),
        ("D:00010101000000+05'00'", None),
        ("yesterday", None),
    ],
)
def test_dates(written, meant):
    assert parse_date(written) == meant


def test_rich_text_serves_where_there_is_no_plain_text():
    rich = "/Subtype /FreeText /Rect [0 0 9 9] /RC (<body><p>a &lt; b</p><p><b>c</b></p></body>)"
    assert page_with(rich).markups[0].comment == "a < b\nc"


def test_a_comment_that_only_repeats_the_selection_is_no_note():
    assert (
        page_with(f"/Subtype /Highlight {OVER_BETA} /Contents (beta )").markups[0].comment is None
    )


def test_a_caret_grouped_with_a_strike_is_one_replacement():
    [markup] = page_with(
        f"/Subtype /StrikeOut {OVER_BETA} /IRT 4 0 R /RT /Group",
        "/Subtype /Caret /Rect [158 697 163 702] /Contents (delta)",
    ).markups
    assert (markup.kind, markup.comment, markup.replaces) == ("strike", "delta", True)


@pytest.mark.parametrize(
    ("endings", "head", "arrowhead"),
    [
        ("/None /OpenArrow", (30, 752), True),
        ("/ClosedArrow /None", (10, 772), True),
        ("", (30, 752), False),
    ],
)
def test_a_line_points_where_its_arrowhead_is(endings, head, arrowhead):
    [line] = page_with(f"/Subtype /Line /Rect [0 0 50 50] /L [10 20 30 40] /LE [{endings}]").markups
    assert (line.ends[1], line.arrowhead) == (head, arrowhead)


def test_a_callout_has_the_box_of_its_text_and_points_at_the_print():
    [note] = page_with(
        "/Subtype /FreeText /Rect [150 600 400 700] /RD [150 0 0 70] /Contents (why?)"
        " /CL [150 700 280 615 300 615]"
    ).markups
    assert (note.boxes, note.ends) == (((300, 162, 400, 192),), ((300, 177), (150, 92)))


def test_what_shows_nothing_is_left_out():
    page = page_with(
        f"/Subtype /Highlight {OVER_BETA} /F 2",
        "/Subtype /Link /Rect [0 0 9 9] /Contents (a link)",
        "/Subtype /Text /Rect [0 0 9 9]",
        "/Subtype /Ink /AP << /N 8 0 R >>",
        "/Subtype /Square /Rect [0 0 600 700] /AP << /N 8 0 R >>",
        extra=[form("")],
    )
    assert (page.markups, page.strokes) == ([], [])


@pytest.mark.parametrize(
    ("entries", "width", "highlighter"),
    [
        ("/BS << /W 12 >> /CA 0.4", 12, True),
        ("/BS << /W 12 >> /IT /InkHighlight", 12, True),
        ("/BS << /W 12 >>", 12, False),
        ("/Border [0 0 2] /CA 0.4", 2, False),
    ],
)
def test_wide_translucent_ink_is_a_highlighter(entries, width, highlighter):
    ink = f"/Subtype /Ink /InkList [[10 20 30 40] [] [5 5]] /Contents (see) {entries}"
    page = page_with(ink)
    line, dot = page.strokes
    assert (line.points.tolist(), len(dot.points)) == ([[10, 772], [30, 752]], 1)
    assert (line.width, line.highlighter) == (width, highlighter)
    assert (page.markups[0].comment, page.markups[0].strokes) == ("see", (line, dot))


def test_ink_that_exists_only_as_an_appearance_is_fitted_to_its_rectangle():
    appearance = pdf_stream(
        "0 0 1 RG 0 0 m 10 0 l 10 20 l S", "/Subtype /Form /BBox [0 0 10 20] /Matrix [0 1 -1 0 0 0]"
    )
    ink = "/Subtype /Ink /Rect [100 100 140 120] /T (Ada) /AP << /N 4 0 R >>"
    [stroke] = page_with(ink, extra=[appearance]).strokes
    assert stroke.points == pytest.approx(np.array([[140, 692], [140, 672], [100, 672]]))
    assert (stroke.color, stroke.width, stroke.author) == ("#0000ff", 2, "Ada")
