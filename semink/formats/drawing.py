"""Pictures of pages, whatever format they came from."""

from __future__ import annotations

from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageColor, ImageDraw

from semink.errors import UsageError
from semink.extraction.paths.marks import hide_marks
from semink.formats.document import Document, Markup, Page
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.pdfium import Frame, open_page, open_pdf

MOST_PIXELS = 40_000_000
MARGIN = 6.0  # points around ink that leaves the page
HIGHLIGHTER_OPACITY = 0.4
SMOOTHING = 3  # ink is drawn this many times as large and then shrunk, as Pillow has hard edges
BEYOND_PAGE = "#eeeeee"


def extent_of(page: Page) -> Box:
    """The page together with all ink that leaves it."""
    paper = Box(0, 0, page.width, page.height)
    beyond = [s.box.grown(MARGIN) for s in page.strokes if Box.union([paper, s.box]) != paper]
    return Box.union([paper, *beyond])


def render_page(
    document: Document, number: int, scale: float, ink: bool = True, region: Box | None = None
) -> Image.Image:
    """Page `number` at `scale` pixels a point, or less if that would be an enormous picture.

    `region` is the part to show, by default the paper; `extent_of(page)` shows all ink.
    """
    page = next((page for page in document.pages if page.number == number), None)
    if page is None:
        raise UsageError(f"{document.path} has no page {number}")
    paper = Box(0, 0, page.width, page.height)
    region = region or paper
    scale = min(scale, (MOST_PIXELS / (max(region.width, 1) * max(region.height, 1))) ** 0.5)
    size = max(round(region.width * scale), 1), max(round(region.height * scale), 1)
    image = Image.new("RGB", size, BEYOND_PAGE)
    corners = (np.reshape(paper, (2, 2)) - region[:2]) * scale
    ImageDraw.Draw(image).rectangle(corners.round().ravel().tolist(), "white")
    if document.pdf and page.pdf_page:
        _draw_print(image, document, page, np.rint(corners).astype(int).ravel().tolist(), ink)
    elif document.format == "picture" and page.load_picture and (picture := page.load_picture()):
        x0, y0, x1, y1 = np.divide(region, picture.unit).round().tolist()
        source = picture.image.crop((x0, y0, max(x1, x0 + 1), max(y1, y0 + 1)))
        return source.resize(size, Image.Resampling.BICUBIC)
    if ink:
        shown_by_pdf = document.format == "pdf"
        off_paper = (s for s in page.strokes if Box.union([paper, s.box]) != paper)
        unseen: list[Stroke | Markup] = (
            [*page.kept_elsewhere, *off_paper] if shown_by_pdf else [*page.markups, *page.strokes]
        )
        for each in unseen:
            if isinstance(each, Stroke):
                _draw_stroke(image, each, region, scale)
            else:
                _draw_markup(image, each, region, scale)
    return image


def _draw_print(
    image: Image.Image, document: Document, page: Page, corners: list[int], ink: bool
) -> None:
    assert document.pdf and page.pdf_page
    x0, y0, x1, y1 = corners
    flags = raw.FPDF_REVERSE_BYTE_ORDER | (raw.FPDF_ANNOT if ink else 0)
    with (
        open_pdf(document.path, document.pdf) as pdf,
        open_page(pdf, page.pdf_page) as source,
        closing(pdfium.PdfBitmap.new_native(*image.size, raw.FPDFBitmap_BGR, True)) as bitmap,
    ):
        if not ink and document.format == "pdf" and (page.strokes or page.markups):
            hide_marks(source, Frame.of(source))
        pixels = bitmap.to_numpy()
        pixels[:] = np.asarray(image)
        raw.FPDF_RenderPageBitmap(bitmap, source, x0, y0, x1 - x0, y1 - y0, 0, flags)
        image.paste(Image.fromarray(pixels))


def _draw_stroke(image: Image.Image, stroke: Stroke, region: Box, scale: float) -> None:
    width = min(max(stroke.width * scale, 1), max(image.size))
    points = (stroke.points - region[:2]) * scale
    low = np.maximum(np.floor(points.min(axis=0) - width), 0).astype(int)
    high = np.minimum(np.ceil(points.max(axis=0) + width), image.size).astype(int)
    if (high <= low).any():
        return
    smoothing = SMOOTHING if (high - low).prod() * SMOOTHING**2 < MOST_PIXELS else 1
    mask = Image.new("L", ((high - low) * smoothing).tolist())
    pen, radius = ImageDraw.Draw(mask), width * smoothing / 2
    shade = round(255 * (HIGHLIGHTER_OPACITY if stroke.highlighter else 1))
    path = ((points - low) * smoothing).tolist()
    pen.line([value for point in path for value in point], shade, round(2 * radius))
    for x, y in path:
        pen.ellipse((x - radius, y - radius, x + radius - 1, y + radius - 1), shade)
    image.paste(ImageColor.getrgb(stroke.color)[:3], tuple(low.tolist()), mask.reduce(smoothing))


def _draw_markup(image: Image.Image, markup: Markup, region: Box, scale: float) -> None:
    for box in markup.boxes:
        x0, y0, x1, y1 = ((np.reshape(box, (2, 2)) - region[:2]) * scale).ravel().tolist()
        if markup.kind == "text" and markup.comment:
            height = (y1 - y0) / (markup.comment.count("\n") + 1)
            size = max(min(0.8 * height, 14 * scale), 1)
            ImageDraw.Draw(image).text((x0, y0), markup.comment, markup.color or 0, font_size=size)
        elif markup.kind in ("underline", "shape"):
            top = y1 if markup.kind == "underline" else y0
            ImageDraw.Draw(image).rectangle((x0, top, x1, y1), None, markup.color, round(scale))
        else:
            tint = ImageColor.getrgb(markup.color or "yellow")[:3]
            fill = (*tint, round(255 * HIGHLIGHTER_OPACITY))
            ImageDraw.Draw(image, "RGBA").rectangle((x0, y0, x1, y1), fill)
