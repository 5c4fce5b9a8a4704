"""What the exports say of a paper with reviewers, chapters, a frame and a task."""

import csv
import io
import json
import re

import networkx as nx
import pytest
import yaml
from PIL import Image

from semink import Workspace
from semink.pimo.exporters.properties import update_properties
from semink.pimo.exporters.sections import update_sections
from semink.pimo.exporters.wiki_links import Names
from semink.pimo.namespaces import key_of
from tests.importers.helpers import paper
from tests.pdf.making import make_pdf, quad, text

OVER = "/Subtype /Highlight /Rect [{0} 697 {1} 709] /QuadPoints [{2}]"
PRINT = (
    text("Keeping Bees in Cold Places", y=750, size=16)
    + text("Hives stand in the sun", "and face away from the wind")
    + text("2 Winter", y=300)
    + text("Clusters keep warm", x=350, y=730)
    + "0 0 1 rg 110 410 80 80 re f"
)
OBJECTS = [
    f"<< {OVER.format(100, 130, quad(100, 697, 130, 709))} /C [0 1 0] /T (Ada)"
    " /Contents (Todo: paint them #wood) >>",
    "<< /Subtype /Text /Rect [0 0 9 9] /IRT 3 0 R /T (Bo) /Contents (With oil?) >>",
    "<< /Subtype /Caret /Rect [206 697 212 703] /Contents (morning) >>",
    "<< /Subtype /Square /Rect [100 400 200 500] /C [1 0 0] >>",
    f"<< /Subtype /Underline /Rect [350 727 398 739] /QuadPoints [{quad(350, 727, 398, 739)}] >>",
    "<< /First 9 0 R /Last 10 0 R >>",
    "<< /Title (Summer) /Dest [11 0 R /XYZ 0 790 0] /Next 10 0 R >>",
    "<< /Title (Winter) /Dest [11 0 R /XYZ 100 310 0] >>",
]
BIBLIOGRAPHY = """@book{lee2020, title={Keeping Bees in Cold Places}, author={Zoe Lee and Al Roe},
    year=2020, doi={10.1000/bees}, keywords={F#, F}, file={bees.pdf}}"""


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bees")
    references = [f"{number} 0 R" for number in range(3, 8)]
    made = make_pdf(PRINT, extra=OBJECTS, annotations=references, catalog="/Outlines 8 0 R")
    (folder / "bees.pdf").write_bytes(made)
    (folder / "a.bib").write_text(BIBLIOGRAPHY)
    workspace = Workspace(folder / "workspace")
    workspace.import_paths([folder / "a.bib", paper(folder / "wax.pdf", ["On wax"])])
    workspace.sync(folder / "bees.pdf")
    rows = workspace.export("nquads").decode().splitlines()
    bees, wax = (next(r for r in rows if f'"{n}.pdf"' in r).split()[0] for n in ("bees", "wax"))
    (folder / "cites.ttl").write_text(f"{bees} <http://purl.org/dc/terms/references> {wax} .")
    workspace.import_paths(folder / "cites.ttl")
    return workspace


@pytest.fixture
def note(workspace, tmp_path):
    workspace.export("markdown", output=tmp_path)
    return tmp_path / "Keeping Bees in Cold Places.md"


def test_the_properties_let_a_paper_be_cited(note):
    properties = yaml.safe_load(note.read_text("utf-8").split("---\n")[1])
    assert properties["authors"] == ["[[Zoe Lee]]", "[[Al Roe]]"]
    assert [properties[key] for key in ("citekey", "year", "doi")] == [
        "lee2020",
        2020,
        "10.1000/bees",
    ]


def test_quotes_stand_under_their_chapters_with_all_that_is_known(note):
    written = note.read_text("utf-8")
    wanted = [
        *("Topics: [[F]], [[F sharp|F#]]", "## Summer", "> Hives", "- [ ] paint them"),
        *("- Bo: With oil?", "· green · Ada", "## Winter", "> Clusters\n"),
    ]
    assert sorted(wanted, key=written.index) == wanted
    assert re.search(r"stand in the ‸ sun and face.*\n\nInsert: morning", written)


def test_a_framed_area_is_shown(note):
    [name] = re.findall(r"!\[Framed area\]\((.*)\)", note.read_text("utf-8"))
    picture = Image.open(note.parent / name)
    assert (picture.size, picture.getpixel((108, 108))) == ((216, 216), (0, 0, 255))


def test_a_link_follows_a_cited_paper_s_note_and_a_tick_stays(workspace, note):
    [cited] = set(note.parent.glob("*.md")) - {note}
    assert f"  - [[{cited.stem}]]" in note.read_text("utf-8")
    cited.rename(note.parent / "Mine.md")
    note.write_text(note.read_text("utf-8").replace("- [ ]", "- [x]"), "utf-8")
    workspace.export("markdown", output=note.parent)
    assert "  - [[Mine|" in note.read_text("utf-8")
    assert "- [x] paint" in note.read_text("utf-8")
    ticked = update_sections("", {"a": "- [ ] old"}).text.replace("[ ]", "[x]")
    assert "- [x] new" in update_sections(ticked, {"a": "- [ ] new"}).text


def test_a_note_from_before_there_were_properties_gains_them_and_loses_nothing(workspace, note):
    iri = yaml.safe_load(note.read_text("utf-8").split("---\n")[1])["semink"]
    front = f"---\ntitle: bees\nsemink: {iri}\n# mine\nyear: unsure\n---\n\n"
    note.write_text(update_sections(front, {key_of(iri): "# bees"}).text + "My thought.\n")
    workspace.export("markdown", output=note.parent)
    written = note.read_text("utf-8")
    for part in (
        "title: Keeping Bees",
        "# mine\nyear: unsure\n",
        "citekey: lee2020",
        "My thought.",
    ):
        assert written.count(part) == 1
    workspace.export("markdown", output=note.parent)
    assert note.read_text("utf-8") == written


def test_only_properties_that_the_user_left_alone_are_updated():
    first = update_properties("", {"a": 1, "b": ["x"], "c": 3, "d": 4, "e": 5}, False)
    edited = first.replace("- x", '  - "x"').replace("c: 3", "c: mine").replace("d: 4\n", "")
    second = update_properties(edited, {"a": 2, "b": ["y"], "c": 4, "d": 5}, False)
    assert yaml.safe_load(second.split("---\n")[1]) == {"a": 2, "b": ["y"], "c": "mine"}


def test_different_things_never_share_a_name():
    labels = {"urn:semink:tag:1": "a/b", "urn:semink:topic:2": "A B", "urn:x": "a:b", "urn:y": "A*"}
    names = Names({})
    names.add_things(labels)
    links = [names.link(*pair) for pair in labels.items()]
    assert links == ["[[a b (tag)|a/b]]", "[[A B]]", "[[a b 2|a:b]]", "[[A star|A*]]"]


def test_every_format_holds_replies_edits_tags_and_tasks(workspace, tmp_path):
    workspace.export(output=tmp_path / "notes.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "notes.csv").read_text("utf-8-sig"))))
    [row] = [row for row in rows if row["author"] == "Ada"]
    assert (row["replies"], row["tags"], row["tasks"]) == (
        "Bo: With oil?",
        "wood",
        "paint them #wood",
    )
    assert [row["text"] for row in rows if row["edit"] == "insert"] == ["morning"]
    collection = json.dumps(json.loads(workspace.export("jsonld")))
    for part in (
        '"tagging"',
        '"label": "paint them #wood"',
        '"semink:edit": "insert"',
        "With oil?",
    ):
        assert part in collection
    nodes = nx.parse_graphml(workspace.export("graphml")).nodes.values()
    [node] = [node for node in nodes if node.get("author") == "Ada"]
    assert (node["quote"], node["replies"]) == ("Hives", "Bo: With oil?")
