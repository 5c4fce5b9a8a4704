"""What holds for every importer: real files, odd encodings, and only terms that exist."""

import pytest
from pyoxigraph import NamedNode, parse

from semink.bundled import ONTOLOGIES
from semink.pimo import importers
from semink.pimo.namespaces import RDF
from tests.importers import test_bibtex, test_zotero
from tests.importers.helpers import Read, calendar, card, event

SAMPLES = {
    "a.bib": test_bibtex.LIBRARY,
    "a.vcf": card("FN:Jörg Müller", "NOTE:fol", " ded – text"),
    "a.ics": calendar(event("SUMMARY:Café", " time", "DTSTART:20240701T090000Z")),
    "a.md": "---\ntags: [café]\n---\nSee [[Müller]].\n",
    "a.txt": "Café\ntime\n",
    "a.rdf": test_zotero.EXPORT.replace("Ann", "Åsa"),
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_as_windows_saves_it_gives_the_clean_result(tmp_path, name, encoding):
    said = "?s ?p ?x FILTER isLiteral(?x)"
    odd = tmp_path / f"a.{name[2:].upper()}"
    odd.write_bytes(SAMPLES[name].replace("\n", "\r\n").encode(encoding))
    assert importers.claims(odd)
    assert Read(odd).values(said) == Read(tmp_path / name, SAMPLES[name]).values(said)


@pytest.fixture(scope="module")
def real(data):
    folder = data / "knowledge"
    kinds = ("bibtex", "vcard", "ical", "zotero-rdf")
    files = [path for kind in kinds for path in (folder / kind).rglob("*.*")]
    paths = [*filter(importers.claims, files), *(folder / "vaults").iterdir()]
    return {path.name: Read(path) for path in paths}


def test_real_files_import_with_no_problems_but_empty_entries_and_a_bad_address(real):
    assert len(real) >= 38
    causes = [cause for read in real.values() for _, cause in read.problems]
    assert [c for c in causes if not c.endswith("is empty") and not c.startswith("EMAIL 'ÑÑ")] == []


@pytest.mark.parametrize(
    ("name", "pattern", "count"),
    [
        ("jabref-authors.bib", "?x a semink:Reference", 212),
        ("bibdesk.bib", "?e semink:citationKey ?x", 241),
        ("visualiser-library.rdf", "?x a semink:Reference", 32),
        ("gmail-list.vcf", "?x a pimo:Person", 3),
        ("foam-docs", "?x nie:isStoredAs []", 74),
        ("kepano", '?x nao:creator/nao:prefLabel "Kevin Kelly"', 2),
    ],
)
def test_real_files_give_what_they_hold(real, name, pattern, count):
    assert len(real[name].values(pattern)) == count


def test_only_defined_terms_are_used(real, data, tmp_path):
    files = [*(data / "vocabularies").rglob("*.trig"), *ONTOLOGIES.glob("*.ttl")]
    defined = {quad.subject for path in files for quad in parse(path=path, lenient=True)}
    todo = calendar("BEGIN:VTODO\nSUMMARY:Dig\nDUE:20240701T090000Z\nEND:VTODO\n")
    made = [Read(tmp_path / name, text) for name, text in {**SAMPLES, "b.ics": todo}.items()]
    used: set[NamedNode] = {
        each.object if each.predicate == RDF.type else each.predicate
        for read in [*real.values(), *made]
        for each in read.statements
    }
    assert used - defined == set()
