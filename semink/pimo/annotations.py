"""Annotations as W3C Web Annotations: to triples, and back."""

from collections.abc import Iterator
from typing import Literal, cast

from pyoxigraph import NamedNode, Triple

from semink.analysis.annotation import Annotation, Mark
from semink.errors import WorkspaceError
from semink.formats.document import Reply
from semink.ink.box import Box
from semink.page.quotes import Quote
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.geometry import boxes_from, boxes_text, strokes_from, strokes_text, time_from
from semink.pimo.graph import Description, Descriptions, Graph
from semink.pimo.namespaces import DC, DCTERMS, NAO, OA, RDF, SEMINK
from semink.pimo.reading_details import reading_details, reading_from
from semink.pimo.sources import document_source, source_of
from semink.pimo.terms import about

_PDF_FRAGMENTS = NamedNode("http://tools.ietf.org/rfc/rfc3778")


def part_of(annotation: str, name: str) -> NamedNode:
    return NamedNode(f"{annotation}#{name}")


def annotations_in(graph: Graph, document: str | None = None) -> list[StoredAnnotation]:
    """Those of one document or of all, each document's in reading order."""
    if document is None:
        owners = sorted({*_owners(graph, None)})
        return [stored for owner in owners for stored in annotations_in(graph, owner)]
    placed = placed_annotations(graph.descriptions(document_source(document)), document)
    return [stored for _, stored in sorted(placed, key=lambda pair: pair[0])]


def placed_annotations(said: Descriptions, document: str) -> list[tuple[int, StoredAnnotation]]:
    """Those of a document in any order, each after its position."""
    return [_read(said, iri) for iri in said if said[iri].one(SEMINK.document) == document]


def annotation(graph: Graph, iri: str) -> StoredAnnotation | None:
    try:
        node = NamedNode(iri)
    except ValueError:
        return None
    owner = next(_owners(graph, node), None)
    return _read(graph.descriptions(document_source(owner)), iri)[1] if owner else None


def annotation_triples(stored: StoredAnnotation, position: int) -> Iterator[Triple]:
    found, node, document = stored.found, NamedNode(stored.iri), NamedNode(stored.document)
    yield from about(
        node,
        (RDF.type, OA.Annotation),
        (RDF.type, SEMINK.Annotation),
        (OA.motivatedBy, OA.commenting if stored.text or found.writing else OA.highlighting),
        (SEMINK.document, document),
        (SEMINK.position, position),
        (SEMINK.mark, found.mark),
        (SEMINK.handwritten, found.handwritten),
        (SEMINK.starred, bool(found.starred) or None),
        (SEMINK.color, found.color),
        (SEMINK.author, found.author),
        (NAO.created, found.created),
        (SEMINK.status, stored.status),
        (SEMINK.confidence, stored.confidence),
        (SEMINK.typed, found.typed),
        (SEMINK.edit, found.edit),
        (SEMINK.reading, found.reading.text if found.reading else None),
        (SEMINK.readingDetails, reading_details(found.reading) if found.reading else None),
        (SEMINK.ink, strokes_text(found.writing)),
        (SEMINK.markInk, strokes_text(found.mark_strokes)),
        *((SEMINK.alternative, other) for other in stored.alternatives),
        *((SEMINK.appTag, tag) for tag in found.tags),
        *((SEMINK.links, NamedNode(thing)) for thing in stored.links),
    )
    yield from target_triples(node, document, found.page, found.box, found.quote, stored.page_label)
    if stored.text:
        body = part_of(stored.iri, "body")
        yield Triple(node, OA.hasBody, body)
        yield from about(body, (RDF.type, OA.TextualBody), (RDF.value, stored.text))
        yield from about(body, (DC.language, _language(stored)))
    for number, reply in enumerate(found.replies, 1):
        part = part_of(stored.iri, f"reply-{number:04}")
        yield Triple(node, SEMINK.reply, part)
        yield from about(
            part,
            (RDF.type, SEMINK.Reply),
            (RDF.value, reply.text),
            (SEMINK.author, reply.author),
            (NAO.created, reply.created),
        )


def target_triples(
    node: NamedNode,
    document: NamedNode,
    page: int,
    box: Box,
    quote: Quote | None,
    page_label: str | None = None,
) -> Iterator[Triple]:
    """Where in the document an annotation lies, and which print it is about."""
    target, on_page, quoted = (part_of(node.value, name) for name in ("target", "page", "quote"))
    yield from about(
        node,
        (OA.hasTarget, target),
        (SEMINK.page, int(page)),
        (SEMINK.pageLabel, page_label),
        (SEMINK.box, boxes_text([box])),
    )
    yield from about(
        target,
        (RDF.type, OA.SpecificResource),
        (OA.hasSource, document),
        (OA.hasSelector, on_page),
        (OA.hasSelector, quoted if quote else None),
    )
    yield from about(
        on_page,
        (RDF.type, OA.FragmentSelector),
        (DCTERMS.conformsTo, _PDF_FRAGMENTS),
        (RDF.value, f"page={page}"),
    )
    if quote:
        yield from about(
            quoted,
            (RDF.type, OA.TextQuoteSelector),
            (OA.exact, quote.exact),
            (OA.prefix, quote.prefix or None),
            (OA.suffix, quote.suffix or None),
            (SEMINK.boxes, boxes_text(quote.boxes) or None),
        )


def _owners(graph: Graph, node: NamedNode | None) -> Iterator[str]:
    """The documents of annotations that are filed in this workspace; not those of an import."""
    for _, _, owner, holder in graph.quads(node, SEMINK.document):
        if isinstance(owner, NamedNode) and source_of(holder) == document_source(owner.value):
            yield owner.value


def _read(parts: Descriptions, iri: str) -> tuple[int, StoredAnnotation]:
    said, correction = parts[iri], None
    if said.one(SEMINK.status) in ("confirmed", "corrected"):
        correction = parts[f"{iri}#body"].one(RDF.value) or ""
    try:
        found = Annotation(
            page=int(said[SEMINK.page]),
            box=boxes_from(said[SEMINK.box])[0],
            mark=cast(Mark | None, said.one(SEMINK.mark)),
            quote=_quote(parts[f"{iri}#quote"]),
            typed=said.one(SEMINK.typed),
            edit=cast(Literal["insert", "replace"] | None, said.one(SEMINK.edit)),
            reading=reading_from(said.one(SEMINK.reading), said.one(SEMINK.readingDetails)),
            writing=strokes_from(said.one(SEMINK.ink)),
            mark_strokes=strokes_from(said.one(SEMINK.markInk)),
            starred=said.one(SEMINK.starred) == "true",
            color=said.one(SEMINK.color),
            author=said.one(SEMINK.author),
            created=time_from(said.one(NAO.created)),
            replies=tuple(_reply(parts[part]) for part in said.all(SEMINK.reply)),
            tags=tuple(said.all(SEMINK.appTag)),
        )
        label, links = said.one(SEMINK.pageLabel), tuple(said.all(SEMINK.links))
        stored = StoredAnnotation(iri, said[SEMINK.document], found, label, correction, links)
        return int(said[SEMINK.position]), stored
    except (ValueError, LookupError, TypeError) as error:
        source = document_source(said[SEMINK.document])
        raise WorkspaceError(
            f"the annotation {iri} is damaged. Restore sources/{source}.trig "
            "from a backup, or move it away and sync the document again"
        ) from error


def _language(stored: StoredAnnotation) -> str | None:
    """That of the reading, unless the user has typed something else."""
    reading = stored.found.reading
    return reading.language if reading and reading.text == stored.text else None


def _quote(said: Description) -> Quote | None:
    if (exact := said.one(OA.exact)) is None:
        return None
    before, after = said.one(OA.prefix) or "", said.one(OA.suffix) or ""
    return Quote(exact, before, after, boxes_from(said.one(SEMINK.boxes)))


def _reply(said: Description) -> Reply:
    return Reply(said[RDF.value], said.one(SEMINK.author), time_from(said.one(NAO.created)))
