import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from semink.formats.document import Page
from semink.formats.inkml.writer import write_inkml
from semink.ink.stroke import Stroke
from semink.layout.drawing import COLOURS
from semink.search.layouts.box_files import read_blocks
from semink.workspace.find import find, thumbnail
from semink.workspace.layouts.sources import PdfSource, open_source
from semink.workspace.store import WorkspaceStore
from tests.layout.ink import sketch_of, write_bare_inkml
from tests.layout.pages import ARTICLE, HEIGHT, LETTER, REPORT, WIDTH, assert_alike, write_pdf


@pytest.fixture
def store(tmp_path, semink, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_pdf(tmp_path / "article.pdf", ARTICLE, word="walrus")
    write_pdf(tmp_path / "book.pdf", LETTER, REPORT, word="narwhal")
    semink("import", "article.pdf", "book.pdf")
    return WorkspaceStore(tmp_path / "workspace")


@pytest.fixture
def found(semink, store):
    def run(*arguments):
        results = json.loads(semink("find", *arguments, "--json").stdout)["results"]
        return [(Path(result["path"]).name, result["page"]) for result in results]

    return run


def boxes_file(blocks):
    Path("query.json").write_text(json.dumps([block.as_json() for block in blocks]))
    return "query.json"


def test_what_layout_prints_finds_the_page(semink, found):
    Path("query.json").write_text(semink("layout", "article.pdf", "--json").stdout)
    assert_alike(read_blocks(Path("query.json")), ARTICLE)
    assert found("--boxes", "query.json") == [("article.pdf", 1), ("book.pdf", 1)]


def test_layout_describes_and_draws(semink, store):
    said = semink("layout", "book.pdf", "--page", 2, "--draw", "out.png").stdout
    assert said.startswith("One column of text, a medium graphic at the top and a horizontal line")
    assert (np.asarray(Image.open("out.png")) == COLOURS["graphic"]).all(axis=2).any()


def test_later_pages_are_searched_when_asked(found):
    assert ("book.pdf", 2) not in found("--boxes", boxes_file(REPORT))
    assert found("--like", "book.pdf#page=2", "--all-pages")[0] == ("book.pdf", 2)


def test_words_and_the_graph_narrow_the_search(semink, found):
    assert found("--like", "article.pdf", "--text", "narwhal") == [("book.pdf", 1)]
    Path("topics.ttl").write_text(
        '<urn:x:arctic> <http://www.w3.org/2000/01/rdf-schema#label> "Arctic" .'
    )
    semink("import", "topics.ttl")
    semink("sync", "book.pdf", "--about", "Arctic")
    assert found("--like", "article.pdf", "--about", "Arctic") == [("book.pdf", 1)]


def test_a_result_can_be_ruled_out_followed_and_shown(store):
    best, second = find(store, boxes=ARTICLE).results
    assert [r.iri for r in find(store, boxes=ARTICLE, wrong=[best.reference]).results] == [
        second.iri
    ]
    assert find(store, boxes=ARTICLE, wrong=["article.pdf"]).searched == 1
    assert find(store, like=second.reference).results[0].iri == second.iri
    assert find(store, boxes=ARTICLE, near=[second.reference]).results[1].score > second.score
    assert thumbnail(store, best.reference, 200).height == 200


@pytest.mark.parametrize("scale", [None, 1, 35], ids=["on a page", "bare", "bare, other unit"])
def test_a_sketch_is_shown_as_understood_and_finds_the_page(semink, store, scale):
    strokes, path = sketch_of(ARTICLE, pieces=2), Path("sketch.inkml")
    if scale:
        write_bare_inkml(path, [stroke * scale for stroke in strokes])
    else:
        path.write_bytes(write_inkml([Page(1, WIDTH, HEIGHT, list(map(Stroke, strokes)))]))
    assert_alike(find(store, sketch=path).query, ARTICLE)
    result = semink("find", "--sketch", path, "--sheet", "sheet.png")
    assert "Two columns of text, a medium image at the top right" in result.stderr
    assert result.stdout.index("article.pdf") < result.stdout.index("book.pdf")
    assert (np.asarray(Image.open("sheet.png")) == COLOURS["vline"]).all(axis=2).sum() > 400


def test_a_filed_picture_is_found_and_never_drawn_over(semink, found):
    open_source(Path("book.pdf")).picture(2, 1200).save("scan.png")
    semink("import", "scan.png")
    before = Path("scan.png").read_bytes()
    assert found("--boxes", boxes_file(REPORT))[0] == ("scan.png", 1)
    semink("find", "--boxes", "query.json", "--sheet", "scan.png", code=2)
    semink("layout", "scan.png", "--draw", "scan.png", code=2)
    semink("layout", "scan.png", "--draw", "book.pdf", code=2)
    assert Path("scan.png").read_bytes() == before


def test_layouts_are_made_once_and_follow_a_changed_file(semink, store, monkeypatch):
    analysed, blocks = [], PdfSource.blocks
    monkeypatch.setattr(
        PdfSource, "blocks", lambda s, n: analysed.append(s.path.name) or blocks(s, n)
    )
    assert find(store, boxes=REPORT) == find(store, boxes=REPORT)
    write_pdf(Path("article.pdf"), REPORT, word="walrus")
    semink("sync", "article.pdf")
    assert analysed == ["article.pdf", "book.pdf"]
    assert_alike(find(store, boxes=REPORT).results[0].blocks, REPORT)
    assert analysed[2:] == ["article.pdf"]


def _overwrite(file):
    file.write_bytes(b"damage" * 1000)


def _truncate(file):
    file.write_bytes(file.read_bytes()[:5000])


def _change_rows(file):
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("UPDATE pages SET description = zeroblob(length(description))")


@pytest.mark.parametrize(
    "harm", [_overwrite, _truncate, _change_rows, lambda f: shutil.rmtree(f.parent)]
)
def test_a_damaged_index_is_rebuilt_silently(store, harm):
    before = find(store, boxes=ARTICLE)
    harm(store.cache_folder / "layouts" / "layouts.sqlite")
    assert find(store, boxes=ARTICLE) == before


def test_a_missing_file_is_named_and_the_rest_are_searched(store):
    Path("book.pdf").unlink()
    findings = find(store, boxes=LETTER)
    assert [result.path.name for result in findings.results] == ["article.pdf"]
    assert "book.pdf" in findings.warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("[]", "empty"),
        ("[{", "not JSON"),
        ("[" * 50_000, "nested too deeply"),
        ("{}", "a list of blocks"),
        ('[{"type": "text"}]', 'needs a "type" and a "box"'),
        ('[{"type": "banana", "box": [0, 0, 1, 1]}]', "unknown type 'banana'"),
        ('[{"type": "text", "box": [0, 0, 1]}]', "not four numbers"),
        ('[{"type": "text", "box": [0, 0, 1, "1"]}]', "not a number"),
        ('[{"type": "text", "box": [0, 0, 1, 1.2]}]', "out of range"),
        ('[{"type": "text", "box": [0, 0, 1, NaN]}]', "out of range"),
        ('[{"type": "text", "box": [0.8, 0, 0.2, 1]}]', "ends before it starts"),
    ],
    ids=range(12),
)
def test_bad_boxes_get_a_clear_error(semink, tmp_path, content, cause):
    (tmp_path / "query.json").write_text(content)
    error = semink("find", "--boxes", tmp_path / "query.json", code=3).stderr
    assert "query.json" in error and cause in error


@pytest.mark.parametrize(
    ("strokes", "cause"), [([], "sketch is empty"), ([[(9, 9), (300, 300)]], "no shape")]
)
def test_a_sketch_without_blocks_gets_a_clear_error(semink, tmp_path, strokes, cause):
    path = write_bare_inkml(tmp_path / "sketch.inkml", strokes)
    assert cause in semink("find", "--sketch", path, code=3).stderr


@pytest.mark.parametrize("arguments", [[], ["--like", "a.pdf", "--boxes", "b.json"]])
def test_there_must_be_exactly_one_query(semink, arguments):
    assert "exactly one" in semink("find", *arguments, code=2).stderr
