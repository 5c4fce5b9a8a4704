"""A workspace that is filled without any files, for tests of what notes mean."""

from pathlib import Path

import numpy as np
from pyoxigraph import NamedNode, RdfFormat, parse

from semink.analysis.annotation import Annotation
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.quotes import Quote
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.documents import StoredDocument, StoredFile
from semink.pimo.namespaces import PREFIXES
from semink.workspace.filing.meanings import interpreter
from semink.workspace.filing.writeback import Contents, write_document
from semink.workspace.store import WorkspaceStore

EX = "http://example.org/"
HEAD = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {**PREFIXES, "": EX}.items())
BOX = Box(10, 10, 90, 30)


def typed(text, quote=None, **more):
    mark = "highlight" if quote else None
    return Annotation(1, BOX, mark, quote and Quote(quote), typed=text, **more)


def written(text, quote=None, confidence=0.5, alternatives=()):
    reading = text and Reading(text, confidence, tuple(alternatives))
    ink = (Stroke(np.array([[10.0, 10.0], [50.0, 30.0], [90.0, 10.0]])),)
    return Annotation(1, BOX, None, quote and Quote(quote), reading=reading, writing=ink)


class Desk:
    def __init__(self, folder):
        self.store = WorkspaceStore(folder)

    def know(self, turtle, name="imports/known"):
        with self.store.writing() as change:
            change.put(name, [quad.triple for quad in parse(HEAD + turtle, RdfFormat.TURTLE)])

    def file(self, *found, name="paper", pages=("print",), about=()):
        """The stored notes of a document with these annotations."""
        iri = f"urn:semink:document:{name}"
        file = StoredFile(Path(f"/papers/{name}.pdf"), name)
        stored = StoredDocument(iri, name, "pdf", len(pages), file, about=tuple(about))
        notes = [
            StoredAnnotation(f"urn:semink:annotation:{name}-{number}", iri, each)
            for number, each in enumerate(found, 1)
        ]
        with self.store.writing() as change, interpreter(self.store, change.graph) as meaning:
            return write_document(change, meaning, Contents(stored, pages, notes), [])

    def links(self, text, **options):
        return short(self.file(typed(text), **options)[0].links)

    def values(self, pattern):
        """The values of ?x, sorted, with repeats."""
        with self.store.reading(whole=True) as graph:
            rows = graph.select(f"PREFIX : <{EX}> SELECT ?x {{ {pattern} }}")
            return short(row["x"].value for row in rows)

    def holds(self, iri):
        with self.store.reading() as graph:
            return graph.mentions(NamedNode(iri))


def short(iris):
    return sorted(iri.removeprefix(EX) for iri in iris)
