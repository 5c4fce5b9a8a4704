import json

import pytest

from semink.errors import InputError
from semink.pimo import importers
from tests.importers.helpers import Read

BIBTEX = """@article{lee2019wax, title={On wax & honey},
    author={van der Lee, Ann and {Hive Council}},
    journal={Apiary}, date={2019-03}, doi={10.1000/wax}, keywords={bees, wax},
    abstract={It melts.}}"""
ITEM = {
    "id": "lee2019wax",
    "type": "article-journal",
    "title": "On <i>wax</i> &amp; honey",
    "author": [
        {"family": "Lee", "given": "Ann", "non-dropping-particle": "van der"},
        {"literal": "Hive Council"},
    ],
    "container-title": ["Apiary"],
    "issued": {"date-parts": [["2019", 3]]},
    "DOI": "10.1000/WAX",
    "keyword": "bees, wax",
    "abstract": "It melts.",
}
RIS = """Provider: a database

TY  - JOUR
ID  - lee2019wax
T1  - On wax
  & honey
AU  - van der Lee, Ann
AU  - Hive Council,
JO  - Apiary
PY  - 2019
DA  - 2019/03//
DO  - https://doi.org/10.1000/wax
KW  - bees
wax
N2  - It melts.
ER  -
"""


def facts(read):
    return {str(triple) for triple in read.statements if "referenceType" not in str(triple)}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", json.dumps([ITEM])),
        ("a.JSON", json.dumps({"items": [ITEM]})),
        ("a.json", json.dumps(ITEM)),
        ("a.json", json.dumps({**ITEM, "issued": {"date-parts": [[2019.0, 3.0]]}})),
        ("a.ris", RIS),
        ("a.ris", RIS.replace("  - ", "\xa0\xa0–\xa0")),
    ],
)
def test_an_entry_gives_the_same_facts_in_every_format(tmp_path, name, text):
    read = Read(tmp_path / name, text)
    assert importers.claims(tmp_path / name)
    assert (facts(read), read.problems) == (facts(Read(tmp_path / "a.bib", BIBTEX)), [])


def test_bad_entries_are_reported_and_the_others_kept(tmp_path):
    odd = [7, {}, {"title": "Odd", "author": [{}, None], "issued": {"date-parts": [[None]]}}]
    read = Read(tmp_path / "a.json", json.dumps([ITEM, *odd]))
    assert (len(read.values("[] nie:title ?x")), len(read.problems)) == (2, 3)
    read = Read(tmp_path / "a.ris", f"{RIS}TY  - JOUR\nER  -\nTY  - BOOK\nTI  - Cut")
    assert (len(read.values("[] nie:title ?x")), [line for line, _ in read.problems]) == (
        2,
        [17, 19],
    )
    with pytest.raises(InputError, match="malformed JSON"):
        Read(tmp_path / "a.json", json.dumps([ITEM])[:-9])


@pytest.mark.parametrize("text", ['{"@context": {}, "type": "book"}', '{"type": "module"}', "[]"])
def test_other_json_is_not_taken_for_a_bibliography(tmp_path, text):
    (tmp_path / "a.json").write_text(text)
    assert not importers.claims(tmp_path / "a.json")


def test_real_exports_give_every_entry(data):
    for path in (data / "knowledge" / "ris").iterdir():
        read = Read(path)
        assert (len(read.values("?x semink:doi []")), read.problems) == (10, []), path.name
    for path in (data / "knowledge" / "csl").iterdir():
        titled = [item for item in json.loads(path.read_bytes()) if "title" in item]
        assert importers.claims(path)
        assert len(Read(path).values("?x nie:title []")) >= 0.98 * len(titled) > 0  # some twice
