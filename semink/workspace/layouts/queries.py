"""What a search by layout starts from: boxes, a sketch, or a page that the user points to."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from semink.errors import InputError, UsageError
from semink.formats.document import Page
from semink.ink.box import Box
from semink.layout.blocks import Block
from semink.layout.description import place_of
from semink.page.picture_files import check_page, is_picture
from semink.search.layouts.box_files import blocks_from_json, read_blocks
from semink.workspace.layouts.library import FiledPage, Library

MOST_QUERY_BLOCKS = 2000
PAGE_PROPORTION = 2**0.5
WIDEST_MARGIN_SHARE = 0.12  # of a sketch's width


@dataclass(frozen=True)
class Example:
    blocks: tuple[Block, ...]
    filed: FiledPage | None  # None for a file that is not in the workspace


def boxes_query(boxes: str | Path | Sequence[Block]) -> list[Block]:
    if isinstance(boxes, str | Path):
        blocks = read_blocks(Path(boxes))
        if not blocks:
            raise InputError(boxes, "the list of blocks is empty; give one at least")
    else:
        blocks = blocks_from_json([{"type": block.type, "box": block.box} for block in boxes])
    if not 0 < len(blocks) <= MOST_QUERY_BLOCKS:
        raise UsageError(f"a query has 1 to {MOST_QUERY_BLOCKS:,} blocks, not {len(blocks):,}")
    return blocks


def sketch_query(path: Path, warnings: list[str]) -> Sequence[Block]:
    """The sketch is the file's first page with ink."""
    from semink.formats.reading import read_document
    from semink.search.sketches.grammar import GRAMMAR, read_sketch

    if is_picture(path):
        raise InputError(path, "a sketch must be pen strokes; for a picture of a page use --like")
    pages = [page for page in read_document(path).pages if page.strokes]
    if not pages:
        raise InputError(path, f"the sketch is empty: it holds no ink. Draw the blocks: {GRAMMAR}")
    try:
        sketch = read_sketch([stroke.points for stroke in pages[0].strokes], _canvas(pages[0]))
    except UsageError as error:
        raise InputError(path, str(error)) from error
    if not sketch.blocks:
        raise InputError(path, f"no shape in the sketch was understood: {GRAMMAR}")
    if len(pages) > 1:
        warnings.append(f"{path} has ink on several pages; page {pages[0].number} is the sketch")
    for box in sketch.ignored:
        warnings.append(f"ink {place_of(box)} of the sketch was not understood, and is left out")
    return sketch.blocks


def _canvas(page: Page) -> Box:
    """Where a file states no page, the sketch is taken to fill an upright one from its top left."""
    if not page.made_up:
        return Box(0, 0, page.width, page.height)
    ink = Box.union(stroke.box for stroke in page.strokes)
    margin = min(ink.x0, WIDEST_MARGIN_SHARE * ink.x1)
    width = max(ink.x1 + margin, (ink.y1 + margin) / PAGE_PROPORTION, 1)
    return Box(0, 0, width, width * PAGE_PROPORTION)


def example(reference: str | Path, library: Library) -> Example:
    """`reference` is a file or a filed document's IRI, with `#page=N` unless it is the first."""
    name, number = split_reference(reference)
    document = next((each for each in library.documents if each.iri == name), None)
    if document is None:
        from semink.workspace.layouts.sources import open_source

        if name.startswith("urn:"):
            raise UsageError(f"no document in the workspace has the IRI {name}")
        blocks, real = open_source(Path(name)).blocks(number), Path(name).resolve()
        owners = (each for each in library.documents if real in [file.path for file in each.files])
        return Example(tuple(blocks), next((FiledPage(owner, number) for owner in owners), None))
    check_page(document.path, number, document.page_count)
    for page, indexed in library.layouts([FiledPage(document, number)]):
        return Example(indexed.blocks, page)
    raise UsageError(library.warnings[-1])


def split_reference(reference: str | Path) -> tuple[str, int]:
    paged = re.fullmatch(r"(.+)#page=([0-9]{1,9})", str(reference), re.DOTALL)
    return (paged[1], int(paged[2])) if paged else (str(reference), 1)
