import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.pimo.importers.minting import named_iri, person_iri
from semink.pimo.importers.names import Name, could_be, fits, parse_name, split_names


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Ada Lovelace", Name("Ada", "Lovelace")),
        ("Lovelace, Ada K.", Name("Ada K.", "Lovelace")),
        ("Lovelace AK", Name("AK", "Lovelace")),
        ("Prof. Dr. Ada Lovelace, PhD", Name("Ada", "Lovelace")),
        ("Ludwig van der Rohe", Name("Ludwig", "van der Rohe")),
        ("Rohe, Ludwig van der", Name("Ludwig", "van der Rohe")),
        ("Van Morrison", Name("Van", "Morrison")),
        ("King, Jr., Martin L.", Name("Martin L.", "King", "Jr.")),
        ("King Jr, Martin", Name("Martin", "King", "Jr")),
        ("Martin King III", Name("Martin", "King", "III")),
        ("WEI LI", Name("WEI", "LI")),
        ("Plato", Name("", "Plato")),
    ],
)
def test_a_name_is_taken_apart(text, name):
    assert parse_name(text) == name


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        ("Ada Byron1,2, Alan Turing2*, and Kurt Gödel†", "Ada Byron|Alan Turing|Kurt Gödel"),
        ("Ada Byron¹ Alan Turing²", "Ada Byron|Alan Turing"),
        ("Byron, A., Turing, A. M., & van Dam, K.", "A. Byron|A. M. Turing|K. van Dam"),
        ("Byron, Ada; Turing, Alan", "Ada Byron|Alan Turing"),
        ("Byron A, Turing AM, et al.", "A Byron|AM Turing"),
        ("A.Byron, A. Turing", "A. Byron|A. Turing"),
        ("Byron, Turing, Gödel", "Byron|Turing|Gödel"),
        ("Byron, Turing and Gödel", "Byron|Turing|Gödel"),
        ("by Martin King, Jr. and Ada Byron (London) ada@example.org", "Martin King Jr.|Ada Byron"),
        ("1, *", ""),
    ],
)
def test_a_line_of_authors_gives_each_person(line, labels):
    assert "|".join(name.label for name in split_names(line)) == labels


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("J. Smith", "John Smith", True),
        ("Smith JP", "John Paul Smith", True),
        ("John Smith", "John P. Smith", True),
        ("Kurt Godel", "GÖDEL, KURT", True),
        ("Ortega Gasset, José", "José Ortega Gasset", True),
        ("Xiaoming Li", "Xiao-Ming Li", True),
        ("Jane Smith", "John Smith", False),
        ("John P. Smith", "John Q. Smith", False),
        ("Jean Picard", "Jean-Luc Picard", False),
        ("John Smith Jr.", "John Smith Sr.", False),
    ],
)
def test_which_spellings_can_be_one_person(one, other, same):
    assert could_be(parse_name(one), parse_name(other)) is same
    assert could_be(parse_name(other), parse_name(one)) is same


def test_a_name_must_fit_a_persons_fullest_spelling():
    john = [parse_name("John Smith"), parse_name("J. Smith")]
    assert fits(parse_name("Smith, John P."), john)
    assert not fits(parse_name("Jane Smith"), john)


def test_iris_follow_the_name_and_not_its_spelling():
    assert person_iri(parse_name("Gödel, Kurt")).value == "urn:semink:person:kurt-godel"
    assert named_iri("organization", "The Acme Corp.") == named_iri("organization", "ACME")
    assert len({named_iri("tag", label) for label in ["C", "C++", "C#", "水", "火"]}) == 5


@given(st.text())
def test_any_line_gives_names_that_match_themselves(line):
    for name in split_names(line):
        assert name.label
        assert could_be(name, name)
