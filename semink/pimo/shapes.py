"""Validating statements against the SHACL shapes in ontologies/shapes/."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from semink.bundled import ONTOLOGIES
from semink.pimo.namespaces import key_of, shortened
from semink.pimo.terms import Statement

if TYPE_CHECKING:
    import rdflib

LONGEST_MESSAGE = 200  # characters; it may quote a document's whole text


def violations(statements: Iterable[Statement]) -> list[str]:
    import logging

    import pyshacl
    import rdflib

    logging.getLogger("rdflib.term").setLevel(logging.ERROR)  # a bad literal is reported below
    lines = "".join(f"{each.subject} {each.predicate} {each.object} .\n" for each in statements)
    try:
        data = rdflib.Graph().parse(data=lines, format="nt")
    except rdflib.exceptions.ParserError:
        return ["it holds statements beyond RDF 1.1, which semink never writes"]
    _, report, _ = pyshacl.validate(data, shacl_graph=_shapes())
    found = []
    for result in report.subjects(rdflib.RDF.type, rdflib.SH.ValidationResult):
        node = report.value(result, rdflib.SH.focusNode)
        path = report.value(result, rdflib.SH.resultPath)
        where = f" {shortened(str(path))}" if isinstance(path, rdflib.URIRef) else ""
        message = str(report.value(result, rdflib.SH.resultMessage))[:LONGEST_MESSAGE]
        found.append(f"{node}{where}: {message}")
    return sorted(found)


@cache
def shapes_version() -> str:
    return key_of(*_texts())


def _texts() -> list[str]:
    return [file.read_text("utf-8") for file in sorted((ONTOLOGIES / "shapes").glob("*.ttl"))]


@cache
def _shapes() -> rdflib.Graph:
    import rdflib

    shapes = rdflib.Graph()
    for text in _texts():
        shapes.parse(data=text, format="turtle")
    return shapes
