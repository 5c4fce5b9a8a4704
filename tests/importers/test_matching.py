from pathlib import Path

import pytest

from semink.pimo.importers.matching import Matcher
from tests.importers.helpers import Read, ask, paper

LIBRARY = r"""
@misc{path, title={Attached}, file={papers/x.pdf}}
@misc{moved, title={Moved}, file={C:\Zotero\AB12\Lee - 2001 - Moved to another disk.pdf}}
@misc{vague, title={Vague}, file={C:\Zotero\CD34\fulltext.pdf}}
@misc{doi, title={Known by number}, doi={10.1000/Peat(1)}}
@misc{title, title={Carbon flux in northern peatlands}}
@misc{short, title={Introduction}, author={Ann Lee}}
@misc{lee, title={A survey of mosses and liverworts}, author={Ann Lee}}
@misc{li, title={A survey of mosses and liverworts}, author={Bo Li}}
"""
JOINED = "?e pimo:occurrence [ a semink:Document ] ; semink:citationKey ?x"


@pytest.mark.parametrize(
    ("name", "title", "page", "key"),
    [
        ("papers/x.pdf", None, "", "path"),
        ("Lee - 2001 - Moved to another disk.pdf", None, "", "moved"),
        ("CD34/fulltext.pdf", None, "", "vague"),
        ("fulltext.pdf", None, "", None),
        ("a.pdf", None, "(https://doi.org/10.1000/peat(1)).", "doi"),
        ("a.pdf", None, "doi:10.1000/own\ncites 10.1000/peat(1)", None),
        ("a.pdf", "CARBON FLUX IN NORTHERN PEATLANDS", "", "title"),
        ("a.pdf", None, "Mires 3\nCarbon ﬂux in north-\nern peatlands*\n10.1000/peat(1)", "title"),
        ("a.pdf", None, "A reply to carbon flux in northern peatlands", None),
        ("a.pdf", None, "Introduction\nSome text", None),
        ("a.pdf", None, "Introduction\nAnn Lee1", "short"),
        ("a.pdf", None, "A Survey of Mosses and Liverworts\nB. Li", "li"),
        ("a.pdf", None, "A Survey of Mosses and Liverworts", None),
    ],
)
def test_a_document_finds_its_entry_or_none(tmp_path, name, title, page, key):
    read = Read(tmp_path / "a.bib", LIBRARY)
    found = Matcher(read.graph).entries([tmp_path / Path(name)], title, page)
    keys = [read.values(f"{entry} semink:citationKey ?x")[0] for entry in found]
    assert keys == ([key] if key else [])


@pytest.mark.parametrize("order", [1, -1])
def test_it_joins_whichever_came_first(semink, tmp_path, order):
    (tmp_path / "a.bib").write_text(LIBRARY)
    pdf = paper(tmp_path / "a.pdf", ["Carbon Flux in Northern Peatlands", "Peat grows."], {1: "ok"})
    for command in [("import", tmp_path / "a.bib"), ("sync", pdf)][::order]:
        semink(*command)
    assert ask(semink, JOINED) == ["title"]
