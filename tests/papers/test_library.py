"""The graph that a folder of papers builds. All papers and people here are invented."""

import json

import pytest

from semink import Workspace
from semink.workspace.cookbook import recipe
from semink.workspace.facts import facts, reject
from semink.workspace.library_map import library_map
from semink.workspace.store import WorkspaceStore
from tests.pdf.making import make_pdf, quad, text

BEES = "Counting Bees from Their Shadows"
WASPS = "Wasps Cast Shadows as Well as Bees"
PROSE = ["the hives were watched from dawn until the light had gone"] * 8
CITES = "SELECT ?a ?b { [ nie:title ?a ] dcterms:references [ nie:title ?b ] }"
AUTHORS = "SELECT ?n {{ [ nie:title '{}' ] nao:creator [ a pimo:Person ; nao:prefLabel ?n ] }}"


def paper(path, title, byline, opening, references=(), marked=()):
    """`marked` are a line's number in `opening`, its first and last letter, and a comment."""
    front = text(title, y=740, size=16) + text(byline, "University of Lund", "Abstract")
    marks = [
        f"<< /Subtype /Highlight /Rect [100 {y} 500 {y + 10}] /Contents ({comment})"
        f" /QuadPoints [{quad(100 + 6 * first, y, 106 + 6 * last, y + 10)}] >>"
        for line, first, last, comment in marked
        for y in [598 - 12 * line]
    ]
    listed = text("References", *references, y=300) if references else ""
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(make_pdf(front + text(*opening, *PROSE, y=600) + listed, annotations=marks))
    return path


@pytest.fixture
def bees(tmp_path):
    opening = ["We propose Shadow Flow Counting (SFC). SFC is fast, and SFC is cheap."]
    return paper(tmp_path / "in/bees.pdf", BEES, "Mara Voss, Tomas Ekdal", opening)


@pytest.fixture
def wasps(tmp_path):
    references = ["[1] K. Oda. Paper nests. 2004.", f"[2] M. Voss and T. Ekdal. {BEES}. 2020."]
    opening, marked = ["Wasps fly lower than bees."], [(0, 0, 4, "like SFC")]
    return paper(
        tmp_path / "in/wasps.pdf", WASPS, "Kei Oda, Mara Voss", opening, references, marked
    )


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace")


def rows(workspace, sparql):
    return sorted(tuple(term.value for term in row) for row in workspace.query(sparql).rows)


def authors(workspace, title):
    return [name for (name,) in rows(workspace, AUTHORS.format(title))]


def fact(workspace, document, kind, value):
    found = facts(WorkspaceStore(workspace.folder), document)
    return next(each for each in found if (each.kind, each.value) == (kind, value))


@pytest.mark.parametrize("order", ["together", "cited first", "cited last"])
def test_people_citations_and_topics_whichever_comes_first(workspace, bees, wasps, order):
    syncs = {"together": [bees.parent], "cited first": [bees, wasps], "cited last": [wasps, bees]}
    for path in syncs[order]:
        assert {each.state for each in workspace.sync(path).documents} == {"new"}
    assert rows(workspace, CITES) == [(WASPS, BEES)]
    assert authors(workspace, BEES) == ["Mara Voss", "Tomas Ekdal"]
    assert len(rows(workspace, "SELECT ?person { ?person a pimo:Person }")) == 3
    (topic,) = rows(workspace, "SELECT ?topic { [] semink:introduces ?topic }")
    assert workspace.notes()[0].links == topic


def test_a_mark_on_a_citation_links_to_the_work(workspace, bees, tmp_path):
    opening = ["Nests are paper [1].", "Bees are counted [2].", "So say Voss and Ekdal (2020)."]
    references = ["[1] K. Oda. Paper nests. 2004.", f"[2] M. Voss and T. Ekdal. {BEES}. 2020."]
    marked = [(number, 0, len(line) - 1, "") for number, line in enumerate(opening)]
    workspace.sync(paper(tmp_path / "citing.pdf", WASPS, "Kei Oda", opening, references, marked))
    cited = workspace.sync(bees).documents[0].iri
    assert [note.links for note in workspace.notes()] == [(), (cited,), (cited,)]


def test_facts_say_where_they_stand_and_fit_the_shapes(workspace, bees, wasps, semink):
    workspace.sync(bees.parent)
    listed = json.loads(semink("facts", wasps, "--json").stdout)["facts"]
    assert [(each["kind"], each["value"], each["page"]) for each in listed] == [
        ("title", WASPS, 1),
        ("author", "Kei Oda", 1),
        ("author", "Mara Voss", 1),
        ("cites", BEES, 1),
    ]
    assert "We propose Shadow" in semink("facts", bees).stdout
    semink("check")


def test_a_rejection_outlasts_a_new_reading_and_can_be_undone(workspace, bees, wasps, semink):
    workspace.sync(bees.parent)
    wrong = fact(workspace, wasps, "cites", BEES).iri.rpartition(":")[2][:8]
    semink("reject", wrong, fact(workspace, bees, "author", "Mara Voss").iri)
    workspace.sync(bees.parent, reread=True)
    assert rows(workspace, CITES) == []
    assert authors(workspace, BEES) == ["Tomas Ekdal"]
    assert authors(workspace, WASPS) == ["Kei Oda", "Mara Voss"]
    assert "cites (rejected)" in semink("facts", wasps).stdout
    semink("reject", "--undo", wrong)
    assert rows(workspace, CITES) == [(WASPS, BEES)]
    assert "no fact has the IRI ffff0" in semink("reject", "ffff0", code=2).stderr


def test_a_rejected_title_leaves_the_files_name_and_a_rejected_topic_no_link(
    workspace, bees, wasps
):
    workspace.sync(bees.parent)
    store = WorkspaceStore(workspace.folder)
    reject(store, fact(workspace, wasps, "title", WASPS).iri)
    reject(store, fact(workspace, bees, "introduces", "Shadow Flow Counting").iri)
    assert [(note.title, note.links) for note in workspace.notes()] == [("wasps", ())]


def test_facts_go_with_their_document(workspace, bees, wasps, semink):
    workspace.sync(bees.parent)
    semink("forget", bees, "--yes")
    assert not workspace.query("ASK { [] dcterms:references|semink:introduces [] }").boolean
    assert not workspace.query("ASK { [] ?says 'Tomas Ekdal' }").boolean
    assert workspace.notes()[0].links == ()


def test_a_bibliography_wins_and_its_entries_are_cited(workspace, bees, wasps, tmp_path):
    workspace.sync(bees.parent)
    (tmp_path / "mine.bib").write_text(
        f"@article{{voss, title={{{BEES}}}, author={{Voss, Mara and Berg, Ida}}, file={{{bees}}}}}"
        "@book{oda, title={Paper Nests}, author={Oda, Kei}, year=2004}"
    )
    workspace.import_paths(tmp_path / "mine.bib")
    assert rows(workspace, CITES) == [(WASPS, BEES), (WASPS, "Paper Nests")]
    assert not workspace.query("ASK { [] nao:prefLabel 'Tomas Ekdal' }").boolean
    assert len(rows(workspace, "SELECT ?person { ?person nao:prefLabel 'Mara Voss' }")) == 1


@pytest.mark.parametrize(
    ("marked", "names"), [("Ida Berg", ["Ida Berg"]), ("Mara Voss", ["Kei Oda", "Mara Voss"])]
)
def test_a_label_wins_unless_it_agrees(workspace, tmp_path, marked, names):
    label = [(0, 0, len(marked) - 1, "Author")]
    workspace.sync(paper(tmp_path / "a.pdf", BEES, "Mara Voss, Kei Oda", [marked], marked=label))
    assert authors(workspace, BEES) == names


def test_an_author_is_the_users_contact(workspace, bees, tmp_path):
    card = "BEGIN:VCARD\nVERSION:3.0\nFN:Mara Voss\nN:Voss;Mara\nEMAIL:mv@example.org\nEND:VCARD\n"
    (tmp_path / "people.vcf").write_text(card)
    workspace.import_paths(tmp_path / "people.vcf")
    workspace.sync(bees)
    people = "SELECT ?name { [] a pimo:Person ; nao:prefLabel ?name }"
    assert rows(workspace, people) == [("Mara Voss",), ("Tomas Ekdal",)]


def test_a_workspace_without_facts_gains_them_at_its_next_sync(workspace, bees, wasps):
    workspace.sync(bees.parent)
    for file in (workspace.folder / "sources/papers").iterdir():
        file.unlink()
    assert rows(workspace, CITES) == []
    assert workspace.sync(bees).documents[0].state == "unchanged"
    assert rows(workspace, CITES) == [(WASPS, BEES)]


def test_a_sync_that_stops_after_skimming_goes_on(workspace, wasps, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("semink.workspace.filing.pipeline.read_task", interrupt)
        workspace.sync(wasps)
    assert authors(workspace, WASPS) == ["Kei Oda", "Mara Voss"]
    (filed,) = workspace.sync(wasps).documents
    assert (filed.state, [note.text for note in filed.annotations]) == ("new", ["like SFC"])
    assert len(rows(workspace, f"SELECT ?paper {{ ?paper nie:title '{WASPS}' }}")) == 1


def test_related_works_come_with_their_reasons_and_notes(workspace, bees, wasps, semink):
    workspace.sync(bees.parent)
    (work,) = workspace.related(bees)
    assert (work.title, work.path, [note.text for note in work.notes]) == (
        WASPS,
        wasps,
        ["like SFC"],
    )
    assert {(each.relation, each.name) for each in work.reasons} == {
        ("cited by", None),
        ("author", "Mara Voss"),
    }
    assert "this paper cites it; also by Mara Voss" in semink("related", wasps).stdout


def test_a_related_entry_of_a_bibliography_is_listed_once(workspace, bees, wasps, tmp_path):
    entries = f"@book{{a, title={{{BEES}}}}} @book{{b, title={{Paper nests}}, author={{Kei Oda}}}}"
    (tmp_path / "mine.bib").write_text(entries)
    workspace.import_paths(tmp_path / "mine.bib")
    workspace.sync(bees.parent)
    found = {work.title: work.path for work in workspace.related(wasps)}
    assert (found, len(workspace.related(wasps))) == ({BEES: bees, "Paper nests": None}, 2)


def test_the_map_places_linked_papers_apart(workspace, bees, wasps):
    workspace.sync(bees.parent)
    drawn = library_map(WorkspaceStore(workspace.folder))
    titles = {place.iri: place.title for place in drawn.places}
    assert len({(place.x, place.y) for place in drawn.places}) == 2
    assert [titles[link.source] for link in drawn.links if link.relation == "cites"] == [WASPS]


def test_the_cookbook_follows_citations(workspace, bees, wasps):
    workspace.sync(bees.parent)
    assert rows(workspace, recipe("cited-unmarked").sparql) == [(BEES, "1")]
    paper(bees, BEES, "Mara Voss, Tomas Ekdal", ["Bees are fast."], marked=[(0, 0, 3, "How fast?")])
    workspace.sync(bees)
    asked = recipe("questions-on-cited").sparql.replace("Notes on the Analytical Engine", WASPS)
    assert rows(workspace, asked) == [(BEES, "1", "How fast?")]
    assert rows(workspace, recipe("cited-unmarked").sparql) == []


def test_the_dictionary_says_where_a_telling_word_comes_from(workspace, bees, wasps, semink):
    workspace.sync(bees.parent)
    table = semink("dictionary", "--about", "Kei Oda", "--top", "12").stdout.splitlines()
    assert "the" not in [line.split()[0] for line in table]
    assert WASPS in next(line for line in table if line.startswith("hives"))
