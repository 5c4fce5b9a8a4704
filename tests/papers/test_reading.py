"""What is read from a paper's text. All papers and people here are invented."""

import json

import pytest

from semink.formats.pdf.skimming import skim_pdf
from semink.formats.pdf.title import best_title
from semink.pimo.papers.citations import Work, WorkIndex, reference_pages
from semink.pimo.papers.markers import markers_in
from semink.pimo.papers.paper import Paper, read_paper
from tests.pdf.making import PATH, make_pdf, text

TITLE = "Counting Bees from Their Shadows"
PROSE = ["the hives were watched from dawn until the light had gone"] * 12


def front(*lines):
    return read_paper(["\n".join([TITLE, *lines, "Abstract", *PROSE])], TITLE)


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        (["Mara Voss, Tomas Ekdal and Li Wen"], ["Mara Voss", "Tomas Ekdal", "Li Wen"]),
        (["Mara Voss1* Tomas Ekdal2", "1University of Lund"], ["Mara Voss", "Tomas Ekdal"]),
        (
            ["Mara Voss Tomas Ekdal", "Apiary Institute", "Santa Clara"],
            ["Mara Voss", "Tomas Ekdal"],
        ),
        (["Mara K. Voss, Senior Member, IEEE"], ["Mara K. Voss"]),
        (["JOSÉ NÚÑEZ, University of Vigo, Spain"], ["José Núñez"]),
        (["Apiary Research Team"], []),
    ],
)
def test_authors(lines, names):
    assert [name.label for name in front(*lines).authors] == names


def test_a_menu_has_no_authors():
    menu = read_paper(["Summer Menu\nCaesar Salad\nBeef Wellington\nMay 2021"], "Summer Menu")
    assert (menu.authors, menu.year, menu.topics) == ([], None, [])


def test_the_year_of_publication_comes_before_the_preprints():
    stamp = "arXiv:1911.01234v3 [q-bio.QM] 2 Feb 2021"
    assert (front(stamp).arxiv.value, front(stamp).year.value) == ("1911.01234", "2019")
    assert front(stamp, "Published as a conference paper at BEES 2020").year.value == "2020"


def test_a_doi_is_its_own_only_if_it_stands_alone():
    assert front("https://doi.org/10.1234/Bees.77").doi.value == "10.1234/bees.77"
    assert front("doi:10.1234/bees.77", "doi:10.1234/wasps.3").doi is None
    assert front("https://doi.org/10.1145/nnnnnnn.nnnnnnn").doi is None


def test_what_is_coined_and_what_is_only_abbreviated():
    paper = front(
        "Mara Voss",
        "Abstract",
        "We propose Shadow Flow Counting (SFC) for hidden Markov models (HMMs).",
        "SFC is fast, SFC is cheap, and an HMM is an HMM. A wing beat rate (WBR) is named once.",
    )
    assert [(each.name, each.abbreviation, each.is_introduced) for each in paper.topics] == [
        ("Shadow Flow Counting", "SFC", True),
        ("hidden Markov model", "HMM", False),
    ]
    assert Paper.from_json(json.loads(json.dumps(paper.as_json()))) == paper


@pytest.mark.parametrize(
    ("entry", "cited"),
    [
        ("[1] M. Voss. Counting bees from their sha-\ndows. In Proc. BEES, 2020.", {"long"}),
        ("Voss, M. (2020). A later name. arXiv preprint arXiv:1911.01234.", {"long"}),
        ("Oda, K. Beyond counting bees from their shadows. 2021.", set()),
        ("Oda, K. Counting bees from their shadows: a reply. 2021.", set()),
        ("T. Ekdal. Honey. Lund, 1999.", {"short"}),
        ("K. Oda. Honey. Kyoto, 2004.", set()),
    ],
)
def test_citations(entry, cited):
    works = [Work("long", TITLE, "voss", ("1911.01234",)), Work("short", "Honey", "ekdal")]
    pages = reference_pages([f"As said in 2020. {TITLE}. It is so.", f"References\n{entry}"])
    assert {each.work.iri for each in WorkIndex(works).cited_in(pages)} == cited


@pytest.mark.parametrize(
    ("entries", "markers"),
    [
        (f"[1] K. Oda. Nests. 2004.\n[2] M. Voss. {TITLE}. BEES, 2020.", ("[2]", "voss 2020")),
        (f"1. Voss, M.: {TITLE}. Bees\n7. 3 (2020)", ("[1]", "voss 2020")),
        (f"[VE+20] M. Voss et al. {TITLE}, 2020.", ("[ve20]", "voss 2020")),
        (f"Mara Voss. 2020b. {TITLE}. Bees.\nKei Oda. 2004. Nests.", ("voss 2020b",)),
        (f"Kei Oda. Nests, 2004.\nMara Voss. {TITLE}. arXiv:2001.00001, 2020.", ("voss 2020",)),
    ],
)
def test_how_the_text_refers_to_an_entry(entries, markers):
    index = WorkIndex([Work("bees", TITLE, "voss")])
    (cited,) = index.cited_in(reference_pages([f"References\n{entries}"]))
    assert cited.markers == markers


@pytest.mark.parametrize(
    ("passage", "markers"),
    [
        ("as in [2, 5-7]", ["[2]", "[5]", "[6]", "[7]"]),
        ("x[1] lies in [0, 1] or in [-1, 1]", []),
        ("(Voss et al., 2019, 2020b; Oda and Berg, 2004)", ["voss 2019", "voss 2020b", "oda 2004"]),
        ("Núñez (2011) saw it in 2009", ["nunez 2011"]),
    ],
)
def test_markers_in_a_passage(passage, markers):
    assert list(markers_in(passage)) == markers


def title_of(*contents, stated=None):
    document = skim_pdf(PATH, make_pdf(*contents))
    document.title = stated
    return best_title(document)


PAGE = text(TITLE, y=740, size=16) + text(*PROSE, y=560)


def test_metadata_is_a_title_only_if_the_print_bears_it_out():
    assert title_of(PAGE, stated="Instructions for Camera-Ready Copy") == TITLE
    assert title_of(PAGE, stated=TITLE.lower()) == TITLE.lower()


def test_a_larger_section_heading_is_no_title():
    assert title_of(PAGE + text("1 Introduction", y=600, size=20)) == TITLE


def test_a_cover_sheet_that_quotes_the_title():
    cover = text(f"Notes on '{TITLE}'", x=20, y=740, size=18) + text(*PROSE[:3])
    assert title_of(cover, PAGE) == TITLE


def test_a_title_page_comes_before_the_next_pages_heading():
    cover = text(TITLE, y=740, size=18) + text(*PROSE[:3])
    assert title_of(cover, text("Why shadows are easier", y=740, size=18) + text(*PROSE)) == TITLE
