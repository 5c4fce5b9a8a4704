"""The annotations of Zotero's reader, as markups and strokes on the pages of their PDF."""

from __future__ import annotations

import html
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import numpy as np

from semink.formats.document import Markup, MarkupKind, Page
from semink.formats.limits import FARTHEST_POINTS
from semink.formats.values import parse_color
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.pdfium import Frame

Row = dict[str, Any]  # of the table itemAnnotations, with its tags and its date

KINDS: dict[int, MarkupKind] = {
    1: "highlight",
    2: "comment",
    3: "shape",
    4: "comment",  # on its ink
    5: "underline",
    6: "text",
}
SAME_PLACE = 3.0  # points by which the PDF's copy of a mark may differ
SAME_NOTE_PLACE = 25.0  # likewise; apps differ in the size of a note's icon and of its type

_RICH_TEXT = re.compile(r"</?(?:i|b|sub|sup)>")
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)


class ZoteroAnnotations:
    def __init__(self, rows_json: str | None):
        self._by_page: dict[int, list[tuple[Row, Row]]] = defaultdict(list)
        self._left_out = 0
        try:
            rows = list(json.loads(rows_json or "[]"))
        except _DAMAGE:
            rows = [None]
        for row in rows:
            try:
                for number, part, position in _parts(row):
                    self._by_page[number].append((part, position))
            except _DAMAGE:
                self._left_out += 1

    def add_to(self, page: Page, frame: Frame) -> None:
        """A mark that was also written into the PDF counts once, as Zotero has it."""
        markups = []
        for row, position in self._by_page.pop(page.number, ()):
            try:
                markups.append(_markup(row, position, frame))
            except _DAMAGE:
                self._left_out += 1
        if not markups:
            return
        ink = [stroke for markup in markups for stroke in markup.strokes]
        said = [each for each in markups if each.comment or each.tags or each.kind != "comment"]
        page.strokes = [*_without_copies(page.strokes, ink), *ink]
        page.kept_elsewhere = [*ink, *(markup for markup in said if not markup.strokes)]
        for own in page.markups:
            twin = next((at for at, each in enumerate(said) if _is_copy(own, each)), None)
            if twin is None:
                said.append(own)
            else:
                comment = said[twin].comment or own.comment
                said[twin] = replace(said[twin], comment=comment, replies=own.replies)
        page.markups = said

    def warnings(self) -> list[str]:
        """To be asked after the last page."""
        count = self._left_out + sum(map(len, self._by_page.values()))
        cause = "are damaged or lie on pages that the file lacks, and are left out"
        return [f"{count} of its annotations in Zotero {cause}"] if count else []


def _parts(row: Row) -> Iterator[tuple[int, Row, Row]]:
    """A selection may run on to the next page. Its stored text is then that of both parts."""
    position = json.loads(row["position"])
    number = int(position["pageIndex"]) + 1
    if rest := position.get("nextPageRects"):
        row = row | {"text": None}
        yield number + 1, row | {"comment": None}, {"rects": rest}
    yield number, row, position


def _markup(row: Row, position: Row, frame: Frame) -> Markup:
    kind, color = KINDS[row["type"]], parse_color(row["color"])
    author, created = row["author"] or None, _time(row["added"])
    width = abs(float(position.get("width", 1)))
    strokes = tuple(
        Stroke(frame.points(path), width, color, author=author, created=created)
        for path in position.get("paths", ())
        if path
    )
    boxes = tuple(Box.around(frame.points(corners)) for corners in position.get("rects", ()))
    if not np.abs([*boxes, *(stroke.box for stroke in strokes)]).max() < FARTHEST_POINTS:
        raise ValueError("it lies on no page")
    return Markup(
        kind,
        boxes or (Box.union([stroke.box for stroke in strokes]),),
        comment=_plain(row["comment"]),
        selected=_plain(row["text"]) if kind in ("highlight", "underline") else None,
        color=color,
        author=author and str(author),
        created=created,
        strokes=strokes,
        tags=tuple(map(str, row["tags"])),
    )


def _plain(text: str | None) -> str | None:
    is_rich = bool(_RICH_TEXT.search(text or ""))
    bare = _RICH_TEXT.sub("", text or "").strip()
    return (html.unescape(bare) if is_rich else bare) or None


def _time(text: str | None) -> datetime | None:
    try:
        return datetime.fromisoformat(text or "").replace(tzinfo=UTC)
    except ValueError:
        return None


def _without_copies(strokes: Sequence[Stroke], ink: Sequence[Stroke]) -> list[Stroke]:
    boxes = np.reshape([stroke.box for stroke in ink], (-1, 4))
    return [s for s in strokes if not (np.abs(boxes - s.box).max(axis=1) < s.width / 2 + 0.5).any()]


def _is_copy(own: Markup, stored: Markup) -> bool:
    if own.kind != stored.kind or not own.boxes:
        return False
    apart = np.abs(np.subtract(Box.union(own.boxes), Box.union(stored.boxes))).max()
    if own.kind in ("comment", "text"):
        return bool(apart < SAME_NOTE_PLACE and _plain(own.comment) == stored.comment)
    return bool(apart < SAME_PLACE)
