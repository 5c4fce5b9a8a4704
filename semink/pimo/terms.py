"""Python values to RDF terms, and back."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from urllib.parse import unquote_to_bytes

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from semink.pimo.namespaces import XSD

Node = NamedNode | BlankNode
Term = NamedNode | BlankNode | Literal | Triple
Statement = Triple | Quad
Value = str | int | float | bool | datetime

# XML cannot hold these, and one of them in a literal would spoil every result in an XML format.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOCAL_FILE = re.compile(r"file:(?://(?:localhost)?)?(/(?!/)[^#?]*)", re.IGNORECASE)


def writable(text: str) -> str:
    """The text, as long as it was, with a space for each character that XML cannot hold."""
    return _UNWRITABLE.sub(" ", text)


def literal(value: Value) -> Literal:
    if isinstance(value, str):
        return Literal(writable(value))
    if isinstance(value, datetime):
        return Literal(value.isoformat(), datatype=XSD.dateTime)
    if isinstance(value, float):
        return Literal(f"{value:.4f}", datatype=XSD.decimal)
    return Literal(value)


def about(subject: Node, *facts: tuple[NamedNode, Term | Value | None]) -> Iterator[Triple]:
    """A triple for each predicate and value. None stands for a value that is not known."""
    for predicate, value in facts:
        if value is not None:
            yield Triple(subject, predicate, value if isinstance(value, Term) else literal(value))


def in_graph(statements: Iterable[Statement], graph: NamedNode) -> Iterator[Quad]:
    """Quads that keep their named graph if they have one, and else lie in `graph`."""
    for each in statements:
        if isinstance(each, Quad) and isinstance(each.graph_name, Node):
            yield each
        else:
            yield Quad(each.subject, each.predicate, each.object, graph)


def file_iri(path: Path) -> NamedNode:
    return NamedNode(path.absolute().as_uri())


def path_of(iri: str) -> Path | None:
    """The file on this machine that a file: IRI names."""
    local = _LOCAL_FILE.match(iri)
    name = unquote_to_bytes(local[1]) if local else None
    return Path(os.fsdecode(name)) if name and b"\x00" not in name else None
