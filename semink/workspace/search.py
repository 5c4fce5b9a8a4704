"""Finding notes and documents by their words."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from semink.errors import UsageError
from semink.pimo.documents import page_texts
from semink.pimo.graph import Descriptions, Graph
from semink.pimo.meaning.cues import tags_of
from semink.pimo.meaning.scope import file_of, scope, selves
from semink.pimo.namespaces import DC, NAO, NIE, OA, PIMO, RDF, SEMINK, key_of
from semink.pimo.terms import Node
from semink.pimo.things import label_of, resolve
from semink.search.text_entries import Entry, Field, Match, Matches
from semink.search.text_index import TextIndex
from semink.search.text_snippets import snippet_of
from semink.workspace.store import WorkspaceStore

USUAL_LIMIT = 25

Progress = Callable[[int, int], None]

_NOTE_TIERS = [[Field.NOTE, Field.QUOTE], [Field.NOTE, Field.QUOTE, Field.ALTERNATIVE]]
_PRINT_TIERS = [[Field.TEXT, Field.TITLE, Field.AUTHOR, Field.TAG]]


@dataclass(frozen=True)
class Hit:
    iri: str  # of the annotation, or of the document if its print matched
    path: Path | None
    page: int
    snippet: str  # plain text
    highlights: tuple[tuple[int, int], ...]  # start and end in the snippet, in code points
    field: str  # where the snippet is from: note, quote, tag, alternative, text, title or author
    document: str
    title: str
    text: str | None  # the note's, whichever of its fields matched


@dataclass(frozen=True)
class SearchResults:
    results: tuple[Hit, ...]
    total: int


def search(
    store: WorkspaceStore,
    text: str,
    *,
    about: str | None = None,
    limit: int = USUAL_LIMIT,
    progress: Progress | None = None,
) -> SearchResults:
    """Notes first, then notes that may have been misread, then documents; each best first."""
    if limit < 1:
        raise UsageError(f"the limit must be 1 or more, not {limit}")
    with store.reading() as graph:
        within = None if about is None else scope(graph, resolve(graph, about))
        notes, prints = _matches(store, graph, text, limit, within, progress)
        # Many notes must not crowd every document out.
        room = max(limit - len(notes.best), min(len(prints.best), limit // 3))
        best = [*notes.best[: limit - min(room, len(prints.best))], *prints.best[:room]]
        return SearchResults(tuple(_hits(graph, best)), notes.total + prints.total)


def documents_matching(store: WorkspaceStore, text: str) -> set[str]:
    """The IRIs of all documents whose print or notes match."""
    with store.reading() as graph:
        found = _matches(store, graph, text, None, None, None)
    return {match.document for matches in found for match in matches.best}


def index_ahead(store: WorkspaceStore) -> None:
    """Bring the index up to date now, so that the next search need not."""
    documents_matching(store, "semink")


def index_notes_ahead(store: WorkspaceStore) -> None:
    with store.reading() as graph, store.cache("search") as folder:
        notes = TextIndex(folder / "notes", store.stamps(), partial(_note_entries, graph))
        notes.find("", [], None)


def _matches(
    store: WorkspaceStore,
    graph: Graph,
    text: str,
    limit: int | None,
    within: Collection[str] | None,
    progress: Progress | None,
) -> tuple[Matches, Matches]:
    stamps = store.stamps()
    report = progress or (lambda done, total: None)
    with store.cache("search") as folder:
        notes = TextIndex(folder / "notes", stamps, partial(_note_entries, graph), report)
        prints = TextIndex(
            folder / "print", _print_stamps(stamps), partial(_print_entries, graph), report
        )
        return (
            notes.find(text, _NOTE_TIERS, limit, within),
            prints.find(text, _PRINT_TIERS, limit, within),
        )


def _print_stamps(stamps: Mapping[str, str]) -> dict[str, str]:
    """A document's authors and keywords may come from any import, or from its printed facts."""
    imports = key_of(*sorted(f"{n} {s}" for n, s in stamps.items() if n.startswith("imports/")))
    return {
        name: f"{stamp} {imports} {stamps.get(name.replace('documents/', 'papers/'))}"
        for name, stamp in stamps.items()
    }


def _note_entries(graph: Graph, source: str) -> list[Entry]:
    notes = _subjects(graph, source, SEMINK.document)
    return [_note_entry(graph.descriptions(source), iri) for iri in notes]


def _note_entry(said: Descriptions, note: str) -> Entry:
    """The words alone: a whole annotation brings its ink, and numpy, which is slow to load."""

    def values(*path: NamedNode) -> list[str]:
        reached = [note]
        for step in path:
            reached = [end for node in reached for end in said[node].all(step)]
        return reached

    text = "".join(values(OA.hasBody, RDF.value)[:1])
    language = min(values(OA.hasBody, DC.language), default=None)
    fields = {
        Field.NOTE: [text, *values(SEMINK.reply, RDF.value)],
        Field.QUOTE: values(OA.hasTarget, OA.hasSelector, OA.exact),
        Field.TAG: [*tags_of(text), *values(SEMINK.appTag)],
        Field.ALTERNATIVE: values(SEMINK.alternative),
    }
    page = "".join(values(SEMINK.page)[:1])
    document = values(SEMINK.document)[0]
    return Entry(note, document, fields, language, int(page) if page.isdecimal() else 1)


def _subjects(graph: Graph, source: str, predicate: NamedNode) -> list[str]:
    holders = graph.graphs_of(source)
    quads = (q for g in holders for q in graph.store.quads_for_pattern(None, predicate, None, g))
    return sorted({quad.subject.value for quad in quads if isinstance(quad.subject, NamedNode)})


def _print_entries(graph: Graph, source: str) -> list[Entry]:
    return [_print_entry(graph, iri) for iri in _subjects(graph, source, NIE.plainTextContent)]


def _print_entry(graph: Graph, iri: str) -> Entry:
    """A filed document has pages; an imported text, such as a Markdown note, is one page."""
    pages = page_texts(graph, iri) or [graph.value(NamedNode(iri), NIE.plainTextContent) or ""]
    known_as = selves(graph, NamedNode(iri))

    def names(*relations: NamedNode) -> list[str]:
        ends = {end for node in known_as for each in relations for end in graph.objects(node, each)}
        named = {label_of(graph, end) for end in ends if isinstance(end, Node)}
        return sorted(named | {end.value for end in ends if isinstance(end, Literal)})

    fields = {
        Field.TEXT: pages,
        Field.TITLE: [label_of(graph, NamedNode(iri))],
        Field.AUTHOR: names(NAO.creator),
        Field.TAG: names(PIMO.hasTag, NIE.keyword),
    }
    return Entry(iri, iri, fields)


def _hits(graph: Graph, matches: list[Match]) -> Iterator[Hit]:
    for match in {each.iri: each for each in matches}.values():  # two sources may hold one text
        is_note = match.note is not None
        entry = match.note or _print_entry(graph, match.iri)
        field, part, runs = _spot(match, entry)
        snippet = snippet_of("".join(entry.fields[field][part : part + 1]), runs)
        yield Hit(
            iri=match.iri,
            path=file_of(graph, match.document),
            page=part + 1 if field is Field.TEXT else entry.page or 1,
            snippet=snippet.text,
            highlights=snippet.highlights,
            field=field.value,
            document=match.document,
            title=label_of(graph, NamedNode(match.document)),
            text=(entry.fields[Field.NOTE][0] or None) if is_note else None,
        )


def _spot(match: Match, entry: Entry) -> tuple[Field, int, tuple[range, ...]]:
    if match.spot:
        return match.spot.field, match.spot.part, match.spot.runs
    filled = (field for field, parts in entry.fields.items() if any(parts))
    return next(filled, next(iter(entry.fields))), 0, ()
