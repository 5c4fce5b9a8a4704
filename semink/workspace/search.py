"""Finding notes and documents by their words."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import UsageError
from semink.pimo.annotations import StoredAnnotation, annotation, annotations
from semink.pimo.documents import page_texts
from semink.pimo.graph import Graph
from semink.pimo.meaning.cues import tags_of
from semink.pimo.meaning.scope import file_of, scope
from semink.pimo.namespaces import NIE, RDF, SEMINK
from semink.pimo.sources import source_graph
from semink.pimo.things import label_of, resolve
from semink.search.text_entries import Entry, Field, Match, Matches
from semink.search.text_index import TextIndex
from semink.search.text_snippets import snippet_of
from semink.workspace.home import Home

USUAL_LIMIT = 25

Progress = Callable[[int, int], None]

_NOTE_TIERS = [[Field.NOTE, Field.QUOTE], [Field.NOTE, Field.QUOTE, Field.ALTERNATIVE]]
_PRINT_TIERS = [[Field.TEXT, Field.TITLE]]


@dataclass(frozen=True)
class Hit:
    iri: str  # of the annotation, or of the document if its print matched
    path: Path | None
    page: int
    snippet: str  # plain text
    highlights: tuple[tuple[int, int], ...]  # start and end in the snippet, in code points
    field: str  # where the snippet is from: note, quote, tag, alternative, text or title
    document: str
    title: str
    text: str | None  # the note's, whichever of its fields matched


@dataclass(frozen=True)
class SearchResults:
    results: tuple[Hit, ...]
    total: int


def search(
    home: Home,
    text: str,
    *,
    about: str | None = None,
    limit: int = USUAL_LIMIT,
    progress: Progress | None = None,
) -> SearchResults:
    """Notes first, then notes that may have been misread, then documents; each best first."""
    if limit < 1:
        raise UsageError(f"the limit must be 1 or more, not {limit}")
    with home.reading() as graph:
        within = None if about is None else scope(graph, resolve(graph, about))
        notes, prints = _matches(home, graph, text, limit, within, progress)
        # Many notes must not crowd every document out.
        room = max(limit - len(notes.best), min(len(prints.best), limit // 3))
        best = [*notes.best[: limit - min(room, len(prints.best))], *prints.best[:room]]
        return SearchResults(tuple(_hits(graph, best)), notes.total + prints.total)


def documents_matching(home: Home, text: str) -> set[str]:
    """The IRIs of all documents whose print or notes match."""
    with home.reading() as graph:
        found = _matches(home, graph, text, None, None, None)
    return {match.document for matches in found for match in matches.best}


def _matches(
    home: Home,
    graph: Graph,
    text: str,
    limit: int | None,
    within: Collection[str] | None,
    progress: Progress | None,
) -> tuple[Matches, Matches]:
    stamps = home.stamps()
    filed = {name: stamp for name, stamp in stamps.items() if name.startswith("documents/")}
    report = progress or (lambda done, total: None)
    with home.cache("search") as folder:
        notes = TextIndex(folder / "notes", filed, partial(_note_entries, graph), report)
        prints = TextIndex(folder / "print", stamps, partial(_print_entries, graph), report)
        return (
            notes.find(text, _NOTE_TIERS, limit, within),
            prints.find(text, _PRINT_TIERS, limit, within),
        )


def _note_entries(graph: Graph, source: str) -> list[Entry]:
    owners = graph.store.quads_for_pattern(None, RDF.type, SEMINK.Document, source_graph(source))
    return [
        _note_entry(note) for owner in owners for note in annotations(graph, owner.subject.value)
    ]


def _note_entry(note: StoredAnnotation) -> Entry:
    fields = {
        Field.NOTE: [note.text or "", *(reply.text for reply in note.found.replies)],
        Field.QUOTE: [note.found.quote.exact] if note.found.quote else [],
        Field.TAG: tags_of(note.text or ""),
        Field.ALTERNATIVE: note.alternatives,
    }
    return Entry(note.iri, note.document, fields)


def _print_entries(graph: Graph, source: str) -> list[Entry]:
    holders = {
        quad.subject.value
        for holder in graph.graphs_of(source)
        for quad in graph.store.quads_for_pattern(None, NIE.plainTextContent, None, holder)
        if isinstance(quad.subject, NamedNode)
    }
    return [_print_entry(graph, iri) for iri in sorted(holders)]


def _print_entry(graph: Graph, iri: str) -> Entry:
    """A filed document has pages; an imported text, such as a Markdown note, is one page."""
    pages = page_texts(graph, iri) or [graph.value(NamedNode(iri), NIE.plainTextContent) or ""]
    return Entry(iri, iri, {Field.TEXT: pages, Field.TITLE: [label_of(graph, NamedNode(iri))]})


def _hits(graph: Graph, matches: list[Match]) -> Iterator[Hit]:
    for match in matches:
        note = annotation(graph, match.iri)
        entry = _note_entry(note) if note else _print_entry(graph, match.iri)
        field, part, runs = _spot(match, entry)
        snippet = snippet_of("".join(entry.fields[field][part : part + 1]), runs)
        yield Hit(
            iri=match.iri,
            path=file_of(graph, match.document),
            page=note.found.page if note else part + 1,
            snippet=snippet.text,
            highlights=snippet.highlights,
            field=field.value,
            document=match.document,
            title=label_of(graph, NamedNode(match.document)),
            text=note.text if note else None,
        )


def _spot(match: Match, entry: Entry) -> tuple[Field, int, tuple[range, ...]]:
    if match.spot:
        return match.spot.field, match.spot.part, match.spot.runs
    filled = (field for field, parts in entry.fields.items() if any(parts))
    return next(filled, next(iter(entry.fields))), 0, ()
