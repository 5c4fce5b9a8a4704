"""The user's last word on a note. It is kept apart from all that a sync rewrites."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from pyoxigraph import NamedNode, Triple

from semink.errors import WorkspaceError
from semink.ink.box import Box
from semink.pimo.annotations import part_of
from semink.pimo.footprints import Footprint
from semink.pimo.geometry import boxes_from, boxes_text
from semink.pimo.graph import Description, Graph
from semink.pimo.namespaces import RDF, SEMINK
from semink.pimo.sources import document_source, source_of
from semink.pimo.terms import about

KIND = "corrections"


@dataclass(frozen=True)
class Correction:
    annotation: str
    document: str
    text: str
    footprint: Footprint  # as it was when the user corrected it; finds the ink if it comes back
    erased: bool = False

    @property
    def page(self) -> int:
        return self.footprint.page

    @property
    def box(self) -> Box:
        return Box.union(self.footprint.writing or self.footprint.marks)


def corrections(graph: Graph, document: str | None = None) -> list[Correction]:
    found = []
    owner = NamedNode(document) if document else None
    for node, _, corrected, holder in graph.quads(None, SEMINK.correctedIn, owner):
        source = document_source(corrected.value, KIND)
        if source_of(holder) == source:
            try:
                said = Description(graph.store.quads_for_pattern(node, None, None, holder))
                found.append(_correction(graph, said))
            except (ValueError, TypeError) as error:
                raise WorkspaceError(
                    f"the correction {node.value} is damaged. "
                    f"Mend sources/{source}.nq, or restore it from a backup"
                ) from error
    return sorted(found, key=lambda each: (each.document, each.page, each.annotation))


def correction_triples(correction: Correction) -> Iterator[Triple]:
    node = part_of(correction.annotation, "correction")
    yield from about(
        node,
        (RDF.type, SEMINK.Correction),
        (SEMINK.corrects, NamedNode(correction.annotation)),
        (SEMINK.correctedIn, NamedNode(correction.document)),
        (SEMINK.correctedText, correction.text),
    )
    yield from footprint_triples(node, correction.footprint)


def footprint_triples(node: NamedNode, footprint: Footprint) -> Iterator[Triple]:
    return about(
        node,
        (SEMINK.page, footprint.page),
        (SEMINK.writingBoxes, boxes_text(footprint.writing) or None),
        (SEMINK.markBoxes, boxes_text(footprint.marks) or None),
    )


def footprint_from(said: Description) -> Footprint:
    writing, marks = said.one(SEMINK.writingBoxes), said.one(SEMINK.markBoxes)
    return Footprint(int(said[SEMINK.page]), boxes_from(writing), boxes_from(marks))


def _correction(graph: Graph, said: Description) -> Correction:
    note = NamedNode(said[SEMINK.corrects])
    return Correction(
        annotation=note.value,
        document=said[SEMINK.correctedIn],
        text=said[SEMINK.correctedText],
        footprint=footprint_from(said),
        erased=not any(graph.objects(note, p) for p in (SEMINK.document, SEMINK.hiddenAnnotation)),
    )
