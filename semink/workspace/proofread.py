"""Turn the marks on a draft into edits, and file them in the graph."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import InputError
from semink.formats.document import Document
from semink.formats.reading import read_document
from semink.handwriting.recognizer import Recognizer
from semink.pimo.edits import edit_triples
from semink.pimo.sources import document_source
from semink.pimo.terms import Node, file_iri
from semink.pimo.things import resolve
from semink.pimo.walk import DEPTH
from semink.proofread.printed.document import proofread_document
from semink.proofread.printed.proof import Proof
from semink.workspace.home import Home
from semink.workspace.models import reader_settings
from semink.workspace.sync import file_document
from semink.workspace.wordlists import wordlist_around


def proofread(
    home: Home,
    path: str | Path,
    *,
    about: str | None = None,
    pdf: str | Path | None = None,
    original: str | Path | None = None,
    image_model: str | Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Proof:
    """The edits that the marks on a document's print ask for. They replace those filed before."""
    under, clean = (Path(file) if file else None for file in (pdf, original))
    document = read_document(Path(path), pdf=under, original=clean)
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    if not document.text:
        advice = "name its PDF with --pdf, or use `semink tidy` for handwriting"
        cause = "a scan needs OCR first" if document.pdf else advice
        raise InputError(path, f"it has no printed text to proofread: {cause}")
    proof = proofread_document(document, recognizer_for(home, document, about, image_model))
    iri = file_document(home, path, pdf=under, original=clean).iri
    with home.writing() as change:
        if proof.edits:
            change.put(document_source(iri, "edits"), list(edit_triples(proof, NamedNode(iri))))
        else:
            change.remove(document_source(iri, "edits"))
    return proof


def recognizer_for(
    home: Home, document: Document, about: str | None, image_model: str | Path | None
) -> Recognizer:
    """With the words of the document's own print, and of the graph around it."""
    text = document.text
    with home.reading() as graph:
        starts: list[Node] = [file_iri(document.path.resolve())]
        starts += [resolve(graph, about)] if about else []
        words = wordlist_around(home, graph, starts if about or text else None, DEPTH, [text])
    return Recognizer(words, reader_settings(image_model))
