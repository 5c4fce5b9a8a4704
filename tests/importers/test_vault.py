import pytest

from semink.pimo import importers
from tests.importers.helpers import Read

NOTES = {
    "Bogs.md": """---
tags: [peat, no]
aliases: [Mires]
author: [[Ann Lee]]
created: {{date}}
---
See [[fen-types#Rich|fens]], [[Unwritten]] and [the trip](trips/Spring%20trip.md). #wet/acid
Not `#code`, `[[Code]]`, \\#escaped, #12 or a#b. ![[photo.png]]

```
[[Fenced]] #fenced
```
""",
    "fen-types.md": "# Types of fen\n\nUnlike [[mires]].",
    "People/Ann Lee.md": "---\norg: Fen Works\n---\nBotanist.",
    "trips/Spring trip.MD": "---\ntitle: fine\ntags: [unclosed\n---\nWent out.",
    ".trash/Old.md": "Gone.",
}


@pytest.fixture
def vault(tmp_path):
    for name, text in NOTES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return Read(tmp_path)


def said(vault, label, path):
    return vault.values(f'[] nao:prefLabel "{label}" ; {path} ?x')


def test_links_lead_to_notes_by_name_path_and_alias(vault):
    related = "pimo:isRelated/nao:prefLabel"
    assert said(vault, "Bogs", related) == ["Spring trip", "Types of fen", "Unwritten"]
    assert said(vault, "Types of fen", related) == ["Bogs"]
    assert len(vault.values("?x a pimo:Note")) == 3


def test_tags_come_from_front_matter_and_prose_but_not_code(vault):
    assert said(vault, "Bogs", "pimo:hasTag/nao:prefLabel") == ["no", "peat", "wet/acid"]


def test_a_note_among_people_is_that_person(vault):
    assert said(vault, "Bogs", "nao:creator") == ["urn:semink:person:ann-lee"]
    assert said(vault, "Ann Lee", "nie:plainTextContent") == ["Botanist."]
    assert said(vault, "Fen Works", "a")[0].endswith("#Organization")


def test_bad_front_matter_is_reported_and_the_text_is_kept(vault):
    assert [line for line, _ in vault.problems] == [4]
    assert said(vault, "Spring trip", "nie:plainTextContent") == ["Went out."]


def test_plain_text_is_a_note(tmp_path):
    read = Read(tmp_path / "Ideas.TXT", "Drain #nothing.\n")
    assert read.values("[] nao:prefLabel|nie:plainTextContent ?x") == ["Drain #nothing.", "Ideas"]
    assert not importers.claims(tmp_path)
