"""The documents: listing, searching, adding, showing and forgetting them."""

from __future__ import annotations

from io import BytesIO
from typing import Annotated, Literal

from fastapi import APIRouter, Header, Query, Response, UploadFile

from semink.pimo.namespaces import key_of
from semink.web.context import AtHome, DocumentIri, as_json
from semink.web.guard import LARGEST_UPLOAD_BYTES, UPLOADS
from semink.workspace.facts import facts, reject
from semink.workspace.find import thumbnail
from semink.workspace.forget import forget
from semink.workspace.library_map import library_map
from semink.workspace.pages import filed, page_picture, show_document, version_of
from semink.workspace.pen import is_pen_file
from semink.workspace.related import related
from semink.workspace.search import search
from semink.workspace.status import status
from semink.workspace.uploads import receive

WIDEST_PICTURE = 4_000  # pixels
MOST_HITS = 1_000
JPEG_QUALITY = 90

router = APIRouter()


@router.get("/api/version")
def version(store: AtHome) -> Response:
    """Changes when the workspace does, whichever process changed it."""
    return as_json(key_of(*(f"{name} {stamp}" for name, stamp in sorted(store.stamps().items()))))


@router.get("/api/documents")
def documents(store: AtHome) -> Response:
    found = status(store)
    by_pen = [each.iri for each in found.documents if is_pen_file(store, each.path)]
    return as_json({**vars(found), "by_pen": by_pen, "largest_upload": LARGEST_UPLOAD_BYTES})


@router.get("/api/search")
def hits(store: AtHome, text: str, limit: Annotated[int, Query(le=MOST_HITS)] = 30) -> Response:
    return as_json(search(store, text, limit=limit))


@router.post(UPLOADS)
def upload(store: AtHome, files: list[UploadFile]) -> Response:
    return as_json(receive(store, {file.filename or "": file.file.read() for file in files}))


@router.get("/api/documents/{key}")
def document(store: AtHome, iri: DocumentIri) -> Response:
    return as_json(show_document(store, iri))


@router.get("/api/documents/{key}/related")
def related_works(store: AtHome, iri: DocumentIri) -> Response:
    return as_json(related(store, filed(store, iri).iri))


@router.get("/api/documents/{key}/facts")
def printed_facts(store: AtHome, iri: DocumentIri) -> Response:
    return as_json(facts(store, filed(store, iri).iri))


@router.put("/api/facts/{key}/rejection")
def reject_fact(store: AtHome, key: str, undo: bool = False) -> Response:
    return as_json(reject(store, key, undo=undo))


@router.get("/api/map")
def map_of_library(store: AtHome) -> Response:
    return as_json(library_map(store))


@router.delete("/api/documents/{key}")
def forget_document(store: AtHome, iri: DocumentIri, drop_corrections: bool = False) -> Response:
    return as_json(forget(store, filed(store, iri).iri, drop_corrections=drop_corrections))


@router.get("/api/documents/{key}/pages/{number}")
def picture(
    store: AtHome,
    iri: DocumentIri,
    number: int,
    kind: Literal["page", "print", "thumbnail"] = "page",
    width: Annotated[int, Query(ge=16, le=WIDEST_PICTURE)] = 1_200,
    if_none_match: Annotated[str | None, Header()] = None,
) -> Response:
    stored = filed(store, iri)
    headers = {"ETag": f'"{version_of(stored)}"'}
    if if_none_match == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    if kind == "thumbnail":
        image = thumbnail(store, f"{iri}#page={number}")
    else:
        image = page_picture(store, stored, number, width, print_only=kind == "print")
    data = BytesIO()
    image.save(data, "JPEG", quality=JPEG_QUALITY, subsampling=0)  # keeps thin ink's colour
    return Response(data.getvalue(), headers=headers, media_type="image/jpeg")
