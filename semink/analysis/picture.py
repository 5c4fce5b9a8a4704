"""A page with what was understood of it drawn on top."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from semink.analysis.annotation import Annotation
from semink.formats.document import Document, Page
from semink.formats.drawing import extent_of, render_page
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.ink.trace import Points

PALETTE = ("#0050d0", "#d01030", "#008040", "#9010b0", "#c05800", "#007888")
UNREAD = "#606060"
PALENESS = 0.6  # of the page under the drawing
CAPTION_POINTS = 7.0
LONGEST_CAPTION = 70  # characters


def draw_annotations(
    document: Document, page: Page, annotations: Sequence[Annotation], scale: float
) -> Image.Image:
    """Each annotation in a colour of its own: its ink, its quote, a tie, and what was read."""
    region = extent_of(page)
    paper = render_page(document, page.number, scale, region=region)
    image = Image.blend(paper, Image.new("RGB", paper.size, "white"), PALENESS)
    canvas = _Canvas(image, region)
    own = [annotation for annotation in annotations if annotation.page == page.number]
    colors = [
        UNREAD if annotation.writing and not annotation.text else PALETTE[i % len(PALETTE)]
        for i, annotation in enumerate(own)
    ]
    for annotation, color in zip(own, colors, strict=True):
        _draw(canvas, annotation, color)
    for annotation, color in zip(own, colors, strict=True):
        if annotation.writing or annotation.mark_strokes or annotation.typed:
            canvas.caption(annotation.box, _caption(annotation), color)
    return image


def _draw(canvas: _Canvas, annotation: Annotation, color: str) -> None:
    for stroke in (*annotation.writing, *annotation.mark_strokes):
        canvas.stroke(stroke, color)
    quoted = annotation.quote.boxes if annotation.quote else ()
    for box in quoted:
        canvas.line(np.array([(box.x0, box.y1), (box.x1, box.y1)]), color)
    if annotation.writing or annotation.typed or not quoted:
        canvas.frame(annotation.box, color)
    if quoted and annotation.box.shared_area(Box.union(quoted)) < annotation.box.area / 2:
        target = min(quoted, key=annotation.box.distance_to)
        end = np.array([np.clip(annotation.box.centre[0], target.x0, target.x1), target.y1])
        canvas.line(np.array([np.clip(end, annotation.box[:2], annotation.box[2:]), end]), color)


def _caption(annotation: Annotation) -> str:
    text = " ".join((annotation.text or ("(ink)" if annotation.writing else "")).split())
    caption = ": ".join(part for part in (annotation.mark, text) if part)
    caption = "* " * annotation.starred + caption
    return caption if len(caption) <= LONGEST_CAPTION else caption[:LONGEST_CAPTION] + "..."


class _Canvas:
    def __init__(self, image: Image.Image, region: Box):
        self.pen = ImageDraw.Draw(image, "RGBA")
        self.origin, self.scale = np.array(region[:2]), image.width / max(region.width, 1)
        self.width = image.width
        self.font = ImageFont.load_default(max(CAPTION_POINTS * self.scale, 11))

    def _pixels(self, points: Points) -> list[float]:
        return list(((points - self.origin) * self.scale).ravel())

    def line(self, points: Points, color: str, width: int = 1) -> None:
        self.pen.line(self._pixels(points), color, width)

    def stroke(self, stroke: Stroke, color: str) -> None:
        end = stroke.points[-1:] + 1 / self.scale  # so that a dot shows
        self.line(np.concatenate([stroke.points, end]), color, max(round(self.scale), 1))

    def frame(self, box: Box, color: str) -> None:
        self.pen.rectangle(self._pixels(np.reshape(box.grown(1), (2, 2))), outline=color)

    def caption(self, box: Box, text: str, color: str) -> None:
        x, y = self._pixels(np.array(box[:2]))
        _, _, width, height = self.pen.textbbox((0, 0), text, self.font)
        x, y = max(min(x, self.width - width), 0), y - height - self.scale
        if y < 0:
            y = self._pixels(np.array(box[2:]))[1] + self.scale
        self.pen.rectangle((x, y, x + width, y + height), "#ffffffc0")
        self.pen.text((x, y), text, color, self.font)
