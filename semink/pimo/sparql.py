"""Running a user's SPARQL query, and its results."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal as OneOf

import pyoxigraph
from pyoxigraph import (
    BlankNode,
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    Triple,
)

from semink.errors import UsageError
from semink.pimo.graph import Graph
from semink.pimo.namespaces import PREFIXES, XSD
from semink.pimo.rdf_limits import DEEPEST_NESTING, too_deep
from semink.pimo.terms import Term

LONGEST_QUERY = 100_000  # characters
MOST_OPERATORS = 2_000  # each is a level of Oxigraph's recursion
LONGEST_CAUSE = 160  # characters; the parser lists every token that it would have taken

RESULT_FORMATS = {
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
}
GRAPH_FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "xml": RdfFormat.RDF_XML,
    "json": RdfFormat.JSON_LD,
    "jsonld": RdfFormat.JSON_LD,
}

_SERVICE = re.compile(r"(?<=servi)c(?=e)", re.IGNORECASE)
_SERVICE_CLAUSE = re.compile(r"service\s*(?:silent\s*)?[^\s{]+\s*\{", re.IGNORECASE)
_UPDATE = re.compile(
    r"(?:^|[;>])\s*(?:insert|delete|load|clear|create|drop|copy|move|add|with)\b",
    re.IGNORECASE | re.MULTILINE,
)
_ESCAPE = re.compile(r"\\(?:u00|U000000)([0-7][0-9a-fA-F])")
_BRACKETS = re.compile(r'"(?:[^"\\\n]++|\\.)*+"|([({\[]|<<)|([)}\]]|>>)')
_OPERATORS = re.compile(
    r'"(?:[^"\\\n]++|\\.)*+"|<[^\s<>]*+>|([-+*/|&!{])|\b(FILTER|BIND)\b', re.IGNORECASE
)
_PLACE = re.compile(r"error at (\d+):(\d+): ")


@dataclass(frozen=True)
class QueryResult:
    kind: OneOf["select", "ask", "graph"]
    data: bytes  # SPARQL results in JSON, or N-Triples for a graph

    @cached_property
    def variables(self) -> list[str]:
        solutions = self._results()
        variables = solutions.variables if isinstance(solutions, QuerySolutions) else []
        return [variable.value for variable in variables]

    @cached_property
    def rows(self) -> list[tuple[Term | None, ...]]:
        solutions = self._results()
        return [tuple(row) for row in solutions] if isinstance(solutions, QuerySolutions) else []

    @property
    def boolean(self) -> bool | None:
        return bool(self._results()) if self.kind == "ask" else None

    @property
    def triples(self) -> list[Triple]:
        if self.kind != "graph":
            return []
        return [quad.triple for quad in pyoxigraph.parse(self.data, RdfFormat.N_TRIPLES)]

    def serialize(self, format: str) -> bytes:
        """In a W3C format: one of GRAPH_FORMATS for a graph, else one of RESULT_FORMATS."""
        results = self._results()
        if results is None and format in GRAPH_FORMATS:
            used = {name: iri for name, iri in PREFIXES.items() if iri.encode() in self.data}
            triples = sorted(self.triples, key=str)
            return pyoxigraph.serialize(triples, format=GRAPH_FORMATS[format], prefixes=used) or b""
        if results is not None and format in RESULT_FORMATS:
            return results.serialize(format=RESULT_FORMATS[format]) or b""
        formats = ", ".join(GRAPH_FORMATS if results is None else RESULT_FORMATS)
        raise UsageError(f"this query's results cannot be written as {format}; choose {formats}")

    def spreadsheet(self) -> bytes:
        """The W3C's CSV, but with an apostrophe before text that a spreadsheet would run."""
        if self.kind != "select":
            return self.serialize("csv")
        sheet = io.StringIO()
        csv.writer(sheet).writerows([self.variables, *(map(_cell, row) for row in self.rows)])
        return sheet.getvalue().encode()

    def _results(self) -> QuerySolutions | QueryBoolean | None:
        if self.kind == "graph":
            return None
        return pyoxigraph.parse_query_results(self.data, QueryResultsFormat.JSON)


def run_query(
    graph: Graph,
    sparql: str,
    *,
    default_graphs: Sequence[str] = (),
    named_graphs: Sequence[str] = (),
) -> QueryResult:
    """Graphs that are given here take the place of the query's FROM and FROM NAMED."""
    _refuse_unsafe(sparql)
    try:
        results = _started(graph.store, sparql, default_graphs, named_graphs)
        if isinstance(results, QueryTriples):
            return QueryResult("graph", results.serialize(format=RdfFormat.N_TRIPLES) or b"")
        data = results.serialize(format=QueryResultsFormat.JSON) or b""
    except RuntimeError as error:
        if "corrupt" in str(error).lower():
            raise  # the store's fault, which the workspace mends
        raise UsageError(f"the query cannot be run: {error}") from error
    return QueryResult("ask" if isinstance(results, QueryBoolean) else "select", data)


def _refuse_unsafe(sparql: str) -> None:
    """Oxigraph would send a SERVICE clause over the network, and it has no switch for that.

    Its own parser is the check. With every "service" misspelled, a query still parses if the
    word stood only in names, texts and comments, and does not if it was the keyword.
    """
    if len(sparql) > LONGEST_QUERY:
        raise UsageError(f"the query is longer than the limit of {LONGEST_QUERY:,} characters")
    if too_deep(sparql, _BRACKETS) is not None:
        raise UsageError(f"the query is nested deeper than the limit of {DEEPEST_NESTING} levels")
    if sum(map(any, _OPERATORS.findall(sparql))) > MOST_OPERATORS:
        raise UsageError(f"the query is past the limit of {MOST_OPERATORS:,} operators and groups")
    unescaped = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), sparql)
    misspelled, count = _SERVICE.subn("z", sparql)
    refusal = UsageError("SERVICE is refused: semink's queries never use the network")
    if len(_SERVICE.findall(unescaped)) > count:
        raise refusal
    if count:
        try:
            _started(Store(), misspelled)
        except UsageError as error:
            raise (refusal if _SERVICE_CLAUSE.search(sparql) else error) from None


def _graph_names(iris: Sequence[str]) -> list[NamedNode | BlankNode]:
    try:
        return [NamedNode(iri) for iri in iris]
    except ValueError as error:
        raise UsageError(f"a graph's name is not an IRI: {error}") from error


def _started(
    store: Store, sparql: str, default: Sequence[str] = (), named: Sequence[str] = ()
) -> QuerySolutions | QueryBoolean | QueryTriples:
    try:
        if not default and not named:
            return store.query(sparql, prefixes=PREFIXES)
        return store.query(
            sparql,
            prefixes=PREFIXES,
            default_graph=[*_graph_names(default)],
            named_graphs=_graph_names(named),
        )
    except UnicodeError as error:
        raise UsageError("the query is not valid Unicode text") from error
    except SyntaxError as error:
        if _UPDATE.search(sparql):
            raise UsageError(
                "updates are refused: a query only reads. To add statements, use `semink import`"
            ) from error
        cause = " ".join(_PLACE.sub(r"line \1, column \2: ", str(error)).split())
        cause = cause if len(cause) <= LONGEST_CAUSE else cause[:LONGEST_CAUSE] + "…"
        raise UsageError(f"the query is not valid SPARQL: {cause}") from error


def _cell(term: Term | None) -> str:
    if isinstance(term, Literal):
        is_number = term.datatype in (XSD.integer, XSD.decimal, XSD.double, XSD.float)
        runs = not is_number and term.value.lstrip().startswith(("=", "+", "-", "@"))
        return "'" * runs + term.value
    return "" if term is None else term.value if isinstance(term, NamedNode) else str(term)
