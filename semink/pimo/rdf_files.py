"""Reading RDF files. Nothing here opens a connection: Oxigraph's parsers fetch nothing."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat

from semink.errors import InputError, LimitError
from semink.pimo.annotation_context import with_annotation_context
from semink.pimo.imported import Imported
from semink.pimo.namespaces import KEY_LENGTH, key_of
from semink.pimo.rdf_limits import check_limits
from semink.pimo.terms import file_iri
from semink.text.decoding import read_text

MOST_PROBLEMS = 1_000  # in one file; past this it is in some other format
LONGEST_CAUSE = 200  # characters

FORMATS = {
    ".ttl": RdfFormat.TURTLE,
    ".turtle": RdfFormat.TURTLE,
    ".n3": RdfFormat.TURTLE,
    ".nt": RdfFormat.N_TRIPLES,
    ".nq": RdfFormat.N_QUADS,
    ".nquads": RdfFormat.N_QUADS,
    ".trig": RdfFormat.TRIG,
    ".rdf": RdfFormat.RDF_XML,
    ".rdfs": RdfFormat.RDF_XML,
    ".owl": RdfFormat.RDF_XML,
    ".jsonld": RdfFormat.JSON_LD,
}

_XML_START = re.compile(r"\s*<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?RDF\s)")
_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_RDF_NAMESPACE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_JSON_LD_KEY = re.compile(r'"@(?:context|id|graph)"\s*:')
_TURTLE_START = re.compile(r"^\s*(?:@prefix|@base|PREFIX\s|BASE\s|<\w+:\S*>\s+<)", re.MULTILINE)
_PLACE = re.compile(r"^Parser error (?:at|between) line.*?\d: ")
_OWN_BLANK = re.compile(rf"b[0-9a-f]{{{KEY_LENGTH}}}x\d+")


class RdfSyntaxError(InputError):
    """Some statements are bad. A lenient reading leaves them out and keeps the rest."""


def read_rdf(path: Path, lenient: bool = False) -> Imported:
    text = read_text(path)
    if not text.strip():
        raise InputError(path, "the file is empty")
    return parse_rdf(text, _format_of(path, text), path, lenient)


def parse_rdf(text: str, format: RdfFormat, path: Path, lenient: bool = False) -> Imported:
    """Relative IRIs start from `path`. Blank nodes get names that the same text gives again."""
    check_limits(text, format, path)
    if format == RdfFormat.RDF_XML:  # it is decoded already, whatever encoding it declares
        text = _XML_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    elif format == RdfFormat.JSON_LD:
        text = with_annotation_context(text, path)
    base = file_iri(path.resolve()).value
    problems = _xml_faults(text, path) if format == RdfFormat.RDF_XML else []
    try:
        quads = list(pyoxigraph.parse(text, format, base_iri=base))
    except SyntaxError:
        quads = []
        for each in _parse_by_line(text, format, base, path):
            if isinstance(each, Quad):
                quads.append(each)
            elif not lenient or not isinstance(each, RdfSyntaxError):
                raise each from None
            elif all(problem.line != each.line for problem in problems):
                problems.append(each)
    if problems and not quads:
        raise InputError(path, problems[0].cause, problems[0].line)
    if problems and not lenient:
        raise problems[0]
    return Imported(_with_lasting_blanks(quads, key_of(text)), problems)


def _xml_faults(text: str, path: Path) -> list[InputError]:
    """Oxigraph takes a file that is cut short for a whole one."""
    try:
        expat.ParserCreate().Parse(text, True)
    except expat.ExpatError as error:
        is_cut = expat.ErrorString(error.code) == expat.errors.XML_ERROR_NO_ELEMENTS
        cause = "it is cut short" if is_cut else expat.ErrorString(error.code)
        return [RdfSyntaxError(path, f"not valid XML: {cause}", error.lineno)]
    return []


def _format_of(path: Path, text: str) -> RdfFormat:
    named = FORMATS.get(path.suffix.lower())
    if _XML_START.match(text):
        if _RDF_NAMESPACE in text or named:
            return RdfFormat.RDF_XML
    elif text.lstrip()[:1] in "[{" and _JSON_LD_KEY.search(text):
        return RdfFormat.JSON_LD
    elif named in (None, RdfFormat.RDF_XML) and _TURTLE_START.search(text):
        return RdfFormat.TRIG  # which holds Turtle and N-Triples
    if named is None:
        raise InputError(path, "not in a format that semink imports; see `semink import --help`")
    return named


class _LineByLine(io.RawIOBase):
    """Feeds a parser single lines, to learn where it is: the XML parser does not say."""

    def __init__(self, text: str):
        self._data = io.BytesIO(text.encode())
        self._line_ends = 0
        self.line = 1

    def read(self, size: int = -1) -> bytes:
        piece = self._data.readline(size)
        if piece:
            self.line = self._line_ends + 1
        self._line_ends += piece.endswith(b"\n")
        return piece


def _parse_by_line(
    text: str, format: RdfFormat, base: str, path: Path
) -> Iterator[Quad | InputError]:
    """The parsers go on after a fault, at the next statement that they can make out."""
    lines = _LineByLine(text)
    # After a bad IRI the XML parser loses its place for good, so its terms are checked here.
    is_xml = format == RdfFormat.RDF_XML
    parser = pyoxigraph.parse(lines, format, base_iri=base, lenient=is_xml)  # type: ignore[arg-type]
    faulty_lines, bad_terms = set(), set()
    for _ in range(len(text) + MOST_PROBLEMS):
        try:
            quad = next(parser, None)
        except SyntaxError as error:
            cause, line = _PLACE.sub("", error.msg), error.lineno or lines.line
        else:
            if quad is None:
                return
            cause, line = _bad_term(quad) if is_xml else "", lines.line
            if not cause:
                yield quad
            if not cause or cause in bad_terms:
                continue
            bad_terms.add(cause)
        if "remote context" in cause.lower():
            remedy = "Put the context itself in place of its address"
            yield InputError(
                path, f"its @context is on the web, and semink fetches nothing. {remedy}"
            )
        yield RdfSyntaxError(path, f"not valid {format.name}: {cause[:LONGEST_CAUSE]}", line)
        faulty_lines.add(line)
        if len(faulty_lines) > MOST_PROBLEMS:
            yield LimitError(path, f"more than {MOST_PROBLEMS:,} lines are not valid {format.name}")


def _bad_term(quad: Quad) -> str:
    for term in quad.triple:
        try:
            if isinstance(term, NamedNode):
                NamedNode(term.value)
            elif isinstance(term, Literal):
                Literal("", language=term.language or "en")
                NamedNode(term.datatype.value)
        except ValueError as error:
            return f"{error} in {term}"
    return ""


def _with_lasting_blanks(quads: list[Quad], key: str) -> list[Quad]:
    """Parsers name blank nodes at random, and two files may use one name for different nodes."""
    names: dict[BlankNode, BlankNode] = {}

    def renamed(node: BlankNode) -> BlankNode:
        if _OWN_BLANK.fullmatch(node.value):
            return node
        return names.setdefault(node, BlankNode(f"b{key}x{len(names)}"))

    for index, quad in enumerate(quads):
        subject, predicate, value, graph = quad
        if BlankNode in (type(subject), type(value), type(graph)):
            quads[index] = Quad(
                renamed(subject) if isinstance(subject, BlankNode) else subject,
                predicate,
                renamed(value) if isinstance(value, BlankNode) else value,
                renamed(graph) if isinstance(graph, BlankNode) else graph,
            )
    return quads
