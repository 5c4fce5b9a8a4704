import gzip
import zipfile

import pytest

from semink.errors import InputError, LimitError
from semink.formats import limits
from tests.formats.devices import made
from tests.formats.devices.made import inkml, read, xournal
from tests.fuzz.devices import TARGETS

PADDED = xournal("").encode() + b" " * 20_000_000
PAGE = '<traceGroup><annotation type="page">1e9</annotation></traceGroup>'
TWO_VIEWS = """<definitions><trace id="a">1 2,3 4</trace></definitions>
    <traceView traceDataRef="a" to="1"/><traceView traceDataRef="a" from="2"/>"""
VIEWS = "".join(f'<traceView id="v{n}" traceDataRef="v{n + 1}"/>' for n in range(2000))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: gzip.compress(PADDED), "expands more than"),
        (lambda: made.zipped({"content.xml": PADDED}), "expands more than"),
        (lambda: made.zipped(made.bundle({"pages": ["a"]}, {"a": PADDED})), "expands more than"),
        (lambda: made.zipped(made.bundle({"pageCount": 10**12})), "20,000 pages"),
        (lambda: inkml("<traceGroup>" * 5000), "100 levels"),
        (lambda: inkml(f'<definitions>{VIEWS}</definitions><traceView traceDataRef="v0"/>'), "100"),
        (lambda: inkml(PAGE), "20,000 pages"),
        (lambda: inkml(f"<trace>{'1 2,' * 2_000_000}</trace>"), "characters in a stroke"),
        (lambda: xournal("<layer><stroke>0 0 1e30 0</stroke></layer>"), "from its corner"),
    ],
    ids=range(9),
)
def test_past_a_limit_comes_a_refusal(tmp_path, make, cause):
    with pytest.raises(LimitError, match=cause):
        read(tmp_path, make())


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MOST_POINTS", inkml("<trace>1 2,3 4,5 6,7 8</trace>")),
        ("MOST_STROKES", made.anoto(*[("1", "2")] * 3)),
        ("MOST_LAYERS", made.early_page(*[[(made.FINELINER, made.LINE)]] * 3)),
        ("MOST_SNAPS", made.scene_page(*[made.glyphs("a", 0, (0, 0, 9, 9))] * 3)),
        ("MOST_REDRAWN_CHARACTERS", inkml(TWO_VIEWS)),
        ("MOST_XML_ELEMENTS", inkml("<a/><b/>")),
        ("MOST_ARCHIVE_MEMBERS", made.zipped({"content.xml": xournal(""), "a": "", "b": ""})),
    ],
    ids=range(7),
)
def test_counts_are_limited(tmp_path, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(LimitError, match="limit of 2 "):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "declaration", ['ENTITY e "x"', 'ENTITY e SYSTEM "{}"', 'ATTLIST a b CDATA "c"']
)
def test_declarations_are_refused(tmp_path, declaration):
    (tmp_path / "private").write_text("1 2")
    declaration = declaration.format((tmp_path / "private").as_uri())
    with pytest.raises(InputError, match="declares XML entities"):
        read(tmp_path, f"<!DOCTYPE ink [<!{declaration}>]><ink><trace>&e;</trace></ink>")


def test_an_external_definition_is_not_read(tmp_path):
    (tmp_path / "ink.dtd").write_text('<!ENTITY e "1 2">')
    content = f'<!DOCTYPE ink SYSTEM "{tmp_path}/ink.dtd"><ink><trace>&e;</trace></ink>'
    assert read(tmp_path, content).pages[0].strokes == []


def test_no_member_of_an_archive_is_written(tmp_path):
    (tmp_path / "inner").mkdir()
    read(tmp_path / "inner", made.zipped({"content.xml": xournal(""), "../escaped": "x"}))
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["ink", "inner"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xopp", b"", "the file is empty"),
        ("a.xopp", gzip.compress(xournal("").encode())[:-12], "cut short"),
        ("a.rmdoc", made.zipped(made.bundle({}))[:-30], "cut short"),
        ("a.rmdoc", b"<html/>", "named as a reMarkable file"),
        ("a.xopp", made.zipped({"content.xml": ""}, zipfile.ZIP_BZIP2), "other than deflate"),
        ("a.inkml", b"\n\n<ink>\n<trace></ink>", "line 4: not valid XML"),
        ("a.xoj", xournal("<layer><stroke>nan 0</stroke></layer>"), "not finite"),
        ("a.png", b"\x89PNG", "named as a picture, but is damaged"),
    ],
    ids=range(8),
)
def test_damage_is_named(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read(tmp_path, content, name)


@pytest.mark.parametrize("name", TARGETS)
def test_the_seeds_for_fuzzing_are_documents_with_ink(tmp_path, name):
    for seed in TARGETS[name].seeds:
        pages = TARGETS[name].read(tmp_path, seed).pages
        assert any(page.strokes or page.markups or page.load_picture for page in pages)
