"""Reading one file, ready to be filed. No lock is held while its handwriting is read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from pyoxigraph import Literal, NamedNode

from semink.formats.document import Document, Page
from semink.handwriting.reading import Reading
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Points
from semink.interpret.annotation import Annotation
from semink.page.layout.picture_files import is_picture, open_picture
from semink.pimo.documents import StoredFile, whole_text
from semink.pimo.namespaces import SEMINK
from semink.pimo.prints import Print, print_of
from semink.pimo.terms import Node, file_iri, writable
from semink.text.decoding import read_text
from semink.workspace.filing.plan import TEXT_SUFFIXES, Task
from semink.workspace.home import Home
from semink.workspace.wordlists import count_ahead, with_labels, wordlist_around

if TYPE_CHECKING:
    from semink.handwriting.recognizer import Recognizer


@dataclass(frozen=True)
class Arrival:
    file: StoredFile
    format: str
    title: str | None
    native_id: str | None
    print: Print
    page_labels: tuple[str | None, ...]
    annotations: tuple[Annotation, ...]  # none if only the text is to be filed
    warnings: tuple[str, ...]


def read_task(home: Home, task: Task) -> Arrival:
    file = task.file
    document = read_for_text(file) if task.reading is None else _read(file)
    printed = print_of(document, file.digest or "")
    count_ahead(home, whole_text(printed.pages))
    found: list[Annotation] = []
    if task.reading and any(page.strokes or page.markups for page in document.pages):
        from semink.interpret.pages import interpret

        found = interpret(document, _LateReader(home, task, document, printed))
    return Arrival(
        file=file,
        format=document.format,
        title=writable(document.title or "").strip() or None,
        native_id=document.native_id,
        print=printed,
        page_labels=tuple(page.label for page in document.pages),
        annotations=tuple(found),
        warnings=tuple(sorted({writable(warning) for warning in document.warnings})),
    )


def read_for_text(file: StoredFile) -> Document:
    path = file.path
    if path.suffix.lower() in TEXT_SUFFIXES:
        return Document(path, "text", [Page(1, 0, 0, text=read_text(path))])
    if is_picture(path):
        return Document(path, "picture", [Page(1, *open_picture(path).size)])
    return _read(file)


def _read(file: StoredFile) -> Document:
    from semink.formats.reading import read_document

    return read_document(file.path, pdf=file.pdf, original=file.original)


class _LateReader:
    """Most files hold no handwriting, and then neither a wordlist nor a model is loaded."""

    def __init__(self, home: Home, task: Task, document: Document, printed: Print):
        assert task.reading
        self._home, self._options, self._path = home, task.reading, task.file.path
        self._document, self._print = document, printed

    def read(
        self, lines: Sequence[Sequence[Points]], *, passage: str = "", page: str = ""
    ) -> Reading:
        return self._recognizer.read(lines, passage=passage, page=page)

    @cached_property
    def _recognizer(self) -> Recognizer:
        from semink.handwriting.recognizer import Recognizer
        from semink.workspace.models import reader_settings

        options = self._options
        settings = reader_settings(options.image_model, options.vocabulary, options.weight)
        return Recognizer(self._wordlist(), settings)

    def _wordlist(self) -> Wordlist:
        from semink.pimo.importers.matching import Matcher

        options, pages = self._options, self._print.pages
        if options.vocabulary == "general":
            return Wordlist()
        typed = [markup.comment or "" for page in self._document.pages for markup in page.markups]
        with self._home.reading() as graph:
            starts: list[Node] = [file_iri(self._path)]
            starts += [NamedNode(options.about)] if options.about else []
            starts += Matcher(graph).entries([self._path], self._document.title, "".join(pages[:1]))
            if self._print.digest:  # it may have been filed under another name
                starts += graph.subjects(SEMINK.printDigest, Literal(self._print.digest))
            words = wordlist_around(
                self._home,
                graph,
                None if options.static else starts,
                options.depth,
                [whole_text(pages), *typed],
            )
            return with_labels(graph, words)
