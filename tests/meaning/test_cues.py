import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.pimo.graph import Graph
from semink.pimo.meaning.bylines import names_in
from semink.pimo.meaning.cues import cues_of
from semink.pimo.meaning.labels import Labels, label_words
from semink.pimo.meaning.values import literal_of, texts_of

LABELS = Labels(Graph.of([]))


def cues(text):
    return cues_of(text, LABELS.task_words)


@pytest.mark.parametrize(
    ("text", "tasks"),
    [
        ("Todo read the proof", ["read the proof"]),
        ("TODO: read\nthe proof", ["read the proof"]),
        ("todo - read", ["read"]),
        ("To-do read", ["read"]),
        ("to do: read", ["read"]),
        ("#thesis todo read", ["read"]),
        ("Nice. todo read. Todo cite", ["read.", "cite"]),
        ("Todo", [""]),
        ("À faire: lire la preuve", ["lire la preuve"]),
        ("Todo esto es muy importante", []),
        ("Todo: leer esto de nuevo", ["leer esto de nuevo"]),
        ("Todo get https://a.org/todo?x", ["get https://a.org/todo?x"]),
        ("To do this they need a GPU", []),
        ("What they have to do: guess", []),
        ("NOTHING TO DO WITH IT", []),
        ("on my todo list", []),
        ("Todorov disagrees", []),
    ],
)
def test_tasks(text, tasks):
    assert list(cues(text).tasks) == tasks


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("#thesis, #open-problem and #ml/nlp.", ["thesis", "open-problem", "ml/nlp"]),
        ("(#Gödel) #3d", ["Gödel", "3d"]),
        ("reviewer #2 likes C# and a.org/page#part", []),
        ("https://a.org/?q=1#part", []),
    ],
)
def test_tags(text, tags):
    assert list(cues(text).tags) == tags


def test_questions_and_stars():
    texts = ["Why?", "?? Odd", "see https://a.org/?q=1", "is it www.a.org?", "plain"]
    assert [cues(text).is_question for text in texts] == [True, True, False, True, False]
    assert all(cues(text).is_starred for text in ["*", "* key", "**key", "key *", "a ★ b"])
    plain = ["A* search", "a * b", "*very* odd", "* one\n* two", "uses A*"]
    assert [text for text in plain if cues(text).is_starred] == []


@pytest.mark.parametrize(
    ("label", "passage", "values"),
    [
        ("Title", "On  Computable\nNumbers*", ["On Computable Numbers"]),
        ("Title", "“Can machines think?”", ["Can machines think?"]),
        ("Venue", "(Proc. of DAS 2008),", ["Proc. of DAS 2008"]),
        ("Venue", "Document Analysis Systems (DAS).", ["Document Analysis Systems (DAS)"]),
        ("Abstract", "Abstract. We read ink. It works.", ["We read ink. It works."]),
        ("Keyword", "Key words: ink; RDF, and pen and paper.", ["ink", "RDF", "pen and paper"]),
        ("Year", "pp. 12345-12350 (1843a).", ["1843"]),
        ("Year", "no year", []),
        ("Date", "Received 3rd March 2021;", ["2021-03-03"]),
        ("Date", "Sept. 16, 2008", ["2008-09-16"]),
        ("Date", "2020-02-01", ["2020-02-01"]),
        ("Date", "25.12.1843", ["1843-12-25"]),
        ("Date", "February 1843", ["1843-02"]),
        ("Date", "01/02/2024", ["01/02/2024"]),
        ("Date", "31 February 2020", ["31 February 2020"]),
        ("Date", "last spring", ["last spring"]),
    ],
)
def test_values(label, passage, values):
    label = LABELS.named(label)
    assert [literal_of(label, text).value for text in texts_of(label, passage)] == values


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("Ann Lee† Bo Wu Carl J. Roe Dirk van Dam", "Ann Lee|Bo Wu|Carl J. Roe|Dirk van Dam"),
        ("Ann Lee Augusta Ada King Bo Wu", "Ann Lee|Augusta Ada King|Bo Wu"),
        ("Ann Lee, Juan José García López", "Ann Lee|Juan José García López"),
        ("John Ronald Reuel Tolkien", "John Ronald Reuel Tolkien"),
        ("Ann Lee, University of Old London", "Ann Lee"),
        ("van Gogh's", "van Gogh"),
        ("The mill can only do what Babbage orders", ""),
    ],
)
def test_bylines(line, names):
    known = {"Augusta Ada King", "John Ronald Reuel Tolkien"}
    assert "|".join(name.label for name in names_in(line, known.__contains__)) == names


def test_the_reader_is_told_the_label_words():
    assert {"Author", "Title", "Place", "Todo"} <= set(label_words(Graph.of([])))


@given(st.text(st.sampled_from("#*? .,:()12TODtod\né"), max_size=40) | st.text(max_size=40))
def test_any_text_gives_only_parts_of_itself(text):
    assert all(f"#{tag}" in cues(text).prose for tag in cues(text).tags)
    for word in ("Keyword", "Date"):
        for value in texts_of(LABELS.named(word), text):
            assert value in " ".join(text.split())
            assert literal_of(LABELS.named(word), value).value
