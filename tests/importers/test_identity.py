"""One person from several sources is one thing, in whatever order the sources come."""

from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.pimo.importers.names import parse_name
from semink.pimo.importers.people import Mention, same_people
from semink.workspace.exporting import export
from semink.workspace.importing import import_paths
from semink.workspace.store import WorkspaceStore
from tests.importers.helpers import ask, calendar, card, event, paper, values

PEOPLE = "?p a pimo:Person ; nao:prefLabel ?x"
SOURCES = {
    "a.bib": "@misc{a, title={Bogs}, author={Smith, J. and Muller, A.}, keywords={PEAT}}",
    "b.vcf": card("FN:John Smith", "EMAIL:js@a.example", "ORG:Fen Works Inc.")
    + card("FN:Anna Müller"),
    "c.ics": calendar(event("SUMMARY:Lunch", "ATTENDEE;CN=Jack Smith:mailto:js@a.example")),
    "d.ttl": """@prefix pimo: <http://www.semanticdesktop.org/ontologies/2007/11/01/pimo#> .
        @prefix nao: <http://www.semanticdesktop.org/ontologies/2007/08/15/nao#> .
        @prefix nco: <http://www.semanticdesktop.org/ontologies/2007/03/22/nco#> .
        <urn:my:john> a pimo:Person ; nao:prefLabel "John P. Smith" .
        <urn:my:fen> a pimo:Organization ; nao:prefLabel "Fen Works" .
        <urn:my:peat> a pimo:Topic ; nao:prefLabel "Peat" .""",
}


@pytest.fixture
def files(tmp_path):
    for name, text in SOURCES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return [tmp_path / name for name in SOURCES]


def groups(*people):
    """Each is "name", "name <address>" or "name <address> listing"."""
    mentions = []
    for text in people:
        name, _, rest = text.partition(" <")
        email, _, listing = rest.partition(">")
        sets = (frozenset(part.split()) for part in (email, listing))
        mentions.append(Mention(text, (parse_name(name),), *sets))
    found = same_people(mentions)
    return sorted(sorted(people.index(mention.iri) for mention in group) for group in found)


@pytest.mark.parametrize(
    ("people", "expected"),
    [
        (["John Smith", "Jane Smith"], [[0], [1]]),
        (["J. Smith", "John Smith", "John P. Smith", "Smith JP"], [[0, 1, 2, 3]]),
        (["J. Smith", "John Smith", "Jane Smith"], [[0], [1], [2]]),
        (["John Smith", "John P. Smith", "John Q. Smith"], [[0], [1], [2]]),
        (["J. Paul Smith", "John Smith", "Jane Smith"], [[0], [1], [2]]),
        (["Smith", "John Smith"], [[0], [1]]),
        (["Xiao-Ming Li", "Xiaoming Li", "Xiao Li"], [[0, 1], [2]]),
        (["Bob Smith <b>", "Robert Smith <b>", "R. Smith"], [[0, 1, 2]]),
        (["Ann Lee <home> book", "Bo Lee <home> book"], [[0], [1]]),
        (["Wei Zhang <w>", "ZHANG Wei <w>"], [[0, 1]]),
        (["Ann Lee <invites>", "Bo Li <invites>"], [[0], [1]]),
        (["Bo Li <a> book", "Bo Li <b> book", "Bo Li <b>", "Bo Li"], [[0], [1, 2], [3]]),
        (["Bo Li <work> phone", "Bo Li <home> laptop"], [[0, 1]]),
    ],
)
def test_who_is_one_person(people, expected):
    assert groups(*people) == expected


@given(
    st.lists(st.sampled_from(["J.", "Jo", "Jan", "J. P.", "Jo P.", "Jan Q.", "Jo Q."]), unique=True)
)
def test_different_given_names_never_meet(given_names):
    for group in groups(*(f"{name} Smith" for name in given_names)):
        words = {word for place in group for word in given_names[place].split()}
        assert not {"Jo", "Jan"} <= words
        assert not {"P.", "Q."} <= words


def test_the_order_of_import_does_not_matter(tmp_path, files):
    together = WorkspaceStore(tmp_path / "together")
    import_paths(together, files)
    with together.reading() as graph:
        assert values(graph, PEOPLE) == ["Anna Müller", "John P. Smith"]
        assert values(graph, "?e nao:creator ?x . ?f pimo:attendee ?x") == ["urn:my:john"]
        assert values(graph, "<urn:my:john> pimo:isOrganizationMemberOf ?x") == ["urn:my:fen"]
        assert values(graph, "?e pimo:hasTag ?x") == ["urn:my:peat"]
    for number, order in enumerate(list(permutations(files))[5::9]):
        store = WorkspaceStore(tmp_path / str(number))
        for path in [*order, order[0]]:
            import_paths(store, path)
        assert export(store, "nquads") == export(together, "nquads")


def test_a_merge_is_taken_back_when_a_namesake_arrives(semink, tmp_path, files):
    semink("import", *files[:2])
    assert ask(semink, PEOPLE) == ["Anna Müller", "John Smith"]
    (tmp_path / "jane.vcf").write_text(card("FN:Jane Smith"))
    semink("import", tmp_path / "jane.vcf")
    assert ask(semink, PEOPLE) == ["Anna Müller", "J. Smith", "Jane Smith", "John Smith"]
    assert ask(semink, "?e nao:creator/nao:prefLabel ?x") == ["Anna Müller", "J. Smith"]


def test_importing_again_updates(semink, files):
    semink("import", files[0])
    files[0].write_text("@misc{a, title={Fens}, author={Smith, J.}}")
    semink("import", files[0])
    assert ask(semink, "?e nao:prefLabel ?x") == ["Fens", "J. Smith"]


def test_a_work_in_two_libraries_is_one(semink, tmp_path):
    (tmp_path / "a.bib").write_text(
        "@book{a, title={On Bogs}, author={Ann Lee}, year=2001, doi={10.1000/b}}\n"
        "@inbook{b, title={Chapter two}, author={Ann Lee}, year=2001, doi={10.1000/b}}"
    )
    (tmp_path / "b.bib").write_text(
        "@book{c, title={On bogs.}, author={Lee, A.}, year=2001}\n"
        "@book{d, title={On bogs}, author={Lee, A.}, year=2011}"
    )
    semink("import", tmp_path / "a.bib", tmp_path / "b.bib")
    assert ask(semink, '?e semink:citationKey "a", ?x') == ["a", "c"]
    assert len(ask(semink, "?e a semink:Reference ; nie:title ?x")) == 3


def test_a_person_from_a_note_becomes_the_one_imported_later(semink, tmp_path, files):
    semink("sync", paper(tmp_path / "p.pdf", ["On fens", "J. Smith"], {1: "Author"}))
    semink("import", files[1])
    semink("import", files[3])
    assert ask(semink, "?d a semink:Document ; nao:creator ?x") == ["urn:my:john"]
    assert ask(semink, PEOPLE) == ["Anna Müller", "John P. Smith"]


def test_forgetting_a_source_takes_its_merges_back(semink, files):
    semink("import", files[0])
    alone = semink("export", "--format", "nquads").stdout
    semink("import", files[3])
    semink("forget", files[3])
    assert semink("export", "--format", "nquads").stdout == alone


def test_a_loose_contact_in_a_pimo_is_no_rival_to_its_person(semink, files):
    loose = '<urn:my:card> a nco:PersonContact ; nco:fullname "John P. Smith" .'
    files[3].write_text(SOURCES["d.ttl"] + loose)
    semink("import", files[0], files[3])
    assert "urn:my:john" in ask(semink, "?e nao:creator ?x")


@pytest.mark.parametrize("order", [1, -1])
def test_a_wiki_link_to_a_known_person_is_that_person(semink, tmp_path, order):
    (tmp_path / "a.vcf").write_text(card("FN:Anna Müller"), encoding="utf-8")
    (tmp_path / "diary.md").write_text("Met [[Anna Muller]] about [[Raised bogs]]")
    for name in ["a.vcf", "diary.md"][::order]:
        semink("import", tmp_path / name)
    topics = "[] a pimo:Topic ; nao:prefLabel ?x"
    assert ask(semink, topics) == ["Raised bogs"]
    assert ask(semink, f"[] pimo:isRelated ?p . {PEOPLE}") == ["Anna Müller"]
    assert "bogs" in semink("dictionary", "--about", "Anna Müller", "--format", "text").stdout
    semink("forget", tmp_path / "a.vcf")
    assert ask(semink, topics) == ["Anna Muller", "Raised bogs"]


def test_an_exported_note_is_no_namesake_of_its_document(semink, tmp_path):
    semink("sync", paper(tmp_path / "a.pdf", ["Raised Bogs"], {0: "Title"}))
    semink("export", "--format", "markdown", "--output", tmp_path / "vault")
    note = tmp_path / "vault/Raised Bogs.md"
    note.write_text(note.read_text() + "\nsphagnum\n")
    semink("import", tmp_path / "vault")
    assert "sphagnum" in semink("dictionary", "--about", "Raised Bogs", "--format", "text").stdout
    semink("check")
