from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sample_pimo.pen import Pen
from semink.errors import InputError
from semink.formats.pdf import printed_pages
from semink.ink.stroke import Stroke
from semink.page.quotes import quote_boxes
from tests.pdf import flatten
from tests.pdf.flatten import STYLES, painted, ribbon, stroked, stroked_steps
from tests.pdf.making import DOWNWARD, PATH, form, loops, make_pdf, read, text, writing

PRINT = text("alpha beta gamma delta", "second line of the print", "and a third one after it")
PAGEFUL = [
    Stroke(points, 0.6, "#cc0000") for points in Pen(1).write("meet about the budget", 60, 300, 8)
]


def overlay(strokes, style=ribbon):
    return f"q {DOWNWARD} {painted(strokes, style)} Q\n"


def evenly(points, count=60):
    travelled = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    wanted = np.linspace(0, travelled[-1], count)
    return np.column_stack([np.interp(wanted, travelled, axis) for axis in points.T])


def assert_same_ways(found, drawn):
    """Point for point in time, so a wrong direction or a loop taken backward fails."""
    assert len(found) == len(drawn)
    for one, other in zip(found, drawn, strict=True):
        assert np.hypot(*(evenly(one.points) - evenly(other.points)).T).mean() < other.width
        assert one.width == pytest.approx(other.width, rel=0.35)
        assert (one.color, one.highlighter) == (other.color, other.highlighter)


@pytest.mark.parametrize("style", STYLES)
def test_the_pen_s_way_is_recovered_through_its_loops(style):
    assert_same_ways(read(PRINT + overlay(writing(), style)).pages[0].strokes, writing())


@settings(max_examples=15)
@given(st.floats(0, 6.28), st.floats(0.4, 1.3), st.integers(0, 99))
def test_an_outline_keeps_its_direction_at_any_angle_and_width(angle, width, seed):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    drawn = [*writing(), Stroke(loops(0, 0, seed=seed) @ turn + 400, width, "#cc0000")]
    assert_same_ways(read(PRINT + overlay(drawn)).pages[0].strokes, drawn)


def test_an_app_that_starts_its_outlines_at_the_end_is_found_out():
    drawn = writing(x=300, words=8)
    page = read(PRINT + overlay(drawn, lambda points, width: ribbon(points[::-1], width))).pages[0]
    assert_same_ways(page.strokes, drawn)


def test_a_whole_note_in_one_path():
    outlines = "".join(ribbon(stroke.points, 0.8).removesuffix("f") for stroke in writing())
    assert_same_ways(
        read(f"{PRINT} {DOWNWARD} 0.8 0 0 rg {outlines} f").pages[0].strokes, writing()
    )


def test_an_edge_around_an_outline_is_no_second_stroke():
    def edged(points, width):
        return f"{ribbon(points, width)} 0.1 w {ribbon(points, width).removesuffix('f')} S"

    assert_same_ways(read(PRINT + overlay(writing(), edged)).pages[0].strokes, writing())


@pytest.mark.parametrize("style", [ribbon, stroked])
def test_a_notebook_page_with_ruling_and_the_app_s_own_hidden_text(style):
    ruling = "".join(f"0 {y} m 612 {y} l S " for y in range(20, 792, 20))
    content = f"{ruling} {overlay(writing(), style)} 3 Tr {text('lll', x=420)}"
    assert_same_ways(read(content).pages[0].strokes, writing())


def assert_same_places(found, drawn):
    assert [s.box for s in found if s.length > 3] == [
        pytest.approx(s.box, abs=1) for s in drawn if s.length > 3
    ]


@pytest.mark.parametrize("style", [ribbon, stroked, stroked_steps])
@pytest.mark.parametrize("order", ["{ink}{print}", "{print}{ink}{print}{print}"])
def test_handwriting_is_found_wherever_it_is_painted(style, order):
    page = read(order.format(ink=overlay(PAGEFUL, style), print=PRINT)).pages[0]
    assert_same_places(page.strokes, PAGEFUL)


def test_white_ink_on_dark_paper_is_ink_and_is_kept_as_black():
    white = [replace(stroke, color="#ffffff") for stroke in PAGEFUL]
    found = read("0.1 g 0 0 612 792 re f " + overlay(white, stroked)).pages[0].strokes
    assert_same_places(found, PAGEFUL)
    assert {stroke.color for stroke in found} == {"#000000"}


def test_all_ink_of_a_colour_in_one_path_over_tiled_paper():
    tiles = "".join(f"0.9 g {x} 400 200 200 re f " for x in (0, 200, 400))
    outlines = "".join(ribbon(s.points, s.width).removesuffix("f") for s in PAGEFUL)
    assert_same_places(
        read(f"{tiles} {DOWNWARD} 0.8 0 0 rg {outlines} f").pages[0].strokes, PAGEFUL
    )


def test_the_ocr_of_a_scan_stays_print_under_a_pen_s_marks():
    under = [Stroke(np.array([[100.0, y], [220, y + 1]]), 0.8, "#cc0000") for y in (89, 106, 118)]
    page = read(f"q 3 Tr {PRINT} Q {overlay([*writing(), *under])}").pages[0]
    assert page.strokes
    assert ("alpha" in page.text, page.transcript) == (True, [])


def test_ink_within_nested_forms():
    forms = [form("/Inner Do", "/Matrix [1 0 0 1 -7 0]"), form(overlay(writing(x=437)))]
    resources = "/XObject << /Outer 3 0 R /Inner 4 0 R >>"
    page = read(f"{PRINT} 1 0 0 1 -10 0 cm /Outer Do", extra=forms, resources=resources).pages[0]
    assert_same_ways(page.strokes, writing())


BAND = Stroke(
    np.column_stack([np.linspace(105, 190, 12), 89 + np.sin(np.arange(12)) / 3]),
    10,
    "#ffff00",
    True,
)


@pytest.mark.parametrize("style", [ribbon, stroked])
@pytest.mark.parametrize("under", [False, True])
def test_a_highlighter_over_or_under_the_print(style, under):
    band = overlay([BAND], style)
    assert_same_ways(read(band + PRINT if under else PRINT + band).pages[0].strokes, [BAND])


def test_flattened_selections_keep_their_kind_and_run_on_across_lines():
    marks = (
        "1 0 0 rg 100 673.5 18 0.8 re f 0 0 1 RG 136 679 m 166 679 l S"
        " /Faint gs 1 1 0 rg 202 697 30 11 re f 100 685 36 11 re f 136 697 24 11 re f"
    )
    page = read(PRINT + marks).pages[0]
    assert [(m.kind, quote_boxes(page.printed, m.boxes).exact) for m in page.markups] == [
        ("underline", "and"),
        ("strike", "third"),
        ("highlight", "delta second"),
        ("highlight", "beta"),
    ]
    assert page.strokes == []


def test_typed_notes_leave_the_print_only_on_a_marked_page():
    typed = "1 0 0 rg " + text("check", "this", x=500, y=500, font="Helvetica")
    marked = read(PRINT + typed + overlay(writing())).pages[0]
    assert [(markup.kind, markup.comment) for markup in marked.markups] == [("text", "check this")]
    assert "check" not in marked.text
    assert printed_pages(PATH, make_pdf(PRINT + typed + overlay(writing())))[0].text == marked.text
    unmarked = read(PRINT + typed).pages[0]
    assert unmarked.markups == []
    assert "check" in unmarked.text


CURVES = [
    Stroke(
        np.column_stack(
            [np.arange(110, 300, 4), 220 - 20 * n - 9 * np.sin(np.arange(48) / (3 + n))]
        )
    )
    for n in range(4)
]
GLYPH = loops(0, 0, count=1)
NOT_INK = {
    "a plot": PRINT + "100 560 210 100 re S " + overlay(CURVES, stroked),
    "a plot that print follows": overlay(CURVES, stroked) + PRINT,
    "an eraser's trails": PRINT + overlay([replace(s, color="#ffffff") for s in PAGEFUL], stroked),
    "table rules": PRINT + "".join(f"100 {y} 150 0.5 re f " for y in (710, 697, 685, 673)),
    "a coloured box behind print": "/Faint gs 1 1 0 rg 100 697 90 11 re f 0 g " + PRINT,
    "a tinted panel over print": PRINT + "/Faint gs 0 0 1 rg 90 600 300 120 re f",
    "an outlined script font": PRINT
    + overlay([Stroke(GLYPH + np.array([100 + 9 * n, 130])) for n in range(30)]),
    "contour lines": overlay(
        [Stroke(np.vstack([s.points, s.points[:1]])) for s in writing(x=9, words=18)], stroked
    ),
    "an underlined link": PRINT + "0 0 1 rg 100 673.5 18 0.8 re f",
}


@pytest.mark.parametrize("kind", NOT_INK)
def test_what_is_not_ink(kind):
    page = read(NOT_INK[kind]).pages[0]
    assert (page.strokes, page.markups) == ([], [])


def test_ink_over_a_plot_leaves_the_plot_alone():
    plot = "q 1 0 0 1 0 0 cm /Plot Do Q "
    figure = form(
        "100 560 210 100 re S "
        + text("axis", y=550, font="Helvetica")
        + overlay(CURVES[:1], stroked)
    )
    page = read(
        PRINT + plot + overlay(writing()), extra=[figure], resources="/XObject << /Plot 3 0 R >>"
    ).pages[0]
    assert_same_ways(page.strokes, writing())


def test_the_original_makes_the_difference_exact(tmp_path):
    drawing, other = PRINT + overlay(writing()), text("some other page entirely")
    original = tmp_path / "clean.pdf"
    original.write_bytes(make_pdf(drawing, other))
    ruled = Stroke(np.array([[90.0, 80], [90, 120]]))
    typed = text("black note", x=400, y=400)
    marked = read(
        other,
        text("an inserted page"),
        overlay([ruled], stroked) + drawing + typed,
        original=original,
    )
    assert [len(page.strokes) for page in marked.pages] == [0, 0, 1]
    assert_same_ways(marked.pages[2].strokes, [ruled])
    assert [markup.comment for markup in marked.pages[2].markups] == ["black note"]
    assert marked.warnings == ["marks found without the original, which lacks page 2"]


def test_a_wrong_original_is_refused(tmp_path):
    original = tmp_path / "other.pdf"
    original.write_bytes(make_pdf(text("another paper")))
    with pytest.raises(InputError, match=r"other\.pdf: not the original of made\.pdf"):
        read(PRINT, original=original)


def test_a_ring_is_drawn_once_round():
    angles = np.linspace(0, 2 * np.pi, 40)
    ring = Stroke(np.column_stack([300 + 9 * np.cos(angles), 300 + 6 * np.sin(angles)]))
    found = read(PRINT + overlay([*writing(), ring], flatten.merged)).pages[0].strokes[-1]
    assert found.box == pytest.approx(ring.box, abs=0.5)
    assert found.length == pytest.approx(ring.length, rel=0.05)
