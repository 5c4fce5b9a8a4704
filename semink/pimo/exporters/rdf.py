"""The graph as RDF. Statements are sorted, so equal graphs give equal files."""

from __future__ import annotations

from collections.abc import Iterable

from pyoxigraph import Quad, RdfFormat, Triple, serialize

from semink.pimo.importers.merging import MERGE_RECORDS
from semink.pimo.namespaces import PREFIXES


def write_nquads(quads: Iterable[Quad]) -> bytes:
    return b"".join(sorted(f"{quad} .\n".encode() for quad in quads))


def write_turtle(quads: Iterable[Quad]) -> bytes:
    return serialize(triples_of(quads), format=RdfFormat.TURTLE, prefixes=PREFIXES) or b""


def triples_of(quads: Iterable[Quad]) -> list[Triple]:
    """Each once, and without the records of merges, which mean nothing outside their graphs."""
    return sorted({quad.triple for quad in quads if quad.predicate not in MERGE_RECORDS}, key=str)
