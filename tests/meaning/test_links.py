import pytest

from semink.workspace.filing.relinking import relink
from tests.meaning.desk import EX, Desk, short, typed

KNOWN = """
:ada a pimo:Person ; nao:prefLabel "Ada Lovelace" ; nao:altLabel "Countess of Lovelace", "AAL" .
:kurt a pimo:Person ; nao:prefLabel "Gödel, Kurt" .
:tim a foaf:Person ; foaf:name "Tim Berners-Lee" .
:alice a pimo:Person ; nao:prefLabel "Alice Smith" ; pimo:isRelated :loom .
:bob a pimo:Person ; nao:prefLabel "Bob Smith" ; pimo:isRelated :apollo .
:carl a pimo:Person ; nao:prefLabel "Carl Miller" .
:george a pimo:Person ; nao:prefLabel "George Will" .
:larry a pimo:Person ; nao:prefLabel "Larry Page" .
:juan a pimo:Person ; pimo:occurrence :card .
:card a nco:PersonContact ; nco:hasPersonName [ a nco:PersonName ; nco:fullname "Juan Martinez" ] .
:twin a foaf:Person ; foaf:name "Ada Lovelace" ; owl:sameAs :ada .
:loom a pimo:Project ; nao:prefLabel "Jacquard Loom" .
:apollo a pimo:Project ; nao:prefLabel "Apollo" .
:best a pimo:Project ; nao:prefLabel "Best" .
:cat a pimo:Project ; nao:prefLabel "CAT" .
:institute a pimo:Organization ; nao:prefLabel "Lovelace Institute" .
:attention a pimo:Topic ; nao:prefLabel "Attention" .
:tfidf a pimo:Topic ; skos:prefLabel "TF-IDF"@en .
:machine a pimo:Topic ; rdfs:label "Turing machine" .
:cpp a pimo:Topic ; nao:prefLabel "C++" .
:zero a pimo:Topic ; nao:prefLabel "ZeRO" .
:more a pimo:Person ; nao:prefLabel "Thomas More" .
:jung a pimo:Person ; nao:prefLabel "Carl Jung" .
:vogel a pimo:Person ; nao:prefLabel "Eva Vogel" .
:coffee a pimo:Event ; nao:prefLabel "Coffee" .
:science a semink:Venue ; nao:prefLabel "Science" .
:future a pimo:Note ; nao:prefLabel "Future work" .
:method a pimo:Tag ; nao:prefLabel "method" .
:peat a pimo:Tag ; nao:prefLabel "peat" .
:Widget a rdfs:Class ; rdfs:label "Widget" .
"""
LINKS = {
    "as Ada Lovelace says": ["ada"],
    "ask ada lovelace": ["ada"],
    "ADA LOVELACE AGAIN": ["ada"],
    "the Countess of Lovelace": ["ada"],
    "from AAL": ["ada"],
    "Lovelace's note G": ["ada"],
    "ask lovelace": ["ada"],
    "Ask A. Lovelace": ["ada"],
    "Godel and Berners-Lee": ["kurt", "tim"],
    "like Kurt Gödel": ["kurt"],
    "like Go\u0308del": ["kurt"],
    "Ask Miller": ["carl"],
    "Contradicts Miller": ["carl"],
    "Miller disagrees": ["carl"],
    "Dr. Miller disagrees": ["carl"],
    "as in Page et al.": ["larry"],
    "Page et al. knew": ["larry"],
    "Martinez knows": ["juan"],
    "Alice Smith": ["alice"],
    "see B. Smith": ["bob"],
    "Smith uses it in Apollo": ["apollo", "bob"],
    "the Lovelace Institute": ["institute"],
    "needs attention, tf idf and C++": ["attention", "cpp", "tfidf"],
    "two Turing machines": ["machine"],
    "use in CAT and in Best": ["best", "cat"],
    "works with ZeRO": ["zero"],
    "das hat Gödel nicht gesagt": ["kurt"],
    "peat, as in Science": ["peat", "science"],
    # Doubtful
    "Coffee first, then science": [],
    "this method is future work": [],
    "Zero-shot or zero shot": [],
    "too high ⇒ More layers": [],
    "like Attention-XL": [],
    "das ist noch zu jung": [],
    "hier ist der Vogel nicht zu sehen": [],
    "ask Smith": [],
    "ask Linda Lovelace": [],
    "John Miller disagrees": [],
    "at Miller College": [],
    "Will this scale?": [],
    "Page 3 is wrong, next page too": [],
    "see Page 3": [],
    "Best result on the cat": [],
    "Jacquard. Loom": [],
    "a Widget in C": [],
    "https://example.org/Lovelace": [],
}


@pytest.fixture(scope="module")
def linked(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("links"))
    desk.know(KNOWN)
    return {note.text: short(note.links) for note in desk.file(*map(typed, LINKS))}


@pytest.mark.parametrize("text", LINKS)
def test_links(linked, text):
    assert linked[text] == LINKS[text]


def test_nearness_settles_a_tie(desk):
    desk.know(KNOWN)
    assert desk.links("ask Smith", about=[EX + "loom"]) == ["alice"]
    assert desk.links("ask Smith", about=[EX + "apollo"]) == ["bob"]
    assert desk.links("ask Smith", about=[EX + "apollo", EX + "loom"]) == []


def test_the_nearer_of_two_near_people_is_meant(desk):
    desk.know(KNOWN + ":mine pimo:isRelated :loom, [ pimo:isRelated :apollo ] .")
    assert desk.links("ask Smith", about=[EX + "mine"]) == ["alice"]


def test_an_old_link_does_not_keep_itself_alive(desk):
    desk.know(KNOWN)
    assert desk.links("ask Alice Smith") == ["alice"]
    assert desk.links("ask Smith") == []


def test_the_documents_author_is_near(desk):
    desk.know(KNOWN)
    notes = desk.file(typed("Smith is right"), typed("Author", "Bob Smith, Mary Somerville"))
    assert short(notes[0].links) == ["bob"]


def test_names_follow_the_graph(desk):
    desk.know(':x a pimo:Project ; nao:prefLabel "Zephyr" .')
    assert desk.links("for Zephyr or Quasar") == ["x"]
    desk.know(':y a pimo:Project ; nao:prefLabel "Quasar" .')
    assert desk.links("for Zephyr or Quasar") == ["y"]


def test_earlier_notes_meet_things_that_arrive_later(desk):
    desk.file(typed("Author", "A. Lovelace1"), name="one")
    desk.file(typed("Author", "A. Lovelace"), typed("two Turing machines"), name="two")
    desk.file(typed("nothing known"), name="three")
    desk.know(KNOWN)
    relink(desk.store, ["imports/known"])
    assert desk.values("[] semink:links ?x") == ["ada", "ada", "machine"]
    assert not desk.holds("urn:semink:person:a-lovelace")

    desk.know(':other a pimo:Topic ; nao:prefLabel "Other" .')
    relink(desk.store, ["imports/known"])
    assert desk.values("[] semink:links ?x") == ["urn:semink:person:a-lovelace"] * 2


@pytest.mark.parametrize("kept", [0, 100, 5000])
def test_a_damaged_name_index_is_rebuilt(desk, kept):
    desk.know(KNOWN)
    desk.links("Lovelace")
    (path,) = (desk.store.cache_folder / "names").iterdir()
    data = path.read_bytes()
    path.write_bytes(data[:kept].ljust(len(data), b"\xff"))
    assert desk.links("Lovelace") == ["ada"]
