"""Annotations as one collection in the W3C Web Annotation Data Model's JSON-LD."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime

from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.geometry import boxes_text
from semink.pimo.namespaces import PIMO, SEMINK, mint
from semink.pimo.terms import file_iri

CONTEXT = "http://www.w3.org/ns/anno.jsonld"

_PDF_FRAGMENTS = "http://tools.ietf.org/rfc/rfc3778"

_Json = dict[str, object]


def write_web_annotations(document_exports: Iterable[DocumentExport]) -> bytes:
    items = [
        item
        for exported in document_exports
        for note in exported.notes
        for item in (_annotation(exported, note), *_replies(note))
    ]
    iri = mint("collection", *(str(item["id"]) for item in items)).value
    page = {"id": f"{iri}#page", "type": "AnnotationPage", "startIndex": 0, "items": items}
    collection = {
        "@context": [CONTEXT, {"semink": SEMINK.iri}],
        "id": iri,
        "type": "AnnotationCollection",
        "label": "semink annotations",
        "total": len(items),
        "first": page if items else None,
    }
    return (json.dumps(_present(collection), ensure_ascii=False, indent=2) + "\n").encode()


def _annotation(exported: DocumentExport, note: StoredAnnotation) -> _Json:
    found = note.found
    selectors: list[_Json] = [
        {"type": "FragmentSelector", "conformsTo": _PDF_FRAGMENTS, "value": f"page={found.page}"}
    ]
    if quote := found.quote:
        texts = {"exact": quote.exact, "prefix": quote.prefix, "suffix": quote.suffix}
        selectors.append(_present({"type": "TextQuoteSelector", **texts}))
    source = {
        "id": note.document,
        "type": "Text",
        "label": exported.title,
        "via": file_iri(exported.document.path).value,
    }
    links = [{"type": "SpecificResource", "purpose": "linking", "source": to} for to in note.links]
    tags = [
        _body(exported.labels[tag]) | {"purpose": "tagging"}
        for tag in exported.tags.get(note.iri, ())
    ]
    bodies = [*([_body(note.text)] if note.text else []), *links, *tags]
    tasks = [{"type": PIMO.Task.value, "label": task} for task in exported.tasks.get(note.iri, ())]
    kinds = exported.kinds.get(note.iri, ())
    return _present(
        {
            "id": note.iri,
            "type": "Annotation",
            "motivation": "commenting" if note.text or found.writing else "highlighting",
            **_signature(found.author, found.created),
            "body": bodies[0] if len(bodies) == 1 else bodies,
            "target": {"type": "SpecificResource", "source": source, "selector": selectors},
            "semink:mark": found.mark,
            "semink:color": found.color,
            "semink:handwritten": found.handwritten,
            "semink:status": note.status,
            "semink:confidence": note.confidence,
            "semink:alternative": list(note.alternatives),
            "semink:reading": found.reading and found.reading.text,
            "semink:edit": found.edit,
            "semink:important": "important" in kinds or None,
            "semink:pageLabel": note.page_label,
            "semink:box": boxes_text([found.box]),
            "oa:motivatedBy": {"id": "oa:questioning"} if "question" in kinds else None,
            "@reverse": {"semink:derivedFrom": tasks} if tasks else None,
        }
    )


def _replies(note: StoredAnnotation) -> Iterator[_Json]:
    for number, reply in enumerate(note.found.replies, 1):
        yield {
            "id": f"{note.iri}#reply-{number:04}",
            "type": "Annotation",
            "motivation": "replying",
            **_signature(reply.author, reply.created),
            "body": _body(reply.text),
            "target": note.iri,
        }


def _body(text: str) -> _Json:
    return {"type": "TextualBody", "format": "text/plain", "value": text}


def _signature(author: str | None, created: datetime | None) -> _Json:
    """The model wants times in UTC. One without a zone is taken to be so already."""
    if created and created.tzinfo and 1 < created.year < datetime.max.year:
        created = created.astimezone(UTC)
    return _present(
        {
            "creator": author and {"type": "Person", "name": author},
            "created": created and created.replace(tzinfo=None).isoformat("T", "seconds") + "Z",
        }
    )


def _present(members: Mapping[str, object]) -> _Json:
    return {key: value for key, value in members.items() if value not in (None, "", [])}
