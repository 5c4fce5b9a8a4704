"""Finding documents by a sketch of their layout."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from semink.ink.box import Box
from semink.search.layouts.box_files import blocks_from_json
from semink.search.sketches.grammar import read_sketch
from semink.web.context import AtHome, as_json
from semink.web.ink import Ink, Text
from semink.workspace.find import find

SHOWN_RESULTS = 24

# `find` would also take a path, and the page may name no file.
FiledPage = Annotated[str, Field(pattern=r"^urn:semink:document:[0-9a-f]+#page=[0-9]{1,9}$")]

router = APIRouter(prefix="/api")


class Drawing(Ink):
    width: float = Field(ge=1, allow_inf_nan=False)
    height: float = Field(ge=1, allow_inf_nan=False)


class Wanted(BaseModel):
    blocks: Any = None  # as `semink find --boxes` takes them
    like: FiledPage | None = None
    wrong: list[FiledPage] = []
    text: Text | None = None
    all_pages: bool = False


@router.post("/sketch")
def understood(drawing: Drawing) -> Response:
    strokes = [stroke.points for stroke in drawing.as_strokes()]
    return as_json(read_sketch(strokes, Box(0, 0, drawing.width, drawing.height)))


@router.post("/find")
def found(store: AtHome, wanted: Wanted) -> Response:
    findings = find(
        store,
        boxes=None if wanted.blocks is None else blocks_from_json(wanted.blocks),
        like=wanted.like,
        wrong=wanted.wrong,
        text=wanted.text,
        all_pages=wanted.all_pages,
        top=SHOWN_RESULTS,
    )
    return as_json(findings)
