"""The main job on the sample, with nothing prepared: every result is worked out as it runs."""

from __future__ import annotations

from dataclasses import dataclass

from semink.bundled import SAMPLE_PIMO
from semink.handwriting.reading import Vocabulary
from semink.pimo.annotation_records import AnnotationSummary
from semink.text.words import words_of
from semink.workspace.importing import import_paths
from semink.workspace.recognize import Recognized, recognize
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from semink.workspace.wordlists import Origin, why

GRAPH, PAPER, DRAFT = (SAMPLE_PIMO / name for name in ("pimo.ttl", "paper.pdf", "draft.pdf"))

WHO_IS_NAMED = """\
SELECT ?person ?note WHERE {
  ?annotation oa:hasBody/rdf:value ?note ;
              semink:links [ a pimo:Person ; nao:prefLabel ?person ] .
} ORDER BY ?person"""

WHO_IS_THE_AUTHOR = """\
SELECT ?title ?author ?because WHERE {
  ?document nie:title ?title ; nao:creator ?person .
  ?person nao:prefLabel ?author .
  [] rdf:predicate nao:creator ; rdf:object ?person ;
     semink:derivedFrom/oa:hasBody/rdf:value ?because .
}"""


@dataclass(frozen=True)
class Compared:
    """An annotation as read with the graph, beside what general English alone makes of it."""

    note: AnnotationSummary
    without_graph: str | None
    origins: tuple[Origin, ...]  # of the words that only the graph got


def read_sample(store: WorkspaceStore) -> list[Compared]:
    """Import the sample graph into the workspace, and sync the sample paper."""
    failures = import_paths(store, GRAPH).failures
    report = sync(store, PAPER)
    for failure in failures + report.failures:
        raise failure
    (paper,) = report.documents
    unaided = recognize(store, PAPER, vocabulary=Vocabulary.GENERAL)
    return [_compared(store, paper.iri, note, unaided) for note in paper.annotations]


def _compared(
    store: WorkspaceStore, paper: str, note: AnnotationSummary, unaided: list[Recognized]
) -> Compared:
    for each in unaided:
        if note.text and each.box and each.box.contains(*note.box.centre):
            known = words_of(each.reading.text.lower())
            gained = [word for word in words_of(note.text) if word.lower() not in known]
            origins = (why(store, word, about=paper) for word in gained)
            return Compared(note, each.reading.text, tuple(filter(None, origins)))
    return Compared(note, None, ())
