from dataclasses import replace
from math import prod

import pytest

from semink.handwriting.reading import Reading, ReadWord
from semink.workspace.filing.writeback import set_correction
from semink.workspace.notes import correct
from tests.meaning.desk import EX, short, typed, written

PAPER = "<urn:semink:document:paper>"
ADA = ':ada a pimo:Person ; nao:prefLabel "Ada Lovelace" .'


def test_labels_set_properties_in_any_case(desk):
    desk.file(
        typed("TITLE", "Sketch of the Engine"),
        written("year:", "London, 1843."),
        typed("Date", "August 1843"),
        typed("venue", "Scientific Memoirs"),
        typed("Abstract", "It weaves patterns"),
        typed("Keywords", "cards, looms"),
    )
    assert desk.values(f"{PAPER} nie:title ?x") == ["Sketch of the Engine"]
    assert desk.values(f"{PAPER} semink:year ?x FILTER(?x < 1900)") == ["1843"]
    assert desk.values(f"{PAPER} semink:date ?x") == ["1843-08"]
    assert desk.values(f"{PAPER} semink:venue ?x") == ["Scientific Memoirs"]
    assert desk.values(f"{PAPER} nie:description ?x") == ["It weaves patterns"]
    assert desk.values(f"{PAPER} nie:keyword ?x") == ["cards", "looms"]


@pytest.mark.parametrize(
    ("label", "kind"),
    [
        ("Author", "Person"),
        ("Autorin", "Person"),
        ("Projet", "Project"),
        ("Person", "Person"),
        ("Organisation", "Organization"),
        ("Project", "Project"),
        ("Topic", "Topic"),
        ("Place", "Location"),
    ],
)
def test_a_thing_is_found_or_else_created(desk, label, kind):
    desk.know(f':known a pimo:{kind} ; nao:altLabel "Mary Somerville" .')
    found, created = desk.file(typed(label, "MARY SOMERVILLE,"), typed(label, "Luigi Menabrea"))
    assert short(found.links) == ["known"]
    assert desk.values(f"<{created.links[0]}> nao:prefLabel ?x") == ["Luigi Menabrea"]
    tied = desk.values(f"?x a pimo:{kind} . {PAPER} ?tie ?x FILTER(?tie != semink:mentions)")
    assert tied == short([*found.links, *created.links])


def test_a_line_of_authors(desk):
    desk.know(ADA + ':bob a foaf:Person ; foaf:name "Bob Babbage" .')
    desk.file(typed("Authors", "A. Lovelace1,2, Charles Babbage† and Bob Babbage"))
    authors = desk.values(f"{PAPER} nao:creator ?x . ?x a pimo:Person")
    assert authors == ["ada", "bob", "urn:semink:person:charles-babbage"]


def test_the_class_decides_between_namesakes(desk):
    desk.know("""
        :city a pimo:City ; nao:prefLabel "Turin" .
        :project a pimo:Project ; nao:prefLabel "Turin" .""")
    assert short(desk.file(typed("Place", "Turin"))[0].links) == ["city"]


@pytest.mark.parametrize(
    "note",
    [
        typed("Author"),
        typed("Author?", "Ada Byron"),
        typed("The author is wrong", "Ada Byron"),
        typed("Title: too long", "Ada Byron"),
        written("Author", "The engine can do whatever we know how to order, and nothing else."),
    ],
)
def test_what_is_no_label(desk, note):
    desk.file(note)
    assert desk.values(f"?fact rdf:subject {PAPER} ; rdf:object ?x") == []


def test_tasks_tags_questions_and_stars(desk):
    desk.know(':thesis a pimo:Tag ; pimo:tagLabel "Thesis" .')
    notes = desk.file(
        typed("Todo check this #thesis #new"),
        typed("todo", "the proof"),
        typed("Why?"),
        typed(None, "a passage", starred=True),
    )
    assert desk.values("[] a pimo:Task ; nao:prefLabel ?x") == [
        "check this #thesis #new",
        "the proof",
    ]
    assert desk.values(f"<{notes[0].iri}> pimo:hasTag ?x") == ["thesis", "urn:semink:tag:new"]
    assert desk.values("?x oa:motivatedBy oa:questioning") == [notes[2].iri]
    assert desk.values("?x semink:important true") == [notes[3].iri]


def test_a_created_thing_lasts_as_long_as_a_note_names_it(desk):
    (note,) = desk.file(typed("Author", "Luigi Menabrea"))
    (person,) = note.links
    assert desk.values("[] rdf:predicate nao:creator ; semink:derivedFrom ?x") == [note.iri]
    assert desk.file(typed("Author", "L. Menabrea"), name="other")[0].links == (person,)
    desk.file()
    assert desk.values("[] a pimo:Person ; nao:prefLabel ?x") == ["Luigi Menabrea"]
    desk.file(name="other")
    assert not desk.holds(person)


def test_filing_again_changes_nothing(desk):
    notes = [typed("Menabrea is right #x1"), typed("Author", "Luigi Menabrea"), typed("Todo Turin")]
    first = desk.file(*notes)
    stamps = desk.store.stamps()
    assert set(first[1].links) < set(first[0].links)
    assert desk.file(*notes)[0].links == first[0].links
    assert desk.store.stamps() == stamps


def test_a_correction_changes_the_facts(desk):
    desk.know(ADA)
    (note,) = desk.file(written("Anther?", "Ada Lovelace"))
    assert set_correction(desk.store, note.iri, "Author").links == (EX + "ada",)
    assert desk.values(f"{PAPER} nao:creator ?x") == ["ada"]
    assert desk.values("?x oa:motivatedBy oa:questioning") == []


def test_users_add_and_replace_labels(desk):
    desk.know("""
        :a a semink:Label ; semink:labelWord "Méthode" ; semink:property :uses ;
            semink:class :Method .
        :b a semink:Label ; semink:labelWord "Sample size" ; semink:property :n ;
            semink:datatype xsd:integer .
        :c a semink:Label ; semink:labelWord "Venue" ; semink:property :where .
        :d a semink:TaskLabel ; semink:labelWord "Fixme" .
        :broken a semink:Label ; semink:labelWord "Year" ; semink:property :y ; semink:pattern "(" .
    """)
    desk.file(
        typed("methode", "finite differences"),
        typed("sample size", "n = 1,200 cards"),
        typed("Venue", "Turin"),
        typed("FIXME redo"),
        typed("Year", "1843"),
    )
    assert desk.values("[] :uses [ a :Method ; nao:prefLabel ?x ]") == ["finite differences"]
    assert desk.values("[] :n ?x FILTER(?x = 1200)") == ["1200"]
    assert desk.values("[] :where|semink:venue ?x") == ["Turin"]
    assert desk.values("[] a pimo:Task ; nao:prefLabel ?x") == ["redo"]
    assert desk.values("[] semink:year ?x") == ["1843"]


@pytest.mark.parametrize("card", ["Ada Lovelace", "Lovelace, Ada", "Ada K. Lovelace"])
@pytest.mark.parametrize("passage", ["Ada Lovelace", "A. Lovelace"])
def test_a_loose_contact_card_gives_way_to_the_person(desk, card, passage):
    desk.know(ADA + f':card a nco:PersonContact ; nco:fullname "{card}" .')
    notes = desk.file(typed("Author", passage), typed("ask Lovelace"))
    assert [short(note.links) for note in notes] == [["ada"], ["ada"]]
    assert desk.values("?x a pimo:Person") == ["ada"]


def test_a_contact_card_is_the_author_until_the_person_is_known(desk):
    card = ':card a nco:PersonContact ; nco:fullname "Ada Lovelace" .'
    desk.know(card)
    assert short(desk.file(typed("Author", "A. Lovelace"))[0].links) == ["card"]
    desk.know(card + ADA)
    assert short(desk.file(typed("Author", "A. Lovelace"))[0].links) == ["ada"]


@pytest.mark.parametrize(
    ("chances", "tags", "tasks"),
    [
        ((0.95, 0.9, 0.9), 1, 1),
        ((0.95, 0.9, 0.4), 0, 1),
        ((0.4, 0.9, 0.9), 1, 0),
        ((0.9, 0.1, 0.9), 0, 0),
    ],
)
def test_a_doubtful_word_makes_no_fact_until_it_is_confirmed(desk, chances, tags, tasks):
    text = "Todo drain #peat"
    words = tuple(ReadWord(*pair, "general") for pair in zip(text.split(), chances, strict=True))
    (note,) = desk.file(replace(written(text), reading=Reading(text, prod(chances), words=words)))

    def counts():
        return [len(desk.values(f"?x {fact}")) for fact in ("pimo:hasTag []", "a pimo:Task")]

    assert counts() == [tags, tasks]
    correct(desk.store, note.iri, text)
    assert counts() == [1, 1]
