"""Highlights that snapped to print: their pieces joined into passages, with their text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from semink.formats.document import Markup, Page
from semink.formats.limits import FARTHEST_POINTS
from semink.formats.remarkable.screen import Snap, color_of
from semink.ink.box import Box
from semink.page.quotes import quote_boxes

LINE_BREAK_CHARACTERS = 2  # what the tablet's text of a page has between two lines


def parse_snaps(record: dict[str, Any]) -> list[Snap]:
    """Before version 6 they are in a JSON file beside the page. Raises ValueError if damaged."""
    try:
        snaps = [_snap(each) for layer in record["highlights"] for each in layer]
    except (KeyError, TypeError, AttributeError, OverflowError) as error:
        raise ValueError("not a list of highlights") from error
    return [snap for snap in snaps if snap.boxes]


def _snap(record: dict[str, Any]) -> Snap:
    sides = [[float(r[key]) for key in ("x", "y", "width", "height")] for r in record["rects"]]
    boxes = tuple(Box(x, y, x + width, y + height) for x, y, width, height in sides)
    color = color_of(int(record.get("color", 0)), highlighter=True)
    start = int(record["start"]) if "start" in record else None
    return Snap(
        record["text"].encode(errors="replace").decode(),
        boxes,
        color,
        start,
        int(record.get("length", 0)),
    )


def join_snaps(snaps: Sequence[Snap], page: Page) -> list[Markup]:
    """`snaps` are in the points of `page`."""
    if all(snap.start is not None for snap in snaps):
        snaps = sorted(snaps, key=lambda snap: (snap.start, -snap.length))
    passages: list[Snap] = []
    for snap in snaps:
        joined = _joined(passages[-1], snap, page) if passages else None
        if joined:
            passages[-1] = joined
        else:
            passages.append(snap)
    return [
        Markup("highlight", each.boxes, selected=_spaced(each, page) or None, color=each.color)
        for each in passages
    ]


def _joined(first: Snap, second: Snap, page: Page) -> Snap | None:
    if first.color != second.color:
        return None
    boxes = first.boxes + second.boxes
    if first.start is None or second.start is None:
        if not _follows_in_print(first.boxes[-1], second.boxes[0], page):
            return None
        return replace(first, text=f"{first.text} {second.text}", boxes=boxes)
    gap = second.start - first.start - first.length
    if gap > LINE_BREAK_CHARACTERS or second.start < first.start:
        return None
    if gap + second.length <= 0:  # marked twice
        return first
    text = first.text + (f" {second.text}" if gap > 0 else second.text[-gap:])
    return replace(first, text=text, boxes=boxes, length=first.length + gap + second.length)


def _follows_in_print(first: Box, second: Box, page: Page) -> bool:
    before, after = (
        [word.index for word in page.printed.words if box.contains(*word.box.centre)]
        for box in (first, second)
    )
    return bool(before and after) and min(after) == max(before) + 1


def _spaced(snap: Snap, page: Page) -> str:
    """The tablet drops the space at the end of a line. The print shows where it was."""
    text = " ".join(snap.text.split())
    if len(snap.boxes) == 1 or not np.abs(snap.boxes).max() <= FARTHEST_POINTS:
        return text
    quote = quote_boxes(page.printed, snap.boxes)
    return quote.exact if quote and _letters(quote.exact) == _letters(text) else text


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))
