"""The works that a marked passage cites, as "[12]" or as "(Peters et al., 2018)"."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from pyoxigraph import Literal, NamedNode

from semink.pimo.graph import Graph
from semink.pimo.namespaces import RDF, SEMINK
from semink.pimo.papers.citations import letters_of
from semink.pimo.papers.facts import KIND
from semink.pimo.sources import document_source

LONGEST_RANGE = 20

_BRACKETS = re.compile(r"(?<!\b\w)\[([^\[\]]{1,80})\]")  # after one letter, it is an index
_RANGE = re.compile(r"(\d{1,3}) ?[-\u2013] ?(\d{1,3})")
_SURNAME = r"[^\W\d_][\w'\u2019-]+"
_YEAR = r"(?:19|20)\d\d[a-f]?\b"
_AUTHOR_YEAR = re.compile(
    rf"({_SURNAME})(?: et al\.?| (?:and|&) {_SURNAME})?,? [(\[]?({_YEAR}(?:[,;] ?{_YEAR})*)"
)


def markers_in(passage: str) -> Iterator[str]:
    """In the form of `Citation.markers`."""
    for inside in _BRACKETS.findall(passage):
        parts = [part.strip() for part in re.split("[,;]", inside)]
        if "0" in parts or any(re.match(r"[-\u2212]", part) for part in parts):  # an interval
            continue
        for part in parts:
            if (span := _RANGE.fullmatch(part)) and int(span[2]) - int(span[1]) <= LONGEST_RANGE:
                yield from (f"[{number}]" for number in range(int(span[1]), int(span[2]) + 1))
            else:
                yield f"[{letters_of(part)}]"
    for surname, years in _AUTHOR_YEAR.findall(passage):
        if not surname.islower():
            yield from (f"{letters_of(surname)} {year}" for year in re.findall(_YEAR, years))


def works_by_marker(graph: Graph, document: str) -> dict[str, str]:
    """A marker that fits several of the works that the document cites is left out."""
    works = defaultdict(set)
    for holder in graph.graphs_of(document_source(document, KIND)):
        for fact, _, marker, _ in graph.store.quads_for_pattern(None, SEMINK.citedAs, None, holder):
            for quad in graph.store.quads_for_pattern(fact, RDF.object, None, holder):
                if isinstance(marker, Literal) and isinstance(quad.object, NamedNode):
                    works[marker.value].add(quad.object.value)
    return {marker: min(found) for marker, found in works.items() if len(found) == 1}


def works_in(passage: str, works: Mapping[str, str]) -> set[str]:
    return {works[marker] for marker in markers_in(passage) if marker in works} if works else set()
