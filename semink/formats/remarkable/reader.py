"""Puts a reMarkable document together: its pages in order, each over its page of the PDF."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from semink.errors import InputError, LimitError
from semink.files import LARGEST_FILE_BYTES
from semink.formats import limits
from semink.formats.document import Document, Page
from semink.formats.erasing import apply_erasers
from semink.formats.packing import ZIP_MAGIC, Archive
from semink.formats.paper import Paper, first_file, grow_to_hold_ink
from semink.formats.remarkable.bundle import CONTENT, UUID, Bundle, Entry, list_pages
from semink.formats.remarkable.lines import read_lines
from semink.formats.remarkable.screen import PIXEL, Placement, Screen
from semink.formats.remarkable.snaps import join_snaps, parse_snaps
from semink.formats.remarkable.xochitl import is_content
from semink.formats.source import FileHead, Source

_PAGE_MAGIC = (b"reMarkable .lines", b"reMarkable lines")
_PAGE_HEADER = re.compile(rb"reMarkable \.lines file, version=(\d{1,3})")


def recognizes(head: FileHead) -> bool:
    if head.start.startswith(_PAGE_MAGIC):
        return True
    if is_content(head.path) and head.text.startswith("{"):
        return True
    return any(name.endswith(CONTENT) for name in head.members)


def parts(path: Path) -> list[Path]:
    if not is_content(path):
        return []
    files = [first_file([path.with_suffix(ending)]) for ending in (".metadata", ".pdf")]
    pages = sorted(path.with_suffix("").glob("*.rm"))
    return [*filter(None, files), *pages, *sorted(path.with_suffix(".highlights").glob("*.json"))]


def read(source: Source) -> Document:
    if source.data.startswith(_PAGE_MAGIC):
        return _read_lone_page(source)
    archive = Archive(source.path, source.data) if source.data.startswith(ZIP_MAGIC) else None
    bundle = Bundle(source.path, archive)
    content = bundle.record(CONTENT)
    document = Document(source.path, "remarkable", [])
    document.title = _title(bundle, document.warnings)
    document.native_id = bundle.id if UUID.fullmatch(bundle.id) else None
    paper = Paper.load(source.pdf) if source.pdf else _paper(bundle, content, document.warnings)
    document.pdf = paper.pdf
    wide = content.get("orientation") == "landscape"
    points = 0
    for number, entry in enumerate(list_pages(content, len(paper.pages), source.path), start=1):
        screen = _screen(bundle, entry)
        _check_limits(screen, source.path)
        page = _page(number, entry.pdf_page, screen, paper, wide, document.warnings)
        document.pages.append(page)
        points += sum(len(stroke.points) for stroke in page.strokes)
        limits.refuse_past(limits.MOST_POINTS, points, "points", source.path)
    if not document.pages:
        raise InputError(source.path, "it lists no pages; it may be one of the tablet's folders")
    return document


def _read_lone_page(source: Source) -> Document:
    limits.refuse_past(limits.LARGEST_PAGE_BYTES, len(source.data), "bytes in a page", source.path)
    screen = _parse_page(source.data)
    _check_limits(screen, source.path)
    if screen.faults and not (any(screen.layers) or screen.snaps or screen.typed):
        raise InputError(source.path, screen.faults[0])
    paper = Paper.load(source.pdf) if source.pdf else Paper()
    warnings: list[str] = []
    page = _page(1, 1, screen, paper, False, warnings)
    return Document(source.path, "remarkable", [page], pdf=paper.pdf, warnings=warnings)


def _title(bundle: Bundle, warnings: list[str]) -> str | None:
    try:
        name = bundle.record(".metadata").get("visibleName")
    except InputError as error:
        warnings.append(f"its name is not known: {error.cause}")
        return None
    if not isinstance(name, str):
        return None
    return name.encode(errors="replace").decode().strip() or None  # JSON allows half a character


def _paper(bundle: Bundle, content: dict[str, Any], warnings: list[str]) -> Paper:
    if data := bundle.read(".pdf", LARGEST_FILE_BYTES):
        return Paper.load_background(bundle.path, data, warnings)
    if content.get("fileType") in ("pdf", "epub"):
        return Paper.beside(None, f"{bundle.id}.pdf", warnings)
    return Paper()


def _screen(bundle: Bundle, entry: Entry) -> Screen:
    """A page that was never written on has no file."""
    screen = Screen(version=5)
    try:
        for name in entry.names:
            if data := bundle.read(f"/{name}.rm", limits.LARGEST_PAGE_BYTES):
                screen = _parse_page(data)
                break
        if screen.version < 6 and (record := bundle.record(f".highlights/{entry.names[0]}.json")):
            screen.snaps = parse_snaps(record)
    except LimitError:
        raise
    except InputError as error:
        screen.faults.append(f"a part is left out: {error.cause}")
    except ValueError:
        screen.faults.append("its highlights are damaged and left out")
    return screen


def _parse_page(data: bytes) -> Screen:
    header = _PAGE_HEADER.match(data)
    version = int(header[1]) if header else None
    if version == 6:
        from semink.formats.remarkable.scene import read_scene  # rmscene is slow to import

        return read_scene(data)
    if version in (3, 5):
        return read_lines(data, version)
    found = f"version {version}" if header else "of no known version"
    return Screen(5, faults=[f"its ink is {found}, and only versions 3, 5 and 6 can be read"])


def _check_limits(screen: Screen, path: Path) -> None:
    limits.refuse_past(limits.MOST_LAYERS, len(screen.layers), "layers on a page", path)
    limits.refuse_past(limits.MOST_SNAPS, len(screen.snaps), "highlights on a page", path)


def _page(
    number: int, pdf_page: int | None, screen: Screen, paper: Paper, wide: bool, warnings: list[str]
) -> Page:
    width, height = sorted(screen.size, reverse=wide)
    page = paper.page(number, pdf_page, (width * PIXEL, height * PIXEL), warnings)
    placement = Placement.on_page(screen.version, page.width, page.height)
    for layer in screen.layers:
        page.strokes += apply_erasers([placement.stroke(stroke) for stroke in layer])
    snaps = [replace(snap, boxes=placement.boxes(snap.boxes)) for snap in screen.snaps]
    page.markups += join_snaps(snaps, page)
    page.markups += [replace(text, boxes=placement.boxes(text.boxes)) for text in screen.typed]
    if page.pdf_page is None:
        grow_to_hold_ink(page)
    warnings += [f"page {number}: {fault}" for fault in screen.faults]
    return page
