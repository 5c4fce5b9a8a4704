import json

import numpy as np
import pytest

from semink.errors import InputError
from semink.formats.reading import read_document
from semink.page.quotes import quote_boxes
from tests.formats.devices import made
from tests.formats.devices.made import FINELINER, LINE, early_page, line, read, scene_page

PIXEL = 72 / 227


def read_bundle(folder, *arguments, **options):
    return read(folder, made.zipped(made.bundle(*arguments, **options)))


def over_print(x, y, width):
    """The rectangle, in pixels of version 6, over a run of `made.pdf`'s print."""
    return (x - 300) / PIXEL, (y - 16) / PIXEL, width / PIXEL, 20 / PIXEL


@pytest.mark.parametrize("version", [3, 5])
@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((702, 800), [[50, 100], [150, 100]]),
        ((500, 936), [[50, 100], [150, 100]]),
        ((936, 500), [[836, 50], [836, 150]]),
    ],
)
def test_early_ink_is_fitted_to_its_page(tmp_path, version, size, expected):
    pages = {"a": early_page([(FINELINER, LINE)], version=version)}
    (page,) = read_bundle(tmp_path, {"pages": ["a"]}, pages, made.pdf("x", size=size)).pages
    assert made.points_of(page) == [expected]
    assert page.strokes[0].width == 2


def test_pages_are_reordered_inserted_and_deleted_with_versions_mixed(tmp_path):
    listed = [
        {"id": "last", "idx": {"value": "bd"}, "redir": {"value": 0}},
        {"id": "gone", "idx": {"value": "bb"}, "redir": {"value": 1}, "deleted": {"value": 1}},
        {"id": "first", "idx": {"value": "ba"}, "redir": {"value": 2}},
        {"id": "new", "idx": {"value": "bc"}},
    ]
    early = early_page([(FINELINER, LINE)])
    pages = {"first": scene_page(line([(0, 227)])), "last": early, "gone": early, "stray": early}
    print_ = made.pdf("one", "two", "three")
    document = read_bundle(tmp_path, {"cPages": {"pages": listed}}, pages, print_, visibleName="É")
    summary = [(p.number, p.pdf_page, p.text.strip(), len(p.strokes)) for p in document.pages]
    assert summary == [(1, 3, "three", 1), (2, None, "", 0), (3, 1, "one", 1)]
    assert made.points_of(document.pages[0]) == [[[300, 72]]]
    assert (document.title, document.native_id, document.warnings) == ("É", made.ID, [])


def test_an_eraser_cuts_only_earlier_ink_of_its_own_layer(tmp_path):
    rub = (made.ERASER, [(200, 100), (200, 300)])
    area = (made.AREA_ERASER, [(0, 0), (900, 0), (900, 900), (0, 900)])
    layers = [[(FINELINER, LINE)], [(FINELINER, LINE), rub, (FINELINER, LINE), area]]
    (page,) = read(tmp_path, early_page(*layers)).pages
    spans = np.array([stroke.box[::2] for stroke in page.strokes]) / PIXEL
    assert spans == pytest.approx(np.array([[100, 300], [100, 180], [220, 300], [100, 300]]), abs=4)


@pytest.mark.parametrize("starts", [(4, 14, 14, 40), (None, None, None, None)])
def test_snapped_lines_join_into_passages(tmp_path, starts):
    snaps = [
        made.glyphs("quick ox", starts[0], over_print(148, 100, 96)),
        made.glyphs("ran", starts[1], over_print(100, 130, 36)),
        made.glyphs("ran", starts[2], over_print(100, 130, 36), color=4),
        made.glyphs("homeat last", starts[3], over_print(196, 130, 48), over_print(100, 160, 84)),
    ]
    print_ = made.pdf("the quick ox\nran far home\nat last")
    (page,) = read_bundle(tmp_path, {"pages": ["a"]}, {"a": scene_page(*snaps)}, print_).pages
    assert [markup.selected for markup in page.markups] == ["quick ox ran", "ran", "home at last"]


def test_highlights_of_early_firmware_come_from_their_own_file(tmp_path):
    members = made.bundle({"pages": ["a"]}, pdf=made.pdf("word", size=(702, 936)))
    snap = {"text": "word", "rects": [{"x": 200, "y": 170, "width": 96, "height": 40}]}
    members[f"{made.ID}.highlights/a.json"] = json.dumps({"highlights": [[snap]]})
    (markup,) = read(tmp_path, made.zipped(members)).pages[0].markups
    assert (markup.selected, markup.boxes) == ("word", ((100, 85, 148, 105),))


def test_typed_text_gives_a_note_for_each_paragraph(tmp_path):
    first, second = read(tmp_path, scene_page(text="Agenda\n\nAsk Zoë")).pages[0].markups
    assert (first.kind, first.comment, second.comment) == ("text", "Agenda", "Ask Zoë")
    assert first.boxes[0].y1 < second.boxes[0].y0


def test_what_cannot_be_read_is_reported_and_the_rest_kept(tmp_path):
    good = scene_page(line(LINE))
    pages = {
        "a": good[:43] + bytes([2, 0, 0, 0, 0, 1, 1, 99, 0, 0]) + good[43:],
        "b": early_page([(FINELINER, LINE)] * 2)[:-5],
        "c": early_page(version=7),
        "d": scene_page(line(LINE), visible=False),
        "e": scene_page(line(LINE), line([(float("nan"), 0)])),
    }
    document = read_bundle(tmp_path, {"fileType": "pdf", "pages": list(pages)}, pages)
    assert [len(page.strokes) for page in document.pages] == [1, 1, 0, 0, 1]
    causes = ["is missing", "type 99", "cut short", "version 7", "hidden layer", "no finite"]
    assert all(map(str.__contains__, document.warnings, causes))
    assert len(document.warnings) == len(causes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (early_page([(FINELINER, LINE)])[:-5], "cut short"),
        (made.zipped(made.bundle({"pages": ["../../secret"]})), "list of pages is damaged"),
        (made.zipped(made.bundle({"pages": ["a", "a"]})), "listed twice"),
        (made.zipped(made.bundle({}) | made.bundle({}, stem="other")), "2 reMarkable documents"),
        (made.zipped({"a.content": "{"}), "not a valid JSON"),
    ],
    ids=range(5),
)
def test_refusals_name_their_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize("name", ["multi-line highlights", "rmpp - expanded margins"])
def test_real_highlights_lie_on_the_words_that_they_store(data, name):
    document = read_document(data / "remarkable/remarks" / f"{name}.rmn")
    marked = [(page, markup) for page in document.pages for markup in page.markups]
    assert len(marked) >= 4
    for page, markup in marked:
        assert quote_boxes(page.printed, markup.boxes).exact == markup.selected


def test_real_anchored_ink_stays_where_it_was_before_it_had_an_anchor(data):
    plain, anchored = (
        np.concatenate([stroke.points for stroke in read_document(path).pages[0].strokes])
        for path in sorted((data / "remarkable/rmscene").glob("Lines_v2*.rm"))
    )
    assert anchored == pytest.approx(plain, abs=0.01)


@pytest.mark.parametrize("name", ["a3", "a4", "a5", "letter"])
def test_a_real_cross_on_the_centre_of_the_page_lands_there(data, name):
    (page,) = read_document(data / "remarkable/rmapi" / f"{name}.zip").pages
    points = np.concatenate([stroke.points for stroke in page.strokes])
    assert np.hypot(*(points - (page.width / 2, page.height / 2)).T).min() < 3
