import io
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from semink import Workspace
from semink.cli.braille import picture_of
from semink.errors import UsageError
from semink.handwriting.reading import Reading, ReadWord
from semink.pimo.meaning.kinds import colour_name
from semink.workspace.search import documents_matching
from tests.conftest import ROOT
from tests.meaning.desk import EX, typed, written


def listed(semink, *filters):
    return json.loads(semink("notes", "--json", *filters).stdout)["notes"]


def texts(semink, *filters):
    return [note["text"] for note in listed(semink, *filters)]


def hits(semink, *arguments):
    return json.loads(semink("search", "--json", *arguments).stdout)["results"]


def places(semink, *arguments):
    return [(Path(h["path"]).stem, h["page"], h["field"]) for h in hits(semink, *arguments)]


def test_filters(semink, library, pending):
    did, memory, why = (
        "Did Menabrea say so?",
        "Memory, as Gödel knew #design",
        "Why a mill? #answered",
    )
    letters = ["Which silk?", "Todo time it #done"]
    assert len(texts(semink)) == len(texts(semink, "--thing", "Ada Lovelace")) == 9
    assert texts(semink, "--document", pending / "letters.pdf") == letters
    assert texts(semink, "--document", "letters on weaving") == letters
    assert texts(semink, "--thing", "Luigi Menabrea") == [did, "Todo ask Menabrea"]
    assert texts(semink, "--thing", "Engines book", "--kind", "question") == [did, why]
    assert texts(semink, "--tag", "#DESIGN") == [memory]
    assert texts(semink, "--colour", "red") == texts(semink, "--color", "#FF6666") == [did]
    assert texts(semink, "--kind", "label") == ["author", "YEAR"]
    assert texts(semink, "--kind", "important", "--kind", "highlight") == ["* key claim"]
    assert texts(semink, "--kind", "task") == [letters[1], "Todo ask Menabrea"]
    assert texts(semink, "--since", "2024-01-06", "--until", "2024-01-31") == [memory]
    assert memory in semink("notes").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        ["notes", "--kind", "scribble"],
        ["notes", "--colour", "plaid"],
        ["notes", "--document", "nowhere.pdf"],
        ["search", "x", "--about", "Nobody"],
        ["things", "--kind", "animal"],
        ["correct", "not an iri", "text"],
        ["forget", "nowhere.pdf"],
    ],
)
def test_a_wrong_request_is_named(semink, arguments):
    message = semink(*arguments, code=2).stderr
    assert any(word in message for word in arguments[1:] if len(word) > 4 and word[0] != "-")


def test_colour_names():
    codes = ["#ffd400", "#ffff99", "#ff6666", "#5fb236", "#2ea8e5", "#a28ae5", "#f19837", "#111111"]
    names = ["yellow", "yellow", "red", "green", "blue", "purple", "orange", "black"]
    assert list(map(colour_name, codes)) == names


def test_search(semink, library):
    assert places(semink, '"punched card"') == [
        ("sketch", 2, "quote"),
        ("letters", 1, "text"),
        ("sketch", 2, "text"),
    ]
    (hit,) = hits(semink, "godel")
    assert hit["iri"] == listed(semink, "--tag", "design")[0]["iri"]
    assert [hit["snippet"][start:end] for start, end in hit["highlights"]] == ["Gödel"]
    assert places(semink, "tag:design") == [("sketch", 2, "tag")]
    assert places(semink, "title:logarithm") == [("tables", 1, "title")]
    assert places(semink, "turin") == [("diary", 1, "text")]
    assert "as [Gödel] knew" in semink("search", "godel").stdout
    assert len(documents_matching(library.store, "punched")) == 3
    assert {each[2] for each in places(semink, "the", "--limit", "3")} == {"quote", "text"}
    for odd in ["-x", "NOT cards", '"', "", "a:b:c", "\\"]:
        assert json.loads(semink("search", "--json", odd).stdout)["total"] <= 13


def test_search_about(semink, library, pending):
    def papers(thing):
        return {place[0] for place in places(semink, "cards", "--about", thing)}

    assert papers("Engines book") == {"sketch", "tables"}
    assert papers("Loom chapter") == {"tables"}
    assert papers("Ada Lovelace") == {"sketch", "letters"}
    assert papers(pending / "letters.pdf") == {"letters"}
    assert places(semink, "cards", "--about", "Luigi Menabrea") == [("sketch", 2, "quote")]


def test_a_misread_note_is_found_until_it_is_corrected(semink, desk):
    misread, plain = desk.file(written("chick", alternatives=["check"]), typed("to check it all"))
    assert [hit["iri"] for hit in hits(semink, "check")] == [plain.iri, misread.iri]
    semink("correct", misread.iri, "-the cheek")
    assert [hit["iri"] for hit in hits(semink, "check OR chick")] == [plain.iri]
    shutil.rmtree(desk.store.cache_folder)
    assert [hit["snippet"] for hit in hits(semink, "cheeks")] == ["-the cheek"]


def test_correct_by_short_id_and_undo(semink, library):
    (note,) = listed(semink, "--kind", "important")
    short = note["iri"].rpartition(":")[2][:8]
    assert short in semink("notes").stdout
    assert EX + "luigi" in semink("correct", short, "Menabrea's zugzwang").stdout
    assert texts(semink, "--kind", "important") == []
    assert "zugzwang" in semink("dictionary", "--format", "json").stdout
    semink("correct", short, code=2)
    semink("correct", short, "--undo")
    assert listed(semink, "--kind", "important") == [note]


def test_review(semink, desk, monkeypatch):
    chances = {"sure": 0.99, "f": 0.6, "a": 0.1, "c": 0.3, "b": 0.2, "d": 0.4, "e": 0.5, "g": 0.7}
    desk.file(*(written(text, None, sure, [f"{text}2"]) for text, sure in chances.items()))
    queue = json.loads(semink("review", "--json").stdout)["notes"]
    assert [note["text"] for note in queue] == list("abcdefg")
    monkeypatch.setattr("sys.stdin", io.StringIO("\n7\n2\ntyped anew\ns\nx\n=2\n"))
    assert "Settled 5 notes; 2 left" in semink("review").stderr
    assert texts(semink, "--kind", "confirmed") == ["a"]
    assert texts(semink, "--kind", "corrected") == ["2", "typed anew", "b2", None]
    assert texts(semink, "--kind", "unconfirmed") == ["sure", "d", "g"]


def test_ink_is_drawn_within_the_terminal():
    ink = written("v").writing
    wide, wrapped = picture_of(ink, 200), picture_of(ink, 8)
    assert max(map(len, wrapped)) <= 8 < max(map(len, wide))
    assert sorted("".join(wide).replace(" ", "")) == sorted("".join(wrapped).replace(" ", ""))


def test_status(semink, library):
    held = json.loads(semink("status", "--json").stdout)
    assert [each["annotations"] for each in held["documents"]] == [2, 7, 0]
    origins = [Path(each["origin"]).name for each in held["imports"]]
    assert origins == ["diary.md", "library.bib", "pimo.ttl"]
    assert (held["notes"], held["things"]["person"]) == ({"typed": 9}, 3)
    assert "sketch.pdf (7 annotations)" in semink("status").stdout


def test_things(semink, library):
    people = json.loads(semink("things", "--kind", "person", "--json").stdout)["things"]
    assert [each["label"] for each in people] == [
        "Luigi Menabrea",
        "Ada Lovelace",
        "Charles Babbage",
    ]
    ada = json.loads(semink("things", "ada lovelace", "--json").stdout)
    wrote = [each["thing"]["label"] for each in ada["neighbours"] if each["relation"] == "creator"]
    assert (wrote, len(ada["notes"])) == (["Letters on Weaving", "Sketch of the Engine"], 9)
    assert "has part -> Loom chapter (project)" in semink("things", "Engines book").stdout
    assert semink("things", "--containing", "WEAV").stdout.count("Letters on Weaving") == 1


def test_forget_asks_before_it_drops_corrections(semink, library, pending, monkeypatch):
    (note,) = listed(semink, "--kind", "important")
    semink("correct", note["iri"], "mine")
    before = library.store.stamps()
    for answer in ("", "n\n"):
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        assert '"mine"' in semink("forget", pending / "sketch.pdf", code=2).stderr
        assert library.store.stamps() == before
    monkeypatch.setattr("sys.stdin", io.StringIO("y\n"))
    semink("forget", pending / "sketch.pdf")
    assert not library.holds(note["document"])
    assert hits(semink, "mine OR originates") == []
    assert (pending / "sketch.pdf").exists()


def test_forget_an_import_and_then_everything(semink, library, pending):
    semink("forget", pending / "pimo.ttl")
    assert not library.holds(EX + "luigi")
    assert not library.holds(EX + "ada")
    assert len(texts(semink, "--thing", "Ada Lovelace")) == 9
    semink("forget", pending)
    assert library.store.stamps() == {}
    assert "empty" in semink("status").stdout


def test_an_import_takes_the_files_that_only_it_brought(semink, pending):
    semink("import", pending / "library.bib")
    assert places(semink, "silk") == [("letters", 1, "text")]
    assert "letters.pdf" in semink("forget", pending / "library.bib").stdout
    assert places(semink, "silk") == []


def test_the_manuals_label_applies_to_notes_already_filed(semink, desk, tmp_path):
    desk.file(typed("method", "finite differences"))
    manual = (ROOT / "docs" / "notes.md").read_text(encoding="utf-8")
    path = tmp_path / "labels.ttl"
    path.write_text(manual.split("```turtle")[1].split("```")[0])
    used = "[] <https://example.org/mine/usesMethod>/nao:prefLabel ?x"
    semink("import", path)
    assert desk.values(used) == ["finite differences"]
    semink("forget", path)
    assert desk.values(used) == []


def test_review_asks_first_about_legible_words_in_doubt(semink, desk):
    def note(text, confidence, legibility):
        words = tuple(ReadWord(word, confidence, "general") for word in text.split())
        reading = Reading(text, confidence, words=words, legibility=legibility)
        return replace(written(text), reading=reading)

    desk.file(note("wmw nmn", 0.1, 0.4), note("x = 2y", 0.2, 0.9), note("ask Plana", 0.5, 0.9))
    assert json.loads(semink("review", "--json").stdout)["notes"][0]["text"] == "ask Plana"


def test_a_document_is_found_by_the_authors_and_keywords_of_its_entry(semink, desk):
    desk.file(typed("a note"), name="bogs", pages=("first", "second"))
    assert json.loads(semink("search", "Okafor", "--json").stdout)["results"] == []
    desk.know("""
        :entry pimo:occurrence <urn:semink:document:bogs> ; nao:creator :a, :b ; pimo:hasTag :t .
        :a nao:prefLabel "Ada Lee" . :b nao:prefLabel "Ben Okafor" . :t nao:prefLabel "sphagnum" .
    """)
    for asked in ("Okafor", "sphagnum", "Okafor sphagnum", "author:okafor"):
        (hit,) = json.loads(semink("search", asked, "--json").stdout)["results"]
        assert (hit["document"], hit["page"]) == ("urn:semink:document:bogs", 1)


def test_a_part_of_a_name_will_do_except_to_forget(desk):
    for name in ("raised-bogs", "blanket-bogs"):
        desk.file(typed(name), name=name)
    workspace = Workspace(desk.store.folder)
    assert [note.text for note in workspace.notes(document="Raised")] == ["raised-bogs"]
    desk.know(':raised a pimo:Topic ; nao:prefLabel "Raised" .')
    assert [note.text for note in workspace.notes(document="Raised")] == ["raised-bogs"]
    with pytest.raises(UsageError, match=r"names 2 things.*\(blanket-bogs\)"):
        workspace.notes(document="bogs")
    with pytest.raises(UsageError):
        workspace.forget("Raised")
