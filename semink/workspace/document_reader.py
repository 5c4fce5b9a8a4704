"""The reader of a document's handwriting. Every command gets it here, so all read alike."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from pyoxigraph import Literal

from semink.formats.document import Document
from semink.formats.reading import read_document
from semink.handwriting.reading import Reading, Vocabulary
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.wordlist import Wordlist
from semink.ink.pixel_lines import LinePicture
from semink.ink.trace import Points
from semink.pimo.documents import whole_text
from semink.pimo.fingerprints import fingerprint_of
from semink.pimo.graph import Graph
from semink.pimo.namespaces import SEMINK, key_of
from semink.pimo.terms import Node, file_iri
from semink.pimo.things import resolve
from semink.pimo.zotero_files import zotero_annotations
from semink.workspace.models import default_image_model
from semink.workspace.reader_setup import settings_in
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import wordlist_around

LABEL_WEIGHT = 5.0  # uses at distance 0: "Author", "Todo" and the like are likely on any topic

_LAST_STATIC_LIST: dict[str, Wordlist] = {}  # by the state of its workspace


class DocumentReader:
    """Most files hold no handwriting, so the wordlist and the models load at the first reading."""

    def __init__(self, store: WorkspaceStore, document: Document, options: ReadingOptions):
        self._store, self._document, self._options = store, document, options
        if options.about:  # an unknown topic is an error even if there is nothing to read
            with store.reading() as graph:
                resolve(graph, options.about)

    @property
    def image_model(self) -> Path | None:
        return self._options.image_model or default_image_model()

    def read(
        self,
        lines: Sequence[Sequence[Points]],
        *,
        passage: str = "",
        page: str = "",
        transcript: str = "",
    ) -> Reading:
        return self._recognizer.read(lines, passage=passage, page=page, transcript=transcript)

    def read_pictures(
        self, lines: Sequence[LinePicture], *, passage: str = "", page: str = ""
    ) -> Reading:
        return self._recognizer.read_pictures(lines, passage=passage, page=page)

    @cached_property
    def _recognizer(self) -> Recognizer:
        options = self._options
        settings = settings_in(self._store, options)
        return Recognizer(document_wordlist(self._store, self._document, options), settings)


def open_document(
    store: WorkspaceStore, path: Path, pdf: Path | None = None, original: Path | None = None
) -> Document:
    """With the annotations that a synced Zotero library keeps for it."""
    with store.reading() as graph:
        zotero = zotero_annotations(graph, path)
    return read_document(path, pdf=pdf, original=original, zotero=zotero)


def document_wordlist(
    store: WorkspaceStore, document: Document, options: ReadingOptions
) -> Wordlist:
    """The document's own words, those of the graph around it, and the label words."""
    from semink.pimo.meaning.labels import label_words

    if options.vocabulary is Vocabulary.GENERAL:
        return Wordlist()
    typed = [markup.comment or "" for page in document.pages for markup in page.markups]
    own_texts = [whole_text([page.text for page in document.pages]), *typed]
    with store.reading() as graph:
        # A notebook with no topic has nothing around it, so any word of the graph may be in it.
        is_static = options.static or not (options.about or document.text)
        if is_static and not "".join(own_texts).strip():
            words = _whole_graphs_words(store, graph, options.depth)
        else:
            starts = None if is_static else _starts(graph, document, options.about)
            words = wordlist_around(store, graph, starts, options.depth, own_texts)
        labels = {word: words.weights.get(word, 0) + LABEL_WEIGHT for word in label_words(graph)}
    return Wordlist({**words.weights, **labels}, words.pairs)


def _whole_graphs_words(store: WorkspaceStore, graph: Graph, depth: int) -> Wordlist:
    """All notebooks and photographs of a sync share it, and it takes a scan of the graph."""
    state = key_of(str(store.folder), *map(" ".join, sorted(store.stamps().items())))
    if (words := _LAST_STATIC_LIST.get(state)) is None:
        _LAST_STATIC_LIST.clear()
        words = _LAST_STATIC_LIST[state] = wordlist_around(store, graph, None, depth, [])
    return words


def _starts(graph: Graph, document: Document, about: str | None) -> list[Node]:
    """Where the walk begins: the file, its topic and its entries in bibliographies."""
    from semink.pimo.importers.matching import Matcher

    path, fingerprint = document.path.resolve(), fingerprint_of(document, "")
    starts: list[Node] = [file_iri(path), *([resolve(graph, about)] if about else [])]
    starts += Matcher(graph).entries([path], document.title, "".join(fingerprint.pages[:1]))
    if fingerprint.digest:  # it may have been filed under another name
        starts += graph.subjects(SEMINK.printDigest, Literal(fingerprint.digest))
    return starts
