"""The words by which notes are told apart in a list: their kinds and their colours."""

from __future__ import annotations

import colorsys
import re
from typing import get_args

from pyoxigraph import NamedNode

from semink.analysis.annotation import Mark
from semink.pimo.annotation_records import Status, StoredAnnotation
from semink.pimo.graph import Graph
from semink.pimo.namespaces import OA, PIMO, RDF, SEMINK

KINDS = (
    *get_args(Mark),
    *get_args(Status),
    *("handwritten", "unreadable", "question", "task", "important", "label"),
)

# Each hue reaches up to this many degrees.
_HUES = {
    "red": 15,
    "orange": 42,
    "yellow": 72,
    "green": 170,
    "blue": 250,
    "purple": 292,
    "pink": 345,
}
COLOURS = (*_HUES, "black", "grey", "white")
LEAST_CHROMA = 0.1  # of the full range; a colour with less has no hue to speak of


def kinds_of(graph: Graph, note: StoredAnnotation) -> tuple[str, ...]:
    node = NamedNode(note.iri)
    derived = [graph.describe(each) for each in graph.subjects(SEMINK.derivedFrom, node)]
    holds = {
        note.found.mark: True,
        note.status: True,
        "handwritten": note.found.handwritten,
        "unreadable": note.found.handwritten and note.status is None,
        "question": any(said.one(RDF.object) == OA.questioning.value for said in derived),
        "task": any(PIMO.Task.value in said.all(RDF.type) for said in derived),
        "important": any(graph.triples(node, SEMINK.important)),
        "label": any(said.one(RDF.subject) == note.document for said in derived),
    }
    return tuple(kind for kind in KINDS if holds.get(kind))


def colour_name(code: str | None) -> str | None:
    """What a person would call "#ffd400". No two apps have the same yellow."""
    if not code or not re.fullmatch("#[0-9a-fA-F]{6}", code):
        return None
    channels = [part / 255 for part in bytes.fromhex(code[1:])]
    hue, lightness, _ = colorsys.rgb_to_hls(*channels)
    if max(channels) - min(channels) < LEAST_CHROMA:
        return "black" if lightness < 0.25 else "white" if lightness > 0.95 else "grey"
    return next((name for name, end in _HUES.items() if hue * 360 <= end), "red")
