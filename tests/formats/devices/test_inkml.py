from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.errors import InputError
from semink.formats.document import Page
from semink.formats.inkml.traces import parse_trace
from semink.formats.inkml.writer import write_inkml
from semink.formats.reading import document_files, read_document
from semink.formats.svg import write_svg
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from tests.formats.devices import made
from tests.formats.devices.made import inkml, points_of, read


def channels(*names, more=""):
    listed = "".join(f'<channel name="{name}" units="pt"/>' for name in names)
    return f"<traceFormat {more}>{listed}</traceFormat>"


def traces_of(folder, body):
    return points_of(read(folder, inkml(body)).pages[0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2, 3\n4 ,", [[1, 2], [3, 4]]),
        ("10 20,'1'2,\"1\"-1,0-1", [[10, 20], [11, 22], [13, 23], [15, 23]]),
        ("10 20,'1 5,1 6,!3'-.25", [[10, 20], [11, 5], [12, 6], [3, 5.75]]),
        ("0-13 T,'2'1 F,* * ?", [[0, -13], [2, -12], [4, -11]]),
        ("#1F 1e1,* ?", [[31, 10], [31, 10]]),
        ("1 2 9 9,3 4", [[1, 2], [3, 4]]),
    ],
)
def test_the_grammar_of_traces(text, expected):
    assert parse_trace(text, [0, 1]).tolist() == expected


@given(st.lists(st.tuples(*[st.integers(-9999, 9999)] * 2), min_size=3, max_size=20))
def test_second_differences_give_the_points_back(points):
    steps, changes = np.diff(points, axis=0), np.diff(points, 2, axis=0)
    text = ["{} {}".format(*points[0]), "'{}'{}".format(*steps[0]), '"{}"{}'.format(*changes[0])]
    text += [f"{x} {y}".replace(" -", "-") for x, y in changes[1:]]
    assert np.array_equal(parse_trace(",".join(text), [0, 1]), points)


def test_contexts_set_the_order_of_channels(tmp_path):
    body = f"""<definitions>{channels("T", "Y", "X", more='xml:id="f"')}
        <context xml:id="a" traceFormatRef="#f"/><context xml:id="b" contextRef="#a"/>
      </definitions>
      <trace>1 2,11 12</trace>
      <context>{channels("Y", "X")}</context><trace>1 2,11 12</trace>
      <traceGroup contextRef="#b"><traceGroup><trace>0 5 6,0 15 16</trace></traceGroup></traceGroup>
      <trace type="penUp">0 0,9 9</trace><annotation type="truth">1 2</annotation>"""
    expected = [[[1, 2], [11, 12]], [[2, 1], [12, 11]], [[6, 5], [16, 15]]]
    assert traces_of(tmp_path, body) == expected


@pytest.mark.parametrize(
    "mapping",
    [
        "<affine>0 -1 100, 1 0 0,</affine>",
        "<matrix>0 -1 0 100, 1 0 0 0, 0 0 1 NaN</matrix>",
        '<bind source="Y"/><bind source="X"/><bind target="X"/><bind target="Y"/>'
        "<affine>-1 0 100, 0 1 0</affine>",
    ],
)
def test_a_canvas_transform_turns_the_page(tmp_path, mapping):
    body = f"""<definitions><canvasTransform xml:id="t"><mapping type="affine">{mapping}</mapping>
      </canvasTransform></definitions>
      <context canvasTransformRef="#t">{channels("X", "Y", "T")}</context>
      <trace>1 2 7,11 22 8</trace>"""
    assert traces_of(tmp_path, body) == [[[98, 1], [78, 11]]]


def test_views_draw_each_trace_once_and_only_their_range(tmp_path):
    body = """<definitions><trace id="unused">0 0,9 9</trace><traceGroup xml:id="g">
        <trace>0 0,9 0</trace><trace>0 1,10 1,20 1</trace><trace>0 2,10 2,20 2</trace>
        <traceView traceDataRef="g"/></traceGroup></definitions>
      <trace id="a">5 5,15 5</trace><trace priorRef="#a" continuation="end">25 5</trace>
      <traceView traceDataRef="a"/><traceView traceDataRef="#g" from="2:2" to="3:2"/>"""
    expected = [[[5, 5], [15, 5], [25, 5]], [[10, 1], [20, 1]], [[0, 2], [10, 2]]]
    assert traces_of(tmp_path, body) == expected


def test_a_damaged_trace_is_reported_and_a_file_of_them_refused(tmp_path):
    document = read(tmp_path, inkml("<trace>1 2,11 12</trace><trace>1 2,3</trace>"))
    assert document.warnings == ["a trace is left out: point 2 has too few values"]
    with pytest.raises(InputError, match="other than numbers"):
        read(tmp_path, inkml("<trace>nan nan</trace>"))


def test_ink_lies_over_a_named_pdf_in_its_own_units(tmp_path):
    (tmp_path / "print.pdf").write_bytes(made.pdf("one", "two"))
    body = '<traceFormat><channel name="X" units="in"/><channel name="Y" units="in"/></traceFormat>'
    document = read(tmp_path, inkml(f"{body}<trace>1 2,3 2</trace>"), pdf=tmp_path / "print.pdf")
    assert [page.text.strip() for page in document.pages] == ["one", "two"]
    assert points_of(document.pages[0]) == [[[72, 144], [216, 144]]]


coordinates = st.floats(-5000, 5000)
strokes = st.builds(
    Stroke,
    st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=5).map(np.array),
    st.floats(0.01, 50),
    st.integers(0, 0xFFFFFF).map("#{:06x}".format),
    st.booleans(),
)
sheets = st.tuples(st.floats(1, 5000), st.floats(1, 5000), st.lists(strokes, max_size=4))


def described(page):
    ink = [(s.points.tolist(), s.width, s.color, s.highlighter) for s in page.strokes]
    return page.number, page.width, page.height, page.pdf_page, ink


@given(st.lists(sheets, min_size=1, max_size=3))
def test_written_ink_reads_back_exactly(tmp_path_factory, sheets):
    pages = [Page(number, *sheet) for number, sheet in enumerate(sheets, start=1)]
    document = read(tmp_path_factory.getbasetemp(), write_inkml(pages, title="<a> & é"))
    assert list(map(described, document.pages)) == list(map(described, pages))
    assert document.title == "<a> & é"


def test_written_ink_remembers_its_page_of_the_pdf(tmp_path):
    (tmp_path / "print.pdf").write_bytes(made.pdf("one", "two", "three"))
    page = Page(2, 600, 800, [Stroke(np.array([[1.5, 2.5]]))], pdf_page=2)
    document = read(tmp_path, write_inkml([page], pdf=Path("print.pdf")))
    assert [each.text.strip() for each in document.pages] == ["one", "two", "three"]
    assert described(document.pages[1]) == described(page)
    assert document_files(document.path)[1:] == [tmp_path / "print.pdf"]


def test_svg_stacks_pages_and_shows_ink_that_leaves_them():
    dot = Stroke(np.array([[-9.0, 5.0]]), 1, "#ff0000", highlighter=True)
    root = ElementTree.fromstring(write_svg([Page(1, 100, 50), Page(2, 100, 50, [dot])]))
    assert (root.get("viewBox"), root[1].get("transform")) == ("0 0 110 112", "translate(10 62)")
    assert (root[1][1].get("d"), root[1][1].get("stroke-opacity")) == ("M-9 5L-9 5", "0.4")


def test_real_office_ink_has_the_shape_of_its_stored_bounding_box(data):
    (page,) = read_document(data / "inkml/InkMLjs/ink2.xml").pages
    box = Box.union(stroke.box for stroke in page.strokes)
    assert box.width / box.height == pytest.approx((15706 - 1792) / (15089 - 12997), rel=0.2)


def test_a_real_highlighter_is_as_wide_as_its_tip_is_tall(data):
    path = data / "inkml/writer_reader_inkml/highlighter_onenote.xml"
    (stroke,) = read_document(path).pages[0].strokes
    assert (stroke.highlighter, stroke.color, round(stroke.width, 1)) == (True, "#fffc00", 14.2)
