"""Flattened text selections: exact bands over words, and exact rules under or through them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from semink.extraction.outlines.contour import Contour
from semink.extraction.paths.printed_content import PrintedContent
from semink.extraction.paths.shapes import NARROWEST_HIGHLIGHTER, SAME_POINT, Shape
from semink.ink.box import Box

# In text heights.
SAME_LINE_GAP = 0.6
NEXT_LINE_GAP = 1.0
ABOVE_BASELINE = 0.1  # a rule that runs higher strikes the text

ToolKind = Literal["highlight", "underline", "strike", "text"]


@dataclass(frozen=True)
class ToolMark:
    """Made with an app's text tools, not with a pen."""

    kind: ToolKind
    boxes: tuple[Box, ...]
    color: str | None
    text: str | None = None


def selection_of(shape: Shape, content: PrintedContent) -> ToolMark | None:
    if not all(_is_level_bar(contour, shape.filled) for contour in shape.contours):
        return None
    boxes = tuple(contour.box for contour in shape.contours)
    if max(box.height for box in boxes) >= NARROWEST_HIGHLIGHTER:
        on_text = shape.objects[0].blended and any(map(content.text_at, boxes))
        return ToolMark("highlight", boxes, shape.paint.color) if on_text else None
    ruled = [(box, text) for box in boxes if (text := content.text_at(box))]
    if shape.highlighter or 2 * len(ruled) <= len(boxes):
        return None
    rule, text = max(ruled, key=lambda pair: pair[0].width)
    struck = rule.centre[1] < text.baseline - ABOVE_BASELINE * text.box.height
    covered = tuple(text.box._replace(x0=box.x0, x1=box.x1) for box, text in ruled)
    return ToolMark("strike" if struck else "underline", covered, shape.paint.color)


def _is_level_bar(contour: Contour, filled: bool) -> bool:
    box = contour.box
    if not filled:
        return len(contour.points) == 2 and box.height < SAME_POINT
    upright = (abs(contour.sides).min(axis=1) < SAME_POINT).all()
    return bool(upright) and len(contour.points) <= 5


def joined(marks: Sequence[ToolMark], content: PrintedContent) -> list[ToolMark]:
    """Some apps paint each line of a selection as a path of its own."""
    whole: list[ToolMark] = []
    for mark in marks:
        last = whole[-1] if whole else None
        alike = last and (last.kind, last.color) == (mark.kind, mark.color)
        if last and alike and _runs_on(last.boxes[-1], mark.boxes[0], content):
            whole[-1] = replace(last, boxes=last.boxes + mark.boxes)
        else:
            whole.append(mark)
    return whole


def _runs_on(last: Box, box: Box, content: PrintedContent) -> bool:
    height = max(last.height, box.height)
    if last.y_overlap(box) > min(last.height, box.height) / 2:
        return -last.x_overlap(box) < SAME_LINE_GAP * height
    if box.y1 < last.y1 or box.y0 - last.y1 > NEXT_LINE_GAP * height or box.x0 > last.x1:
        return False
    # Print just after the one, or just before the other, would lie between them.
    near, far = SAME_LINE_GAP * height, SAME_LINE_GAP * height + SAME_POINT
    after = last._replace(x0=last.x1 + near, x1=last.x1 + far)
    before = box._replace(x0=box.x0 - far, x1=box.x0 - near)
    return not content.text_at(after) and not content.text_at(before)
