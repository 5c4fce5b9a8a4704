"""Every term that the code or the ontologies use is defined by somebody."""

import re
from pathlib import Path

import pyoxigraph

import semink
from semink.bundled import ONTOLOGIES
from semink.pimo.namespaces import PREFIXES

CHECKED = ("nao", "ncal", "nco", "nfo", "nie", "nrl", "oa", "pimo", "semink", "tmo")
# From a later NCO. Real PIMOs use them, so semink reads them; it never writes them.
READ_ONLY = {PREFIXES["nco"] + name for name in ("PersonName", "hasPersonName")}


def used(prefixes):
    terms = set()
    for file in Path(semink.__file__).parent.rglob("*.py"):
        for prefix in prefixes:
            names = re.findall(rf"(?<![\w`]){prefix.upper()}\.(?!iri\b)(\w+)", file.read_text())
            terms.update(PREFIXES[prefix] + name for name in names)
    for file in ONTOLOGIES.rglob("*.ttl"):
        terms.update(term.value for quad in pyoxigraph.parse(path=file) for term in quad.triple)
    namespaces = tuple(PREFIXES[prefix] for prefix in prefixes)
    return {term for term in terms if term.startswith(namespaces) and term not in namespaces}


def defined(files):
    quads = (quad for file in files for quad in pyoxigraph.parse(path=file, lenient=True))
    return {quad.subject.value for quad in quads if quad.predicate.value.endswith("#type")}


def test_own_terms_are_defined():
    assert used(["semink"]) - defined(ONTOLOGIES.glob("*.ttl")) == set()


def test_borrowed_terms_exist(data):
    files = [*data.glob("vocabularies/nepomuk/*.trig"), data / "vocabularies/web-annotation/oa.ttl"]
    assert used([prefix for prefix in CHECKED if prefix != "semink"]) <= defined(files) | READ_ONLY
