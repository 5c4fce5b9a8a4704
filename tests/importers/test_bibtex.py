import base64
import plistlib

import pytest

from semink.errors import InputError
from semink.pimo.importers.bibtex_values import attachments
from semink.pimo.importers.latex import plain_text
from tests.importers.helpers import Read

LIBRARY = r"""@string{jm = "Journal of " # {Moss}}
@Article{moss1,
  author = {G{\"o}del, Kurt and {\AA}sa van der Berg and {Moss Research Group} and others},
  title = {{Mosses} \& their {\em uses}---a 100% review},
  journal = jm # " Letters", year = 1931, month = mar,
  % note = {withdrawn},
  doi = {https://doi.org/10.1000/MOSS\_1}, keywords = {peat; Sphagnum},
}
@inproceedings(moss2, author = "K. Gödel", title = "Bogs", crossref = {bogs})
@proceedings{bogs, title = {Bog Days}, date = {2001-05-02}}
"""


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"Fran{\c c}ois \v{S}t\v ep\'{\i}n Mu\~noz", "François Štěpín Muñoz"),
        (r"Gro\ss e T{\o}rresen \L{}ukasz Erd\H{o}s", "Große Tørresen Łukasz Erdős"),
        (r"{\'{e}}t{\'\i} \textit{in \textbf{vivo}} {\relax Yu}.", "étí in vivo Yu."),
        (r"$\alpha$-helix in \LaTeX{} and $O(n)$", "α-helix in LaTeX and O(n)"),
        (r"from $5 to $10, 5% & \$2 \#1", "from $5 to $10, 5% & $2 #1"),
        (r"\url{http://a.b/~c} \href{http://a.b}{here} \unknown{kept}", "http://a.b/~c here kept"),
        (r"``A''~1--2 \textless{}3 \textendash{} x", "“A” 1–2 <3 – x"),
    ],
)
def test_latex_becomes_text(latex, text):
    assert plain_text(latex) == text


def test_an_entry_gives_a_paper_with_its_people_venue_and_keywords(tmp_path):
    read = Read(tmp_path / "a.bib", LIBRARY)

    def said(path, key="moss1"):
        return read.values(f'?e semink:citationKey "{key}" ; {path} ?x')

    assert read.problems == []
    assert said("nie:title") == ["Mosses & their uses—a 100% review"]
    assert said("semink:byline") == ["Kurt Gödel; Åsa van der Berg; Moss Research Group"]
    assert read.values("[] a pimo:Organization ; nao:prefLabel ?x") == ["Moss Research Group"]
    assert said("pimo:partOf/nao:prefLabel") == ["Journal of Moss Letters"]
    assert said("semink:date|semink:year|semink:doi") == ["10.1000/moss_1", "1931", "1931-03"]
    assert said("pimo:hasTag/pimo:tagLabel") == ["Sphagnum", "peat"]
    assert said("nie:comment") == []
    assert said("semink:venue|semink:year", "moss2") == ["2001", "Bog Days"]


@pytest.mark.parametrize(
    "bad",
    [
        "@article{bad, title = {Never closed,\n year = 2000\n",
        "@article{bad, title = {No comma}\n year = {2000}}\n",
        "@article{bad, title {No sign}}\n",
        "@article{bad,\n}\n",
    ],
)
def test_a_bad_entry_is_reported_with_its_line_and_the_rest_is_kept(tmp_path, bad):
    read = Read(tmp_path / "a.bib", f"@misc{{a, title={{A}}}}\n\n{bad}@misc{{b, title={{B}}}}")
    assert read.values("?e nie:title ?x") == ["A", "B"]
    assert [line for line, _ in read.problems] == [3]


def test_a_repeated_key_or_field_loses_nothing(tmp_path):
    text = "@misc{a, title={A}, keywords={x}, keywords={y}}\n@misc{a, title={B}}"
    assert Read(tmp_path / "a.bib", text).values("?e nao:prefLabel ?x") == ["A", "B", "x", "y"]


def test_abbreviations_cannot_grow_without_end(tmp_path):
    doubling = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(60))
    read = Read(tmp_path / "a.bib", f"@string{{s0={{ha}}}}\n{doubling}@misc{{a, title={{A}}}}")
    assert "longer than" in read.problems[0][1]


def test_a_file_without_entries_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no BibTeX entries"):
        Read(tmp_path / "a.bib", "<html>Not found</html>")


@pytest.mark.parametrize(
    ("field", "paths"),
    [
        ("pdfs/a.pdf;pdfs/b.pdf", ["pdfs/a.pdf", "pdfs/b.pdf"]),
        (r":a\_b.pdf:PDF", ["a_b.pdf"]),
        (":a.pdf:PDF:https\\://example.org/a", ["a.pdf"]),
        (r"Full Text:C\:\\Papers\\a.pdf:application/pdf", [r"C:\Papers\a.pdf"]),
        (r"C:\Papers\a.pdf", [r"C:\Papers\a.pdf"]),
        (r":C$\backslash$:/Papers/G{\"{o}}del.pdf:pdf", ["C:/Papers/Gödel.pdf"]),
        ("file://localhost/Papers/a%20b.pdf", ["/Papers/a b.pdf"]),
    ],
)
def test_each_programs_way_of_naming_a_file(field, paths):
    assert attachments({"file": field}) == paths


def test_an_attachment_is_found_beside_the_library(tmp_path):
    (tmp_path / "a.pdf").touch()
    alias = base64.b64encode(plistlib.dumps({"relativePath": "a.pdf"}, fmt=plistlib.FMT_BINARY))
    text = f"@misc{{a, title={{A}}, file={{gone.pdf}}, Bdsk-File-1={{{alias.decode()}}}}}"
    read = Read(tmp_path / "a.bib", text)
    assert read.values("?e nie:url ?x") == [(tmp_path / "a.pdf").as_uri()]
    assert len(read.values("?e semink:attachment ?x")) == 2
